"""Collects the columns and rows of another library's model, and makes its numbers exact."""

from collections.abc import Iterable
from math import inf
from typing import Any

from polyverify.arithmetic.rationals import Rational, exact, excerpt
from polyverify.arithmetic.sparse import Sparse
from polyverify.errors import InputError
from polyverify.formats.programs import Bound, Column, Constraint, Program, shifted
from polyverify.formats.rounding import simplest_fraction
from polyverify.polyhedra.expressions import Row


def not_polyhedral(what: str) -> InputError:
    return InputError(f"{what}, so the model is no polyhedron")


class Builder:
    """Fills `program`. A float is the decimal that it prints as, or with `fractions` the simplest fraction.

    `floats` has every float that was read, with its exact value.
    """

    def __init__(self, fractions: bool = False) -> None:
        self.program = Program()
        self.floats: dict[float, Rational] = {}
        self._read_float = simplest_fraction if fractions else exact

    def number(self, value: Any) -> Rational:
        if not isinstance(value, float):
            return exact(value)
        if value not in self.floats:
            self.floats[float(value)] = self._read_float(float(value))
        return self.floats[value]

    def form(self, terms: Iterable[tuple[str, Any]]) -> Sparse:
        """The linear form of (variable name, coefficient) pairs, in which a name may repeat."""
        form: Sparse = {}
        for name, value in terms:
            form[name] = form[name] + self.number(value) if name in form else self.number(value)
        return form

    def _bound(self, value: Any, default: float) -> Bound:
        if value is None:
            return default
        return float(value) if value in (inf, -inf) else self.program.limit(self.number(value))

    def add_column(self, name: str, lower: Any, upper: Any, integer: bool) -> None:
        """None is no bound."""
        if name in self.program.columns:
            raise InputError(f"two variables are named {excerpt(name)}")
        self.program.columns[name] = Column(self._bound(lower, -inf), self._bound(upper, inf), integer)

    def add_row(self, name: str, form: Sparse, lower: Any, upper: Any, constant: Rational = 0) -> None:
        """`lower <= form + constant <= upper`, where None is no bound."""
        low, high = shifted(self._bound(lower, -inf), -constant), shifted(self._bound(upper, inf), -constant)
        self.program.constraints.append(Constraint(name, form, low, high))

    def note_implied_integers(self, names: list[str]) -> None:
        if names:
            self.program.note(
                f"{len(names)} implied integer variable(s), such as {excerpt(names[0])}, are read as "
                "continuous: make them integer unless the rows force it"
            )

    def note_unused_variables(self, names: set[str], library: str) -> None:
        if names:
            self.program.note(
                f"{len(names)} unused variable(s), such as {excerpt(min(names))}, are kept; "
                f"{library}'s writers drop them"
            )

    def single_row(self) -> Row:
        """The constraint that was added, without any bounds. It must have one side, or be an equation."""
        constraints = self.program.constraints
        columns = {name: Column(-inf, inf) for constraint in constraints for name in constraint.form}
        rows = Program(columns, constraints).polyhedron("").rows
        if len(rows) != 1:
            raise InputError(f"the constraint has {len(rows)} finite sides: ask about one side at a time")
        return rows[0].named("")
