"""A PuLP `LpProblem`, of version 2, 3 or 4."""

from collections.abc import Iterable
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.errors import InputError
from polyverify.formats.libraries.building import Builder, not_polyhedral
from polyverify.polyhedra.polyhedron import Polyhedron

_DUMMY = "__dummy"  # Solving a problem without an objective leaves this variable behind, fixed at 0.


def _form(expression: Any, builder: Builder) -> Sparse:
    return builder.form(
        (variable.name, value) for variable, value in expression.items() if variable.name != _DUMMY
    )


def _add_row(name: str, row: Any, builder: Builder) -> None:
    """PuLP keeps `form + constant`, which it compares with 0: the sense is -1 for <=, and 1 for >=."""
    rhs = -row.constant
    builder.add_row(name, _form(row, builder), None if row.sense < 0 else rhs, None if row.sense > 0 else rhs)


def _named_rows(problem: Any) -> Iterable[tuple[str, Any]]:
    # PuLP 2 and 3 have a mapping, whose public name warns from 3.3 on. PuLP 4 has a method.
    rows = problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    return rows.items() if hasattr(rows, "items") else ((row.name, row) for row in rows())


def convert(problem: Any, builder: Builder) -> Polyhedron:
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise not_polyhedral("it has SOS constraints")
    program = builder.program
    for variable in problem.variables():
        if variable.name != _DUMMY:
            integer = variable.cat != "Continuous"
            builder.add_column(variable.name, variable.lowBound, variable.upBound, integer)
    for name, row in _named_rows(problem):
        _add_row(name, row, builder)
    program.maximize = problem.sense == -1
    if (objective := problem.objective) is not None:
        program.objective = _form(objective, builder) | {ONE: builder.number(objective.constant)}
    if hasattr(problem, "exported_variables"):  # Before version 4, a problem knew only those in use.
        used = {variable.name for variable in problem.exported_variables()}
        builder.note_unused_variables(program.columns.keys() - used, "PuLP")
    return program.polyhedron("" if problem.name == "NoName" else problem.name)


def add_constraint(row: Any, model: Polyhedron, builder: Builder) -> None:
    # In PuLP 4, `x + y <= 1` is an expression like `x + y`, but with a sense.
    if getattr(row, "sense", None) is None:
        raise InputError(f"{excerpt(str(row))} is a sum, and has no <=, >= or ==")
    _add_row("", row, builder)
