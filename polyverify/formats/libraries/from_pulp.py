"""A PuLP `LpProblem`."""

from typing import Any

from polyverify.arithmetic.sparse import ONE, Sparse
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

_DUMMY = "__dummy"  # Solving a problem without an objective leaves this behind, fixed at 0.


def _form(expression: Any) -> Sparse:
    return form_of(
        (variable.name, value) for variable, value in expression.items() if variable.name != _DUMMY
    )


def _sides(row: Any) -> tuple[Any, Any]:
    return None if row.sense < 0 else -row.constant, None if row.sense > 0 else -row.constant


def convert(problem: Any) -> Polyhedron:
    if problem.sos1 or problem.sos2:
        raise not_polyhedral("it has SOS constraints")
    program = Program(maximize=problem.sense == -1)
    for variable in problem.variables():
        if variable.name != _DUMMY:
            integer = variable.cat != "Continuous"
            add_column(program, variable.name, variable.lowBound, variable.upBound, integer)
    # Since PuLP 3.3 the public mapping warns that it will go, and only it has the generated names.
    rows = problem._constraints if hasattr(problem, "_constraints") else problem.constraints
    for name, row in rows.items():
        add_row(program, name, _form(row), *_sides(row))
    if problem.objective is not None:
        program.objective = _form(problem.objective) | {ONE: number(problem.objective.constant)}
    return program.polyhedron("" if problem.name == "NoName" else problem.name)


def convert_row(row: Any, model: Polyhedron) -> Row:
    return single_row(_form(row), *_sides(row))
