"""Farkas' lemma as a procedure: write a vector as a combination of columns, or separate it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot
from polyverify.lp import program
from polyverify.lp.floating import ParametricProgram, small_fractions
from polyverify.lp.program import Infeasible, LinearProgram, Unbounded
from polyverify.runtime.limits import check_deadline

_DENOMINATOR = 10**5  # the largest that a rounded guess may have


class Inside(NamedTuple):
    weights: dict[int, Rational]


class Outside(NamedTuple):
    separator: Sparse  # >= 0 on every column, 0 on the free ones, < 0 on the target


class ColumnCone:
    """The combinations of `columns` with weights >= 0, or of any sign at the indices in `free`."""

    def __init__(self, columns: Sequence[Form], free: Iterable[int] = ()) -> None:
        self._keys = list(dict.fromkeys(key for column in columns for key in column))
        self._place = {key: i for i, key in enumerate(self._keys)}
        self._columns, self._free = columns, set(free)
        self._is_large = len(columns) * len(self._keys) > program.SMALL

    def decompose(self, target: Form) -> Inside | Outside:
        check_deadline()
        wanted = {key: value for key, value in target.items() if value}
        for key, value in wanted.items():
            if key not in self._place:
                return Outside({key: -1 if value > 0 else 1})
        if self._is_large:
            with suppress(OverflowError):
                if (guess := self._guess(wanted)) is not None and self._is_right(guess, wanted):
                    return guess
        answer = self._separators.minimize(self._renamed(wanted))
        assert not isinstance(answer, Infeasible)
        if isinstance(answer, Unbounded) or answer.value:
            separator = answer.ray if isinstance(answer, Unbounded) else answer.point
            return Outside({self._keys[int(name)]: value for name, value in separator.items() if name != ONE})
        return Inside(answer.multipliers)

    def _renamed(self, vector: Form) -> Sparse:
        """ONE is a coordinate like any other here."""
        return {str(self._place[key]): value for key, value in vector.items()}

    @cached_property
    def _separators(self) -> LinearProgram[Any]:
        """Minimising the target over these gives 0 with the weights as multipliers, or a separator."""
        names = list(map(str, self._place.values()))
        forms: dict[Any, Sparse] = dict(enumerate(map(self._renamed, self._columns)))
        if self._is_large:  # HiGHS's basis says more at an optimum than on a ray.
            forms |= {(name, sign): {name: sign, ONE: 1} for name in names for sign in (1, -1)}
        return LinearProgram(names, forms, self._free)

    @cached_property
    def _distance(self) -> ParametricProgram:
        """Minimises the 1-norm distance to the cone. Its bases are small however many columns there are.

        Its columns are the target's coordinates, the errors upwards and downwards, and then the weights.
        """
        height = len(self._keys)
        rows: list[dict[int, Rational]] = [{i: -1, height + i: 1, 2 * height + i: -1} for i in range(height)]
        for k, column in enumerate(self._columns, start=3 * height):
            for key, value in column.items():
                rows[self._place[key]][k] = value
        lower = [0.0] * (3 * height) + [
            -math.inf if k in self._free else 0.0 for k in range(len(self._columns))
        ]
        return ParametricProgram(rows, lower, dict.fromkeys(range(height, 3 * height), 1.0), equations=True)

    def _guess(self, target: Form) -> Inside | Outside | None:
        """HiGHS's answer in small fractions, which is most often right."""
        height, coordinates = len(self._keys), [float(target.get(key, 0)) for key in self._keys]
        if (solution := self._distance.solve(range(height), coordinates)) is None:
            return None
        values = solution.col_value
        if sum(values[height : 3 * height]) < 1e-9:
            weights = small_fractions(((k, x) for k, x in enumerate(values[3 * height :]) if x), _DENOMINATOR)
            return None if weights is None else Inside(weights)
        duals = small_fractions(enumerate(solution.row_dual), _DENOMINATOR)
        return None if duals is None else Outside({self._keys[i]: -dual for i, dual in duals.items()})

    def _is_right(self, guess: Inside | Outside, target: Form) -> bool:
        if isinstance(guess, Inside):
            signs_fit = all(weight > 0 or k in self._free for k, weight in guess.weights.items())
            return signs_fit and combine((y, self._columns[k]) for k, y in guess.weights.items()) == target
        values = enumerate(dot(guess.separator, column) for column in self._columns)
        separates = dot(guess.separator, target) < 0
        return separates and all(value == 0 if k in self._free else value >= 0 for k, value in values)
