"""A point over a model's variables: from Python, or from a file as solvers write their solutions."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from polyverify.arithmetic.rationals import Rational, exact, excerpt, parse_rational
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.typeset import counted, first_few
from polyverify.errors import InputError
from polyverify.formats.text import at, read_lines
from polyverify.polyhedra.naming import variable_names
from polyverify.runtime.files import PathLike

PointLike = Mapping[Any, Any] | Iterable[Any] | PathLike
Lines = list[tuple[int, str]]
_MAX_LINE = 200_000
_NO_SOLUTION = re.compile(r"no solution available|solution status: *infeasible", re.I)
# SCIP, MIPLIB, CBC and people. A line that gives a variable its value is never taken for one.
_HEADER = re.compile(
    r"(solution status|objective( value)?|status)\b.*|=obj=.*|sep=.|.* - objective value .*"
    r"|\W*(name|variable|var|column)\W+(value|val|solution)\W*",
    re.I,
)
_CBC_TITLE = re.compile(r"(.*) - objective value .*", re.I)
_CBC_LINE = re.compile(r"(?:\*\* *)?(\d+) +(\S+) +(\S+) +\S+")
_REMARK = re.compile(r"\(obj:[^()]*\)$|\s(#|//).*")
_COMMENT_MARKS = ("#", "\\", "//", "%", "*")
_SEPARATORS = " \t=:,;"


def as_point(point: PointLike, variables: Sequence[str]) -> Sparse:
    """The nonzero coordinates: from a file, a mapping by name, or numbers in the variables' order."""
    if isinstance(point, str | os.PathLike):
        return read_point(point, variables)
    with at("the point"):
        if hasattr(point, "items"):
            pairs = [(variable_names([getattr(key, "name", key)])[0], value) for key, value in point.items()]
        elif isinstance(point, Iterable):
            if len(values := list(point)) != len(variables):
                sizes = counted(len(values), "number"), counted(len(variables), "variable")
                raise InputError("it has {}, and the model has {}".format(*sizes))
            pairs = list(zip(variables, values))
        else:
            raise InputError(f"expected a dict, a list of numbers or a file, not {excerpt(repr(point))}")
        coordinates, known = {}, set(variables)
        for name, value in pairs:
            if name not in known:
                raise _unknown(name, variables)
            with at(name):
                coordinates[name] = exact(value)
    return {name: value for name, value in coordinates.items() if value}


def read_point(path: PathLike, variables: Sequence[str]) -> Sparse:
    """Lines `name = value` or `name value`. What the file leaves out is 0."""
    coordinates: Sparse = {}
    places: dict[str, int] = {}
    known = set(variables)
    with at(os.fspath(path)):
        lines = [(number, line.strip()) for number, line in enumerate(read_lines(path), 1) if line.strip()]
        for number, line in lines:
            if len(line) > _MAX_LINE:
                raise InputError(f"line {number}: a line is limited to {_MAX_LINE:,} characters")
        for number, line in _value_lines(lines):
            with at(f"line {number}"):
                if (entry := _entry(line, known, variables)) is None:
                    continue
                name, value = entry
                if name in places:
                    raise InputError(f"{excerpt(name)} has its value on line {places[name]} already")
                coordinates[name], places[name] = value, number
    return {name: value for name, value in coordinates.items() if value}


def _unknown(name: str, variables: Sequence[str]) -> InputError:
    alike = [other for other in variables if other.casefold() == name.casefold()]
    hint = excerpt(alike[0]) if alike else first_few(variables)
    return InputError(f"{excerpt(name)} is no variable of the model, which has {hint}")


