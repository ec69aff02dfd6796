"""Tables of numbers as spreadsheets and people save them: CSV, TSV, or separated by spaces."""

import csv
import re
from typing import NamedTuple

from polyverify.errors import InputError
from polyverify.formats.text import at
from polyverify.rationals import Rational, excerpt, parse_rational, ratio

# What starts like a number, or is a spreadsheet's word for a failed one, is never a label.
_DATA = re.compile(
    r"[+-]?(\.?[0-9]|,[0-9])[0-9.,/eE+%' -]*$|[+-]?(nan|inf|infinity|na|n/a|null|none)$|#[A-Z/0]+[!?]?$", re.I
)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}({re.escape(mark)}[0-9]{{3}})+") for mark in ".,"}
_INDEX_HEADINGS = ("", "i", "row", "index", "id", "unnamed: 0")
Record = tuple[int, list[str]]


class Sheet(NamedTuple):
    """Each row with its line in the file. An empty cell is None."""

    header: list[str] | None
    rows: list[tuple[int, list[Rational | None]]]
    notes: list[str]
    last_heading: Record | None


def _split(lines: list[tuple[int, str]], separator: str | None) -> list[Record]:
    records = []
    for number, line in lines:
        try:
            cells = (
                line.split()
                if separator is None
                else next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            )
        except csv.Error as error:
            raise InputError(f"line {number}: {error}") from None
        if any(cells := [cell.strip() for cell in cells]):
            records.append((number, cells))
    return records


def _separator(lines: list[tuple[int, str]]) -> str | None:
    """Judged by the last line, which is data and, in a triangular matrix, the longest."""
    last = re.sub(r'"[^"]*"', "0", lines[-1][1]).strip(" ")
    if "\t" in last.strip() and not re.search(r"[,;]\t|;", last):
        return None if re.search(r"[0-9] +[-+0-9]", last) else "\t"
    for separator in ";|":
        if separator in last:
            return separator
    if "," in last:
        return None if re.search(r"[0-9] +[-+]?[0-9]", last) else ","
    return "\t" if "\t" in last else None if len(last.split()) > 1 else ","


def _decimal_mark(records: list[Record], separator: str | None, wanted: str | None) -> str:
    """The mark that the numbers themselves show. `1,234` shows nothing: it may be a thousand."""
    if wanted:
        return wanted
    shown: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    for number, cells in records:
        for cell in cells:
            if ("." in cell or "," in cell) and _DATA.match(cell):
                mark = max(".,", key=cell.rfind)
                if "." in cell and "," in cell:
                    return mark
                if not _GROUPED[mark].fullmatch(cell):
                    shown.setdefault(mark, f"line {number}: {excerpt(cell)}")
                elif cell.count(mark) > 1:
                    shown.setdefault(".,".replace(mark, ""), f"line {number}: {excerpt(cell)}")
                else:
                    doubtful.setdefault(mark, f"line {number}: {excerpt(cell)}")
    if len(shown) == 2:
        raise InputError(f"{shown['.']} has a decimal point, but {shown[',']} has a decimal comma")
    usual = "," if separator == ";" else "."
    mark = next(iter(shown), usual)
    if place := doubtful.get(".,".replace(mark, "")):
        raise InputError(
            f"{place} may be a decimal or have a thousands separator: say --decimal . or --decimal ,"
        )
    return mark


def _number(cell: str, mark: str) -> Rational:
    if cell.endswith("%"):
        return ratio(_number(cell[:-1].rstrip(), mark), 100)
    group = ".,".replace(mark, "")
    whole, point, rest = cell.partition(mark)
    if group in cell and not (_GROUPED[group].fullmatch(whole) and group not in rest):
        raise InputError(f"{excerpt(cell)} is not a number with the decimal mark {mark!r}")
    return parse_rational(whole.replace(group, "") + "." * bool(point) + rest)


def _counts_up(cells: list[str]) -> bool:
    return cells in ([str(k + start) for k in range(len(cells))] for start in (0, 1))


