"""Exact linear programming. HiGHS proposes a basis; exact arithmetic confirms it or repairs it.

(Applegate, Cook, Dash and Espinoza, Exact solutions to linear programming problems, 2007.)
"""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Generic, NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Form, Sparse
from polyverify.arithmetic.systems import Label, System
from polyverify.errors import EngineError
from polyverify.lp.basis import ZERO, Basis, Vector, number, product, rational
from polyverify.lp.floating import FloatingCopy, approximate
from polyverify.lp.pivoting import Outcome, RowTable, Simplex
from polyverify.runtime.limits import check_deadline, spend

# Up to this many matrix entries the exact simplex method is done before HiGHS has been imported.
SMALL = 600
_HEURISTIC_WORK = 10_000_000  # for HiGHS's nodes, in the units of `spend`


class Optimal(NamedTuple):
    value: Rational
    point: Sparse  # homogeneous, with 1 under ONE; it lies in a minimal face
    multipliers: dict[Any, Rational]  # by label; the forms sum to the objective minus `value`
    tight: list[Any]  # the labels of the basis: one for each variable, less one for each line


class Infeasible(NamedTuple):
    multipliers: dict[Any, Rational]  # by label; the forms sum to the constant -1


class Unbounded(NamedTuple):
    point: Sparse  # homogeneous, with 1 under ONE
    ray: Sparse  # the objective falls along it


class Proposal(NamedTuple):
    """A floating-point guess, which may be wrong."""

    status: str  # "optimal", "infeasible" or "unbounded"
    value: float  # inf if infeasible, -inf if unbounded
    point: dict[str, float]  # every variable if optimal, and otherwise empty


class Bound(NamedTuple):
    """weight * objective, less the combination, is at least weight * value within the variables' bounds.

    With weight 0 it is positive there, so there is no point, and the value is infinite.
    """

    value: Rational | float
    weight: Rational
    multipliers: dict[Any, Rational]


