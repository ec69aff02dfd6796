"""Writes the part of the LP format on which all solvers agree."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import inf

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import Sparse
from polyverify.formats.programs import Column, Constraint
from polyverify.formats.solvers import decimal_text, for_solvers
from polyverify.polyhedra.polyhedron import Polyhedron

_WIDTH = 120


def _wrapped(start: str, pieces: Iterable[str]) -> Iterator[str]:
    line = start
    for piece in pieces:
        if len(line) + len(piece) >= _WIDTH and line != start:
            yield line
            line = "  "
        line += " " + piece
    yield line


@lru_cache(maxsize=4096)
def _factor(numerator: int, denominator: int) -> str:
    magnitude: Rational = abs(numerator) if denominator == 1 else Fraction(abs(numerator), denominator)
    sign = "- " if numerator < 0 else "+ "
    return sign if magnitude == 1 else f"{sign}{decimal_text(magnitude)} "


def _terms(form: Sparse) -> list[str]:
    return [_factor(value.numerator, value.denominator) + name for name, value in form.items()]


def _right_side(row: Constraint) -> str:
    if isinstance(row.lower, float):
        return f"<= {decimal_text(row.upper)}"
    return f"{'>=' if isinstance(row.upper, float) else '='} {decimal_text(row.lower)}"


def _bound(name: str, column: Column) -> str:
    assert column.lower is not None and column.upper is not None
    if column.upper == inf:
        return f" {name} free" if column.lower == -inf else f" {name} >= {decimal_text(column.lower)}"
    return f" {decimal_text(column.lower)} <= {name} <= {decimal_text(column.upper)}"


def write(polyhedron: Polyhedron) -> Iterator[str]:
    program, comments = for_solvers(polyhedron, "\\")
    yield from comments
    yield "Maximize" if program.maximize else "Minimize"
    # Listing every variable in the objective fixes the order of the columns.
    yield from _wrapped(" obj:", _terms(program.objective))
    yield "Subject To"
    zero_term: Sparse = {next(iter(program.columns)): 0}
    for row in program.constraints:
        yield from _wrapped(f" {row.name}:", [*_terms(row.form or zero_term), _right_side(row)])
    binary = Column(0, 1, integer=True)
    binaries = [name for name, column in program.columns.items() if column == binary]
    others = {name: column for name, column in program.columns.items() if column != binary}
    yield from ("Bounds", *(_bound(name, column) for name, column in others.items()))
    generals = [name for name, column in others.items() if column.integer]
    for heading, names in (("Generals", generals), ("Binaries", binaries)):
        if names:
            yield from (heading, *_wrapped("", names))
    yield "End"
