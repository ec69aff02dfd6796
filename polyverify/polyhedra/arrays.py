"""Other libraries' matrices and data frames as exact rows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from polyverify.arithmetic.rationals import exact
from polyverify.errors import InputError
from polyverify.polyhedra.generators import Coordinates


def _is_frame(matrix: object) -> bool:
    return hasattr(matrix, "columns") and hasattr(matrix, "itertuples")


def _text_labels(labels: Iterable[object]) -> list[str] | None:
    """pandas numbers the rows and columns that were given no names."""
    listed = list(labels)
    return list(map(str, listed)) if listed and all(isinstance(label, str) for label in listed) else None


def column_names(matrix: Any) -> list[str] | None:
    return _text_labels(matrix.columns) if _is_frame(matrix) else None


def row_names(matrix: Any) -> list[str] | None:
    return _text_labels(matrix.index) if _is_frame(matrix) else None


def _plain_rows(matrix: Any, names: Sequence[str] | None, what: str) -> Iterable[Any]:
    if matrix is None:
        return ()
    if _is_frame(matrix):
        own = column_names(matrix)
        if own and names and set(own) & set(names):
            if sorted(own) != sorted(names):
                odd = min(set(own) ^ set(names), default=own[0])
                raise InputError(f"{what}s: the columns are not the variables; {odd!r} does not pair off")
            matrix = matrix[list(names)]
        # Column by column, since one float column would turn large integers into floats.
        return zip(*(matrix.iloc[:, k].array for k in range(matrix.shape[1])))
    if hasattr(matrix, "toarray"):
        return matrix.toarray()  # type: ignore[no-any-return]
    matrix = getattr(matrix, "A", matrix)  # a numpy.matrix has only matrix rows
    return matrix.tolist() if hasattr(matrix, "rref") else matrix  # type: ignore[no-any-return]


def coordinate_rows(matrix: Any, names: Sequence[str] | None, what: str) -> tuple[Coordinates, ...]:
    """Any library's matrix as exact rows of equal length. A data frame's columns go by their names."""
    rows: list[Coordinates] = []
    width = None if names is None else len(names)
    for number, vector in enumerate(_plain_rows(matrix, names, what), start=1):
        if isinstance(vector, str | Mapping) or not isinstance(vector, Iterable):
            raise InputError(f"{what} {number} is not a sequence of numbers")
        try:
            rows.append(tuple(map(exact, vector)))
        except InputError as error:
            raise InputError(f"{what} {number}: {error}") from None
        width = len(rows[0]) if width is None else width
        if len(rows[-1]) != width:
            raise InputError(f"{what} {number} has {len(rows[-1])} entries, not {width}")
    return tuple(rows)


def right_hand_sides(sides: Any, labels: Sequence[str] | None) -> list[Any]:
    """As a list. A pandas series that is labelled like the rows goes by its labels."""
    if sides is None:
        return []
    if hasattr(sides, "iloc"):
        if labels and (own := _text_labels(sides.index)):
            if sorted(own) != sorted(labels):
                raise InputError("the right-hand sides are not labelled like the rows")
            sides = sides.loc[list(labels)]
        sides = sides.to_numpy()
    return list(sides.flat if hasattr(sides, "flat") and hasattr(sides, "ndim") else sides)
