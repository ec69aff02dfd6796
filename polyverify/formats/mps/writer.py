"""Writes free MPS, in the columns of fixed MPS wherever names and numbers are short enough."""

from collections.abc import Iterator
from itertools import groupby
from math import inf

from polyverify.formats.programs import Bound, Column, Constraint, Program
from polyverify.formats.solvers import decimal_text, for_solvers
from polyverify.polyhedra.polyhedron import Polyhedron


def _card(kind: str, first: str, second: str, value: Bound | None = None) -> str:
    start = f" {kind:2} {first:8}  "
    return start + second if value is None else f"{start}{second:8}  {decimal_text(value):>12}"


def _type(row: Constraint) -> str:
    return "L" if isinstance(row.lower, float) else "G" if isinstance(row.upper, float) else "E"


def _columns(program: Program) -> Iterator[str]:
    cards = {name: [_card("", name, "obj", cost)] for name, cost in program.objective.items()}
    for row in program.constraints:
        for name, value in row.form.items():
            cards[name].append(_card("", name, row.name, value))
    for integer, names in groupby(cards, key=lambda name: program.columns[name].integer):
        if integer:
            yield "    MARKER    'MARKER'                 'INTORG'"
        for name in names:
            yield from cards[name]
        if integer:
            yield "    MARKER    'MARKER'                 'INTEND'"


def _bounds(name: str, column: Column) -> list[str]:
    """Both sides are spelled out, since solvers differ in their defaults."""
    if (column.lower, column.upper) == (-inf, inf):
        return [_card("FR", "BND", name)]
    return [
        _card("MI", "BND", name) if column.lower == -inf else _card("LO", "BND", name, column.lower),
        _card("PL", "BND", name) if column.upper == inf else _card("UP", "BND", name, column.upper),
    ]


def write(polyhedron: Polyhedron) -> Iterator[str]:
    program, comments = for_solvers(polyhedron, "*")
    yield from comments
    yield "NAME          polyhedron"
    if program.maximize:
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", " N  obj", *(f" {_type(row)}  {row.name}" for row in program.constraints))
    yield from ("COLUMNS", *_columns(program), "RHS")
    for row in program.constraints:
        if rhs := row.upper if _type(row) == "L" else row.lower:
            yield _card("", "RHS", row.name, rhs)
    yield "BOUNDS"
    for name, column in program.columns.items():
        yield from _bounds(name, column)
    yield "ENDATA"
