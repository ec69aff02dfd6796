"""The proofs about two polyhedra, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.arithmetic.sparse import ONE
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.certificates.rendering.parts import (
    Renderer,
    cited,
    polyhedron_blocks,
    some,
    stand_in_blocks,
    validity,
    weighted,
)
from polyverify.display.documents import Assignment, Block, Heading, Line, Point
from polyverify.polyhedra.expressions import Row

_ROLES = {
    "outside": "is violated by its image, and holds on the target",
    "missed": "is violated by it, and holds on the image",
}


def _setting(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["source"])
    yield from polyhedron_blocks(statement["target"])
    for title, forms in (("The map", statement["map"]), ("Its inverse", proof.get("inverse", {}))):
        if any(decoded_vector(form) != {name: 1} for name, form in forms.items()):
            yield Heading(title)
            yield from some(Line(Assignment(name, decoded_vector(form))) for name, form in forms.items())


def inside_blocks(title: str, proof: dict[str, Any], target: dict[str, Any]) -> Iterator[Block]:
    yield from stand_in_blocks(proof)
    yield Heading(title)
    if "multipliers" in proof:
        rows = decoded_polyhedron(proof["rows"] or target).rows
        sides = []
        for row in rows:
            label = cited(row.name)
            sides += [f"{label}, read as >=,", f"{label}, read as <=,"] if row.is_equation else [label]
        yield from some(
            Line(f"{side} follows from {weighted(terms)}") for side, terms in zip(sides, proof["multipliers"])
        )
    else:
        yield Line(f"Each of the {len(proof['weights'])} generators is sent to a member.")
        yield from some(
            Line(f"generator {k}: {weighted(terms)}") for k, terms in enumerate(proof["weights"]) if terms
        )


def _holds(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from _setting(statement, proof)
    yield from inside_blocks("The source is sent into the target", proof["inside"], statement["target"])
    if "back" in proof:
        yield from inside_blocks(
            "The target is sent back into the source", proof["back"], statement["source"]
        )
        yield Line("Each point of the target is the image of the point that it is sent back to.")
    if "one-to-one" in proof:
        yield Line("Each point of the source is sent back to itself from its image.")
    if "lifted" in proof:
        yield from stand_in_blocks(proof["lifted"])
        yield Heading("Each generator of the target is an image")
        preimages = (decoded_vector(lift["preimage"]) for lift in proof["lifted"]["lifts"])
        yield from some(
            Line(
                f"generator {k}, of", Point({name: value for name, value in preimage.items() if name != ONE})
            )
            for k, preimage in enumerate(preimages)
        )


def _fails(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from _setting(statement, proof)
    yield Heading("The counterexample")
    if proof["kind"] == "collision":
        yield from (Line("The point", Point(decoded_vector(point))) for point in proof["points"])
        yield Line("Both lie in the source, and have one image.")
    else:
        yield Line("The point", Point(decoded_vector(proof["point"])))
        row = Row.from_form(decoded_vector(proof["form"]))
        yield Line("The row", row, f"{_ROLES[proof['kind']]} by {validity(proof['multipliers'])}.")


_KINDS = ("subset", "equal", "projects", "bijection")
RENDERERS: dict[str, Renderer] = dict.fromkeys(_KINDS, _holds)
RENDERERS |= {f"not-{kind}": _fails for kind in _KINDS}