class LinearProgram(Generic[Label]):
    """The points at which each form is >= 0, or = 0 if its label is among the equations.

    Each solve starts from the basis of the one before.

    >>> program = LinearProgram("xy", {"a": {"x": 2, "y": 1, ONE: -1}, "b": {"x": 1, "y": -1}}, ["b"])
    >>> answer = program.minimize({"x": 1})
    >>> answer.value, sorted(answer.tight)
    (Fraction(1, 3), ['a', 'b'])
    >>> program.switch("a", on=False)
    >>> program.minimize({"x": 1}).ray
    {'x': -1, 'y': -1}
    """

    def __init__(
        self, variables: Iterable[str], forms: Mapping[Label, Form], equations: Collection[Label] = ()
    ) -> None:
        self.variables = tuple(variables)
        self._column = {name: j for j, name in enumerate(self.variables)}
        self._labels: list[Label] = []
        self._row: dict[Label, int] = {}
        self._table = RowTable(len(self.variables))
        self._copy: FloatingCopy | None = None
        self._members: list[int] = []
        self._status = "unknown"  # of the last proposal
        self._costs: list[tuple[Form, Vector, dict[str, float]]] = []
        equal = set(equations)
        for label, form in forms.items():
            check_deadline()
            self.add(label, form, equation=label in equal)
        spend(3 * len(self) + self._table.nonzeros)

    @staticmethod
    def of(system: System[Label]) -> "LinearProgram[Label]":
        """The relaxation of a system."""
        return LinearProgram(system.variables, system.forms, system.equations)

    def __contains__(self, label: Label) -> bool:
        return label in self._row

    def __len__(self) -> int:
        return len(self._labels)

    def add(self, label: Label, form: Form, *, equation: bool = False) -> None:
        if label in self._row:
            raise ValueError(f"the label {label!r} is taken")
        self._table.rows.append(self._vector(form))
        self._table.nonzeros += len(self._table.rows[-1])
        self._table.constants.append(number(form.get(ONE, 0)))
        self._row[label] = len(self._labels)
        self._labels.append(label)
        if equation:
            self._table.equations.add(self._row[label])
        self.switch(label, on=True)

    def switch(self, label: Label, on: bool) -> None:
        """A row that is off constrains nothing until it is switched on again."""
        (self._table.off.discard if on else self._table.off.add)(self._row[label])
        if self._copy:
            self._copy.changed.add(self._row[label])

    def set_aside(self, labels: Iterable[Label]) -> None:
        """Switches the rows off for long, so that they cost HiGHS no time either."""
        rows = {self._row[label] for label in labels}
        self._table.off |= rows
        if self._copy:
            self._copy.remove(rows)

    def minimize(self, objective: Form) -> Optimal | Infeasible | Unbounded:
        """The exact answer, whose evidence has been checked. The objective may have a constant."""
        cost = self._cost(objective)[0]
        outcome = self._solve(cost)
        self._members = outcome.members
        if outcome.point is None:
            total = sum((weight * self._table.constants[i] for i, weight in outcome.multipliers.items()))
            return Infeasible(self._labelled({i: y / -total for i, y in outcome.multipliers.items()}))
        point = {ONE: 1, **self._named(outcome.point)}
        if outcome.ray is not None:
            return Unbounded(point, self._named(outcome.ray))
        value = rational(product(cost, outcome.point, number(objective.get(ONE, 0))))
        tight = [self._labels[i] for i in sorted(outcome.members) if i >= 0]
        return Optimal(value, point, self._labelled(outcome.multipliers), tight)

    def tight_point(self) -> Sparse:
        """A point at which a largest independent set of the rows is tight. It may violate the others."""
        table = self._table
        basis = Basis(table.rows, table.active(), table.width)
        point = basis.solve({k: -table.constants[i] for k, i in enumerate(basis.members) if i >= 0})
        return {ONE: 1, **self._named(point)}

    def propose(self, objective: Form) -> Proposal:
        """A quick guess, for searches that confirm only the interesting answers with `minimize`."""
        check_deadline()
        copy, (cost, floats) = self._floating_copy(), self._cost(objective)
        status = self._status = copy.run(cost) if copy else "unknown"
        if copy and status == "optimal":
            point = dict(zip(self.variables, copy.solver.getSolution().col_value))
        elif status == "unknown":
            answer = self.minimize(objective)
            status = type(answer).__name__.lower()
            if isinstance(answer, Optimal):
                point = {name: approximate(number(answer.point.get(name, 0))) for name in self.variables}
        if status != "optimal":
            return Proposal(status, math.inf if status == "infeasible" else -math.inf, {})
        return Proposal(status, sum(entry * point.get(name, 1.0) for name, entry in floats.items()), point)

    def safe_bound(self, objective: Form) -> Bound | None:
        """Straight after `propose`: an exact lower bound from its multipliers, at a fraction of the cost.

        The variables' bounds take up the rounding errors (Neumaier and Shcherbina, Safe bounds in linear
        and mixed-integer linear programming, 2004). It is None where a bound that this needs is missing.
        """
        if not self._copy or not (found := self._copy.safe_bound(self._status, self._cost(objective)[0])):
            return None
        weight, multipliers, least = found
        if not weight and least <= ZERO:
            return None
        value = rational(least / weight + number(objective.get(ONE, 0))) if weight else math.inf
        return Bound(value, weight, {self._labels[i]: y for i, y in multipliers.items()})

    def tableau_rows(self, names: Iterable[str]) -> list[dict[Label, float]]:
        """Straight after `propose`: for each basic variable of these, the multipliers of its tableau row."""
        if not self._copy or self._status != "optimal":
            return []
        rows = self._copy.tableau_rows([self._column[name] for name in names])
        return [{self._labels[i]: y for i, y in row.items()} for row in rows]

    def basis_implies(self, form: Form) -> bool:
        """Straight after `propose(form)`: do the rows of HiGHS's basis give `form >= 0`, exactly?

        This is cheaper than `minimize`, which checks its optimum against every row. False proves nothing.
        """
        if not self._copy or (members := self._copy.members()) is None:
            return False
        basis, wanted = Basis(self._table.rows, members, self._table.width), self._vector(form)
        combined = self._table.combination(
            {basis.members[k]: y for k, y in basis.weights(wanted).items() if y}
        )
        return combined is not None and combined[0] == wanted and combined[1] <= number(form.get(ONE, 0))

    def propose_integer(self, objective: Form, integer: Iterable[str], nodes: int) -> dict[str, float] | None:
        """The best point, with these variables near integers, that HiGHS finds in so many nodes."""
        nodes = min(nodes, 1 + _HEURISTIC_WORK // (200 + self._table.nonzeros // 2))
        copy, columns = FloatingCopy(self._table), [self._column[name] for name in integer]
        copy.solver.changeColsIntegrality(len(columns), columns, [1] * len(columns))
        for option, value in (("presolve", "on"), ("mip_rel_gap", 0.0), ("mip_max_nodes", nodes)):
            copy.solver.setOptionValue(option, value)
        copy.run(self._cost(objective)[0])
        solution = copy.solver.getSolution()
        usable = solution.value_valid and all(map(math.isfinite, solution.col_value))
        return dict(zip(self.variables, solution.col_value)) if usable else None

    @property
    def is_small(self) -> bool:
        return self._copy is None and len(self._labels) * len(self.variables) <= SMALL

    def start_floating(self) -> None:
        """From now on HiGHS proposes, even if the program is small."""
        self._copy = self._copy or FloatingCopy(self._table)

    def _floating_copy(self) -> FloatingCopy | None:
        if self._copy is None and not self.is_small:
            self._copy = FloatingCopy(self._table)
        return self._copy

    def _cost(self, objective: Form) -> tuple[Vector, dict[str, float]]:
        """Exact and in floats. A search asks for the same one or two objectives again and again."""
        for known, cost, floats in self._costs:
            if known == objective:
                return cost, floats
        floats = {name: approximate(number(entry)) for name, entry in objective.items()}
        self._costs = [(dict(objective), self._vector(objective), floats), *self._costs[:1]]
        return self._costs[0][1:]

    def _solve(self, cost: Vector) -> Outcome:
        self._table.count_pass()
        members, suspects, self._status = self._members, set(), "unknown"
        if copy := self._floating_copy():
            status = copy.run(cost)
            check_deadline()
            if (proposed := copy.members()) is not None:
                members = proposed
                guess = copy.rounded_optimum(members) if status == "optimal" else None
                if guess and self._is_evidence(guess, cost):
                    return guess
                if status == "infeasible":
                    suspects = copy.suspects()
        outcome = Simplex(self._table, members).minimize(cost, suspects)
        if not self._is_evidence(outcome, cost):
            raise EngineError("the exact simplex method returned an answer that fails its check")
        return outcome

    def _is_evidence(self, outcome: Outcome, cost: Vector) -> bool:
        table = self._table
        if outcome.point is not None and table.violations(outcome.point):
            return False
        if outcome.ray is not None:
            rates = ((i, product(table.rows[i], outcome.ray)) for i in table.active())
            leaves = any(rate and (rate < ZERO or i in table.equations) for i, rate in rates)
            return not leaves and bool(product(cost, outcome.ray) < ZERO)
        if (combined := table.combination(outcome.multipliers)) is None:
            return False
        total, constant = combined
        if outcome.point is None:
            return not total and bool(constant < ZERO)
        return total == cost and not product(cost, outcome.point, constant)

    def _vector(self, form: Form) -> Vector:
        return {self._column[name]: number(value) for name, value in form.items() if value and name != ONE}

    def _named(self, vector: Vector) -> Sparse:
        return {self.variables[j]: rational(vector[j]) for j in sorted(vector)}

    def _labelled(self, weights: Vector) -> dict[Label, Rational]:
        return {self._labels[i]: rational(weights[i]) for i in sorted(weights)}
