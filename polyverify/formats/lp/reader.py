"""Reads the objective, rows, bounds and marks of an LP file."""

import re
from collections.abc import Callable
from math import inf

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.display.typeset import FLIPPED
from polyverify.errors import InputError
from polyverify.formats.algebra import NUMBER
from polyverify.formats.artefacts import as_modelled
from polyverify.formats.lp.sections import Line, Sections, sections_of
from polyverify.formats.lp.words import END, Token, Vocabulary
from polyverify.formats.programs import (
    SEVERAL_OBJECTIVES,
    Bound,
    Column,
    Constraint,
    Program,
    require_satisfiable,
    shifted,
)
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

_INFINITY = ("inf", "infinity")
_NUMBER_AS_NAME = "may be a constant, or a variable named by a number: move it to the right, or write MPS"


class _Parser:
    """A cursor over one section, which enters each variable into the program as it meets it."""

    def __init__(self, lines: list[Line], vocabulary: Vocabulary, program: Program) -> None:
        self.stream, self.program, self.position = vocabulary.stream(lines), program, 0
        self.tokens = self.stream.tokens
        self.keeps_names_whole = vocabulary.keeps_names_whole

    def __bool__(self) -> bool:
        return self.peek() is not END

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.position + ahead]

    def place(self, ahead: int = 0) -> str:
        return f"line {self.stream.line_of(self.position + ahead)}"

    def unexpected(self, wanted: str) -> InputError:
        text = self.peek().text
        message = f"{self.place()}: expected {wanted}, not {excerpt(text) if self else 'the end'}"
        if text in ("[", "^"):
            message += ": no polyhedron has quadratic terms"
        elif text + self.peek(1).text in ("->", "<-"):
            message += ": no polyhedron has indicator constraints"
        elif self.peek().kind == "number":
            message += "; if variables are named by numbers, write the model as MPS"
        return InputError(message)

    def take(self, kind: str, wanted: str) -> Token:
        if self.peek().kind != kind:
            raise self.unexpected(wanted)
        self.position += 1
        return self.peek(-1)

    def skip(self, text: str) -> bool:
        found = self.peek().text.lower() == text
        self.position += found
        return found

    def label(self) -> str:
        return self.take("label", "a name").value if self.peek().kind == "label" else ""

    def column(self, name: str) -> Column:
        if name not in self.program.columns:
            self.program.columns[name] = Column()
        return self.program.columns[name]

    def sign(self) -> int:
        sign = 1
        while self.peek().kind == "sign":
            sign *= self.take("sign", "a sign").value
        return sign

    def _divided(self, value: Rational) -> Rational:
        if not self.skip("/"):
            return value
        if not (divisor := self.take("number", "a number").value):
            raise InputError(f"{self.place(-1)}: division by zero")
        return ratio(value, divisor)

    def _term(self) -> tuple[Rational, str]:
        factor: Rational = self.sign()
        if self.peek().kind == "number":
            factor *= self._divided(self.take("number", "a number").value)
            if not self.skip("*") and self.peek().kind != "name":
                return factor, ONE
        name = self.take("name", "a number or a variable").text
        if self.skip("*"):
            factor *= self.take("number", "a number, as no polyhedron has quadratic terms").value
        return self._divided(factor), name

    def _single_term(self) -> Sparse:
        factor, name = self._term()
        return {name: factor}

    def sum(self) -> Sparse:
        form: Sparse = {}
        tokens, columns = self.tokens, self.program.columns
        while not form or tokens[self.position].kind == "sign":
            sign, number, last = tokens[self.position : self.position + 3]
            is_usual = sign.kind == "sign" and number.kind == "number" and last.kind == "name"
            if is_usual and tokens[self.position + 3].kind != "symbol":  # Most terms are like `- 2 x`.
                factor, name = number.value if sign.value > 0 else -number.value, last.text
                self.position += 3
            else:
                factor, name = self._term()
            if name == ONE and ONE in form:
                raise InputError(f"{self.place(-1)}: {excerpt(self.peek(-1).text)} {_NUMBER_AS_NAME}")
            if name not in columns and name != ONE:
                columns[name] = Column()
            form[name] = form[name] + factor if name in form else factor
        return form

    def _value(self) -> Bound:
        sign = self.sign()
        if any(map(self.skip, _INFINITY)):
            return sign * inf
        return self.program.limit(sign * self.take("number", "a number").value)

    def _starts_with_value(self) -> bool:
        ahead = 1 if self.peek().kind == "sign" else 0
        is_value = self.peek(ahead).kind == "number" or self.peek(ahead).text.lower() in _INFINITY
        return is_value and self.peek(ahead + 1).kind == "relation"

    def _relation(self) -> str:
        return str(self.take("relation", "<=, >= or =").value)

    def limits(self, middle: Callable[[], Sparse]) -> tuple[Sparse, Bound | None, Bound | None]:
        """`sum <= value`, `value <= sum` or `value <= sum <= value`, with any relations."""
        start, limits = self.position, []
        if self._starts_with_value():
            value = self._value()
            limits.append((FLIPPED[self._relation()], value))
        form = {} if self.peek().kind == "relation" else middle()
        if not limits or self.peek().kind == "relation":
            limits.append((self._relation(), self._value()))
        if self and self.peek().kind != "label" and self.place() == self.place(-1):
            raise self.unexpected("a new line after the right-hand side, which must be one number")
        lower = max((value for relation, value in limits if relation != "<="), default=None)
        upper = min((value for relation, value in limits if relation != ">="), default=None)
        if isinstance(lower, float) or isinstance(upper, float):
            require_satisfiable(lower, upper, self.place(start - self.position))
        return form, lower, upper

    def constraints(self) -> list[Constraint]:
        rows = []
        while self:
            check_deadline()
            label, start = self.label(), self.position
            form, lower, upper = self.limits(self.sum)
            row = Constraint(label, form, -inf if lower is None else lower, inf if upper is None else upper)
            if ONE in form:
                self._move_constant(row, self.place(start - self.position))
            rows.append(row)
        return rows

    def _move_constant(self, row: Constraint, place: str) -> None:
        if self.keeps_names_whole:  # No solver writes a constant on the left.
            raise InputError(f"{place}: a number on the left {_NUMBER_AS_NAME}")
        constant = row.form.pop(ONE)
        row.lower, row.upper = shifted(row.lower, -constant), shifted(row.upper, -constant)
        if constant and row.form:
            self.program.note("a number on the left of a row is read as a constant")

    def read_bounds(self) -> None:
        while self:
            check_deadline()
            if self.peek(1).text.lower() == "free":
                column = self.column(self.take("name", "a variable").text)
                column.lower, column.upper = -inf, inf
                self.position += 1
                continue
            # One term, since PuLP writes `0 <= x` above `-1 <= y`.
            form, lower, upper = self.limits(self._single_term)
            if list(form.values()) != [1] or ONE in form:
                raise InputError(f"{self.place(-1)}: a bound is on one variable, with no coefficient")
            column = self.column(next(iter(form)))
            column.lower = column.lower if lower is None else lower
            column.upper = column.upper if upper is None else upper

    def marked(self) -> list[Column]:
        columns = []
        while self:
            check_deadline()
            columns.append(self.column(self.take("name", "a variable").text))
        return columns