def _entry(line: str, known: set[str], variables: Sequence[str]) -> tuple[str, Rational] | None:
    if not (bare := _REMARK.sub("", line).rstrip(_SEPARATORS)):
        return None
    # A name may itself hold separators, as x[1,2] does, so the longest one that the model has is taken.
    gaps = list(re.finditer(f"[{_SEPARATORS}]+", bare))
    for gap in reversed(gaps[:100]):
        word = bare[: gap.start()]
        for name in (word, word[1:-1]) if word[:1] in "'\"" else (word,):
            if name in known:
                with at(name):
                    return name, _value(bare[gap.end() :].strip("\"'"), decimal_comma="," not in gap[0])
    if _NO_SOLUTION.match(line):
        raise InputError("the solver wrote that it has no solution")
    if bare not in known and (line.startswith(_COMMENT_MARKS) or _HEADER.fullmatch(line)):
        return None
    if bare in known:
        raise InputError(f"{excerpt(bare)} has no value")
    if not gaps or not re.search(r"\d", bare[gaps[-1].end() :]):
        raise InputError(f"expected `name = value` or `name value`, not {excerpt(line)}")
    spaced = re.match(r"(.+?)[ \t=:;]", bare)
    raise _unknown(spaced[1] if spaced else bare[: gaps[-1].start()], variables)


def _value(text: str, decimal_comma: bool) -> Rational:
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{excerpt(text)} may be a decimal or thousands: write a point, or no comma")
    if decimal_comma and re.fullmatch(r"[+-]?\d+,\d+([eE][+-]?\d+)?", text):
        text = text.replace(",", ".")
    return parse_rational(text)


def _value_lines(lines: Lines) -> Iterable[tuple[int, str]]:
    """HiGHS and CBC also write the values of rows, and dual values, which are no part of the point."""
    texts = [line.casefold() for _, line in lines]
    if "# primal solution values" in texts:
        return _highs_columns(lines[texts.index("# primal solution values") + 1 :])
    if texts[0] == "columns" and texts[1:] and texts[1].startswith("index"):
        return _highs_table(lines[2 : texts.index("rows") if "rows" in texts else None])
    if title := _CBC_TITLE.fullmatch(texts[0]):
        if title[1] in ("infeasible", "integer infeasible", "unbounded"):
            raise InputError(f"line {lines[0][0]}: the solver wrote that it has no solution")
        return _cbc_columns(lines[1:])
    return lines


def _highs_columns(lines: Lines) -> Iterator[tuple[int, str]]:
    for position, (number, line) in enumerate(lines):
        if line.casefold().startswith("# dual"):
            break
        if match := re.fullmatch(r"# columns (-?)(\d{1,9})( sparse)?", line, re.I):
            columns = lines[position + 1 :][: int(match[2])]
            if len(columns) < int(match[2]):
                raise InputError(f"line {number}: the file ends before its {match[2]} columns do")
            # With a negative count, the zeros are left out and each line ends with the column's number.
            return ((k, text.rsplit(None, 1)[0] if match[1] else text) for k, text in columns)
    raise InputError("the solver wrote that it has no solution")


def _highs_table(lines: Lines) -> Iterator[tuple[int, str]]:
    """Index, perhaps a status, lower, upper, primal, perhaps dual and type, and name."""
    for number, line in lines:
        *words, name = line.split()
        numbers = [word for word in words if re.match(r"[+-]?(\d|inf)", word)]
        if len(numbers) < 4:
            raise InputError(f"line {number}: the solver wrote no value for {excerpt(name)}")
        yield number, f"{name} {numbers[3]}"


def _cbc_columns(lines: Lines) -> Lines:
    """Index, name, value and price. If the rows are listed, they come first, and the index starts again."""
    columns: Lines = []
    before, blocks = -1, 1
    for number, line in lines:
        if match := _CBC_LINE.fullmatch(line):
            if int(match[1][:18]) <= before:
                columns, blocks = [], blocks + 1
            if blocks > 2:
                raise InputError(f"line {number}: the numbers of the columns are out of order")
            before, line = int(match[1][:18]), f"{match[2]} {match[3]}"
        columns.append((number, line))
    return columns
