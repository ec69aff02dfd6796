"""A Pyomo model or block, as far as it is active."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import Any

from pyomo.core import Constraint, Objective, Suffix, Var, is_potentially_variable
from pyomo.core.expr import RangedExpression
from pyomo.repn import generate_standard_repn

from polyverify.arithmetic.rationals import Rational, excerpt
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError
from polyverify.formats.libraries.building import Builder, not_polyhedral
from polyverify.formats.programs import SEVERAL_OBJECTIVES
from polyverify.polyhedra.polyhedron import Polyhedron

_UNDERSTOOD = {
    *("Var", "Constraint", "Objective", "Block", "Param", "Expression", "Set", "SetOf", "RangeSet"),
    *("Suffix", "BuildAction", "BuildCheck", "BooleanVar", "Port", "ExternalFunction"),
}
# Solvers with AMPL's interface read these as the number of a variable's special ordered set.
_SOS_SUFFIXES = ("sosno", "sos")


@contextmanager
def _pyomo_errors(what: str) -> Iterator[None]:
    """Pyomo's complaints, such as of a parameter without a value, become ours."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{what}: {' '.join(str(error).split())}") from None


def _is_no_bound(side: Any, infinity: float) -> bool:
    return side is None or (isinstance(side, float) and side == infinity)


class _Conversion:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.names: dict[int, str] = {}

    def name_of(self, variable: Any) -> str:
        if id(variable) not in self.names:
            name = self.names[id(variable)] = variable.name
            if not (variable.is_continuous() or variable.is_integer()):
                raise not_polyhedral(f"the domain of {excerpt(name)} is neither an interval nor its integers")
            if variable.fixed and variable.value is None:
                raise InputError(f"{excerpt(name)} is fixed, but has no value")
            with _pyomo_errors(f"the bounds of {excerpt(name)}"):
                lower, upper = (variable.value, variable.value) if variable.fixed else variable.bounds
            self.builder.add_column(name, lower, upper, variable.is_integer())
        return self.names[id(variable)]

    def linear(self, expression: Any, what: str) -> tuple[Sparse, Rational]:
        """The form and the constant. A fixed variable counts as its value."""
        with _pyomo_errors(what):
            parts = generate_standard_repn(expression, quadratic=False)
        if not parts.is_linear():
            raise not_polyhedral(f"{what} is nonlinear")
        form = self.builder.form(zip(map(self.name_of, parts.linear_vars), parts.linear_coefs))
        return form, self.builder.number(parts.constant)

    def _add_at_most(self, name: str, what: str, left: Any, right: Any) -> None:
        """`left <= right`, unless one of them is no bound."""
        if not (_is_no_bound(left, -inf) or _is_no_bound(right, inf)):
            (low, low_constant), (high, high_constant) = self.linear(left, what), self.linear(right, what)
            form = combine([(1, low), (-1, high)])
            self.builder.add_row(name, form, None, 0, low_constant - high_constant)

    def add_constraint(self, row: Any, name: str, what: str) -> None:
        relation = row.expr
        if isinstance(relation, RangedExpression) and any(map(is_potentially_variable, relation.args[::2])):
            # Pyomo gives no bounds for `y <= x <= 3`, whose end is a variable, so each half is a row.
            lower, body, upper = relation.args
            self._add_at_most(name and f"{name}:1", what, lower, body)
            self._add_at_most(name and f"{name}:2", what, body, upper)
            return
        with _pyomo_errors(what):
            lower, body, upper = row.lb, row.body, row.ub
        form, constant = self.linear(body, what)
        self.builder.add_row(name, form, lower, upper, constant)


def _require_algebraic(model: Any) -> None:
    if not model.is_constructed():
        raise InputError("an abstract model has no numbers: pass its create_instance()")
    if not model.active:
        raise InputError("it is deactivated, which hides all its variables and constraints: call activate()")
    for kind in model.collect_ctypes(active=True):
        if kind.__name__ not in _UNDERSTOOD:
            for component in model.component_data_objects(kind, active=True):
                raise not_polyhedral(f"{excerpt(component.name)} is an active {kind.__name__}")
    for suffix in model.component_objects(Suffix, active=True):
        if suffix.local_name in _SOS_SUFFIXES and any(suffix.values()):
            raise not_polyhedral(f"the suffix {excerpt(suffix.name)} declares SOS constraints")


def convert(model: Any, builder: Builder) -> Polyhedron:
    _require_algebraic(model)
    conversion, program = _Conversion(builder), builder.program
    unused = set()
    for variable in model.component_data_objects(Var, active=True):
        name = conversion.name_of(variable)
        if not variable.fixed:
            unused.add(name)
    for row in model.component_data_objects(Constraint, active=True):
        conversion.add_constraint(row, row.name, f"the constraint {excerpt(row.name)}")
    objectives = list(model.component_data_objects(Objective, active=True))
    if len(objectives) == 1:
        form, constant = conversion.linear(objectives[0].expr, "the objective")
        program.objective, program.maximize = form | {ONE: constant}, not objectives[0].is_minimizing()
    elif objectives:
        program.note(SEVERAL_OBJECTIVES)
    unused.difference_update(program.objective, *(row.form for row in program.constraints))
    builder.note_unused_variables(unused, "Pyomo")
    return program.polyhedron("" if model.name == "unknown" else model.name.strip("'"))


def add_constraint(row: Any, model: Polyhedron, builder: Builder) -> None:
    if not hasattr(row, "parent_component"):  # a relation such as `x <= 1`, which no model holds
        with _pyomo_errors("the row"):  # such as a strict inequality
            row = Constraint(expr=row)
            row.construct()
    _Conversion(builder).add_constraint(row, "", "the row")
