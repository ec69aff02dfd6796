"""A matrix that the user names: by its entries, by a pattern, or by the stem of its variables."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.polyhedra.model import Variables
from polyverify.polyhedra.naming import variable_names
from polyverify.symmetry.columns.detection import Detection

_INDICES = r"[_(\[]?(?P<i>.*[^_,\s()\[\]])[_,\s()\[\]]+(?P<j>[^_,\s()\[\]]+)[)\]]*"


def _natural(index: str) -> list[tuple[int, str]]:
    """Sorts 2 before 10."""
    return [(len(part), part) if part.isdigit() else (0, part) for part in re.split("([0-9]+)", index)]


def _pattern(text: str) -> str:
    if "{" not in text:  # A stem ends where no letter follows, so that x is not the stem of xs_1_2.
        return re.escape(text) + "(?![A-Za-z])" + _INDICES
    if text.count("{i}") != 1 or text.count("{j}") != 1:
        raise InputError(f"the pattern {excerpt(text)} must hold {{i}} and {{j}} once each")
    return re.escape(text).replace(r"\{i\}", "(?P<i>.+)").replace(r"\{j\}", "(?P<j>.+)")


def _matching(pattern: str, variables: Iterable[str], text: str) -> list[list[str]]:
    matches = filter(None, map(re.compile(pattern).fullmatch, variables))
    entries = {(match["i"], match["j"]): match[0] for match in matches}
    if not entries:
        raise InputError(
            f"no variable with two indices matches {excerpt(text)}: try a pattern like x_{{i}}_{{j}}"
        )
    rows, columns = (sorted(set(indices), key=_natural) for indices in zip(*entries))
    for i in rows:
        for j in columns:
            if (i, j) not in entries:
                raise InputError(f"the matrix {excerpt(text)} has no entry in row {i}, column {j}")
    return [[entries[i, j] for j in columns] for i in rows]


def _values(items: Any) -> Any:
    return items.values() if isinstance(items, Mapping) else items


def _row_names(row: Any) -> list[str]:
    """The variables of PuLP, Pyomo and PySCIPOpt have a `name`."""
    if isinstance(row, str) or not isinstance(row, Iterable):
        return variable_names(row)
    return variable_names([getattr(entry, "name", entry) for entry in _values(row)])


def _entries(matrix: Any, variables: Sequence[str]) -> list[list[str]]:
    if isinstance(matrix, Variables):
        stem = matrix.names[0].partition("_")[0] if matrix.names else "x"
        return _matching(_pattern(stem), matrix.names, stem)
    if isinstance(matrix, str):
        if "{" not in matrix and (";" in matrix or len(matrix.split()) > 1):
            return [row.split() for row in matrix.split(";") if row.strip()]
        return _matching(_pattern(matrix.strip()), variables, matrix)
    rows = matrix.to_numpy() if hasattr(matrix, "to_numpy") else matrix
    if not isinstance(rows, Iterable):
        raise InputError(
            f"expected a matrix as rows of names, a pattern or a stem, not {type(matrix).__name__}"
        )
    return [_row_names(row) for row in _values(rows)]


def named_matrix(matrix: Any, detection: Detection) -> list[list[int]]:
    """Its entries by number, once it is known to be a packing matrix."""
    graph = detection.graph
    rows = _entries(matrix, graph.variables)
    widths = set(map(len, rows))
    if len(widths) != 1 or min(widths) < 2:
        raise InputError("the matrix must have rows of one length, and at least two columns")
    for name, count in Counter(name for row in rows for name in row).items():
        if name not in graph.number:
            raise InputError(f"the matrix holds {excerpt(name)}, which is no variable of the model")
        if count > 1:
            raise InputError(f"the matrix holds {excerpt(name)} {count} times")
        if not graph.is_nonnegative_integer(graph.number[name]):
            raise InputError(f"the matrix holds {excerpt(name)}, which is no integer with the lower bound 0")
    numbered = [[graph.number[name] for name in row] for row in rows]
    for i, (row, cells) in enumerate(zip(rows, numbered), start=1):
        if detection.matrix_row(cells) is None:
            entries = excerpt(" + ".join(row))
            raise InputError(
                f"row {i} of the matrix is no packing row: no constraint keeps {entries} at 1 or below"
            )
    return numbered
