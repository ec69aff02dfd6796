"""The `.ine` and `.ext` files of cddlib and lrs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio, rational_text
from polyverify.arithmetic.sparse import ONE, sparse
from polyverify.errors import InputError
from polyverify.formats.names import name_comments, names_or_none
from polyverify.formats.text import MAX_VARIABLES, at
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron, default_names

_LINEARITY = ("linearity", "equality", "partial_enum")
_COMMENTS = ("*", "#", "%", "v#", "f#")  # The last two start lrs's lines of incidences.
_CUT_SHORT = re.compile(r"\*(Maximum number of output lines|Tree truncated at depth)")
Words = list[tuple[int, str]]


def _sections(lines: list[str]) -> tuple[list[Words], Words, list[Words]]:
    """The lines before `begin`, the words up to `end`, and the lines after it."""
    before: list[Words] = []
    body: Words | None = None
    after: list[Words] | None = None
    for number, line in enumerate(lines, start=1):
        words = [(number, word) for word in line.lower().split()]
        if _CUT_SHORT.match(line):
            raise InputError(f"line {number}: lrs stopped early, so this list is not complete")
        # lrs writes ***** for a row count that it does not know yet.
        is_size_line = body == [] and re.fullmatch(
            r"\*+ [0-9]+ (integer|rational|real)", " ".join(w for _, w in words)
        )
        if not words or (words[0][1].startswith(_COMMENTS) and not is_size_line):
            continue
        if body is None and words[0][1] == "begin":
            body, words = [], words[1:]
        if body is None:
            before.append(words)
        elif after is not None:
            after.append(words)
        else:
            end = next((k for k, (_, word) in enumerate(words) if word == "end"), None)
            body += words[:end]
            after = None if end is None else []
    if body is None or after is None:
        raise InputError(
            f"line {len(lines)}: the file ends without the word {'begin' if body is None else 'end'}"
        )
    return before, body, after


def _count(word: tuple[int, str], what: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", word[1]):
        raise InputError(f"line {word[0]}: expected {what}, not {excerpt(word[1])}")
    return int(word[1])


def _indices(option: list[Words], limit: int) -> list[int]:
    """The 0-based indices of an option such as `linearity 2 1 3`, which may run over several lines."""
    (line, keyword), *words = option[0]
    for further in option[1:]:
        if not further[0][1].isdigit():
            break
        words += further
    count, *indices = [_count(word, "a whole number") for word in words] or [-1]
    if count != len(indices) or not all(1 <= index <= limit for index in indices):
        raise InputError(f"line {line}: {keyword} needs a count, then that many numbers from 1 to {limit}")
    return [index - 1 for index in indices]


def _matrix(body: Words, last_line: int) -> tuple[int, list[tuple[int, Coordinates]]]:
    if len(body) < 3 or body[2][1] not in ("integer", "rational", "real"):
        line = body[0][0] if body else last_line
        raise InputError(
            f"line {line}: after begin, expected the rows, the columns, and integer, rational or real"
        )
    width, words = _count(body[1], "the number of columns"), body[3:]
    if not 1 <= width <= MAX_VARIABLES:
        raise InputError(f"line {body[1][0]}: the number of columns must be from 1 to {MAX_VARIABLES:,}")
    values: dict[str, Rational] = {}
    for line, word in words:
        if word not in values:
            with at(f"line {line}"):
                values[word] = parse_rational(word)
    height = -(-len(words) // width) if set(body[0][1]) == {"*"} else _count(body[0], "the number of rows")
    if len(words) != height * width:
        per_line = Counter(line for line, _ in words)
        odd = next((line for line, count in per_line.items() if count != width), body[0][0])
        raise InputError(
            f"line {odd}: expected {height} rows of {width} numbers, but there are {len(words)} numbers"
        )
    rows = (words[start : start + width] for start in range(0, len(words), width))
    return width, [(row[0][0], tuple(values[word] for _, word in row)) for row in rows]


def _generators(rows: list[tuple[int, Coordinates]], linear: set[int]) -> Generators:
    points: list[Coordinates] = []
    rays: list[Coordinates] = []
    lines: list[Coordinates] = []
    for index, (line, (lead, *rest)) in enumerate(rows):
        if lead < 0 or (lead and index in linear):
            raise InputError(f"line {line}: a point starts with 1, and a ray or a line with 0")
        if lead:
            points.append(tuple(rest if lead == 1 else (ratio(entry, lead) for entry in rest)))
        else:
            (lines if index in linear else rays).append(tuple(rest))
    if rows and not points:
        points.append((0,) * (len(rows[0][1]) - 1))  # cddlib leaves out the apex of a cone.
    return Generators(tuple(points), tuple(rays), tuple(lines))


def read(lines: list[str], name: str, generators_by_default: bool) -> Polyhedron:
    before, body, after = _sections(lines)
    width, matrix = _matrix(body, len(lines))
    early, late = ({words[0][1] for words in part} for part in (before, after))
    options = before + after  # cddlib and lrs both honour a linearity after `end`.
    starts = (start for start, words in enumerate(options) if words[0][1] in _LINEARITY)
    linear = {k for start in starts for k in _indices(options[start:], len(matrix))}
    names = names_or_none(lines, "variable", width - 1)
    variables = names or default_names(width - 1)
    unmarked_hull = "h-representation" not in early and (generators_by_default or "hull" in early | late)
    if "v-representation" in early or unmarked_hull:
        generators = _generators(matrix, linear)
        return Polyhedron(variables, generators=generators, name=name, positional=not names)
    labels = names_or_none(lines, "row", len(matrix)) or [""] * len(matrix)
    forms = (sparse((ONE, *variables), vector) for _, vector in matrix)
    rows = [Row.from_form(form, k in linear, labels[k]) for k, form in enumerate(forms)]
    if "nonnegative" in early:  # an option of lrs
        rows += [Row({variable: 1}, ">=", 0) for variable in variables]
    return Polyhedron(variables, rows, name=name, positional=not names)


def projected_positions(lines: list[str], dimension: int) -> list[int] | None:
    """The variables that the file's own `project` option keeps."""
    after = _sections(lines)[2]
    return next(
        (_indices(after[k:], dimension) for k, words in enumerate(after) if words[0][1] == "project"), None
    )


