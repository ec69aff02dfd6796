"""The proofs of the paper's theorems and of the facet rule, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.certificates.encoding import decoded_vector
from polyverify.certificates.rendering.parts import (
    Renderer,
    cited,
    some,
    weighted,
)
from polyverify.display.documents import Block, Heading, Line, Point
from polyverify.display.typeset import name_text
from polyverify.polyhedra.expressions import Expression, Row

_PARTS = {
    "forward": "On P, the inverse undoes the transform, the image satisfies (14)-(19), and w_ij = y(bar_ij).",
    "backward": "On Pcomp, the transform undoes the inverse, the image is in P, and w <= m puts x in Q.",
    "lift": "For x in Q, the bars z and w = m satisfy (14)-(19), and x <= 1.",
    "sorted": "A 0/1 point of Q is a sorted matrix, because m <= u.",
    "feasible": "A sorted matrix is in Q, because z_ij <= u_{i-1,j-1} <= m_{i-1,j-1}.",
    "face-forward": "Full rows imply the face's equations.",
    "face-backward": "The face's equations imply full rows.",
}


def _theorems(_: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield Heading("P is integral")
    nodes = len(proof["integral"]["nodes"])
    yield Line(f"In the slacks of its inequalities, P is a flow in an acyclic hypergraph on {nodes} nodes.")
    yield Line("Each variable is an integer combination of those slacks.")
    for part, meaning in _PARTS.items():
        yield from (Heading(f"Part {part}: {len(proof[part])} steps"), Line(meaning))
        yield from some(Line(_step_text(*item)) for item in proof[part])
    yield Heading("Conclusion")
    yield Line(
        "So Q is the projection of the integral polytope P, and is the hull of its 0/1 points, which is O<=."
    )
    yield Line("The row sums are valid inequalities, so the partitioning forms are faces of these.")


def _step_text(rule: str, label: str, *arguments: Any) -> str:
    def by(proof: Any) -> str:
        return (
            weighted(proof)
            if isinstance(proof, dict)
            else f"{proof[0]} on {name_text(proof[1])} ({by(proof[2])}; {by(proof[3])})"
        )

    if rule in ("sum", "min", "max"):
        return f"define {name_text(label)} as the {rule} of " + " and ".join(
            repr(Expression(decoded_vector(a))) for a in arguments
        )
    if rule == "lemma":
        return f"{cited(label)} {Row.from_form(decoded_vector(arguments[0]))}, by {by(arguments[1])}"
    return f"{cited(label)} by " + " and ".join(map(by, arguments))


def _facets(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from (
        Heading("No listed row is an equation"),
        Line("All hold strictly at", Point(decoded_vector(proof["interior"]))),
    )
    yield Heading("Each listed row is needed")
    yield from some(
        Line(f"{cited(name)} alone is violated at", Point(decoded_vector(proof["needed"][name])))
        for name in statement["rows"]
    )
    yield Heading("Each other row is implied")
    yield from some(Line(f"{cited(name)} by {weighted(terms)}") for name, terms in proof["implied"].items())


RENDERERS: dict[str, Renderer] = {"theorems": _theorems, "facets": _facets}
