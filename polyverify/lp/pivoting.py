"""The simplex method in exact arithmetic, from any basis: it confirms a right one and repairs a wrong one.

A basis is a set of rows that are held tight. Dual steps make its point feasible, for a cost that is
shifted to suit the basis; primal steps then make it optimal for the true cost. Either kind of step
falls back on Bland's rule when it stalls, so the method ends.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from polyverify.lp.basis import UNIT, ZERO, Basis, Number, Vector, add_multiple, product
from polyverify.runtime.limits import check_deadline, spend

_STALL_LIMIT = 20
_EXCHANGES_BEFORE_FACTORING = 20


@dataclass
class RowTable:
    """A linear program's working copy of its rows: numbered, in FLINT's numbers, and able to be switched off.

    Row i says that rows[i]·x + constants[i] is >= 0, or = 0 for an equation.
    """

    width: int
    rows: list[Vector] = field(default_factory=list)
    constants: list[Number] = field(default_factory=list)
    equations: set[int] = field(default_factory=set)
    off: set[int] = field(default_factory=set)
    nonzeros: int = 0

    def count_pass(self) -> None:
        """Counts the work of evaluating every row once."""
        check_deadline()
        spend(20 + len(self.rows) + self.nonzeros // 2)

    def active(self) -> list[int]:
        return [i for i in range(len(self.rows)) if i not in self.off]

    def slack(self, i: int, point: Vector) -> Number:
        return product(self.rows[i], point, self.constants[i])

    def violations(self, point: Vector) -> Vector:
        slacks = ((i, self.slack(i, point)) for i in self.active())
        return {i: slack for i, slack in slacks if slack and (i in self.equations or slack < ZERO)}

    def combination(self, multipliers: Vector) -> tuple[Vector, Number] | None:
        """The terms and the constant of a sum of rows. None if a multiplier is not allowed."""
        total: Vector = {}
        constant = ZERO
        for i, weight in multipliers.items():
            if i < 0 or i in self.off or (weight < ZERO and i not in self.equations):
                return None
            add_multiple(total, weight, self.rows[i])
            constant += weight * self.constants[i]
        return total, constant


class Outcome(NamedTuple):
    """Optimal: a point and multipliers. Infeasible: multipliers alone. Unbounded: a point and a ray."""

    point: Vector | None
    multipliers: Vector
    ray: Vector | None
    members: list[int]


class Simplex:
    def __init__(self, table: RowTable, candidates: Iterable[int]) -> None:
        self._table = table
        self._factor([i for i in candidates if i not in table.off])

    def _factor(self, candidates: Sequence[int]) -> None:
        table = self._table
        self._basis = basis = Basis(table.rows, candidates, table.width)
        self._point = basis.solve({k: -table.constants[i] for k, i in enumerate(basis.members) if i >= 0})

    def _weights(self, vector: Vector) -> Vector:
        return {self._basis.members[k]: weight for k, weight in self._basis.weights(vector).items()}

    def _direction(self, member: int) -> Vector:
        return self._basis.solve({self._basis.members.index(member): UNIT})

    def _pivot(self, leaving: int, entering: int, direction: Vector) -> None:
        self._table.count_pass()
        basis, row = self._basis, self._table.rows[entering]
        step = -self._table.slack(entering, self._point) / product(row, direction)
        add_multiple(self._point, step, direction)
        basis.exchange(basis.members.index(leaving), entering, basis.weights(row))
        if len(basis.exchanges) >= _EXCHANGES_BEFORE_FACTORING:
            self._factor(basis.members)

    def _may_leave(self, member: int, helps_when_raised: bool) -> bool:
        return member < 0 or (helps_when_raised and member not in self._table.equations)

    def minimize(self, cost: Vector, suspects: Collection[int] = ()) -> Outcome:
        """`suspects` are rows that are thought to contradict the basis, and are tried first."""
        if (contradiction := self._become_feasible(cost, suspects)) is not None:
            return Outcome(None, contradiction, None, self._basis.members)
        stalled = 0
        while True:
            prices = self._weights(cost)
            if not (improving := [i for i, price in prices.items() if self._may_leave(i, price < ZERO)]):
                self._release_pins()
                return Outcome(self._point, prices, None, self._basis.members)
            bland = stalled > _STALL_LIMIT
            leaving = min(improving) if bland else max(improving, key=lambda i: abs(prices[i]))
            direction = self._direction(leaving)
            if prices[leaving] > ZERO:
                direction = _negated(direction)
            if (block := self._first_block(direction)) is None:
                return Outcome(self._point, {}, direction, self._basis.members)
            stalled = 0 if block[0] else stalled + 1
            self._pivot(leaving, block[1], direction)

    def _become_feasible(self, cost: Vector, suspects: Collection[int]) -> Vector | None:
        """Dual steps. Returns the multipliers of a contradiction if there is no feasible point."""
        table, prices, stalled = self._table, None, 0
        while violations := table.violations(self._point):
            if prices is None:
                prices = {i: abs(price) for i, price in self._weights(cost).items() if i >= 0}
            if stalled > _STALL_LIMIT:
                entering = min(violations)
            else:
                entering = max(violations, key=lambda i: (i in suspects, abs(violations[i])))
            sign = UNIT if violations[entering] < ZERO else -UNIT
            weights = {i: sign * weight for i, weight in self._weights(table.rows[entering]).items()}
            ratios = [
                (prices.get(i, ZERO) / weight, i)
                for i, weight in weights.items()
                if self._may_leave(i, weight > ZERO)
            ]
            if not ratios:
                return _negated(weights) | {entering: sign}
            step, leaving = min(ratios)
            stalled = 0 if step or leaving < 0 else stalled + 1
            add_multiple(prices, -step, weights)
            prices[entering] = sign * step
            self._pivot(leaving, entering, self._direction(leaving))
        return None

    def _first_block(self, direction: Vector) -> tuple[Number, int] | None:
        """How far the point can move, and the first row that stops it."""
        table, blocks = self._table, []
        for i in table.active():
            if (rate := product(table.rows[i], direction)) and (rate < ZERO or i in table.equations):
                blocks.append((table.slack(i, self._point) / -rate, i))
        return min(blocks, default=None)

    def _release_pins(self) -> None:
        """Move to a minimal face. A pin that stays belongs to a line of the polyhedron."""
        for pin in [member for member in self._basis.members if member < 0]:
            direction = self._direction(pin)
            if block := self._first_block(direction) or self._first_block(_negated(direction)):
                self._pivot(pin, block[1], direction)


def _negated(vector: Vector) -> Vector:
    return {key: -value for key, value in vector.items()}
