"""A Pyomo model or block, as far as it is active."""

from typing import Any

from pyomo.core import Constraint, Objective, Var
from pyomo.repn import generate_standard_repn

from polyverify.arithmetic.rationals import Rational, excerpt
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.errors import InputError
from polyverify.formats.libraries.building import (
    add_column,
    add_row,
    form_of,
    not_polyhedral,
    number,
    single_row,
)
from polyverify.formats.programs import SEVERAL_OBJECTIVES, Program
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

_UNDERSTOOD = {
    *("Var", "Constraint", "Objective", "Block", "Param", "Expression", "Set", "SetOf", "RangeSet"),
    *("Suffix", "BuildAction", "BuildCheck", "BooleanVar", "Port", "ExternalFunction"),
}


class _Conversion:
    def __init__(self) -> None:
        self.program = Program()
        self.names: dict[int, str] = {}

    def name_of(self, variable: Any) -> str:
        if id(variable) not in self.names:
            name = self.names[id(variable)] = variable.name
            if not (variable.is_continuous() or variable.is_integer()):
                raise not_polyhedral(f"the domain of {excerpt(name)} is neither an interval nor its integers")
            if variable.fixed and variable.value is None:
                raise InputError(f"{excerpt(name)} is fixed, but has no value")
            lower, upper = (variable.value, variable.value) if variable.fixed else variable.bounds
            add_column(self.program, name, lower, upper, variable.is_integer())
        return self.names[id(variable)]

    def linear(self, expression: Any, what: str) -> tuple[Sparse, Rational]:
        try:
            parts = generate_standard_repn(expression, quadratic=False)
        except ValueError as error:  # such as a parameter without a value
            raise InputError(f"{what}: {' '.join(str(error).split())}") from None
        if not parts.is_linear():
            raise not_polyhedral(f"{what} is nonlinear")
        return form_of(zip(map(self.name_of, parts.linear_vars), parts.linear_coefs)), number(parts.constant)


def _require_algebraic(model: Any) -> None:
    if not model.is_constructed():
        raise InputError("an abstract model has no numbers: pass its create_instance()")
    for kind in model.collect_ctypes(active=True):
        if kind.__name__ not in _UNDERSTOOD:
            for component in model.component_data_objects(kind, active=True):
                raise not_polyhedral(f"{excerpt(component.name)} is an active {kind.__name__}")


def convert(model: Any) -> Polyhedron:
    _require_algebraic(model)
    conversion = _Conversion()
    program = conversion.program
    free = {
        name
        for variable in model.component_data_objects(Var, active=True)
        if (name := conversion.name_of(variable)) and not variable.fixed
    }
    for row in model.component_data_objects(Constraint, active=True):
        form, constant = conversion.linear(row.body, f"the constraint {excerpt(row.name)}")
        add_row(program, row.name, form, row.lb, row.ub, constant)
        free.difference_update(form)
    objectives = list(model.component_data_objects(Objective, active=True))
    if len(objectives) == 1:
        form, constant = conversion.linear(objectives[0].expr, "the objective")
        program.objective, program.maximize = form | {ONE: constant}, not objectives[0].is_minimizing()
    elif objectives:
        program.note(SEVERAL_OBJECTIVES)
    if unused := free - program.objective.keys():
        example = excerpt(min(unused))
        program.note(
            f"{len(unused)} unused variable(s), such as {example}, are kept; Pyomo's writers drop them"
        )
    return program.polyhedron("" if model.name == "unknown" else model.name.strip("'"))


def convert_row(row: Any, model: Polyhedron) -> Row:
    if not hasattr(row, "body"):  # a relation such as `x <= 1`, which no model holds
        try:
            row = Constraint(expr=row)
            row.construct()
        except ValueError as error:  # such as a strict inequality
            raise InputError(" ".join(str(error).split())) from None
    form, constant = _Conversion().linear(row.body, "the row")
    return single_row(form, row.lb, row.ub, constant)
