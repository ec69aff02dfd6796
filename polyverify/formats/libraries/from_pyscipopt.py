"""A PySCIPOpt `Model`: the original problem, whether or not it has been solved."""

from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE
from polyverify.errors import InputError
from polyverify.formats.libraries.building import Builder, not_polyhedral
from polyverify.polyhedra.polyhedron import Polyhedron

_LINEAR = ("linear", "knapsack", "setppc", "logicor", "varbound")


def _is_implied_integer(variable: Any) -> bool:
    """Up to SCIP 9 this is a type of variable. In SCIP 10 it is a flag on a continuous one."""
    flagged = hasattr(variable, "isImpliedIntegral") and variable.isImpliedIntegral()
    return variable.vtype() == "IMPLINT" or (variable.vtype() == "CONTINUOUS" and bool(flagged))


def convert(model: Any, builder: Builder) -> Polyhedron:
    program = builder.program
    program.maximize = model.getObjectiveSense() == "maximize"

    def side(value: float) -> float | None:
        return None if model.isInfinity(abs(value)) else value

    variables = sorted(model.getVars(transformed=False), key=lambda variable: variable.getIndex())
    builder.note_implied_integers([variable.name for variable in variables if _is_implied_integer(variable)])
    for variable in variables:
        lower, upper = side(variable.getLbOriginal()), side(variable.getUbOriginal())
        builder.add_column(variable.name, lower, upper, variable.vtype() in ("BINARY", "INTEGER"))
        program.objective[variable.name] = builder.number(variable.getObj())
    program.objective[ONE] = builder.number(model.getObjoffset(original=True))
    for row in model.getConss(transformed=False):
        if (kind := row.getConshdlrName()) not in _LINEAR:
            raise not_polyhedral(f"{excerpt(row.name)} is a constraint of the type {kind}")
        if not row.isChecked():
            program.note("constraints that SCIP does not check are no part of the model, and are left out")
            continue
        names = (variable.name for variable in model.getConsVars(row))
        form = builder.form(zip(names, model.getConsVals(row)))
        if unknown := form.keys() - program.columns.keys():
            raise InputError(
                f"{excerpt(row.name)} uses the negated variable {excerpt(min(unknown))}: write MPS"
            )
        builder.add_row(row.name, form, side(model.getLhs(row)), side(model.getRhs(row)))
    return program.polyhedron("" if model.getProbName() == "model" else model.getProbName())


def add_constraint(row: Any, model: Polyhedron, builder: Builder) -> None:
    if row.expr.degree() > 1:
        raise InputError("the row is nonlinear")
    terms = ((term[0].name if len(term) else ONE, value) for term, value in row.expr.terms.items())
    form = builder.form(terms)
    constant = form.pop(ONE, 0)
    builder.add_row("", form, row._lhs, row._rhs, constant)
