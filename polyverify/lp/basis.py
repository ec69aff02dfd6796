"""A square sparse system in exact arithmetic, whose rows can be exchanged one at a time.

Inside lp/, numbers are FLINT's `fmpq`, ten times faster than `Fraction`, and variables are numbered.
"""

import heapq
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from flint import fmpq

from polyverify.arithmetic.rationals import Rational
from polyverify.runtime.limits import check_deadline, spend

Number = Any  # an fmpq
Vector = dict[int, Number]
ZERO, UNIT = fmpq(0), fmpq(1)


def number(value: Rational) -> Number:
    return fmpq(value.numerator, value.denominator)


def rational(value: Number) -> Rational:
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def product(short: Mapping[int, Number], other: Mapping[int, Number], start: Number = ZERO) -> Number:
    for key, value in short.items():
        if key in other:
            start += value * other[key]
    return start


def add_multiple(vector: Vector, factor: Number, other: Mapping[int, Number]) -> None:
    for key, value in other.items():
        if entry := vector.get(key, ZERO) + factor * value:
            vector[key] = entry
        else:
            vector.pop(key, None)


class Basis:
    """As many independent rows as there are variables, in a sparse LU factorisation.

    `members` numbers the rows. Candidates that depend on the others are dropped. Each variable j
    that is then left undetermined gets a *pin*, the row x_j, under the negative number ~j.
    """

    def __init__(self, rows: Sequence[Vector], candidates: Sequence[int], width: int) -> None:
        self.members: list[int] = []
        self._pivots: list[tuple[int, Number, Vector]] = []  # column, entry, rest of the reduced row
        self._subtracted: list[Vector] = []  # the multiples of earlier reduced rows taken from each
        self.exchanges: list[tuple[int, Number, Vector]] = []  # eta vectors, in product form
        self._eliminate({i: dict(rows[i]) if i >= 0 else {~i: UNIT} for i in candidates})
        spend(3 * (width + sum(len(rest) for _, _, rest in self._pivots) + sum(map(len, self._subtracted))))
        determined = {column for column, _, _ in self._pivots}
        for j in range(width):
            if j not in determined:
                self.members.append(~j)
                self._pivots.append((j, UNIT, {}))
                self._subtracted.append({})

    def _eliminate(self, waiting: dict[int, Vector]) -> None:
        """Markowitz's rule in brief: a row that is alone in a column, or else the shortest row."""
        holders: defaultdict[int, set[int]] = defaultdict(set)
        for i, row in waiting.items():
            for j in row:
                holders[j].add(i)
        subtracted: defaultdict[int, Vector] = defaultdict(dict)
        queue = [(len(row), i) for i, row in waiting.items()]
        queue += [(1, min(rows)) for rows in holders.values() if len(rows) == 1]
        heapq.heapify(queue)
        while queue:
            length, i = heapq.heappop(queue)
            if not waiting.get(i) or 1 < length < len(waiting[i]):
                continue
            if length > 8:
                check_deadline()
            row = waiting.pop(i)
            column = min(row, key=lambda j: len(holders[j]))
            for j in row:
                holders[j].discard(i)
            entry = row.pop(column)
            for k in holders.pop(column):
                other = waiting[k]
                factor = subtracted[k][len(self.members)] = other.pop(column) / entry
                add_multiple(other, -factor, row)
                for j in row:
                    (holders[j].add if j in other else holders[j].discard)(k)
                heapq.heappush(queue, (len(other), k))
            for j in row:
                if len(holders[j]) == 1:
                    heapq.heappush(queue, (1, min(holders[j])))
            self.members.append(i)
            self._pivots.append((column, entry, row))
            self._subtracted.append(subtracted.pop(i, {}))

    def solve(self, values: Vector) -> Vector:
        """The vector at which the row in each position takes the given value."""
        values = dict(values)
        for position, weight, others in reversed(self.exchanges):
            values[position] = (values.get(position, ZERO) - product(others, values)) / weight
        for position, multiples in enumerate(self._subtracted):
            if multiples and (change := product(multiples, values)):
                values[position] = values.get(position, ZERO) - change
        solution: Vector = {}
        for position in reversed(range(len(self._pivots))):
            column, entry, rest = self._pivots[position]
            if value := values.get(position, ZERO) - product(rest, solution):
                solution[column] = value / entry
        return solution

    def weights(self, vector: Vector) -> Vector:
        """The weights, by position, with which the rows sum to `vector`."""
        left = dict(vector)
        weights: Vector = {}
        for position, (column, entry, rest) in enumerate(self._pivots):
            if column in left:
                weights[position] = left.pop(column) / entry
                add_multiple(left, -weights[position], rest)
        for position in reversed(range(len(self._pivots))):
            if position in weights and self._subtracted[position]:
                add_multiple(weights, -weights[position], self._subtracted[position])
        for position, weight, others in self.exchanges:
            if position in weights:
                weights[position] /= weight
                add_multiple(weights, -weights[position], others)
        return weights

    def exchange(self, position: int, member: int, weights: Vector) -> None:
        """Put in the row `member`, which is the sum of the present rows with these weights."""
        others = dict(weights)
        self.exchanges.append((position, others.pop(position), others))
        self.members[position] = member
