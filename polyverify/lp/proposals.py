"""Floating-point guesses from HiGHS at a cone-membership question. They never decide it."""

from collections.abc import Sequence
from typing import NamedTuple

from polyverify.lp import highs
from polyverify.lp.simplex import Column


class Proposal(NamedTuple):
    inside: bool
    weights: list[float]
    separator: list[float]
    basic_columns: list[int]
    fixed_separator: dict[int, int]  # the separator's entries that the basis fixes outright


class Proposer:
    """Minimises the 1-norm distance from a target to the cone, each time from the last basis."""

    def __init__(self, columns: Sequence[Column], height: int) -> None:
        import highspy

        self._count, self._height = len(columns), height
        self._solver = highs.new_solver()
        everything = [*columns, *({i: sign} for sign in (1, -1) for i in range(height))]
        starts = [0]
        for column in everything:
            starts.append(starts[-1] + len(column))
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(everything), height
        lp.col_cost_ = [0.0] * len(columns) + [1.0] * (2 * height)
        lp.col_lower_, lp.col_upper_ = [0.0] * len(everything), [highspy.kHighsInf] * len(everything)
        lp.row_lower_ = lp.row_upper_ = [0.0] * height
        lp.a_matrix_.start_ = starts
        lp.a_matrix_.index_ = [i for column in everything for i in column]
        lp.a_matrix_.value_ = [float(value) for column in everything for value in column.values()]
        self._usable = self._solver.passModel(lp) != highspy.HighsStatus.kError
        self._bounded: list[int] = []

    def propose(self, target: Column) -> Proposal | None:
        if not self._usable:
            return None
        solver, count, height = self._solver, self._count, self._height
        previous, self._bounded = self._bounded, [*self._bounded, *target]
        for i in {*previous, *target}:
            solver.changeRowBounds(i, float(target.get(i, 0)), float(target.get(i, 0)))
        self._bounded = list(target)
        if highs.run(solver) != "optimal":
            return None
        solution = solver.getSolution()
        basic = [int(k) for k in solver.getBasicVariables()[1]]
        fixed = {-1 - k: 0 for k in basic if k < 0}
        fixed |= {(k - count) % height: -1 if k < count + height else 1 for k in basic if k >= count}
        return Proposal(
            solver.getObjectiveValue() < 1e-9,
            solution.col_value[:count],
            [-dual for dual in solution.row_dual],
            [k for k in basic if 0 <= k < count],
            fixed,
        )
