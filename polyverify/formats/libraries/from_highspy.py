"""A highspy `Highs`, `HighsModel` or `HighsLp`."""

from itertools import pairwise, zip_longest
from typing import Any

from polyverify.arithmetic.rationals import excerpt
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


def _column_names(lp: Any) -> list[str]:
    given, names = set(lp.col_names_), []
    for position, name in zip_longest(range(1, lp.num_col_ + 1), lp.col_names_):
        stand_in = f"x{position}"
        while stand_in in given:
            stand_in += "_"
        names.append(name or stand_in)
    return names


def _forms(lp: Any, names: list[str]) -> list[Sparse]:
    matrix = lp.a_matrix_
    by_column, indices, values = matrix.format_.name == "kColwise", matrix.index_, matrix.value_
    terms: list[list[tuple[str, float]]] = [[] for _ in range(lp.num_row_)]
    for outer, (start, stop) in enumerate(pairwise(matrix.start_)):
        for inner, value in zip(indices[start:stop], values[start:stop]):
            row, column = (inner, outer) if by_column else (outer, inner)
            terms[row].append((names[column], value))
    return list(map(form_of, terms))


def convert(source: Any) -> Polyhedron:
    model = source.getModel() if hasattr(source, "getModel") else source
    if hasattr(model, "hessian_") and any(model.hessian_.value_):
        raise not_polyhedral("the objective is quadratic")
    lp = getattr(model, "lp_", model)
    program, names = Program(), _column_names(lp)
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * len(names)
    for name, lower, upper, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        if kind.startswith("kSemi"):
            raise not_polyhedral(f"{excerpt(name)} is semi-continuous")
        add_column(program, name, lower, upper, kind == "kInteger")
    labels = lp.row_names_
    for position, row in enumerate(zip(_forms(lp, names), lp.row_lower_, lp.row_upper_, strict=True)):
        add_row(program, labels[position] if position < len(labels) else "", *row)
    if hasattr(source, "getNumLinearObjectives") and source.getNumLinearObjectives():
        program.note(SEVERAL_OBJECTIVES)
    else:
        program.objective = form_of(zip(names, lp.col_cost_)) | {ONE: number(lp.offset_)}
        program.maximize = lp.sense_.name == "kMaximize"
    polyhedron = program.polyhedron(lp.model_name_)
    polyhedron.positional = not any(lp.col_names_)
    return polyhedron


def convert_row(row: Any, model: Polyhedron) -> Row:
    if row.bounds is None:
        raise InputError("this is a sum, and has no <=, >= or ==")
    if max(row.idxs, default=-1) >= len(model.variables):
        raise InputError("the row has a variable of another model")
    return single_row(
        form_of((model.variables[j], value) for j, value in zip(row.idxs, row.vals)), *row.bounds
    )
