"""Finds the numbers in a sheet, among its titles, column names and row labels."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, excerpt
from polyverify.errors import InputError
from polyverify.formats.delimited import (
    Record,
    counts_up,
    decimal_mark,
    filled_width,
    is_data,
    number_in,
    records_of,
)
from polyverify.formats.layout import Layout
from polyverify.formats.margins import without_remarks
from polyverify.formats.text import at

INDEX_HEADINGS = ("", "row", "index", "id", "name", "unnamed: 0")
_MATRIX_INDICES = (*INDEX_HEADINGS, "i", "node")  # In a list of points these are coordinates.


class Sheet(NamedTuple):
    """Each row with its line in the file. An empty cell is None. `header` is one of the `headings`."""

    header: list[str] | None
    rows: list[tuple[int, list[Rational | None]]]
    notes: list[str]
    headings: list[Record]
    separator: str | None


def _numbers_the_columns(cells: list[str], below: list[Record]) -> bool:
    """Whether this is a header `1, 2, 3, ...`. It counts as data unless the rows below have labels too."""
    firsts = [row[0] for _, row in below]
    if cells[0].lower() in INDEX_HEADINGS and counts_up(cells[1:]):
        return counts_up(firsts) or (bool(firsts) and not any(map(is_data, firsts)))
    return counts_up(cells) and counts_up(firsts) and all(len(row) == len(cells) + 1 for _, row in below)


def _heading_count(records: list[Record], spaced: bool) -> int:
    """How many records are titles or column names."""
    for count, (_, cells) in enumerate(records):
        numbers = sum(map(is_data, cells))
        # Where spaces separate the cells, a title such as "Run 3" falls apart into several.
        is_title = spaced and cells[0].istitle() and not is_data(cells[0]) and 2 * numbers <= len(cells)
        if numbers and not (is_title and len(cells) != len(records[-1][1])):
            return count + _numbers_the_columns(cells, records[count + 1 :])
    line, cells = records[0]
    raise InputError(f"line {line}: {excerpt(' '.join(cells))} is text, and no row of numbers follows")


def _has_row_labels(header: list[str] | None, records: list[Record], index_headings: Collection[str]) -> bool:
    firsts = [cells[0] for _, cells in records]
    if header and len(header) > 1:
        header_is_one_short = all(len(cells) == len(header) + 1 and cells[-1] for _, cells in records)
        if (not header[0] and all(header[1:])) or (
            counts_up(firsts) and (header_is_one_short or header[0].lower() in index_headings)
        ):
            return True
    return len(firsts) > (header is None) and all(first and not is_data(first) for first in firsts)


def _notes_on_guesses(
    records: list[Record], width: int, has_header: bool, has_labels: bool, layout: Layout
) -> Iterator[str]:
    if has_labels:
        yield "the first column is taken as row labels"
    elif not layout.labels and len(records) > 2 and counts_up([cells[0] for _, cells in records]):
        yield "the first column counts up, but is read as data; --labels left overrules that"
    if not has_header and width > 2 and counts_up(records[0][1]):
        yield "the first row counts up, but is read as data; --header overrules that"
    if any(len(cells) > width for _, cells in records):
        yield f"the empty cells after column {width} are ignored"
    if gap := next((above + 1 for (above, _), (below, _) in pairwise(records) if below > above + 1), None):
        yield f"line {gap} lies among the rows, but is empty or a comment, so it is no row"


def _split_off_headings(
    records: list[Record], spaced: bool, header: bool | None
) -> tuple[list[Record], list[Record]]:
    count = 0 if header is False else _heading_count(records, spaced)
    if header:
        width = sum(map(is_data, records[-1][1]))
        if not any(filled_width(cells) >= max(width - 1, min(width, 2)) for _, cells in records[:count]):
            count += 1  # So far there are only titles, and the header looks like data.
        if count == len(records):
            raise InputError(f"line {records[-1][0]}: no row of numbers follows the header")
    return records[:count], records[count:]


def read_sheet(lines: list[str], layout: Layout, *, triangular: bool) -> Sheet:
    """A `triangular` sheet is a matrix, whose rows may differ in length. Any other is a list of points."""
    records, separator = records_of(lines, layout.decimal)
    headings, records = _split_off_headings(records, separator is None, layout.header)
    notes = [
        f"line {line} is taken as a heading: {excerpt(' '.join(cells).strip())}" for line, cells in headings
    ]
    headings, records, remark_notes = without_remarks(headings, records, layout, triangular)
    widest = max(len(cells) for _, cells in records)
    # Headings above a blank line are titles. Of the others, the header is the one that is as wide as the
    # data and has the most distinct cells.
    start = max((k for k in range(1, len(headings)) if headings[k][0] > headings[k - 1][0] + 1), default=0)
    fitting = [cells for _, cells in headings[start:] if widest - 1 <= filled_width(cells) <= widest]
    header = max(fitting, key=lambda cells: len(set(cells) - {""}), default=None)
    if (has_labels := layout.has_labels("left")) is None:
        has_labels = _has_row_labels(header, records, _MATRIX_INDICES if triangular else INDEX_HEADINGS)
    if has_labels:
        header = header[1:] if header and len(header) >= widest else header
        records = [(line, cells[1:]) for line, cells in records]
    header = header[: filled_width(header)] if header else None
    width = max(len(header or []), *(filled_width(cells) for _, cells in records))
    notes += [
        *remark_notes,
        *_notes_on_guesses(records, width, bool(headings) or layout.header is False, has_labels, layout),
    ]
    mark = decimal_mark(records, separator, layout.decimal)
    values: dict[str, Rational | None] = {"": None}
    for i, (line, cells) in enumerate(records, start=1):
        for j, cell in enumerate(cells, start=1):
            if cell not in values:
                with at(f"line {line}: row {i}, column {j}"):
                    values[cell] = number_in(cell, mark)
    rows = [(line, [values[cell] for cell in cells[:width]]) for line, cells in records]
    return Sheet(header, rows, notes, headings, separator)
