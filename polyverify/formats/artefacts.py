"""Undoes what the writer of an LP or MPS file added to the model, or changed in it."""

import re
from collections import Counter
from math import inf

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.formats.names import commented_names
from polyverify.formats.programs import Constraint, Program, shifted
from polyverify.formats.solvers import DUMMY, SCALE_COMMENT, original_names
from polyverify.polyhedra.polyhedron import Polyhedron


def _fixed_value(program: Program, dummy: str) -> Rational | None:
    """The value at which a dummy column is fixed, if it is. Pyomo fixes it by a row, which is removed."""
    column = program.columns[dummy]
    if not isinstance(column.upper, float | None) and column.upper == (column.lower or 0):
        return column.upper
    fixing = Constraint(f"c_e_{dummy}", {dummy: 1}, 1, 1)
    if fixing in program.constraints and (column.lower or 0) <= 1 and column.upper in (None, inf):
        program.constraints.remove(fixing)
        return 1
    return None


def _replace_dummies(program: Program) -> None:
    for dummy in list(filter(DUMMY.fullmatch, program.columns)):
        if (value := _fixed_value(program, dummy)) is None:
            continue
        del program.columns[dummy]
        program.objective[ONE] = program.objective.get(ONE, 0) + value * program.objective.pop(dummy, 0)
        for constraint in program.constraints:
            if amount := -value * constraint.form.pop(dummy, 0):
                constraint.lower = shifted(constraint.lower, amount)
                constraint.upper = shifted(constraint.upper, amount)
        program.note(f"the modelling tool's column {dummy} is replaced by its fixed value")


def _slack_of(constraint: Constraint, candidates: set[str]) -> str | None:
    """The row's range slack, if any. Gurobi and CPLEX name it after the row, and GLPK numbers it."""
    if constraint.lower != constraint.upper:
        return None
    own = [name for name in constraint.form if name in candidates]
    return next((name for name in own if name[0] == "~" or name == f"Rg{constraint.name}"), None)


def _fold_range_slacks(program: Program) -> None:
    """`sum + slack = b`, with bounds on a slack that occurs nowhere else, is a row with two sides."""
    candidates = {
        name
        for name, column in program.columns.items()
        if name.startswith(("Rg", "~r_")) and not column.integer and not program.objective.get(name)
    }
    if not candidates:
        return
    uses = Counter(name for row in program.constraints for name in row.form if name in candidates)
    candidates = {name for name in candidates if uses[name] == 1}
    folded = []
    for row in program.constraints:
        slack = _slack_of(row, candidates)
        if slack is None or row.form[slack] not in (1, -1) or program.columns[slack].upper is None:
            continue
        column, sign, rhs = program.columns.pop(slack), row.form.pop(slack), row.lower
        ends = [shifted(rhs, -sign * (bound or 0)) for bound in (column.lower, column.upper)]
        row.lower, row.upper = ends if sign < 0 else ends[::-1]
        folded.append(slack)
    if folded:
        example = excerpt(folded[0])
        program.note(f"{len(folded)} slack column(s), such as {example}, are read as ranges of their rows")


def _restore_names(program: Program, comments: list[str]) -> None:
    labels = original_names(commented_names(comments, "row"))
    names = original_names(commented_names(comments, "variable"))
    # A column that was added by hand under an original name must not merge with its stand-in.
    names = {safe: own for safe, own in names.items() if own not in program.columns}

    def restored(form: Sparse) -> Sparse:
        return {names.get(key, key): value for key, value in form.items()} if names else form

    program.columns = {names.get(key, key): column for key, column in program.columns.items()}
    program.objective = restored(program.objective)
    for constraint in program.constraints:
        constraint.name = labels.get(constraint.name, constraint.name)
        constraint.form = restored(constraint.form)


def _restore_scale(program: Program, comments: list[str]) -> None:
    for comment in comments:
        if match := re.fullmatch(rf"\W*{SCALE_COMMENT} ([1-9][0-9]*)\s*", comment, re.IGNORECASE):
            scale = parse_rational(match[1])
            program.objective = {key: ratio(value, scale) for key, value in program.objective.items()}
            program.note(f"the objective is divided by {match[1]}, as the file's comment asks")
            return


def as_modelled(program: Program, comments: list[str], name: str) -> Polyhedron:
    _replace_dummies(program)
    _fold_range_slacks(program)
    _restore_names(program, comments)
    _restore_scale(program, comments)
    return program.polyhedron(name)
