"""Reads PORTA's rows, points, rays and bounds."""

import re
from collections import Counter
from functools import lru_cache

from polyverify.arithmetic.rationals import excerpt, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError
from polyverify.formats.algebra import RELATIONS, Tokens
from polyverify.formats.names import names_or_none
from polyverify.formats.porta.sections import DATA, Numbered, Sections, sections_of
from polyverify.formats.text import at
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.naming import default_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

BOUNDS_LEFT_OUT = "LOWER_BOUNDS and UPPER_BOUNDS count only in questions about integer points"
BOUNDS_COUNTED = "LOWER_BOUNDS and UPPER_BOUNDS count as rows here, as in PORTA's vint"
_LABEL = re.compile(r"\(([^()]*)\)")
_TERM = re.compile(r"([+-]?)\s*([0-9]+(?:/[0-9]+)?|)(x[0-9]+)")
_USUAL_ROW = re.compile(
    r"((?:[+-]\s*(?:[0-9]+(?:/[0-9]+)?)?x[0-9]+\s*)+)([<>=]=|=[<>]|=)\s*([+-]?[0-9]+(?:/[0-9]+)?)"
)
_NAME = re.compile(r"[^\W\d]\w*(?:\([^()\s]*\)|\[[^\[\]\s]*\])*")
_ONLY_NUMBERS = re.compile(r"[-+0-9/\s]+")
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
    """The left side minus the right side, and the relation. `pattern` matches PANDA's names."""
    if pattern is None and (usual := _USUAL_ROW.fullmatch(line if line[:1] in "+-" else "+" + line)):
        with at(f"line {number}"):  # A fast path for the rows that PORTA itself writes.
            form = {ONE: -_number(usual[3])}
            for sign, magnitude, name in _TERM.findall(usual[1]):
                value = _number(sign + (magnitude or "1"))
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


def _row_from_numbers(line: tuple[int, str], variables: list[str], is_equation: bool) -> Row:
    """Without names, PANDA writes `a x <= b` as the numbers a, then -b."""
    *coefficients, constant = _vectors([line], len(variables) + 1)[0]
    return Row(dict(zip(variables, coefficients)), "==" if is_equation else "<=", -constant)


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
    if names and (system := sections.lines.get(DATA[0])) and not _is_numeric(sections, system):
        _require_unlike_numbers(names, section[0][0])
    return names


def _require_unlike_numbers(names: list[str], line: int) -> None:
    for name in names:
        if re.match(r"[-+.\d]|[eE]\d", name):
            raise InputError(f"line {line}: in a row, the name {excerpt(name)} would read as a number")


def _is_numeric(sections: Sections, system: Numbered) -> bool:
    return sections.is_panda and all(_ONLY_NUMBERS.fullmatch(line) for _, line in system)


def _names_in_rows(system: Numbered) -> list[str]:
    """PANDA's output uses the names of its input, and does not list them."""
    names: dict[str, None] = {}
    for number, line in system:
        check_deadline()
        found = _NAME.findall(_labelled(line)[1])
        _require_unlike_numbers(found, number)
        names.update(dict.fromkeys(found))
    numbered = default_names(len(names))
    return list(numbered if names.keys() == set(numbered) else names)


def _system(sections: Sections, lines: list[str], variables: list[str], by_name: bool) -> list[Row]:
    system = sections.lines[DATA[0]]
    if _is_numeric(sections, system):
        return [_row_from_numbers(line, variables, line[0] in sections.equation_lines) for line in system]
    labels = names_or_none(lines, "row", len(system)) or _row_names(system)
    return _rows(system, variables, labels, by_name)


def _generators(sections: Sections, dimension: int) -> Generators:
    points, rays = (list(_vectors(sections.lines.get(keyword, []), dimension)) for keyword in DATA[1:])
    for *numerators, denominator in _vectors(sections.lines.get("HOMOGENEOUS", []), dimension + 1):
        if denominator:
            points.append(tuple(ratio(entry, denominator) for entry in numerators))
        else:
            rays.append(tuple(numerators))
    if rays and not points:
        points.append((0,) * dimension)
    return Generators(tuple(points), tuple(rays))


def _dimension_of_data(sections: Sections) -> int:
    """The length of the first vector, without a last entry that is a denominator or a constant."""
    for keyword, extra in ((DATA[1], 0), (DATA[2], 0), ("HOMOGENEOUS", 1), (DATA[0], 1)):
        if (section := sections.lines.get(keyword)) and (
            keyword != DATA[0] or _is_numeric(sections, section)
        ):
            return len(_entries(section[0][1])) - extra
    return 0


def read(lines: list[str], name: str) -> Polyhedron:
    sections = sections_of(lines)
    system, index, notes = sections.lines.get(DATA[0]), _index(sections), list(sections.notes)
    vectors = [line for keyword in (*DATA[1:], "HOMOGENEOUS") for line in sections.lines.get(keyword, [])[:1]]
    if system is not None and vectors:
        raise InputError(f"line {vectors[0][0]}: the file has both inequalities and points")
    if system and _is_numeric(sections, system):
        notes.append("a row of numbers `a c` means a x + c <= 0, or = 0 under Equations, as PANDA writes it")
    elif system and not (index or sections.dimension):
        index = _names_in_rows(system)
        notes.append("there is no DIM or INDEX, so the variables are those that the rows name")
    if "HOMOGENEOUS" in sections.lines:
        notes.append("the last column is a denominator, and 0 there marks a ray, as PANDA writes it")
    if (dimension := sections.dimension or len(index) or _dimension_of_data(sections)) < 1:
        raise InputError("line 1: expected `DIM = n`, or the variables' names under INDEX")
    names = index or names_or_none(lines, "variable", dimension)
    variables = names or default_names(dimension)
    bounds = _bounds(sections, variables)
    return Polyhedron(
        variables,
        [] if system is None else _system(sections, lines, variables, by_name=bool(index)),
        generators=_generators(sections, dimension) if system is None else None,
        name=name,
        positional=not names,
        notes=[BOUNDS_LEFT_OUT, *notes] if bounds else notes,
        integer=variables if bounds else (),
        integer_bounds=bounds,
    )
