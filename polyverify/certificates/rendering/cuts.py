"""The proofs about cuts, members of a hull and strengthened rows, in words."""

from collections.abc import Iterator

from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE, combine, dot
from polyverify.certificates.encoding import decoded_row, decoded_vector
from polyverify.certificates.rendering.parts import Data, Renderer, some
from polyverify.certificates.rendering.programs import (
    face_blocks,
    how_to_read,
    hull_blocks,
    model_blocks,
    point_of,
    tree_blocks,
)
from polyverify.checker.reading import number
from polyverify.display.documents import Block, Heading, Line, Point


def _violation(cut: Data) -> Iterator[Block]:
    point = decoded_vector(cut["point"])
    excess = -dot(decoded_row(cut["row"]).form(), point | {ONE: 1})
    yield Line(f"The row is violated by {rational_text(excess)} at", Point(point))


def _cut(statement: Data, proof: Data) -> Iterator[Block]:
    yield from face_blocks(statement, proof)
    yield Heading("The row cuts off the point")
    yield from _violation(statement)


def _combination(proof: Data) -> Iterator[Block]:
    yield Line("These points belong to the model, and their weights add up to 1:")
    terms = zip(proof["shares"], proof["members"])
    yield from some(Line(f"weight {share}:", point_of(member)) for share, member in terms)
    if proof["ray"]:
        yield Line(
            "Add this ray, along which the hull goes on for ever:", Point(decoded_vector(proof["ray"]))
        )


def _in_hull(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield Heading("The combination")
    yield from _combination(proof)
    yield Line("The sum is the point in question:", point_of(statement))


def _bound(statement: Data, count: int, proof: Data) -> Iterator[Block]:
    bound, claim = statement["bounds"][count], combine([(-1, {ONE: 1})])
    if bound is None:
        yield Line("No point of the relaxation is left.")
    else:
        yield Line(f"The relaxation's optimum is {bound}, at", point_of(proof["member"]))
        sign = -1 if statement["objective"]["maximize"] else 1
        form = decoded_vector(statement["objective"]["form"])
        claim = combine([(sign, form), (-sign * number(bound), {ONE: 1})])
    used = [(k, y) for k, y in enumerate(proof["cuts"]) if number(y)]
    if used:
        yield Line(f"That follows from {' + '.join(f'{y} × (cut {k + 1})' for k, y in used)} and this claim.")
    cuts = ((-number(y), decoded_row(statement["cuts"][k]["row"]).form()) for k, y in used)
    yield from tree_blocks(combine([(1, claim), *cuts]), proof["tree"])


def _cut_rounds(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield from how_to_read(statement)
    if statement["cuts"]:
        yield from hull_blocks(statement["cuts"][0], proof)
    yield Heading("Before any cut")
    yield from _bound(statement, 0, proof["optima"][0])
    for count, (cut, evidence) in enumerate(zip(statement["cuts"], proof["cuts"]), start=1):
        yield Heading(f"Cut {count}")
        yield from tree_blocks(decoded_row(cut["row"]).form(), evidence["trees"][0])
        yield Line(f"Its face has dimension {cut['face_dimension']}. The tight points above count too.")
        yield from some(Line("point:", point_of(member)) for member in evidence["face"]["members"])
        yield from _violation(cut)
        yield from _bound(statement, count, proof["optima"][count])
    if proof["last"] is not None:
        yield Heading("The last optimum lies in the hull")
        yield from _combination(proof["last"])


def _strengthened(statement: Data, proof: Data) -> Iterator[Block]:
    yield from face_blocks(statement, proof["face"])
    given, facet = decoded_row(statement["given"]), decoded_row(statement["row"])
    yield Heading("The facet contains the given row's face")
    yield Line("The given row is", given)
    yield Line(f"By the next claim, its slack is at least {proof['weight']} × the facet's.")
    yield from tree_blocks(
        combine([(1, given.form()), (-number(proof["weight"]), facet.form())]), proof["tree"]
    )
    yield Line("So it is valid, and wherever it is tight, the facet is tight too.")


RENDERERS: dict[str, Renderer] = {
    "cut": _cut,
    "in-hull": _in_hull,
    "cut-rounds": _cut_rounds,
    "strengthened": _strengthened,
}
