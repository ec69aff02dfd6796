"""Arrays of symbols, on which NumPy code made of sums and maxima runs once for all inputs.

Any other operation, a comparison included, raises TypeError. So the run cannot depend on the numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class BestEntry:
    """The maximum of some entries of a row. Bit j of `columns` stands for c_ij, and bit 0 for zero."""

    row: int
    columns: int


@dataclass(frozen=True, eq=False)
class BestSum:
    """The maximum of some sums of two terms. It equals only itself, so comparing takes no recursion."""

    sums: frozenset[tuple[Any, Any]]


def _sum(left: Any, right: Any) -> BestSum:
    return BestSum(frozenset([(left, right)]))


def _maximum(left: Any, right: Any) -> BestEntry | BestSum:
    match left, right:
        case BestSum(), BestSum():
            return BestSum(left.sums | right.sums)
        case BestEntry(), BestEntry() if left.row == right.row:
            return BestEntry(left.row, left.columns | right.columns)
        case (BestEntry(row, columns), 0) | (0, BestEntry(row, columns)):
            return BestEntry(row, columns | 1)
    raise TypeError("this maximum has no symbol")


_ON_SYMBOLS = {np.add: np.frompyfunc(_sum, 2, 1), np.maximum: np.frompyfunc(_maximum, 2, 1)}


class Symbols(np.ndarray[Any, Any]):
    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if ufunc not in _ON_SYMBOLS:
            return NotImplemented
        out = options.pop("out", None)
        plain = (np.asarray(given, object) for given in inputs)
        result = getattr(_ON_SYMBOLS[ufunc], method)(*plain, **options)
        if out is not None:
            out[0][...] = result
        return np.asarray(result).view(Symbols)


def symbols(rows: int, columns: int, symbol: Callable[[int, int], Any]) -> Symbols:
    array = np.empty((rows, columns), object)
    for i, j in np.ndindex(rows, columns):
        array[i, j] = symbol(i, j)
    return array.view(Symbols)
