"""The readable form of an inequality, which equations leave free to be written in many ways.

A vector is a constant followed by coefficients. Finding the fewest nonzero coefficients is NP-hard,
so this is a local search. It starts from the vector reduced by each of several echelon bases of the
equations, and adds multiples of the bases' rows while that makes it simpler.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from math import gcd
from random import Random
from typing import Any

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector

_ENTRIES = 4000  # in all bases together, at an effort of 1


def complexity(vector: Vector) -> tuple[int, int, int, int, tuple[int, ...]]:
    """Least for few terms, then for small ones, a small constant and early variables.

    Terms of the rarer sign count more, since textbooks write their inequalities with one sign.
    """
    terms = [entry for entry in vector[1:] if entry]
    positive = sum(entry > 0 for entry in terms)
    order = tuple(-2 * abs(entry) - (entry < 0) for entry in vector[1:])
    rarer = min(positive, len(terms) - positive)
    return len(terms) + max(2 * rarer - 1, 0), len(terms), sum(map(abs, terms)), abs(vector[0]), order


def rarer_terms(vector: Vector) -> int:
    """How many coefficients have the rarer sign."""
    return min(sum(entry > 0 for entry in vector[1:]), sum(entry < 0 for entry in vector[1:]))


def _one_sign_complexity(vector: Vector) -> tuple[Any, ...]:
    """Like `complexity`, with twice the penalty for the rarer sign."""
    weight, *rest = complexity(vector)
    return weight + 2 * rarer_terms(vector), *rest


def _echelon(equations: Sequence[Vector], columns: Sequence[int]) -> dict[int, Vector]:
    """The echelon basis that takes its pivots in the order of `columns`."""
    places = sorted(range(len(columns)), key=columns.__getitem__)
    basis = linalg.echelon([tuple(row[column] for column in columns) for row in equations])
    return {columns[pivot]: tuple(row[place] for place in places) for pivot, row in basis.items()}


class Sparsifier:
    """Rewrites inequalities modulo the same equations. A higher `effort` searches longer.

    The result is a positive multiple of the vector plus a combination of the equations, in coprime
    integers. It depends only on the half-space and the affine space, not on how they were written.

    >>> Sparsifier([(-6, 1, 1, 1)])((5, 0, -1, -1))  # x2 + x3 <= 5 is x1 >= 1
    (-1, 1, 0, 0)
    """

    def __init__(self, equations: Sequence[Vector], effort: int = 1) -> None:
        self._effort = effort
        self._bases: list[dict[int, Vector]] = []
        if equations:
            columns, shuffle = list(range(1, len(equations[0]))), Random(0).shuffle
            self._bases.append(first := _echelon(equations, [*columns, 0]))
            affordable = _ENTRIES // (len(first) * len(equations[0]) + 1)
            for _ in range(effort * min(4 * (len(first) - 1), max(2, affordable))):
                shuffle(columns)
                self._bases.append(_echelon(equations, [*columns, 0]))
        rows = {max(row, tuple(-x for x in row)) for basis in self._bases for row in basis.values()}
        self.directions = [
            (row, [k for k in range(1, len(row)) if row[k]]) for row in sorted(rows, key=complexity)
        ]

    def __call__(self, vector: Vector) -> Vector:
        if not self._bases:
            return linalg.coprime(vector)
        return self._least(vector, complexity)

    def of_one_sign(self, vectors: Sequence[Vector]) -> Vector | None:
        """A form of one of these whose coefficients have one sign, at the price of more terms, if found."""
        forms = (self._least(vector, _one_sign_complexity) if self._bases else vector for vector in vectors)
        return next((form for form in forms if not rarer_terms(form)), None)

    def _least(self, vector: Vector, measure: Callable[[Vector], Any]) -> Vector:
        starts = sorted({linalg.reduced(vector, basis) for basis in self._bases}, key=measure)
        return min((self._local_minimum(start, measure) for start in starts[: 2 * self._effort]), key=measure)

    def _local_minimum(self, vector: Vector, measure: Callable[[Vector], Any]) -> Vector:
        while True:
            moves = (move for row, support in self.directions for move in _moves(vector, row, support))
            best = min((vector, *moves), key=measure)
            if best == vector:  # Filling some entries may yet get rid of the rarer sign.
                fewest = self.directions[: len(self._bases[0])]
                moves = (
                    move for row, support in fewest for move in _moves(vector, row, support, may_fill=True)
                )
                best = min((vector, *moves), key=measure)
            if best == vector:
                return vector
            vector = best


def sparsest_basis(equations: Sequence[Vector]) -> list[Vector]:
    """Independent equations with few terms, for the same affine space."""
    rows = [row for row, _ in Sparsifier(equations, effort=3).directions]
    basis = [rows[k] for k in linalg.independent(rows)]
    return [row if next(filter(None, row[1:]), 1) > 0 else tuple(-entry for entry in row) for row in basis]


def _moves(vector: Vector, row: Vector, support: list[int], may_fill: bool = False) -> list[Vector]:
    """The sums with a multiple of `row` that cancel most entries, and no fewer than they make nonzero.

    With `may_fill`, all that cancel an entry.
    """
    shared = [k for k in support if vector[k]]
    filled = 0 if may_fill else len(support) - len(shared)
    if not shared or len(shared) < filled:
        return []
    ratios: Counter[tuple[int, int]] = Counter()
    for k in shared:
        divisor = gcd(vector[k], row[k]) * (1 if row[k] > 0 else -1)
        ratios[vector[k] // divisor, row[k] // divisor] += 1
    cleared = max(filled, *ratios.values())
    return [
        linalg.coprime(tuple(bottom * entry - top * other for entry, other in zip(vector, row)))
        for (top, bottom), count in ratios.items()
        if count == cleared or may_fill
    ]
