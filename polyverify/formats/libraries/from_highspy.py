"""A highspy `Highs`, `HighsModel` or `HighsLp`."""

from itertools import pairwise, zip_longest
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.errors import InputError
from polyverify.formats.libraries.building import Builder, not_polyhedral
from polyverify.formats.programs import SEVERAL_OBJECTIVES
from polyverify.polyhedra.naming import unused_name
from polyverify.polyhedra.polyhedron import Polyhedron


def _column_names(lp: Any) -> list[str]:
    given, columns = set(lp.col_names_), zip_longest(range(1, lp.num_col_ + 1), lp.col_names_)
    return [name or unused_name(f"x{position}", given) for position, name in columns]


def _forms(lp: Any, names: list[str], builder: Builder) -> list[Sparse]:
    matrix = lp.a_matrix_
    by_column, indices, values = matrix.format_.name == "kColwise", matrix.index_, matrix.value_
    terms: list[list[tuple[str, float]]] = [[] for _ in range(lp.num_row_)]
    for outer, (start, stop) in enumerate(pairwise(matrix.start_)):
        for inner, value in zip(indices[start:stop], values[start:stop]):
            row, column = (inner, outer) if by_column else (outer, inner)
            terms[row].append((names[column], value))
    return list(map(builder.form, terms))


def convert(source: Any, builder: Builder) -> Polyhedron:
    model = source.getModel() if hasattr(source, "getModel") else source
    if hasattr(model, "hessian_") and any(model.hessian_.value_):
        raise not_polyhedral("the objective is quadratic")
    lp = getattr(model, "lp_", model)
    program, names = builder.program, _column_names(lp)
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * len(names)
    for name, lower, upper, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        if kind.startswith("kSemi"):
            raise not_polyhedral(f"{excerpt(name)} is semi-continuous")
        builder.add_column(name, lower, upper, kind == "kInteger")
    builder.note_implied_integers([name for name, kind in zip(names, kinds) if kind == "kImplicitInteger"])
    labels = lp.row_names_
    rows = zip(_forms(lp, names, builder), lp.row_lower_, lp.row_upper_, strict=True)
    for position, row in enumerate(rows):
        builder.add_row(labels[position] if position < len(labels) else "", *row)
    if hasattr(source, "getNumLinearObjectives") and source.getNumLinearObjectives():
        program.note(SEVERAL_OBJECTIVES)
    else:
        program.objective = builder.form(zip(names, lp.col_cost_)) | {ONE: builder.number(lp.offset_)}
        program.maximize = lp.sense_.name == "kMaximize"
    polyhedron = program.polyhedron(lp.model_name_)
    polyhedron.positional = not any(lp.col_names_)
    return polyhedron


def add_constraint(row: Any, model: Polyhedron, builder: Builder) -> None:
    if row.bounds is None:
        raise InputError("this is a sum, and has no <=, >= or ==")
    if max(row.idxs, default=-1) >= len(model.variables):
        raise InputError("the row has a variable of another model")
    form = builder.form((model.variables[j], value) for j, value in zip(row.idxs, row.vals))
    builder.add_row("", form, *row.bounds)
