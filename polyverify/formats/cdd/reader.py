"""Reads the matrix of a cddlib or lrs file as rows or as generators."""

import re
from itertools import chain

from polyverify.arithmetic.rationals import Rational, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, sparse
from polyverify.errors import InputError
from polyverify.formats.cdd.sections import (
    Line,
    count_in,
    linear_rows,
    listed_indices,
    lists_generators,
    require_totals,
    sections_of,
)
from polyverify.formats.names import names_or_none
from polyverify.formats.text import MAX_VARIABLES
from polyverify.polyhedra.expressions import Objective, Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.naming import default_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline


def _matrix(body: list[Line], last_line: int) -> tuple[int, list[tuple[int, Coordinates]]]:
    """The width, and each row with the line on which it starts."""
    words = [word for _, found in body for word in found]
    places = list(chain.from_iterable([line] * len(found) for line, found in body))
    first = places[0] if places else last_line
    if len(words) < 3 or words[2].lower() not in ("integer", "rational", "real"):
        raise InputError(
            f"line {first}: after begin, expected the rows, the columns, and integer, rational or real"
        )
    declared, width = words[0], count_in(words[1], first, "the number of columns")
    if not 1 <= width <= MAX_VARIABLES:
        raise InputError(f"line {first}: the number of columns must be from 1 to {MAX_VARIABLES:,}")
    words, places = words[3:], places[3:]
    values: dict[str, Rational] = {}
    for word in dict.fromkeys(words):
        try:
            values[word] = parse_rational(word)
        except InputError as error:
            raise InputError(f"line {places[words.index(word)]}: {error}") from None
    height = (
        count_in(declared, first, "the number of rows") if declared.strip("*") else -(-len(words) // width)
    )
    if len(words) != height * width:
        wrong = next((line for line, found in body[1:] if len(found) != width), first)
        raise InputError(
            f"line {wrong}: expected {height} rows of {width} numbers, but there are {len(words)} numbers"
        )
    entries = list(map(values.__getitem__, words))
    return width, [(places[k], tuple(entries[k : k + width])) for k in range(0, len(entries), width)]


def _generators(rows: list[tuple[int, Coordinates]], linear: set[int]) -> Generators:
    points: list[Coordinates] = []
    rays: list[Coordinates] = []
    lines: list[Coordinates] = []
    for index, (line, (lead, *rest)) in enumerate(rows):
        check_deadline()
        if lead < 0 or (lead and index in linear):
            raise InputError(f"line {line}: a point starts with 1, and a ray or a line with 0")
        if lead:
            points.append(tuple(rest if lead == 1 else (ratio(entry, lead) for entry in rest)))
        else:
            (lines if index in linear else rays).append(tuple(rest))
    if rows and not points:
        points.append((0,) * (len(rows[0][1]) - 1))  # cddlib leaves out the apex of a cone.
    return Generators(tuple(points), tuple(rays), tuple(lines))


def _objective(after: list[Line], variables: list[str]) -> tuple[Objective | None, list[str]]:
    """The option `maximize` or `minimize`. Most questions do not need it, so a bad one is only a note."""
    for k, (line, (keyword, *words)) in enumerate(after):
        if keyword.lower() in ("maximize", "minimize"):
            words += (word for _, below in after[k + 1 :] for word in below)
            try:
                form = sparse((ONE, *variables), map(parse_rational, words[: len(variables) + 1]))
            except ValueError:
                return None, [
                    f"the objective in line {line} is not {len(variables) + 1} numbers, and is left out"
                ]
            return Objective(form, keyword.lower() == "maximize"), []
    return None, []


def _commented_out(lines: list[str]) -> list[str]:
    for number, line in enumerate(lines, start=1):
        if re.match(r"\s*[*#%]+\s+(linearity|equality|partial_enum)\s+[1-9]", line):
            return [f"line {number} is a comment, as for lrs, but cddlib would take it for an option"]
    return []


def read(lines: list[str], name: str, generators_by_default: bool) -> Polyhedron:
    sections = sections_of(lines)
    width, matrix = _matrix(sections.body, len(lines))
    require_totals(lines, len(matrix))
    linear = linear_rows(sections, len(matrix))
    names = names_or_none(lines, "variable", width - 1)
    variables, rows, generators = names or default_names(width - 1), [], None
    if lists_generators(sections, generators_by_default):
        generators = _generators(matrix, linear)
    else:
        labels = names_or_none(lines, "row", len(matrix)) or [""] * len(matrix)
        forms = (sparse((ONE, *variables), vector) for _, vector in matrix)
        rows = [Row.from_form(form, k in linear, labels[k]) for k, form in enumerate(forms)]
        if sections.has_option("nonnegative", sections.before):
            rows += [Row({variable: 1}, ">=", 0) for variable in variables]
    objective, notes = _objective(sections.after, variables)
    return Polyhedron(
        variables,
        rows,
        generators=generators,
        name=name,
        positional=not names,
        notes=_commented_out(lines) + notes,
        objective=objective,
    )


def projected_positions(lines: list[str], dimension: int) -> list[int] | None:
    """The variables that the file's own `project` option keeps."""
    after = sections_of(lines).after
    starts = (k for k, (_, words) in enumerate(after) if words[0].lower() == "project")
    return next((listed_indices(after[k:], 0, dimension) for k in starts), None)
