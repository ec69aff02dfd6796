"""Exact integer matrices in NumPy: machine words where a bound rules out overflow, else Python's integers."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polyverify.runtime.limits import check_deadline

Array = NDArray[Any]
Vector = tuple[int, ...]
_BATCH_ENTRIES = 250_000  # Arrays of this size stay in the processor's cache.
_MANY_LONG_PRODUCTS = 10_000  # From here on FLINT beats NumPy's loop over Python's integers.
_WORDS = ((2**7, np.int8), (2**15, np.int16), (2**31, np.int32), (2**63, np.int64))


def magnitude(array: Array) -> int:
    """A positive bound on the entries' absolute values."""
    return max(int(array.max()), -int(array.min()), 1) if array.size else 1


def type_for(bound: int) -> Any:
    """The narrowest type that holds every integer from -bound to bound."""
    return next((word for limit, word in _WORDS if bound < limit), object)


def narrowed(array: Array) -> Array:
    return array.astype(type_for(magnitude(array)), copy=False)


def integer_array(rows: Sequence[Any]) -> Array:
    try:
        return narrowed(np.array(rows, dtype=np.int64))
    except OverflowError:
        return np.array(rows, dtype=object)


def vectors_of(matrix: Array) -> list[Vector]:
    return list(map(tuple, matrix.tolist()))


def product(left: Array, right: Array) -> Array:
    """The matrix product."""
    bound = magnitude(left) * magnitude(right) * max(left.shape[-1], 1)
    word = type_for(bound)
    if word is object and left.ndim == right.ndim == 2 and left.size * right.shape[1] > _MANY_LONG_PRODUCTS:
        from flint import fmpz_mat

        entries = (fmpz_mat(left.tolist()) * fmpz_mat(right.tolist())).entries()
        return np.array(list(map(int, entries)), dtype=object).reshape(len(left), -1)
    # Doubles hold every integer below 2^53, so BLAS never rounds, and it is ten times faster.
    working = np.float64 if bound < 2**53 else word
    result: Array = (left.astype(working) @ right.astype(working)).astype(word, copy=False)
    return result


def batches(rows: Array, width: int) -> Iterator[Array]:
    """Slices of so many rows that a result of this width is small. It heeds the time limit between them."""
    step = max(1, _BATCH_ENTRIES // width)
    for start in range(0, len(rows), step):
        check_deadline()
        yield rows[start : start + step]


def product_signs(left: Array, right: Array) -> Array:
    """The signs of the entries of a matrix product, at one byte each."""
    parts = (product(batch, right) for batch in batches(left, right.shape[1]))
    return np.concatenate([(part > 0).view(np.int8) - (part < 0).view(np.int8) for part in parts])


def multiplied(array: Array, factor: int) -> Array:
    wide: Array = array.astype(type_for(magnitude(array) * max(abs(factor), 1)))
    return wide * factor


def divided(array: Array, divisor: int) -> Array:
    """The quotient by a common divisor of all entries."""
    if divisor == 1:
        return array
    wide: Array = array.astype(np.promote_types(array.dtype, type_for(divisor)), copy=False)
    return wide // divisor


def coprime_rows(matrix: Array) -> Array:
    if not matrix.size:
        return matrix
    divisors = np.maximum(np.abs(np.gcd.reduce(matrix, axis=-1, keepdims=True)), 1)
    return narrowed(matrix // divisors)


def row_keys(matrix: Array) -> list[Hashable]:
    """Dictionary keys, which are equal just if the rows are, among matrices of one type."""
    if matrix.dtype == object:
        return list(map(tuple, matrix.tolist()))
    packed = np.ascontiguousarray(np.packbits(matrix, axis=1) if matrix.dtype == bool else matrix)
    keys: list[Hashable] = packed.view(f"V{packed.shape[1] * packed.itemsize}").ravel().tolist()
    return keys


def distinct_rows(matrix: Array) -> list[int]:
    """The index of one row of each kind."""
    return list({key: index for index, key in enumerate(row_keys(matrix))}.values())


def _compressed(matrix: Array) -> list[Vector]:
    """Few rows that span the same space: for a tall matrix, its Gram matrix."""
    return vectors_of(product(matrix.T, matrix) if len(matrix) > 2 * matrix.shape[1] else matrix)


def independent_columns(matrix: Array) -> list[int]:
    """The earliest columns that span them all."""
    from flint import fmpz_mat

    reduced, _, rank = fmpz_mat(_compressed(matrix)).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        pivots.append(column)
    return pivots


def kernel(matrix: Array) -> Array:
    """Rows that are a basis of the vectors orthogonal to all of `matrix`'s."""
    from flint import fmpz_mat

    width = matrix.shape[1]
    columns, nullity = fmpz_mat(_compressed(matrix) or [(0,) * width]).nullspace()
    basis = [[int(columns[i, j]) for i in range(width)] for j in range(nullity)]
    return coprime_rows(integer_array(basis).reshape(nullity, width))


def inverse(matrix: Array) -> tuple[Array, int]:
    """The inverse of an invertible matrix, as numerators and their positive denominator."""
    from flint import fmpz_mat

    numerators, denominator = fmpz_mat(matrix.tolist()).inv().numer_denom()
    return integer_array(list(map(int, numerators.entries()))).reshape(matrix.shape), int(denominator)
