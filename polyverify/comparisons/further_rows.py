"""Whether the further rows in a certificate are those of a referee's own file or families."""

import os
from collections.abc import Iterable
from typing import Any

from polyverify.certificates.encoding import decoded_row
from polyverify.checker.reading import quoted
from polyverify.formats.row_files import read_rows
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron


def _rows_in(given: Any, model: Polyhedron) -> list[Row]:
    """A file, a polyhedron, a family, or a list of families and rows."""
    if isinstance(given, str | os.PathLike):
        return read_rows(given, model)[0]
    items = given.rows if isinstance(given, Polyhedron) else given if isinstance(given, Iterable) else [given]
    groups: Iterable[Any] = (item if hasattr(item, "members") else [item] for item in items)
    return [as_row(row, model) for group in groups for row in group]


def difference(stated: list[dict[str, Any]], given: Any, model: Polyhedron) -> str:
    """A row that only one side has, in words; or "". Order, names and positive factors do not count."""
    theirs, ours = (
        {dense_form(side, model.variables): row for row in rows for side in row.sides()}
        for rows in (map(decoded_row, stated), _rows_in(given, model))
    )
    if extra := [row for key, row in theirs.items() if key not in ours]:
        return f"its further row {quoted(extra[0].name)} is not among the given rows"
    if lacking := [row for key, row in ours.items() if key not in theirs]:
        return f"the given row {quoted(lacking[0].name or str(lacking[0]))} is not among its further rows"
    return ""
