"""A user's matrix in exact form, held so that NumPy can work on whole rows."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import chain, repeat
from math import lcm
from typing import Any

import numpy as np

from polyverify.arithmetic.rationals import Rational, exact, ratio
from polyverify.errors import InputError, LimitReached
from polyverify.paper.orbitopes.digraph import Digraph

Array = np.ndarray[Any, Any]
MAX_ENTRIES = 16_000_000
# Past this, scaling every entry to one denominator costs more than keeping fractions.
_MAX_COMMON_DENOMINATOR = 2**512
_FLOAT_DIGITS = 15


@dataclass(frozen=True, eq=False)
class ExactMatrix:
    """The matrix `values / unit`.

    `values` is int64 only where no sum along a row, a column or a path can overflow. Otherwise
    it holds Python integers or fractions.
    """

    values: Array
    unit: int

    @property
    def graph(self) -> Digraph:
        """Columns past the p-th lie above the diagonal, so a wide matrix is a square one."""
        return Digraph(len(self.values), min(self.values.shape))

    def lower(self) -> Array:
        return np.tril(self.values[:, : self.graph.q])

    def number(self, value: Any) -> Rational:
        value = value.item() if isinstance(value, np.generic) else value
        return ratio(value, self.unit)

    def numbers(self, values: Array) -> list[Rational]:
        return [_ratio(value, self.unit) for value in values.tolist()]

    def rows(self) -> list[list[Rational]]:
        return [self.numbers(row) for row in self.values]


_ratio = lru_cache(maxsize=4096)(ratio)


def _largest(values: Array) -> int:
    return max(int(values.max()), -int(values.min()))


def _scaled(numerators: Array, unit: int) -> ExactMatrix:
    fits = max(_largest(numerators), unit) * (sum(numerators.shape) + 2) < 2**62
    return ExactMatrix(numerators.astype(np.int64 if fits else object), unit)


def _integers(values: list[Any], attribute: str, of_ints: Iterable[int], shape: tuple[int, int]) -> Array:
    # Fraction's public properties are Python functions, and take twice as long as its slots.
    name = f"_{attribute}" if hasattr(Fraction, f"_{attribute}") else attribute
    parts = list(map(getattr, values, repeat(name), of_ints))
    try:
        return np.fromiter(parts, np.int64, len(parts)).reshape(shape)
    except OverflowError:
        return np.fromiter(parts, object, len(parts)).reshape(shape)


def _from_rationals(entries: list[Any], shape: tuple[int, int]) -> ExactMatrix:
    numerators = _integers(entries, "numerator", entries, shape)
    denominators = _integers(entries, "denominator", repeat(1), shape)
    unit = 1
    for denominator in np.unique(denominators[denominators > 1]).tolist():
        if (unit := lcm(unit, denominator)) > _MAX_COMMON_DENOMINATOR:
            return ExactMatrix(np.fromiter(entries, object, len(entries)).reshape(shape), 1)
    if (_largest(numerators) + 1) * unit >= 2**63:
        numerators, denominators = numerators.astype(object), denominators.astype(object)
    return _scaled(numerators * (unit // denominators), unit)


def _from_short_decimals(floats: Array) -> ExactMatrix | None:
    """Distinct decimals of up to 15 digits are distinct doubles, so such a decimal that rounds
    to a given double is the one it prints as. The division below is that correct rounding."""
    largest = float(np.abs(floats).max())
    for places in range(_FLOAT_DIGITS + 1):
        unit = 10**places
        if not largest * unit < 10**_FLOAT_DIGITS:
            break
        if all(np.array_equal(np.rint(part * unit) / unit, part) for part in (floats[-1], floats)):
            return _scaled(np.rint(floats * unit).astype(np.int64), unit)
    return None


def _require_size(p: int, q: int) -> None:
    if not p or not q:
        raise InputError("the matrix is empty")
    if p * q > MAX_ENTRIES:
        raise LimitReached(f"the matrix has {p}×{q} entries, and the limit is {MAX_ENTRIES:,}")


def _padded(data: Any) -> list[list[Any]]:
    def is_sequence(value: Any) -> bool:
        return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | set)

    if not is_sequence(data):
        raise InputError(f"expected a matrix as a sequence of rows, not {type(data).__name__}")
    rows = []
    for i, row in enumerate(data, start=1):
        if not is_sequence(row):
            raise InputError(f"row {i} is not a sequence of numbers")
        rows.append(row if type(row) is list else list(row))
    q = max(map(len, rows), default=0)
    _require_size(len(rows), q)
    for i, row in enumerate(rows, start=1):
        if len(row) < min(i, q):
            raise InputError(f"row {i}, column {len(row) + 1}: the entry is missing")
    return [row if len(row) == q else row + [0] * (q - len(row)) for row in rows]


def _entry_by_entry(rows: list[list[Any]]) -> list[Rational]:
    seen: dict[tuple[type, Any], Rational] = {}
    entries: list[Rational] = []
    for i, row in enumerate(rows, start=1):
        for j, value in enumerate(row, start=1):
            try:
                if value is None or (isinstance(value, str) and not value.strip()):
                    if j <= i:
                        raise InputError("the entry is missing")
                    entries.append(0)
                elif isinstance(value, str | float | np.number):
                    if (key := (type(value), value)) not in seen:
                        seen[key] = exact(value)
                    entries.append(seen[key])
                else:
                    entries.append(exact(value))
            except InputError as error:
                raise InputError(f"row {i}, column {j}: {error}") from None
    return entries


def _from_frame(frame: Any) -> Any:
    """An array or lists. pandas has NaN for an empty cell, which is fine above the diagonal."""
    _require_size(*frame.shape)
    missing = frame.isna().to_numpy()
    for i, j in np.argwhere(np.tril(missing))[:1]:
        raise InputError(f"row {i + 1}, column {j + 1}: the entry is missing (NaN)")
    if len(kinds := set(frame.dtypes)) == 1 and kinds.pop() in (np.dtype(np.float64), np.dtype(np.int64)):
        return np.where(missing, 0, frame.to_numpy())
    # Column by column, since one common dtype would round some entries.
    rows = zip(*(column.array for _, column in frame.items()))
    return [
        [0 if gap else entry for entry, gap in zip(row, gaps)] for row, gaps in zip(rows, missing.tolist())
    ]


def exact_matrix(data: Any) -> ExactMatrix:
    """Read lists, or a NumPy, pandas, sympy or flint matrix; full or lower-triangular."""
    if isinstance(data, ExactMatrix):
        return data
    if hasattr(data, "itertuples"):
        data = _from_frame(data)
    elif np.ma.is_masked(data) and data.ndim == 2:
        data = [[None if entry is np.ma.masked else entry for entry in row] for row in data]
    elif hasattr(data, "tolist") and not isinstance(data, np.ndarray):
        data = data.tolist()
    if isinstance(data, np.ndarray) and data.ndim == 2:
        data = np.asarray(data)
        _require_size(*data.shape)
        if data.dtype.kind in "iub":
            return _scaled(data.astype(np.uint8) if data.dtype.kind == "b" else data, 1)
        if data.dtype == np.float64 and (matrix := _from_short_decimals(data)):
            return matrix
    elif isinstance(data, np.ndarray) and data.ndim != 1:
        raise InputError(f"expected a matrix, not an array with {data.ndim} dimensions")
    rows = _padded(data)
    shape = len(rows), len(rows[0])
    entries = list(chain.from_iterable(rows))
    types = set(map(type, entries))
    if types <= {int, float}:
        with suppress(OverflowError):
            if types == {int}:
                return _scaled(np.array(entries, np.int64).reshape(shape), 1)
            if matrix := _from_short_decimals(np.array(entries, np.float64).reshape(shape)):
                return matrix
    return _from_rationals(entries if types <= {int, Fraction} else _entry_by_entry(rows), shape)
