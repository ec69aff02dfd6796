"""Writes `.ieq` and `.poi` files that PORTA reads."""

import re
from collections.abc import Iterable, Iterator
from math import ceil, floor

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, rational_text
from polyverify.arithmetic.sparse import ONE
from polyverify.formats.cautions import caution
from polyverify.formats.names import name_comments
from polyverify.polyhedra.generators import both_ways
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron

_MAX_SEARCHED_FOR_VALID = 1000
_LARGEST = 2**31 - 1


def _vector(entries: Iterable[Rational]) -> str:
    return " ".join(map(rational_text, entries))


def _term(position: int, value: Rational) -> str:
    text = rational_text(value)
    signed = text if text[0] == "-" else "+" + text
    return f"{signed[0] if signed[1:] == '1' else signed}x{position}"


def _bound_lines(polyhedron: Polyhedron) -> Iterator[str]:
    """For PORTA, bounds make all variables integer. So they are written just for such a model."""
    if polyhedron.integer != polyhedron.variables:
        return
    rows = {row.name: row for row in polyhedron.integer_bounds or polyhedron.rows}
    for side, relation, rounded in (("lower", ">=", ceil), ("upper", "<=", floor)):
        values = [
            rounded(row.rhs)
            for name in polyhedron.variables
            if (row := rows.get(f"{side}_{name}"))
            and (row.coefficients, row.relation) == ({name: 1}, relation)
        ]
        if len(values) == len(polyhedron.variables):
            yield from (f"{side.upper()}_BOUNDS", _vector(values), "")


def _system_lines(polyhedron: Polyhedron) -> Iterator[str]:
    variables = polyhedron.variables
    # PORTA's traf needs a valid point unless the origin is one.
    if polyhedron.violated_row({}) is not None and len(variables) <= _MAX_SEARCHED_FOR_VALID:
        found = Oracle(polyhedron).multipliers({ONE: -1})
        if isinstance(found, Escape):
            yield from ("VALID", _vector(found.point.get(name, 0) for name in variables), "")
    yield from _bound_lines(polyhedron)
    yield "INEQUALITIES_SECTION"
    position = {name: k for k, name in enumerate(variables, start=1)}
    for number, row in enumerate(polyhedron.rows, start=1):
        terms = sorted((position[name], value) for name, value in row.coefficients.items())
        left = "".join(_term(*term) for term in terms).removeprefix("+") or "0x1"
        yield f"({number:3}) {left} {row.relation} {rational_text(row.rhs)}"


def _data_lines(polyhedron: Polyhedron) -> Iterator[str]:
    if polyhedron.generators is None:
        yield from _system_lines(polyhedron)
        return
    points, rays, lines = polyhedron.generators
    yield from ("CONV_SECTION", *map(_vector, points))
    if directions := [*rays, *both_ways(lines)]:
        yield from ("", "CONE_SECTION", *map(_vector, directions))


def write(polyhedron: Polyhedron) -> Iterator[str]:
    yield from (f"DIM = {len(polyhedron.variables)}", "")
    too_long = None
    for line in _data_lines(polyhedron):
        long = re.findall("[0-9]{10,}", line)
        too_long = too_long or next(
            (text for text in long if text[10:] or parse_rational(text) > _LARGEST), None
        )
        yield line
    if too_long:
        caution(f"PORTA reads only 32 bits of a number, so it will silently misread {excerpt(too_long)}")
    yield from ("", "END")
    # PORTA reads nothing after END.
    if not polyhedron.positional:
        yield from name_comments("#", "variable", polyhedron.variables)
        yield from name_comments("#", "row", (row.name for row in polyhedron.rows))
