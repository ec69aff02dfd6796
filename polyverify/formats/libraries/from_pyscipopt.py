"""A PySCIPOpt `Model`: the original problem, whether or not it has been solved."""

from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE
from polyverify.errors import InputError
from polyverify.formats.libraries.building import (
    add_column,
    add_row,
    form_of,
    not_polyhedral,
    number,
    single_row,
)
from polyverify.formats.programs import Program
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

_LINEAR = ("linear", "knapsack", "setppc", "logicor", "varbound")


def convert(model: Any) -> Polyhedron:
    program = Program(maximize=model.getObjectiveSense() == "maximize")

    def side(value: float) -> float | None:
        return None if model.isInfinity(abs(value)) else value

    for variable in sorted(model.getVars(transformed=False), key=lambda variable: variable.getIndex()):
        lower, upper = side(variable.getLbOriginal()), side(variable.getUbOriginal())
        add_column(program, variable.name, lower, upper, variable.vtype() in ("BINARY", "INTEGER"))
        program.objective[variable.name] = number(variable.getObj())
    program.objective[ONE] = number(model.getObjoffset(original=True))
    for row in model.getConss(transformed=False):
        if (kind := row.getConshdlrName()) not in _LINEAR:
            raise not_polyhedral(f"{excerpt(row.name)} is a constraint of the type {kind}")
        if not row.isChecked():
            program.note("constraints that SCIP does not check are no part of the model, and are left out")
            continue
        form = form_of(zip((variable.name for variable in model.getConsVars(row)), model.getConsVals(row)))
        if unknown := form.keys() - program.columns.keys():
            raise InputError(
                f"{excerpt(row.name)} uses the negated variable {excerpt(min(unknown))}: write MPS"
            )
        add_row(program, row.name, form, side(model.getLhs(row)), side(model.getRhs(row)))
    return program.polyhedron("" if model.getProbName() == "model" else model.getProbName())


def convert_row(row: Any, model: Polyhedron) -> Row:
    if row.expr.degree() > 1:
        raise InputError("the row is nonlinear")
    terms = ((term[0].name if len(term) else ONE, value) for term, value in row.expr.terms.items())
    form = form_of(terms)
    constant = form.pop(ONE, 0)
    return single_row(form, row._lhs, row._rhs, constant)
