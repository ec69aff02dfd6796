"""Splits delimited text into cells, and reads numbers as spreadsheets spell them."""

import csv
import re

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio
from polyverify.errors import InputError

# A number, a malformed number, or a spreadsheet's error value such as #DIV/0!. None is ever a label.
_DATA = re.compile(
    r"[-+($€£'~ ]*(?:[.,]?\d(?!.*\s[^\W\d]{3})|[¼-¾⅐-⅞]|sqrt\()"
    r"|=|err:\d|#\S*[!?]$|#n/?[av]$|##+(?:\s+[-\d]|$)"
    r"|[-+]?(?:nan|inf|infinity|na|n/a|null|none|true|false)$",
    re.IGNORECASE,
)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}({re.escape(mark)}[0-9]{{3}})+") for mark in ".,"}
Record = tuple[int, list[str]]


def is_data(cell: str) -> bool:
    return bool(_DATA.match(cell))


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as an index is."""
    return len(cells) > 1 and cells in ([str(k + start) for k in range(len(cells))] for start in (0, 1))


def filled_width(cells: list[str]) -> int:
    """The number of cells up to the last one that is not empty."""
    return max((k for k, cell in enumerate(cells, start=1) if cell), default=0)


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
    """Guessed from the last line, which is never a heading and is the longest row of a triangle."""
    last = re.sub(r'"[^"]*"', "0", lines[-1][1]).strip(" ")
    if "\t" in last.strip() and not re.search(r"[,;]\t|;", last):
        # Spaces may separate too, unless they could be grouping thousands.
        return None if re.search(r"[0-9] +(?![0-9]{3}\b)[-+0-9]", last) else "\t"
    for separator in ";|":
        # A remark in a comma-separated file may contain ; or | too, but not next to a number.
        beside_number = re.search(rf"[0-9%]\s*[{separator}]|[{separator}]\s*[-+.]?[0-9]", last)
        if separator in last and ("," not in last or beside_number):
            return separator
    if "," in last:
        return None if re.search(r"[0-9] +[-+]?[0-9]", last) else ","
    return "\t" if "\t" in last else None if len(last.split()) > 1 else ","


def decimal_mark(records: list[Record], separator: str | None, wanted: str | None) -> str:
    """Point or comma, judged by the numbers. `1,234` is no evidence: its comma may group thousands."""
    if wanted:
        return wanted
    evidence: dict[str, str] = {}
    ambiguous: dict[str, str] = {}
    for number, cells in records:
        for cell in cells:
            if ("." in cell or "," in cell) and _DATA.match(cell):
                mark = max(".,", key=cell.rfind)
                if "." in cell and "," in cell:
                    return mark
                if not _GROUPED[mark].fullmatch(cell):
                    evidence.setdefault(mark, f"line {number}: {excerpt(cell)}")
                elif cell.count(mark) > 1:
                    evidence.setdefault(".,".replace(mark, ""), f"line {number}: {excerpt(cell)}")
                else:
                    ambiguous.setdefault(mark, f"line {number}: {excerpt(cell)}")
    if len(evidence) == 2:
        raise InputError(f"{evidence['.']} has a decimal point, but {evidence[',']} has a decimal comma")
    usual = "," if separator == ";" else "."
    mark = next(iter(evidence), usual)
    if place := ambiguous.get(".,".replace(mark, "")):
        raise InputError(
            f"{place} may be a decimal or have a thousands separator: say --decimal . or --decimal ,"
        )
    return mark


def number_in(cell: str, mark: str) -> Rational:
    if cell.endswith("%"):
        return ratio(number_in(cell[:-1].rstrip(), mark), 100)
    if re.fullmatch(r"0[0-9]{2}([.,][0-9]*)?|0[1-9]", cell):
        raise InputError(
            f"{excerpt(cell)} looks like the end of a number with a decimal comma or a thousands separator"
        )
    cell = re.sub("[\\xa0\\u202f]", "", cell)
    group = ".,".replace(mark, "")
    whole, point, rest = cell.partition(mark)
    if group in cell and not (_GROUPED[group].fullmatch(whole) and group not in rest):
        raise InputError(f"{excerpt(cell)} is not a number with the decimal mark {mark!r}")
    return parse_rational(whole.replace(group, "") + "." * bool(point) + rest)


def _is_comment(line: str) -> bool:
    start = line.lstrip(' "')
    return start.startswith(("#", "```")) and not is_data(re.split(r'[\t,;"]|(?<=[!?]) ', start)[0].strip())


def _without_comment(line: str) -> str:
    return re.sub(r"(?<=[0-9]) +# .*", "", line) if "#" in line and '"' not in line else line


def records_of(lines: list[str], decimal: str | None) -> tuple[list[Record], str | None]:
    """Each nonempty line's cells, without empty columns at the left; and the separator, None for spaces."""
    kept = [
        (n, _without_comment(line))
        for n, line in enumerate(lines, start=1)
        if line.strip(' \t,;"') and not _is_comment(line)
    ]
    declared = re.fullmatch(r'"?sep=([^"\s]|\t)"?\s*', kept[0][1], re.IGNORECASE) if kept else None
    kept = kept[bool(declared) :]
    separator = declared[1] if declared else _separator(kept) if kept else None
    if separator == decimal == "," and not declared and '"' not in kept[-1][1]:
        separator = None
    if not (records := _split(kept, separator)):
        raise InputError("it holds no numbers")
    margin = min(next(k for k, cell in enumerate(cells) if cell) for _, cells in records)
    return [(number, cells[margin:]) for number, cells in records], separator
