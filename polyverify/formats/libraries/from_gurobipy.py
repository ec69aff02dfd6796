"""A gurobipy `Model`. Only its data are read, so the size limit of Gurobi's free licence does not apply."""

from numbers import Real
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError
from polyverify.formats.artefacts import as_modelled
from polyverify.formats.libraries.building import Builder, not_polyhedral
from polyverify.formats.programs import SEVERAL_OBJECTIVES
from polyverify.polyhedra.polyhedron import Polyhedron

# Attributes of a model that must be 0, and what each means. An older Gurobi lacks some.
_NONLINEAR_PARTS = {
    "NumSOS": "it has SOS constraints",
    "NumQConstrs": "it has quadratic constraints",
    "NumGenConstrs": "it has general constraints, such as indicators",
    "NumNLConstrs": "it has nonlinear constraints",
    "NumQNZs": "the objective is quadratic",
    "NumPWLObjVars": "the objective is piecewise linear",
    "IsNLP": "it is nonlinear",
}
_MAXIMIZE = -1  # as a value of the attribute `ModelSense`
_USER_CUT = -1  # as a value of the attribute `Lazy`; lazy constraints have 1, 2 or 3


def _form(expression: Any, builder: Builder) -> Sparse:
    """A number, a variable or a linear expression, with its constant under `ONE`."""
    import gurobipy

    if isinstance(expression, Real):
        return {ONE: builder.number(expression)}
    if not isinstance(expression, gurobipy.Var | gurobipy.LinExpr):
        raise InputError("the row is nonlinear")
    linear = gurobipy.LinExpr(expression)
    terms = ((linear.getVar(k).VarName, linear.getCoeff(k)) for k in range(linear.size()))
    return builder.form([*terms, (ONE, linear.getConstant())])


def _add_row(name: str, form: Sparse, sense: str, rhs: Any, builder: Builder) -> None:
    constant = form.pop(ONE, 0)
    builder.add_row(name, form, None if sense == "<" else rhs, None if sense == ">" else rhs, constant)


def _read(model: Any, builder: Builder) -> None:
    model.update()  # Until then Gurobi hides the latest changes.
    for attribute, meaning in _NONLINEAR_PARTS.items():
        if getattr(model, attribute, 0):
            raise not_polyhedral(meaning)
    if model.NumScenarios:
        raise InputError("it has several scenarios: pass the singleScenarioModel() of one")
    program, variables = builder.program, model.getVars()
    for variable in variables:
        name, kind = variable.VarName, variable.VType
        if kind not in ("C", "I", "B"):
            raise not_polyhedral(f"{excerpt(name)} is semi-continuous or semi-integer")
        lower, upper = variable.LB, variable.UB
        if kind == "B":
            lower, upper = max(lower, 0), min(upper, 1)
        builder.add_column(name, lower, upper, kind != "C")
    for row in model.getConstrs():
        if row.Lazy == _USER_CUT:
            program.note("user cuts are no part of the model, and are left out")
        else:
            _add_row(row.ConstrName, _form(model.getRow(row), builder), row.Sense, row.RHS, builder)
    if model.Params.LazyConstraints:
        program.note("LazyConstraints is set, but the constraints that a callback adds cannot be seen")
    if model.NumObj > 1:
        program.note(SEVERAL_OBJECTIVES)
    else:
        # A single objective from setObjectiveN has a weight, and a negative one turns the sense round.
        objective = model.getObjective(0) if model.IsMultiObj else model.getObjective()
        weight = builder.number(model.ObjNWeight) if model.IsMultiObj else 1
        program.objective = combine([(weight, _form(objective, builder))])
        program.maximize = model.ModelSense == _MAXIMIZE


def convert(model: Any, builder: Builder) -> Polyhedron:
    import gurobipy

    try:
        _read(model, builder)
    except gurobipy.GurobiError as error:  # such as a model that was disposed of
        raise InputError(str(error)) from None
    # Gurobi stores a range as an equation with a slack variable, as it does in its files.
    return as_modelled(builder.program, [], model.ModelName)


def _scalar(side: Any) -> Any:
    """An expression of the matrix interface as an ordinary one."""
    if not hasattr(side, "shape"):
        return side
    if side.size != 1:
        raise InputError(f"these are {side.size} constraints: ask about one at a time")
    return side.item()


def add_constraint(row: Any, model: Polyhedron, builder: Builder) -> None:
    import gurobipy

    if not isinstance(row, gurobipy.TempConstr):
        raise InputError("a Constr does not know its coefficients: give its ConstrName")
    # gurobipy has no public way to look into a comparison such as `x + y <= 1`.
    left, sense, right = _scalar(row._lhs), row._sense, _scalar(row._rhs)
    try:
        if isinstance(right, list | tuple):  # a range, as in `x + y == [1, 2]`
            form = _form(left, builder)
            builder.add_row("", form, right[0], right[1], form.pop(ONE, 0))
        else:
            _add_row("", combine([(1, _form(left, builder)), (-1, _form(right, builder))]), sense, 0, builder)
    except (gurobipy.GurobiError, AttributeError):
        raise InputError("one of its variables is in no model: it was removed, or awaits update()") from None
