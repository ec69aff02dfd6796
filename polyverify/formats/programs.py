"""A linear program as solvers store it (bounded columns, two-sided rows), and its polyhedron."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import inf

from polyverify.arithmetic.rationals import Rational, excerpt, simplest
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Objective, Row
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

INFINITE = 10**20  # as for CPLEX, Gurobi, SCIP and HiGHS
SEVERAL_OBJECTIVES = "the model has several objectives, and none is kept"
Bound = Rational | float  # The only floats are inf and -inf.


@dataclass(slots=True)
class Column:
    """A bound is None where the model gives none, so that the format's default applies."""

    lower: Bound | None = None
    upper: Bound | None = None
    integer: bool = False

    def make_binary(self) -> None:
        self.integer = True
        self.lower = 0 if self.lower is None else max(self.lower, 0)
        self.upper = 1 if self.upper is None else min(self.upper, 1)


@dataclass(slots=True)
class Constraint:
    name: str
    form: Sparse
    lower: Bound = -inf
    upper: Bound = inf


def shifted(bound: Bound, amount: Bound) -> Bound:
    """`bound + amount`, where either may be infinite. Python's own sum overflows for huge integers."""
    if isinstance(bound, float):
        return bound
    return amount if isinstance(amount, float) else simplest(bound + amount)


@dataclass
class Program:
    columns: dict[str, Column] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    objective: Sparse = field(default_factory=dict)
    maximize: bool = False
    notes: list[str] = field(default_factory=list)
    implied_bounds: bool = True  # whether the format's defaults and the integrality marks bound a column

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def limit(self, value: Bound) -> Bound:
        """A bound or a right-hand side, made infinite if its absolute value is 1e20 or more."""
        if isinstance(value, float) or abs(value.numerator) < INFINITE * value.denominator:
            return value
        self.note("bounds and right-hand sides of 1e20 or more are infinite, as for solvers")
        return inf if value > 0 else -inf

    def polyhedron(self, name: str) -> Polyhedron:
        rows = [row for constraint in self.constraints for row in _rows_of(constraint)]
        if repeated := _number_repeated_names(rows):
            self.note(f"repeated row names, such as {excerpt(repeated)}, are numbered with #")
        taken = {row.name for row in rows}
        for variable, column in self.columns.items():
            check_deadline()
            if column.lower is None and not self.implied_bounds:
                column.lower = -inf
            rows += (row.named("") if row.name in taken else row for row in _bound_rows(variable, column))
        if defaulted := sum(column.lower is None for column in self.columns.values()):
            self.notes.insert(0, f"{defaulted} variable(s) have the format's default lower bound 0")
        form = {key: simplest(value) for key, value in self.objective.items() if value}
        if ONE in self.columns:
            raise InputError("a variable has no name")
        return Polyhedron(
            self.columns,
            rows,
            name=name,
            notes=self.notes,
            integer=[variable for variable, column in self.columns.items() if column.integer],
            objective=Objective(form, self.maximize) if form or self.maximize else None,
        )


def require_satisfiable(lower: Bound | None, upper: Bound | None, place: str) -> None:
    if isinstance(lower, float) and lower > 0:
        raise InputError(f"{place}: nothing is >= +inf, and solvers take 1e20 or more for infinite")
    if isinstance(upper, float) and upper < 0:
        raise InputError(f"{place}: nothing is <= -inf, and solvers take -1e20 or less for infinite")


def _rows_of(constraint: Constraint) -> list[Row]:
    name, form, lower, upper = constraint.name, constraint.form, constraint.lower, constraint.upper
    if isinstance(lower, float) or isinstance(upper, float):
        require_satisfiable(lower, upper, f"row {excerpt(name)}")
        sides = ((">=", lower), ("<=", upper))
        return [Row(form, relation, side, name) for relation, side in sides if not isinstance(side, float)]
    if lower == upper:
        return [Row(form, "==", lower, name)]
    return [Row(form, ">=", lower, name and f"{name}:1"), Row(form, "<=", upper, name and f"{name}:2")]


def _bound_rows(variable: str, column: Column) -> Iterator[Row]:
    require_satisfiable(column.lower, column.upper, f"the bounds of {excerpt(variable)}")
    if not isinstance(column.lower, float):
        yield Row({variable: 1}, ">=", column.lower or 0, f"lower_{variable}")
    if column.upper is not None and not isinstance(column.upper, float):
        yield Row({variable: 1}, "<=", column.upper, f"upper_{variable}")


def _number_repeated_names(rows: list[Row]) -> str:
    """Renames the later rows of one name to `name#2`, `name#3`, ..., and returns one such name."""
    taken, repeated = {row.name for row in rows}, ""
    uses: Counter[str] = Counter()
    for position, row in enumerate(rows):
        uses[row.name] += 1
        if row.name and uses[row.name] > 1:
            while (name := f"{row.name}#{uses[row.name]}") in taken:
                uses[row.name] += 1
            rows[position], repeated = row.named(name), repeated or row.name
    return repeated
