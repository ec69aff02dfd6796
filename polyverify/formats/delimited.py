"""Tables of numbers as spreadsheets and people save them: CSV, TSV, or separated by spaces."""

import csv
import re
from typing import NamedTuple

from polyverify.errors import InputError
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


def _has_row_labels(header: list[str] | None, records: list[Record]) -> bool:
    firsts = [cells[0] for _, cells in records]
    if header and header[0].lower() in _INDEX_HEADINGS and len(header) > 1:
        counted = firsts in ([str(k + start) for k in range(len(firsts))] for start in (0, 1))
        if counted or not header[0]:
            return True
    return len(firsts) > (header is None) and all(first and not _DATA.match(first) for first in firsts)


def read_sheet(lines: list[str], decimal: str | None = None) -> Sheet:
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is . or , and not {decimal!r}")
    kept = [(number, line) for number, line in enumerate(lines, start=1) if line.strip(" \t,;")]
    kept = [
        (number, line)
        for number, line in kept
        if not line.lstrip(' "').startswith("#") or _DATA.match(re.split(r"[\s,;]", line)[0])
    ]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', kept[0][1], re.IGNORECASE) if kept else None
    if not (kept := kept[bool(declared) :]):
        raise InputError("it holds no numbers")
    separator = declared[1] if declared else _separator(kept)
    if separator == decimal == "," and not declared and '"' not in kept[-1][1]:
        separator = None
    records = _split(kept, separator)
    margin = min((next(k for k, cell in enumerate(cells) if cell) for _, cells in records), default=0)
    records = [(number, cells[margin:]) for number, cells in records]

    def is_heading(cells: list[str]) -> bool:
        numbered = [""] + [str(k) for k in range(len(cells))]
        title = (
            separator is None
            and len(cells) > 1
            and sum(not _DATA.match(cell) for cell in cells) * 2 > len(cells)
        )
        return (
            title
            or not any(map(_DATA.match, cells))
            or (len(cells) > 1 and cells in (numbered[:-1], ["", *numbered[2:]]))
        )

    start = next((k for k, (_, cells) in enumerate(records) if not is_heading(cells)), None)
    if start is None:
        raise InputError(f"line {kept[-1][0]}: row 1, column 1: it holds no numbers")
    header, notes = (
        records[start - 1][1] if start else None,
        [f"line {n} is taken as a heading" for n, _ in records[:start]],
    )
    records = records[start:]
    if _has_row_labels(header, records):
        shortened = header and len(header) < max(len(cells) for _, cells in records)
        header, records = (
            header if shortened or not header else header[1:],
            [(n, cells[1:]) for n, cells in records],
        )
        notes.append("the first column is taken as row labels")
    while header and not header[-1]:
        header.pop()
    mark = _decimal_mark(records, separator, decimal)
    values: dict[str, Rational | None] = {"": None}
    rows = []
    for i, (number, cells) in enumerate(records, start=1):
        while cells and not cells[-1]:
            cells.pop()
        for j, cell in enumerate(cells, start=1):
            if cell not in values:
                try:
                    values[cell] = _number(cell, mark)
                except InputError as error:
                    raise InputError(f"line {number}: row {i}, column {j}: {error}") from None
        rows.append((number, [values[cell] for cell in cells]))
    return Sheet(header, rows, notes)
