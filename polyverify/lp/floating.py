"""Proposals in floating point, from HiGHS: bases for the exact simplex method, and solutions to round.

Nothing here decides anything. Whoever takes a proposal confirms it in exact arithmetic.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.lp import highs
from polyverify.lp.basis import UNIT, ZERO, Number, Vector, add_multiple, number
from polyverify.lp.pivoting import Outcome, RowTable
from polyverify.lp.safe_bounds import ClearedRow, quick, rounded_sum
from polyverify.runtime.limits import check_deadline

_HUGE = 10**15  # HiGHS takes larger numbers for infinite, or refuses them
_NOISE = 1e-9


def approximate(value: Number) -> float:
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > ZERO else -math.inf


def _clamped(value: Number) -> float:
    return max(-_HUGE, min(_HUGE, approximate(value)))


def scale_of(vector: Vector) -> Number:
    """A positive factor that brings the vector into the range where HiGHS works well."""
    largest = max(map(abs, vector.values()), default=UNIT)
    return UNIT if 1e-3 <= approximate(largest) <= 1e6 else 1 / largest


def small_fractions(
    values: Iterable[tuple[int, float]], denominator: int = 10**4
) -> dict[int, Rational] | None:
    """Rational reconstruction by continued fractions. It omits zeros, and is None if one value fails."""
    result: dict[int, Rational] = {}
    for key, value in values:
        if not math.isfinite(value):
            return None
        if abs(value - (nearest := round(value))) > _NOISE:
            result[key] = guess = Fraction(value).limit_denominator(denominator)
            if abs(value - float(guess)) > _NOISE:
                return None
        elif nearest:
            result[key] = nearest
    return result


class ParametricProgram:
    """An LP in floating point that is solved again and again, with other values for its fixed columns.

    Each row is >= 0, or each is = 0 with `equations`. A number beyond the floats raises OverflowError.
    """

    def __init__(
        self,
        rows: Sequence[Mapping[int, Rational]],
        lower: Sequence[float],
        costs: Mapping[int, float],
        equations: bool,
    ) -> None:
        self._solver = solver = highs.new_solver(presolve="off")
        solver.addVars(len(lower), lower, [math.inf] * len(lower))
        solver.changeColsCost(len(costs), list(costs), list(costs.values()))
        entries = highs.packed({j: float(entry) for j, entry in row.items()} for row in rows)
        solver.addRows(len(rows), [0.0] * len(rows), [0.0 if equations else math.inf] * len(rows), *entries)

    def solve(self, columns: Any, values: Any) -> Any:
        """HiGHS's optimal solution, or None. The columns stay fixed at these values until they get others."""
        check_deadline()
        self._solver.changeColsBounds(len(columns), columns, values, values)
        return self._solver.getSolution() if highs.run(self._solver) == "optimal" else None


class _Limit(NamedTuple):
    """The bound that a row with one variable gives. Of two on one side, the greater tuple is tighter."""

    signed: Number  # the exact value, negated for an upper bound; an int where possible, for speed
    is_equation: bool
    row: int
    value: float


