"""Finds the numbers in a sheet, among its titles, column names and row labels."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, excerpt
from polyverify.errors import InputError
from polyverify.formats.delimited import Record, decimal_mark, is_data, number_in, records_of
from polyverify.formats.text import at

INDEX_HEADINGS = ("", "row", "index", "id", "name", "unnamed: 0")


class Sheet(NamedTuple):
    """Each row with its line in the file. An empty cell is None. `header` is one of the `headings`."""

    header: list[str] | None
    rows: list[tuple[int, list[Rational | None]]]
    notes: list[str]
    headings: list[Record]
    separator: str | None


def counts_up(cells: list[str]) -> bool:
    return len(cells) > 1 and cells in ([str(k + start) for k in range(len(cells))] for start in (0, 1))


def _filled_width(cells: list[str]) -> int:
    return max((k for k, cell in enumerate(cells, start=1) if cell), default=0)


def _numbers_the_columns(cells: list[str], below: list[Record]) -> bool:
    """A header of digits looks like data, unless row labels stand under a corner or beside it."""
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
        one_short = all(len(cells) == len(header) + 1 and cells[-1] for _, cells in records)
        if (not header[0] and all(header[1:])) or (
            counts_up(firsts) and (one_short or header[0].lower() in index_headings)
        ):
            return True
    return len(firsts) > (header is None) and all(first and not is_data(first) for first in firsts)


def _doubts(records: list[Record], width: int, has_header: bool, has_labels: bool) -> Iterator[str]:
    if has_labels:
        yield "the first column is taken as row labels"
    elif len(records) > 2 and counts_up([cells[0] for _, cells in records]):
        yield "the first column counts up, but is read as data"
    if not has_header and width > 2 and counts_up(records[0][1]):
        yield "the first row counts up, but is read as data"
    if any(len(cells) > width for _, cells in records):
        yield f"the empty cells after column {width} are ignored"
    if gap := next((above + 1 for (above, _), (below, _) in pairwise(records) if below > above + 1), None):
        yield f"line {gap} lies among the rows, but is empty or a comment, so it is no row"


def read_sheet(
    lines: list[str], decimal: str | None, index_headings: Collection[str] = INDEX_HEADINGS
) -> Sheet:
    records, separator = records_of(lines, decimal)
    count = _heading_count(records, spaced=separator is None)
    headings, records = records[:count], records[count:]
    widest = max(len(cells) for _, cells in records)
    # A gap sets a title off. Otherwise, of two lines that fill the width, the names vary more.
    start = max((k for k in range(1, count) if headings[k][0] > headings[k - 1][0] + 1), default=0)
    fitting = [cells for _, cells in headings[start:] if widest - 1 <= _filled_width(cells) <= widest]
    header = max(fitting, key=lambda cells: len(set(cells) - {""}), default=None)
    notes = [
        f"line {line} is taken as a heading: {excerpt(' '.join(cells).strip())}" for line, cells in headings
    ]
    if has_labels := _has_row_labels(header, records, index_headings):
        header = header[1:] if header and len(header) >= widest else header
        records = [(line, cells[1:]) for line, cells in records]
    header = header[: _filled_width(header)] if header else None
    width = max(len(header or []), *(_filled_width(cells) for _, cells in records))
    notes += _doubts(records, width, bool(headings), has_labels)
    mark = decimal_mark(records, separator, decimal)
    values: dict[str, Rational | None] = {"": None}
    for i, (line, cells) in enumerate(records, start=1):
        for j, cell in enumerate(cells, start=1):
            if cell not in values:
                with at(f"line {line}: row {i}, column {j}"):
                    values[cell] = number_in(cell, mark)
    rows = [(line, [values[cell] for cell in cells[:width]]) for line, cells in records]
    return Sheet(header, rows, notes, headings, separator)
