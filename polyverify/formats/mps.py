"""Writes free-format MPS, with an empty objective and free variables."""

from collections.abc import Iterator

from polyverify.arithmetic.rationals import rational_text
from polyverify.formats.solvers import in_integers, solver_names
from polyverify.polyhedra.polyhedron import Polyhedron

_TYPES = {"<=": "L", ">=": "G", "==": "E"}


def write(polyhedron: Polyhedron) -> Iterator[str]:
    rows = list(map(in_integers, polyhedron.rows))
    names, labels = solver_names(polyhedron.variables), solver_names(row.name for row in rows)
    columns = {variable: ["obj 0"] for variable in names}
    for row in rows:
        for variable, value in row.coefficients.items():
            columns[variable].append(f"{labels[row.name]} {rational_text(value)}")
    yield from ("NAME polyhedron", "ROWS", " N obj")
    yield from (f" {_TYPES[row.relation]} {labels[row.name]}" for row in rows)
    yield "COLUMNS"
    yield from (
        f"    {names[variable]} {entry}" for variable, entries in columns.items() for entry in entries
    )
    yield "RHS"
    yield from (f"    RHS {labels[row.name]} {rational_text(row.rhs)}" for row in rows if row.rhs)
    yield from ("BOUNDS", *(f" FR BND {name}" for name in names.values()), "ENDATA")
