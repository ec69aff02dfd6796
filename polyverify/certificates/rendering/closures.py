"""The derivations of a closure's rows, in words."""

from collections.abc import Iterator

from polyverify.arithmetic.sparse import ONE
from polyverify.certificates.encoding import decoded_row
from polyverify.certificates.rendering.comparisons import inside_blocks
from polyverify.certificates.rendering.parts import Data, Renderer, cited, polyhedron_blocks, some, weighted
from polyverify.certificates.rendering.programs import model_blocks
from polyverify.checker.reading import number
from polyverify.display.documents import Block, Heading, Line
from polyverify.polyhedra.expressions import Row


def _cut(cut: Data) -> Iterator[Block]:
    row = decoded_row(cut["row"])
    yield Line(f"Round {cut['round']}: {cited(row.name)}", row)
    if "unrounded" in cut:
        unrounded = Row.from_form(row.form() | {ONE: number(cut["unrounded"])})
        yield Line(f"It is rounded from {weighted(cut['multipliers'])}, which gives", unrounded)
        return
    bound = number(cut["bound"])
    for key, relation, rhs in (("below", "<=", bound), ("above", ">=", bound + 1)):
        terms = f"{weighted(cut[key]['multipliers'])}, with {cut[key]['weight']} × this side"
        yield Line("On the side", Row({cut["variable"]: 1}, relation, rhs), f"it follows from {terms}.")


def _closure(statement: Data, proof: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    if proof["rows"]:
        yield from polyhedron_blocks(proof["rows"])
        yield Line("Each of these rows was evaluated at all the model's points, rays and lines.")
    yield Heading("The cuts")
    yield Line("A sum of multiples of rows is the sum of their slacks. A cut cites only earlier rounds.")
    yield from some(block for cut in proof["cuts"] for block in _cut(cut))
    yield from polyhedron_blocks(statement["list"])
    valid = {"rows": None, "multipliers": proof["multipliers"]}
    yield from inside_blocks("The listed rows hold on the closure", valid, statement["list"])
    if statement["ideal"]:
        yield from polyhedron_blocks(proof["generators"])
        yield Heading("The list describes the integer hull")
        yield Line(
            "Each point belongs to the model, which goes on for ever along each ray and line. The "
            "enumeration was repeated: each solution of the list lies in the hull of these generators. "
            "So the list, the closure and the integer hull are one set."
        )


RENDERERS: dict[str, Renderer] = {"closure": _closure}