def _block(
    kind: str, rows: Iterable[Iterable[Rational]], height: int, width: int, linear: Sequence[int]
) -> Iterator[str]:
    yield f"{kind}-representation"
    if linear:
        yield " ".join(map(str, ["linearity", len(linear), *(index + 1 for index in linear)]))
    yield from ("begin", f" {height} {width} rational")
    yield from (" " + " ".join(map(rational_text, row)) for row in rows)
    yield "end"


def system_lines(
    variables: Sequence[str], rows: Iterable[Row], count: int, equations: Sequence[int]
) -> Iterator[str]:
    """Streams `count` rows, of which those at the given indices are equations."""
    forms = (row.form() for row in rows)
    vectors = ([form.get(name, 0) for name in (ONE, *variables)] for form in forms)
    # Neither program reads a matrix without rows, so the whole space is written as 1 >= 0.
    return _block(
        "H", vectors if count else [[1] + [0] * len(variables)], count or 1, len(variables) + 1, equations
    )


def write(polyhedron: Polyhedron) -> Iterator[str]:
    variables, rows = polyhedron.variables, polyhedron.rows
    yield from name_comments("*", "variable", [] if polyhedron.positional else variables)
    if polyhedron.generators is None:
        if [row.name for row in rows] != [f"r{k}" for k in range(1, len(rows) + 1)]:
            yield from name_comments("*", "row", (row.name for row in rows))
        yield from system_lines(
            variables, rows, len(rows), [k for k, row in enumerate(rows) if row.is_equation]
        )
    else:
        points, rays, lines = polyhedron.generators
        vectors = [*((1, *point) for point in points), *((0, *direction) for direction in rays + lines)]
        yield from _block(
            "V", vectors, len(vectors), len(variables) + 1, range(len(vectors) - len(lines), len(vectors))
        )
