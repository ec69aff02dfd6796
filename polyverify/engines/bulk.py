"""The work that follows an enumeration, on very many rays at once, in 64-bit integers."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from polyverify.arithmetic.linalg import Vector
from polyverify.runtime.limits import check_deadline


def _products(coordinates: Any, vectors: Sequence[Vector]) -> Iterator[Any]:
    """For each vector, its products with all rays. The vectors are mostly sparse."""
    largest = max(int(coordinates.max()), -int(coordinates.min()))
    for vector in vectors:
        check_deadline()
        if largest * sum(map(abs, vector)) >= 2**63:
            raise OverflowError
        total = np.zeros(coordinates.shape[1], dtype=np.int64)
        for entry, values in zip(vector, coordinates):
            if entry:
                total += entry * values
        yield total


def expanded(
    rays: Sequence[Vector], basis: Sequence[Vector] | None, inequalities: Sequence[Vector]
) -> tuple[list[Vector], bool]:
    """The coprime rays that these weights on `basis` give, and whether all obey the inequalities.

    Raises OverflowError if 64 bits might not do.
    """
    entries = np.fromiter(chain.from_iterable(rays), dtype=np.int64)
    coordinates = np.ascontiguousarray(entries.reshape(len(rays), -1).T)
    if basis is not None:
        coordinates = np.array(list(_products(coordinates, list(zip(*basis)))))
    obeyed = all(slacks.min() >= 0 for slacks in _products(coordinates, inequalities))
    divisors = np.gcd.reduce(coordinates)
    if divisors.max() > 1:
        coordinates //= divisors
    return list(zip(*coordinates.tolist())), obeyed