class FloatingCopy:
    """Follows a `RowTable`, whose owner reports each new or switched row to `changed`.

    A row with one variable is a bound in HiGHS, and a row with none is left out.
    """

    def __init__(self, table: RowTable) -> None:
        self._table = table
        self.solver: Any = highs.new_solver(presolve="off")
        self.solver.addVars(table.width, [-math.inf] * table.width, [math.inf] * table.width)
        self.changed = set(range(len(table.rows)))
        self._place: dict[int, int] = {}  # HiGHS's number for each of our rows that is one there
        self._scales: list[Number] = []
        self._cleared: dict[int, ClearedRow] = {}
        self._cleared_cost: tuple[Vector, ClearedRow] | None = None
        self._limits: defaultdict[tuple[int, int], dict[int, _Limit]] = defaultdict(dict)  # see `_limit_row`
        self._lower: dict[int, _Limit] = {}  # each variable's best bound
        self._upper: dict[int, _Limit] = {}
        self._cost: Vector = {}
        self._cost_scale = UNIT

    def _range(self, i: int) -> tuple[float, float]:
        if i in self._table.off:
            return -math.inf, math.inf
        lower = _clamped(-self._table.constants[i] * self._scales[self._place[i]])
        return lower, lower if i in self._table.equations else math.inf

    def _catch_up(self) -> None:
        table, new, variables = self._table, [], set()
        for i in sorted(self.changed):
            if len(table.rows[i]) == 1:
                variables.add(self._limit_row(i))
            elif i in self._place:
                self.solver.changeRowBounds(self._place[i], *self._range(i))
            elif table.rows[i] and i not in table.off:
                self._place[i] = len(self._scales)
                self._scales.append(scale_of(table.rows[i]))
                new.append(i)
        self.changed.clear()
        for j in variables:
            self._bound(j)
        if new:
            lower, upper = zip(*map(self._range, new))
            rows = (_floats(table.rows[i], self._scales[self._place[i]]) for i in new)
            self.solver.addRows(len(new), lower, upper, *highs.packed(rows))

    def remove(self, rows: set[int]) -> None:
        """Deletes rows that are off from HiGHS. They come back when they are switched on."""
        self.changed |= rows
        if places := sorted(self._place[i] for i in rows if i in self._place):
            self.solver.deleteRows(len(places), places)
            kept = [i for i in self._place if i not in rows]
            self._scales = [self._scales[self._place[i]] for i in kept]
            self._place = {i: place for place, i in enumerate(kept)}

    def _limit_row(self, i: int) -> int:
        """Enters or removes a row with one variable, under that and the side: 1 for lower, -1 for upper."""
        table = self._table
        ((j, coefficient),) = table.rows[i].items()
        is_equation = i in table.equations
        for side in (1, -1) if is_equation else (1 if coefficient > ZERO else -1,):
            if i in table.off:
                self._limits[j, side].pop(i, None)
            else:
                limit = -table.constants[i] / coefficient
                self._limits[j, side][i] = _Limit(side * quick(limit), is_equation, i, _clamped(limit))
        return j

    def _bound(self, j: int) -> None:
        ends = []
        for side, best in ((1, self._lower), (-1, self._upper)):
            if limits := self._limits[j, side]:
                best[j] = max(limits.values())
            else:
                best.pop(j, None)
            ends.append(best[j].value if limits else -side * math.inf)
        self.solver.changeColBounds(j, *ends)

    def run(self, cost: Vector) -> str:
        self._catch_up()
        if cost is not self._cost:
            self._cost_scale = scale_of(cost)
            costs = dict.fromkeys(self._cost, 0.0) | _floats(cost, self._cost_scale)
            self.solver.changeColsCost(len(costs), list(costs), list(costs.values()))
            self._cost = cost
            self._cleared_cost = None
        return highs.run(self.solver)

    def members(self) -> list[int] | None:
        """The rows that HiGHS's basis holds tight, if it has a basis."""
        solution = self.solver.getSolution()
        values, prices = solution.col_value, solution.col_dual
        if not len(values) == len(prices) == self._table.width:
            return None
        basic = set()
        if self._place:
            status, variables = self.solver.getBasicVariables()
            if status.name == "kError":
                return None
            basic = set(variables.tolist())
        members = [i for i, place in self._place.items() if ~place not in basic and i not in self._table.off]
        for j, value in enumerate(values):
            if j not in basic:
                sides = (self._lower, self._upper) if prices[j] >= 0 else (self._upper, self._lower)
                if ends := [side[j] for side in sides if j in side]:
                    members.append(min(ends, key=lambda end: abs(end.value - value)).row)
        return members

    def tableau_rows(self, columns: list[int]) -> list[dict[int, float]]:
        """For each of these variables that is basic, its row of the inverse basis, by our rows' numbers."""
        if not self._place or (basis := self.solver.getBasicVariables())[0].name == "kError":
            return []
        position = {j: k for k, j in enumerate(basis[1].tolist())}
        scales, rows = list(map(approximate, self._scales)), []
        for j in columns:
            if j in position:
                status, inverse = self.solver.getBasisInverseRow(position[j])
                entries = zip(self._place, inverse.tolist(), scales) if status.name != "kError" else ()
                rows.append({i: y * scale for i, y, scale in entries if 1e-13 < abs(y) < _HUGE})
        return rows

    def rounded_optimum(self, members: list[int]) -> Outcome | None:
        """HiGHS's optimum in small fractions, unchecked. It often saves solving the basis."""
        table, solution = self._table, self.solver.getSolution()
        if len(members) < table.width or (values := small_fractions(enumerate(solution.col_value))) is None:
            return None
        point = {j: number(value) for j, value in values.items()}
        duals = solution.row_dual
        prices = small_fractions((i, duals[self._place[i]]) for i in members if i in self._place)
        if prices is None or any(table.slack(i, point) for i in members):
            return None
        multipliers = {
            i: number(y) * self._scales[self._place[i]] / self._cost_scale for i, y in prices.items()
        }
        left = dict(self._cost)
        for i, weight in multipliers.items():
            add_multiple(left, -weight, table.rows[i])
        for i in members:
            j = next(iter(table.rows[i]))
            if i not in self._place and j in left:
                multipliers[i] = left[j] / table.rows[i][j]
        return Outcome(point, multipliers, None, members)

    def _duals(self, status: str) -> dict[int, float]:
        """By row, without those of the wrong sign."""
        if status == "optimal":
            values = self.solver.getSolution().row_dual
        elif status == "infeasible" and self._place and (ray := self.solver.getDualRay())[1]:
            values = ray[2].tolist()
        else:
            return {}
        equations, off = self._table.equations, self._table.off
        pairs = zip(self._place, values)
        return {i: y for i, y in pairs if (y > 0 or (y < 0 and i in equations)) and i not in off}

    def safe_bound(self, status: str, cost: Vector) -> tuple[int, dict[int, int], Number] | None:
        """HiGHS's multipliers on the cost and on the rows, scaled up and rounded, and what they prove.

        That is the exact minimum, within the variables' bounds, of the weighted cost less the weighted rows.
        """
        table, duals = self._table, self._duals(status)
        for i in duals.keys() - self._cleared.keys():
            self._cleared[i] = ClearedRow.of(table.rows[i], table.constants[i], self._scales[self._place[i]])
        if self._cleared_cost is None or self._cleared_cost[0] is not cost:
            self._cleared_cost = cost, ClearedRow.of(cost, ZERO, self._cost_scale)
        rows = [self._cleared_cost[1], *map(self._cleared.__getitem__, duals)]
        values = [-1.0 if status == "optimal" else 0.0, *duals.values()]
        if (summed := rounded_sum(values, rows, table.width)) is None:
            return None
        multipliers, total, greatest = summed
        for j, entry in enumerate(total):
            if entry:
                if (end := (self._upper if entry > 0 else self._lower).get(j)) is None:
                    return None
                if end.signed:
                    greatest -= abs(entry) * end.signed
        return -multipliers[0], {i: y for i, y in zip(duals, multipliers[1:]) if y}, ZERO - greatest

    def suspects(self) -> set[int]:
        """After "infeasible": the rows and bounds that take part in HiGHS's contradiction."""
        _, found, ray = self.solver.getDualRay()
        if not found:
            return set()
        weights = {i: float(ray[place]) for i, place in self._place.items() if abs(ray[place]) > _NOISE}
        total: defaultdict[int, float] = defaultdict(float)
        for i, weight in weights.items():
            for j, entry in _floats(self._table.rows[i], self._scales[self._place[i]]).items():
                total[j] += weight * entry
        left = [j for j, entry in total.items() if abs(entry) > _NOISE]
        return {*weights, *(i for j in left for side in (1, -1) for i in self._limits[j, side])}


def _floats(vector: Vector, scale: Number) -> dict[int, float]:
    return {j: approximate(scale * entry) for j, entry in vector.items()}
