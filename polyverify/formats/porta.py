"""The `.ieq` and `.poi` files of PORTA."""

import re
from collections.abc import Iterator

from polyverify.arithmetic.rationals import excerpt, parse_rational, rational_text
from polyverify.arithmetic.sparse import ONE, combine
from polyverify.display.typeset import form_text
from polyverify.errors import InputError
from polyverify.formats.algebra import Tokens
from polyverify.formats.names import name_comments, names_or_none
from polyverify.formats.text import MAX_VARIABLES, at
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron, default_names

_DATA = ("INEQUALITIES_SECTION", "CONV_SECTION", "CONE_SECTION")
_SKIPPED = ("COMMENT", "VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")
_ROW_NUMBER = re.compile(r"^\(\s*[0-9]+\s*\)")
_LOOKS_LIKE_DATA = re.compile(r"[-+0-9xX/.()<>=\s]+")
_MAX_SEARCHED_FOR_VALID = 1000
BOUNDS_LEFT_OUT = "LOWER_BOUNDS and UPPER_BOUNDS count only in questions about integer points"
BOUNDS_COUNTED = "LOWER_BOUNDS and UPPER_BOUNDS count as rows here, as in PORTA's vint"
Numbered = list[tuple[int, str]]


def _sections(lines: list[str]) -> tuple[int, dict[str, Numbered]]:
    dimension, current = 0, None
    sections: dict[str, Numbered] = {}
    for number, raw in enumerate(lines, start=1):
        line = raw.strip()
        keyword = line.upper().partition(" ")[0]
        if not line or line[0] in "#*":
            continue
        if match := re.fullmatch(r"DIM\s*=\s*([0-9]{1,12})", line, re.IGNORECASE):
            if dimension or not 1 <= (dimension := int(match[1])) <= MAX_VARIABLES:
                raise InputError(f"line {number}: DIM must be given once, and be from 1 to {MAX_VARIABLES:,}")
        elif keyword == "END":
            if not dimension or not sections.keys() & set(_DATA):
                raise InputError(f"line {number}: END comes before `DIM = n` and one of {', '.join(_DATA)}")
            return dimension, sections
        elif line.upper() in _DATA or keyword in _SKIPPED:
            current = sections.setdefault(keyword, [])
        elif current is None or (
            re.search("[<>=]", line) and any(current is sections.get(k) for k in _SKIPPED[1:])
        ):
            raise InputError(f"line {number}: expected DIM or the name of a section, not {excerpt(line)}")
        elif (
            current is sections.get("COMMENT")
            and sections.keys() & set(_DATA)
            and _LOOKS_LIKE_DATA.fullmatch(line)
        ):
            raise InputError(
                f"line {number}: this looks like data, but is in a COMMENT: repeat the section's name"
            )
        else:
            current.append((number, _ROW_NUMBER.sub("", line)))
    raise InputError(f"line {len(lines)}: the file ends without END")


def _vectors(section: Numbered, dimension: int) -> tuple[Coordinates, ...]:
    vectors = []
    for number, line in section:
        with at(f"line {number}"):
            vectors.append(tuple(map(parse_rational, re.sub(r"/\s+", "/", line).split())))
            if len(vectors[-1]) != dimension:
                raise InputError(f"expected {dimension} numbers, not {len(vectors[-1])}")
    return tuple(vectors)


def _row(number: int, line: str, variables: dict[str, str], label: str) -> Row:
    tokens = Tokens([(number, line.lower())], "x[0-9]+")
    left = {} if tokens.peek().kind == "relation" else tokens.sum()
    relation, form = tokens.relation(), combine([(1, left), (-1, tokens.sum())])
    tokens.require_end()
    rhs = -form.pop(ONE, 0)
    if unknown := form.keys() - variables.keys():
        raise InputError(f"line {number}: {excerpt(min(unknown))} is not among x1 to x{len(variables)}")
    return Row({variables[name]: value for name, value in form.items()}, relation, rhs, label)


def read(lines: list[str], name: str) -> Polyhedron:
    dimension, sections = _sections(lines)
    names = names_or_none(lines, "variable", dimension)
    variables = names or default_names(dimension)
    system, points, rays = (sections.get(keyword) for keyword in _DATA)
    if system is None:
        cone = _vectors(rays or [], dimension)
        hull = _vectors(points or [], dimension) or ((0,) * dimension,) * bool(cone)
        return Polyhedron(variables, generators=Generators(hull, cone), name=name, positional=names is None)
    if points or rays:
        raise InputError(f"line {(points or rays or [])[0][0]}: the file has both inequalities and points")
    renaming = dict(zip(default_names(dimension), variables))
    labels = names_or_none(lines, "row", len(system)) or [""] * len(system)
    rows = [_row(*numbered, renaming, label) for numbered, label in zip(system, labels)]
    bounds = "LOWER_BOUNDS and UPPER_BOUNDS only steer PORTA's integer search, so they are not rows"
    notes = [bounds] * bool(sections.keys() & {"LOWER_BOUNDS", "UPPER_BOUNDS"})
    return Polyhedron(variables, rows, name=name, positional=names is None, notes=notes)


def _system_lines(polyhedron: Polyhedron) -> Iterator[str]:
    variables = polyhedron.variables
    # PORTA's traf needs a valid point unless the origin is one.
    if polyhedron.violated_row({}) is not None and len(variables) <= _MAX_SEARCHED_FOR_VALID:
        found = Oracle(polyhedron).multipliers({ONE: -1})
        if isinstance(found, Escape):
            yield from ("VALID", " ".join(rational_text(found.point.get(name, 0)) for name in variables), "")
    yield "INEQUALITIES_SECTION"
    position = {name: k for k, name in enumerate(variables, start=1)}
    for number, row in enumerate(polyhedron.rows, start=1):
        terms = sorted((position[name], value) for name, value in row.coefficients.items())
        left = "".join(form_text({f"x{k}": value}).replace(" ", "") + "+" for k, value in terms)
        left = left.replace("+-", "-").rstrip("+") or "0x1"
        yield f"({number:3}) {left} {row.relation} {rational_text(row.rhs)}"


def write(polyhedron: Polyhedron) -> Iterator[str]:
    yield from (f"DIM = {len(polyhedron.variables)}", "")
    if polyhedron.generators is None:
        yield from _system_lines(polyhedron)
    else:
        points, rays, lines = polyhedron.generators
        directions = [*rays, *lines, *(tuple(-entry for entry in line) for line in lines)]
        yield from ("CONV_SECTION", *(" ".join(map(rational_text, point)) for point in points))
        yield from ["", "CONE_SECTION"] * bool(directions)
        yield from (" ".join(map(rational_text, direction)) for direction in directions)
    yield from ("", "END")
    # PORTA reads nothing after END.
    if not polyhedron.positional:
        yield from name_comments("#", "variable", polyhedron.variables)
        yield from name_comments("#", "row", (row.name for row in polyhedron.rows))
