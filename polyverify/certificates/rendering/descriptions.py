"""The proofs that further rows do or do not complete a model's integer hull, in words."""

from collections.abc import Iterator
from itertools import dropwhile

from polyverify.certificates.encoding import decoded_row, decoded_vector
from polyverify.certificates.rendering import cuts, integrality
from polyverify.certificates.rendering.parts import Data, Renderer, all_cited, cited, some
from polyverify.certificates.rendering.programs import how_to_read, model_blocks, tree_blocks
from polyverify.checker.descriptions import with_rows
from polyverify.display.documents import Block, Heading, Line, Point


def _subject(statement: Data) -> Iterator[Block]:
    yield from model_blocks(statement)
    yield Heading(f"The further rows ({len(statement['rows'])})")
    yield from some(Line(cited(row["name"]), decoded_row(row)) for row in statement["rows"])


def _of_both(kind: str, joined: Data, proof: Data) -> Iterator[Block]:
    """The proof of `ideal` for the joined rows, without its opening, which lists them again."""
    blocks = integrality.RENDERERS[kind](joined, proof)
    for _ in integrality.subject_blocks(joined):
        next(blocks)
    return blocks


def _describes(statement: Data, proof: Data) -> Iterator[Block]:
    yield from _subject(statement)
    yield from how_to_read(statement)
    yield Heading("The further rows are valid")
    yield Line("They are proved in their order, so each may cite those before it.")
    sides = (side for row in statement["rows"] for side in decoded_row(row).sides())
    yield from some(block for side, tree in zip(sides, proof["trees"]) for block in tree_blocks(side, tree))
    yield Heading("With them, the model is ideal")
    if len(needed := proof["needed"]) < len(statement["rows"]):
        yield Line(f"Only {len(needed)} of them are needed for that: {all_cited(needed)}")
    yield from _of_both("ideal", with_rows(statement, needed), proof["ideal"])


def _cuts_off(statement: Data, proof: Data) -> Iterator[Block]:
    yield from _subject(statement)
    yield Heading("The counterexample")
    yield Line("This point belongs to the model:", Point(decoded_vector(proof["member"]["point"])))
    row = next(row for row in statement["rows"] if row["name"] == proof["row"])
    yield Line(f"It violates {cited(proof['row'])}:", decoded_row(row))


def _falls_short(statement: Data, proof: Data) -> Iterator[Block]:
    yield from _subject(statement)
    joined = with_rows(statement, [row["name"] for row in statement["rows"]])
    yield from _of_both("not-ideal", joined, proof["fractional"])
    if (missing := proof["missing"]) is not None:
        yield Heading("What is missing")
        yield Line("No given row implies", decoded_row(missing["row"]))
        blocks = cuts.RENDERERS["cut"](
            statement | missing | {"point": proof["fractional"]["point"]}, missing["proof"]
        )
        next(blocks)  # The model has been shown, so its section is passed over.
        yield from dropwhile(lambda block: not isinstance(block, Heading), blocks)


RENDERERS: dict[str, Renderer] = {
    "describes": _describes,
    "invalid-row": _cuts_off,
    "missing-row": _falls_short,
}
