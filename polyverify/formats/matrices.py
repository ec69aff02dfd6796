"""A point or an objective, from a delimited file or JSON."""

import json
import re
from typing import Any

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational
from polyverify.errors import InputError
from polyverify.formats.layout import Layout
from polyverify.formats.sheets import Sheet, read_sheet
from polyverify.formats.text import at, read_lines
from polyverify.runtime.files import PathLike

_KEYS = ("x", "point", "objective", "matrix")
Rows = list[list[Rational | None]]


def _json_rows(text: str) -> Rows:
    def without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(fields := {key.lower(): value for key, value in pairs}) < len(pairs):
            raise InputError("an object has the same key twice")
        return fields

    try:
        data = json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=without_repeated_keys
        )
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError("a matrix is a list of lists, and this is nested far deeper") from None
    if isinstance(data, dict) and len(keys := [key for key in _KEYS if key in data]) == 1:
        data = data[keys[0]]
    if not isinstance(data, list) or not all(isinstance(row, list) for row in data):
        raise InputError(f"expected a list of rows, alone or under one of the keys {', '.join(_KEYS)}")
    values: dict[str | None, Rational | None] = {None: None, "": None}
    for i, row in enumerate(data, start=1):
        for j, entry in enumerate(row, start=1):
            if not isinstance(entry, str | None):
                raise InputError(f"row {i}, column {j}: {excerpt(type(entry).__name__)} is not a number")
            if entry not in values:
                with at(f"row {i}, column {j}"):
                    values[entry] = parse_rational(str(entry))
    return [[values[entry] for entry in row] for row in data]


def _require_first_row(sheet: Sheet) -> None:
    """Above a triangle that starts with two entries, a one-cell "title" is really its first row."""
    filled = [sum(cell is not None for cell in cells) for _, cells in sheet.rows[:2]]
    for line, cells in sheet.headings[-1:]:
        if filled in ([2], [2, 3]) and sum(map(bool, cells)) == 1:
            raise InputError(f"line {line}: row 1, column 1: {excerpt(''.join(cells))} is not a number")


def _ambiguous_comma_notes(sheet: Sheet, lines: list[str]) -> list[str]:
    """Lines such as `0,5` are two columns, or one with decimal commas.

    A first line that ends in `,0` is taken for two columns, since a lower-triangular matrix starts so.
    """
    pairs = sheet.separator == "," and all(
        re.fullmatch(r"-?\d+,\d+\s*", lines[line - 1]) for line, _ in sheet.rows
    )
    if not pairs or not sheet.rows[0][1][1] or len(sheet.header or []) == 2:
        return []
    message = f"line {sheet.rows[0][0]}: the comma may separate two entries (--decimal .) "
    message += "or be a decimal comma (--decimal ,)"
    if not any(cells[0] for _, cells in sheet.rows):
        raise InputError(message)
    return [message + "; it is read as a separator"]


def read_matrix_with_notes(
    path: PathLike, decimal: str | None = None, header: bool | None = None, labels: str | None = None
) -> tuple[Rows, list[str]]:
    layout = Layout(decimal, header, labels)
    with at(path):
        lines = read_lines(path)
        first = next(line for line in lines if line.strip()).strip()
        if str(path).lower().endswith((".json", ".json.gz")) or first.startswith(("[[", "{")) or first == "[":
            return _json_rows("\n".join(lines)), []
        sheet = read_sheet(lines, layout, triangular=True)
        if not header:
            _require_first_row(sheet)
        notes = [] if decimal else _ambiguous_comma_notes(sheet, lines)
        return [cells for _, cells in sheet.rows], sheet.notes + notes


def read_matrix(
    path: PathLike, *, decimal: str | None = None, header: bool | None = None, labels: str | None = None
) -> Rows:
    """Read a full or lower-triangular matrix exactly, for `lift` or `optimize`.

    Args:
        path: A CSV, TSV, text or JSON file, perhaps packed with gzip.
        decimal: The decimal mark, "." or ",". Default: what the numbers show.
        header: Whether a line of names stands above the numbers. Default: guessed.
        labels: Where there is a column of labels or remarks: "left", "right", "both" or "none".
            Default: guessed.

    Returns:
        The rows, as lists of integers and fractions. An empty cell is None.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "point.csv")
        ...     _ = path.write_text("1,,first\\n0,0.5,second")
        ...     read_matrix(path)
        [[1, None], [0, Fraction(1, 2)]]
    """
    return read_matrix_with_notes(path, decimal, header, labels)[0]
