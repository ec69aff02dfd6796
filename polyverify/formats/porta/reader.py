"""Reads PORTA's rows, points, rays and bounds."""

import re
from collections import Counter
from functools import lru_cache

from polyverify.arithmetic.rationals import excerpt, parse_rational
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError
from polyverify.formats.algebra import RELATIONS, Tokens
from polyverify.formats.names import names_or_none
from polyverify.formats.porta.sections import DATA, Numbered, Sections, sections_of
from polyverify.formats.text import at
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron, default_names
from polyverify.runtime.limits import check_deadline

BOUNDS_LEFT_OUT = "LOWER_BOUNDS and UPPER_BOUNDS count only in questions about integer points"
BOUNDS_COUNTED = "LOWER_BOUNDS and UPPER_BOUNDS count as rows here, as in PORTA's vint"
_LABEL = re.compile(r"\(([^()]*)\)")
_TERM = re.compile(r"([+-]?)\s*([0-9]+(?:/[0-9]+)?|)(x[0-9]+)")
_USUAL_ROW = re.compile(
    r"((?:[+-]\s*(?:[0-9]+(?:/[0-9]+)?)?x[0-9]+\s*)+)([<>=]=|=[<>]|=)\s*([+-]?[0-9]+(?:/[0-9]+)?)"
)
_number = lru_cache(maxsize=4096)(parse_rational)


def _labelled(line: str) -> tuple[str, str]:
    match = _LABEL.match(line)
    return (match[1].strip(), line[match.end() :].strip()) if match else ("", line)


def _entries(line: str) -> list[str]:
    return re.sub(r"\s*/\s*", "/", _labelled(line)[1]).split()


def _vectors(section: Numbered, dimension: int) -> tuple[Coordinates, ...]:
    vectors = []
    for number, line in section:
        check_deadline()
        with at(f"line {number}"):
            vectors.append(tuple(map(_number, _entries(line))))
            if len(vectors[-1]) != dimension:
                raise InputError(f"expected {dimension} numbers, not {len(vectors[-1])}")
    return tuple(vectors)


def _difference(number: int, line: str, pattern: str | None) -> tuple[Sparse, str]:
    """The left side less the right side, and the relation. `pattern` matches PANDA's names."""
    if pattern is None and (usual := _USUAL_ROW.fullmatch(line if line[:1] in "+-" else "+" + line)):
        with at(f"line {number}"):  # What PORTA itself writes needs no tokens, which are slow.
            form = {ONE: -_number(usual[3])}
            for sign, size, name in _TERM.findall(usual[1]):
                value = _number(sign + (size or "1"))
                form[name] = form[name] + value if name in form else value
        return form, RELATIONS[usual[2]]
    tokens = Tokens([(number, line if pattern else line.lower())], pattern or "x[0-9]+")
    left = {} if tokens.peek().kind == "relation" else tokens.sum()
    relation, form = tokens.relation(), combine([(1, left), (-1, tokens.sum())])
    tokens.require_end()
    return form, relation


def _row_names(system: Numbered) -> list[str]:
    """Text in brackets names a row. PORTA's own numbers start again with each kind of row."""
    labels = [_labelled(line)[0] for _, line in system]
    uses = Counter(labels)
    return [
        label if uses[label] == 1 and label.isprintable() and not label.isdigit() else "" for label in labels
    ]


def _rows(system: Numbered, variables: list[str], labels: list[str], by_name: bool) -> list[Row]:
    spelling, pattern = dict(zip(default_names(len(variables)), variables)), None
    if by_name:
        spelling = {name: name for name in variables}
        unusual = [name for name in sorted(variables, key=len, reverse=True) if not name.isidentifier()]
        pattern = "|".join([*(re.escape(name) + r"(?!\w)" for name in unusual), r"[^\W\d]\w*"])
    rows = []
    for (number, line), label in zip(system, labels):
        check_deadline()
        form, relation = _difference(number, _labelled(line)[1], pattern)
        rhs = -form.pop(ONE, 0)
        if unknown := [name for name in form if name not in spelling]:
            known = "the names under INDEX" if by_name else f"x1 to x{len(variables)}"
            raise InputError(f"line {number}: {excerpt(unknown[0])} is not among {known}")
        rows.append(Row({spelling[name]: value for name, value in form.items()}, relation, rhs, label))
    return rows


def _bounds(sections: Sections, variables: list[str]) -> list[Row]:
    rows = []
    for side, relation in (("lower", ">="), ("upper", "<=")):
        if section := sections.lines.get(f"{side.upper()}_BOUNDS"):
            joined = [(section[0][0], " ".join(line for _, line in section))]
            for name, value in zip(variables, *_vectors(joined, len(variables))):
                rows.append(Row({name: 1}, relation, value, f"{side}_{name}"))
    return rows


def _index(sections: Sections) -> list[str]:
    section = sections.lines.get("INDEX", [])
    names = [name for _, line in section for name in line.split()]
    if names and sections.dimension not in (None, len(names)):
        raise InputError(
            f"line {section[0][0]}: there are {len(names)} names, but DIM is {sections.dimension}"
        )
    if sections.lines.get(DATA[0]) and (odd := [name for name in names if re.match(r"[-+.\d]|[eE]\d", name)]):
        raise InputError(f"line {section[0][0]}: in a row, the name {excerpt(odd[0])} would read as a number")
    return names


def read(lines: list[str], name: str) -> Polyhedron:
    sections = sections_of(lines)
    system, points, rays = (sections.lines.get(keyword) for keyword in DATA)
    index, first = _index(sections), (points or rays or [(0, "")])[0]
    if not (dimension := sections.dimension or len(index) or len(_entries(first[1]))):
        raise InputError("line 1: expected `DIM = n`, or the variables' names under INDEX")
    names = index or names_or_none(lines, "variable", dimension)
    variables = names or default_names(dimension)
    bounds = _bounds(sections, variables)
    generators, rows = None, []
    if system is None:
        hull, cone = _vectors(points or [], dimension), _vectors(rays or [], dimension)
        if cone and not hull:
            hull = ((0,) * dimension,)
        generators = Generators(hull, cone)
    elif points or rays:
        raise InputError(f"line {first[0]}: the file has both inequalities and points")
    else:
        labels = names_or_none(lines, "row", len(system)) or _row_names(system)
        rows = _rows(system, variables, labels, by_name=bool(index))
    return Polyhedron(
        variables,
        rows,
        generators=generators,
        name=name,
        positional=not names,
        notes=[BOUNDS_LEFT_OUT, *sections.notes] if bounds else sections.notes,
        integer=variables if bounds else (),
        integer_bounds=bounds,
    )
