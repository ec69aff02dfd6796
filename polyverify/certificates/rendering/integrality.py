"""The proofs and refutations of integrality, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.certificates.encoding import decoded_vector
from polyverify.certificates.rendering.parts import (
    Renderer,
    cited,
    polyhedron_blocks,
    some,
    stand_in_blocks,
    validity,
    weighted,
)
from polyverify.display.documents import Block, Heading, Line, Name, Point
from polyverify.polyhedra.expressions import Row


def _integral(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    if "generators" in proof:
        yield from stand_in_blocks(proof)
        yield Line("Every generating point is an integer point of the polyhedron.")
        return
    yield Heading("The hyperflow")
    yield Line("The slacks of each node's rows add up to a constant, its supply.")
    yield from some(Line(f"node {k}: {weighted(node)}") for k, node in enumerate(proof["nodes"], start=1))
    yield from some(
        Line(Name(name), f"is {weighted(terms)}, plus an integer")
        for name, terms in proof["variables"].items()
    )
    yield from some(Line(f"{cited(name)} follows from the other rows") for name in proof["implied"])
    yield from some(
        Line(f"{cited(name)} cuts out a face, as its reverse is valid") for name in proof["faces"]
    )


def _not_integral(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    yield Heading("The counterexample")
    yield Line("The point", Point(decoded_vector(proof["point"])))
    role = f"is tight there and at no integer point, and is valid by {validity(proof['multipliers'])}."
    yield Line("The row", Row.from_form(decoded_vector(proof["form"])), role)


RENDERERS: dict[str, Renderer] = {"integral": _integral, "not-integral": _not_integral}