def _without_priorities(lines: list[Line]) -> list[Line]:
    """Each of several objectives has a line such as `cost: Priority=2 Weight=1`."""
    setting = re.compile(r"(?<!\S)(priority|weight|abstol|reltol)\s*=\s*\S+", re.IGNORECASE)
    return [(number, setting.sub("", line)) for number, line in lines]


def _read_objective(parser: _Parser, sections: Sections) -> None:
    program = parser.program
    forms: list[Sparse] = []
    while parser and (not forms or ("multi" in sections.sense and parser.peek().kind == "label")):
        parser.label()
        forms.append(parser.sum() if parser and parser.peek().kind != "label" else {})
    if parser:
        raise parser.unexpected("a linear objective, then Subject To")
    if forms[1:]:
        return program.note(SEVERAL_OBJECTIVES)
    program.objective, program.maximize = forms[0] if forms else {}, sections.sense.startswith("max")
    for comment in sections.comments:  # This is where GLPK puts it.
        if match := re.fullmatch(rf"\\\* constant term = (-?{NUMBER}) \*\\", comment):
            program.objective[ONE] = program.objective.get(ONE, 0) + parse_rational(match[1])
            program.note("the constant of the objective is taken from GLPK's comment")


def read(lines: list[str], name: str) -> Polyhedron:
    sections, program = sections_of(lines), Program()
    if "multi" in sections.sense:
        sections.lines["objective"] = _without_priorities(sections.lines["objective"])
    vocabulary = Vocabulary(sections)

    def parser(kind: str) -> _Parser:
        return _Parser(sections.lines[kind], vocabulary, program)

    _read_objective(parser("objective"), sections)
    program.constraints = parser("rows").constraints() + parser("lazy").constraints()
    if sections.lines["lazy"]:
        program.note("lazy constraints are read as rows")
    if parser("cuts").constraints():
        program.note("user cuts are no part of the model, and are left out")
    parser("bounds").read_bounds()
    for column in parser("binary").marked():
        column.make_binary()
    for column in parser("general").marked():
        column.integer = True
    for variable, column in program.columns.items():
        if column.lower is None and column.upper is not None and column.upper < 0:
            program.note(f"the upper bound of {excerpt(variable)} is below its default lower bound 0")
            break
    return as_modelled(program, sections.comments, name)