def _heading_count(records: list[Record], spaced: bool) -> int:
    """How many records are titles or column names."""
    for count, (_, cells) in enumerate(records):
        numbers = sum(bool(_DATA.match(cell)) for cell in cells)
        # Only where spaces separate the cells does a title such as "Run 3" fall apart into several.
        if numbers and not (spaced and not _DATA.match(cells[0]) and 2 * numbers < len(cells)):
            below = [row[0] for _, row in records[count + 1 :]]
            numbered = not cells[0] and _counts_up(cells[1:]) and len(below) > 1 and _counts_up(below)
            return count + numbered
    raise InputError(
        f"line {records[0][0]}: {excerpt(' '.join(records[0][1]))} is text, and no row of numbers follows"
    )


def _has_row_labels(header: list[str] | None, records: list[Record]) -> bool:
    firsts = [cells[0] for _, cells in records]
    if header and len(header) > 1 and header[0].lower() in _INDEX_HEADINGS and _counts_up(firsts):
        return True
    return len(firsts) > (header is None) and all(first and not _DATA.match(first) for first in firsts)


def _is_content(line: str) -> bool:
    start = line.lstrip(' "')
    is_comment = start.startswith(("#", "```")) and not _DATA.match(re.split(r"[\s,;]", start)[0])
    return bool(line.strip(' \t,;"')) and not is_comment


def _records(lines: list[str], decimal: str | None) -> tuple[list[Record], str | None]:
    """The cells of each line, less any empty margin, and the separator."""
    kept = [(number, line) for number, line in enumerate(lines, start=1) if _is_content(line)]
    declared = re.fullmatch(r'"?sep=([^"\s]|\t)"?\s*', kept[0][1], re.IGNORECASE) if kept else None
    kept = kept[bool(declared) :]
    separator = declared[1] if declared else _separator(kept) if kept else None
    if separator == decimal == "," and not declared and '"' not in kept[-1][1]:
        separator = None
    if not (records := _split(kept, separator)):
        raise InputError("it holds no numbers")
    margin = min(next(k for k, cell in enumerate(cells) if cell) for _, cells in records)
    return [(number, cells[margin:]) for number, cells in records], separator


def _filled_width(cells: list[str]) -> int:
    return max((k for k, cell in enumerate(cells, start=1) if cell), default=0)


def read_sheet(lines: list[str], decimal: str | None = None) -> Sheet:
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is . or , and not {decimal!r}")
    records, separator = _records(lines, decimal)
    count = _heading_count(records, spaced=separator is None)
    headings, records = records[:count], records[count:]
    notes = [f"line {number} is taken as a heading" for number, _ in headings]
    widest = max(len(cells) for _, cells in records)
    # Of a title, column names and a row of units, the names are the first to fill the width.
    fitting = [cells for _, cells in headings if widest - 1 <= _filled_width(cells) <= widest]
    header = max(fitting, key=lambda cells: len(set(cells)), default=None)
    if _has_row_labels(header, records):
        header = header[1:] if header and len(header) >= widest else header
        records = [(number, cells[1:]) for number, cells in records]
        notes.append("the first column is taken as row labels")
    header = header[: _filled_width(header)] if header else None
    width = max(len(header or []), *(_filled_width(cells) for _, cells in records))
    if any(len(cells) > width for _, cells in records):
        notes.append(f"the empty cells after column {width} are ignored")
    mark = _decimal_mark(records, separator, decimal)
    values: dict[str, Rational | None] = {"": None}
    for i, (number, cells) in enumerate(records, start=1):
        for j, cell in enumerate(cells, start=1):
            if cell not in values:
                with at(f"line {number}: row {i}, column {j}"):
                    values[cell] = _number(cell, mark)
    rows = [(number, [values[cell] for cell in cells[:width]]) for number, cells in records]
    return Sheet(header, rows, notes, headings[-1] if headings else None)
