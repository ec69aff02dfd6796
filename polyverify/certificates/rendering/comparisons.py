"""The proofs about two polyhedra, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.arithmetic.sparse import Sparse, combine
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.certificates.rendering.parts import (
    Renderer,
    cited,
    polyhedron_blocks,
    preimage_blocks,
    some,
    stand_in_blocks,
    validity,
    variable_list,
    weighted,
)
from polyverify.checker import elimination as rule
from polyverify.checker.polyhedra import Polyhedron as CheckedPolyhedron
from polyverify.display.documents import Assignment, Block, Heading, Line, Point
from polyverify.polyhedra.expressions import Row

_ROLES = {
    "outside": "is violated by its image, and holds on the target",
    "missed": "is violated by it, and holds on the image",
}


def _setting(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["source"])
    yield from polyhedron_blocks(statement["target"])
    if "on" in statement:
        yield Heading("The projections")
        yield variable_list(
            "The source is the first and the target the second. Both are projected on", statement["on"]
        )
    for title, forms in (("The map", statement.get("map", {})), ("Its inverse", proof.get("inverse", {}))):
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


def _lifted(title: str, proof: dict[str, Any]) -> Iterator[Block]:
    yield from stand_in_blocks(proof)
    yield Heading(title)
    yield from preimage_blocks(proof)


def _eliminated(source: dict[str, Any], mapping: dict[str, Sparse], proof: dict[str, Any]) -> Iterator[Block]:
    implied, system = proof["implied"], CheckedPolyhedron(source)
    if implied:
        yield Line(f"These rows of {system.name} are left out, as the others imply them.")
        yield from some(Line(f"{cited(label)} follows from {weighted(y)}") for label, y in implied.items())
    rows = rule.split_rows((fact for label, fact in system.rows.items() if label not in implied), mapping)
    forms = rule.plain_sides(rows)
    for block, listed in zip(rule.blocks(rows), proof["cones"]):
        forms += rule.combined(block, CheckedPolyhedron(rule.listed_cone(rule.cone_of(block, 0), listed)))
    yield Line(
        f"By Farkas' lemma, a point comes from {system.name} if it satisfies each combination of those rows "
        "in which the hidden variables cancel. The rows below generate all of these, which was checked by "
        "repeating the enumeration of each block's multipliers. Each holds on the other polyhedron."
    )
    distinct = {Row.from_form(form): y for form, y in zip(forms, proof["multipliers"]) if form}
    yield from some(Line(row, f"holds by {validity(y)}.") for row, y in distinct.items())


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
        yield from _lifted("Each generator of the target is an image", proof["lifted"])
    if "eliminated" in proof:
        yield Heading("Each point of the target is an image")
        forms = {name: combine([(1, decoded_vector(form))]) for name, form in statement["map"].items()}
        yield from _eliminated(statement["source"], forms, proof["eliminated"])


def _holds_on(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from _setting(statement, proof)
    for key, part in proof.items():
        inner, outer = ("source", "target") if key == "forward" else ("target", "source")
        if "eliminated" in part:
            yield Heading(f"Each point of the {inner} has a lift into the {outer}")
            keeping: dict[str, Sparse] = {name: {name: 1} for name in statement["on"]}
            yield from _eliminated(statement[outer], keeping, part["eliminated"])
        elif "between" in part:
            yield from polyhedron_blocks(part["between"])
            yield from inside_blocks(f"The {inner} is sent into this set", part["inside"], part["between"])
            yield from _lifted(f"Each generator of this set has a lift into the {outer}", part["lifted"])
        else:
            title = f"The {inner} lies in the {outer}, in all the variables of that"
            yield from inside_blocks(title, part["inside"], statement[outer])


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
RENDERERS |= {"subset-on": _holds_on, "equal-on": _holds_on, "not-subset-on": _fails, "not-equal-on": _fails}
