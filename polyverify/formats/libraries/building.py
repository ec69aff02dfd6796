"""What the converters of other libraries' models share."""

from collections.abc import Iterable
from functools import lru_cache
from math import inf
from typing import Any

from polyverify.arithmetic.rationals import Rational, exact, excerpt
from polyverify.arithmetic.sparse import Sparse
from polyverify.errors import InputError
from polyverify.formats.programs import Bound, Column, Constraint, Program, shifted
from polyverify.polyhedra.expressions import Row

number = lru_cache(maxsize=4096, typed=True)(exact)


def not_polyhedral(what: str) -> InputError:
    return InputError(f"{what}, so the model is no polyhedron")


def form_of(terms: Iterable[tuple[str, Any]]) -> Sparse:
    form: Sparse = {}
    for name, value in terms:
        form[name] = form[name] + number(value) if name in form else number(value)
    return form


def _sides(program: Program, lower: Any, upper: Any) -> tuple[Bound, Bound]:
    def side(value: Any, default: float) -> Bound:
        if value is None:
            return default
        return float(value) if value in (inf, -inf) else program.limit(number(value))

    return side(lower, -inf), side(upper, inf)


def add_column(program: Program, name: str, lower: Any, upper: Any, integer: bool) -> None:
    """None is no bound."""
    if name in program.columns:
        raise InputError(f"two variables are named {excerpt(name)}")
    program.columns[name] = Column(*_sides(program, lower, upper), integer)


def add_row(
    program: Program, name: str, form: Sparse, lower: Any, upper: Any, constant: Rational = 0
) -> None:
    """`lower <= form + constant <= upper`, where None is no bound."""
    low, high = _sides(program, lower, upper)
    program.constraints.append(Constraint(name, form, shifted(low, -constant), shifted(high, -constant)))


def single_row(form: Sparse, lower: Any, upper: Any, constant: Rational = 0) -> Row:
    """A constraint that stands alone, and has one side or is an equation."""
    program = Program(columns={name: Column(-inf, inf) for name in form})
    add_row(program, "", form, lower, upper, constant)
    rows = program.polyhedron("").rows
    if len(rows) != 1:
        raise InputError(f"the constraint has {len(rows)} finite sides: ask about one side at a time")
    return rows[0].named("")
