"""Farkas' lemma as a procedure: write a vector as a combination of columns, or separate it."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import Rational, simplest
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot
from polyverify.lp import highs, program
from polyverify.lp.program import Infeasible, LinearProgram, Unbounded
from polyverify.runtime.limits import check_deadline


class Inside(NamedTuple):
    weights: dict[int, Rational]


class Outside(NamedTuple):
    separator: Sparse  # >= 0 on every column, 0 on the free ones, < 0 on the target


def _rounded(values: Iterable[float]) -> dict[int, Rational]:
    guesses = ((k, Fraction(x).limit_denominator(10**5)) for k, x in enumerate(values) if abs(x) > 1e-9)
    return {k: simplest(guess) for k, guess in guesses if guess}


class Cone:
    """The combinations of `columns` with weights >= 0, or of any sign at the indices in `free`."""

    def __init__(self, columns: Sequence[Form], free: Iterable[int] = ()) -> None:
        self._keys = list(dict.fromkeys(key for column in columns for key in column))
        self._place = {key: i for i, key in enumerate(self._keys)}
        self._columns, self._free = columns, set(free)
        self._is_large = len(columns) * len(self._keys) > program.SMALL
        self._last_target: Form = {}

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
    def _solver(self) -> Any:
        """Minimises the 1-norm distance to the cone. Its bases are small however many columns there are."""
        count, height = len(self._columns), len(self._keys)
        columns = [
            {self._place[key]: float(value) for key, value in column.items()} for column in self._columns
        ]
        columns += [{i: sign} for sign in (1.0, -1.0) for i in range(height)]
        costs = [0.0] * count + [1.0] * (2 * height)
        lower = [-math.inf if k in self._free else 0.0 for k in range(len(columns))]
        solver = highs.new_solver()
        solver.addRows(height, [0.0] * height, [0.0] * height, *highs.packed([{}] * height))
        solver.addCols(len(columns), costs, lower, [math.inf] * len(columns), *highs.packed(columns))
        return solver

    def _guess(self, target: Form) -> Inside | Outside | None:
        """HiGHS's answer in small fractions, which is most often right."""
        solver, values = self._solver, {key: float(value) for key, value in target.items()}
        for key, value in (dict.fromkeys(self._last_target, 0.0) | values).items():
            solver.changeRowBounds(self._place[key], value, value)
        self._last_target = target
        if highs.run(solver) != "optimal":
            return None
        solution = solver.getSolution()
        if solver.getObjectiveValue() < 1e-9:
            return Inside(_rounded(solution.col_value[: len(self._columns)]))
        return Outside({self._keys[i]: -dual for i, dual in _rounded(solution.row_dual).items()})

    def _is_right(self, guess: Inside | Outside, target: Form) -> bool:
        if isinstance(guess, Inside):
            signs_fit = all(weight > 0 or k in self._free for k, weight in guess.weights.items())
            return signs_fit and combine((y, self._columns[k]) for k, y in guess.weights.items()) == target
        values = enumerate(dot(guess.separator, column) for column in self._columns)
        separates = dot(guess.separator, target) < 0
        return separates and all(value == 0 if k in self._free else value >= 0 for k, value in values)
