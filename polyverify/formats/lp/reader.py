"""Reads the objective, rows, bounds and marks of an LP file."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from math import inf

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.display.typeset import FLIPPED
from polyverify.errors import InputError
from polyverify.formats.algebra import NUMBER
from polyverify.formats.artefacts import as_modelled
from polyverify.formats.bounds import Kind, StatedBounds, Statement
from polyverify.formats.lp.sections import MARKS, Line, Sections, sections_of
from polyverify.formats.lp.strays import check_lone_words, check_unused, note_likely_slips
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

    def __init__(self, lines: list[Line], vocabulary: Vocabulary, program: Program, writer: str) -> None:
        self.stream, self.program, self.position = vocabulary.stream(lines), program, 0
        self.tokens = self.stream.tokens
        self.vocabulary = vocabulary
        # No program writes a number on the left of a row, or two in the objective, unless they are names.
        self.by_program = vocabulary.keeps_names_whole or writer == "PuLP"
        self.lone_words: list[tuple[int, str]] = []

    def __bool__(self) -> bool:
        return self.peek() is not END

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.position + ahead]

    def line(self, ahead: int = 0) -> int:
        return self.stream.line_of(self.position + ahead)

    def place(self, ahead: int = 0) -> str:
        return f"line {self.line(ahead)}"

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
        """The name of the row that starts here, if it has one."""
        if self.peek().kind == "label":
            return str(self.take("label", "a name").value)
        if self.peek().kind == "name" and self.peek(1).kind == "sign" and self.line(1) > self.line():
            self.lone_words.append((self.line(), self.peek().text))
        return ""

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

    def sum(self, is_objective: bool = False) -> Sparse:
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
                if name == ONE:
                    self._check_constant(is_second=ONE in form, is_objective=is_objective)
            if name not in columns and name != ONE:
                columns[name] = Column()
            form[name] = form[name] + factor if name in form else factor
        return form

    def _check_constant(self, is_second: bool, is_objective: bool) -> None:
        text = self.peek(-1).text
        if (exponent := text.lstrip("0123456789.")) and exponent in self.vocabulary.standalone_names:
            raise InputError(
                f"{self.place(-1)}: {excerpt(text)} may be a number, or a multiple of the variable "
                f"{excerpt(exponent)}: put a space between them, or write the number out"
            )
        if is_second and (self.by_program or not is_objective or exponent[:1] in ("e", "E")):
            raise InputError(f"{self.place(-1)}: {excerpt(text)} {_NUMBER_AS_NAME}")
        if is_second:
            self.program.note("the objective has several constants, which are added up; solvers differ")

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
        if self and self.peek().kind != "label" and self.line() == self.line(-1):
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
        if self.by_program:
            raise InputError(f"{place}: a number on the left {_NUMBER_AS_NAME}")
        constant = row.form.pop(ONE)
        row.lower, row.upper = shifted(row.lower, -constant), shifted(row.upper, -constant)
        if constant and row.form:
            self.program.note("a number on the left of a row is read as a constant")

    def bounds(self) -> Iterator[tuple[str, Statement]]:
        while self:
            check_deadline()
            line = self.line()
            if self.peek(1).text.lower() == "free":
                yield self.take("name", "a variable").text, Statement(line, "free", -inf, inf)
                self.position += 1
                continue
            # A single term: as a sum, `0 <= x` would run on into a next line `-1 <= y`.
            form, lower, upper = self.limits(self._single_term)
            if list(form.values()) != [1] or ONE in form:
                raise InputError(f"{self.place(-1)}: a bound is on one variable, with no coefficient")
            yield next(iter(form)), Statement(line, "bound", lower, upper)

    def marks(self, kind: Kind) -> Iterator[tuple[str, Statement]]:
        while self:
            check_deadline()
            yield self.take("name", "a variable").text, Statement(self.line(-1), kind)


def _without_priorities(lines: list[Line]) -> list[Line]:
    """Each of several objectives has a line such as `cost: Priority=2 Weight=1`."""
    setting = re.compile(r"(?<!\S)(priority|weight|abstol|reltol)\s*=\s*\S+", re.IGNORECASE)
    return [(number, setting.sub("", line)) for number, line in lines]


def _read_objective(parser: _Parser, sections: Sections) -> None:
    program = parser.program
    forms: list[Sparse] = []
    while parser and (not forms or ("multi" in sections.sense and parser.peek().kind == "label")):
        parser.label()
        forms.append(parser.sum(is_objective=True) if parser and parser.peek().kind != "label" else {})
    if parser:
        raise parser.unexpected("a linear objective, then Subject To")
    if forms[1:]:
        return program.note(SEVERAL_OBJECTIVES)
    program.objective, program.maximize = forms[0] if forms else {}, sections.sense.startswith("max")
    for comment in sections.comments:  # GLPK writes the objective's constant in a comment.
        if match := re.fullmatch(rf"\\\* constant term = (-?{NUMBER}) \*\\", comment):
            program.objective[ONE] = program.objective.get(ONE, 0) + parse_rational(match[1])
            program.note("the constant of the objective is taken from GLPK's comment")


def _with_spaced_slacks(lines: list[Line]) -> list[Line]:
    """docplex ends a range with `y- Rgrow = 4`, and may break the line there. `y-` is not a name."""
    spaced = []
    for (number, line), (_, below) in pairwise([*lines, (0, "")]):
        if line.rstrip().endswith("-") and below.lstrip().startswith("Rg"):
            line = line.rstrip()[:-1] + " -"
        spaced.append((number, line.replace("- Rg", " - Rg")))
    return spaced


def _read_bounds_and_marks(parsers: dict[str, _Parser], sections: Sections, program: Program) -> None:
    bounds, unused = StatedBounds(program, "LP", sections.writer), {}
    marks = (parsers[kind].marks(kind) for kind in MARKS)
    for variable, statement in chain(parsers["bounds"].bounds(), *marks):
        if variable not in program.columns:
            program.columns[variable], unused[variable] = Column(), statement.line
        bounds.add(variable, statement)
    check_unused(program, unused, sections)
    bounds.settle()
    first_marks = [sections.lines[kind][0] for kind in MARKS if sections.lines[kind]]
    if first_marks and sections.lines["bounds"] and sections.lines["bounds"][-1] > min(first_marks):
        program.note("bounds that follow Generals or Binaries count too; solvers differ on that")


def read(lines: list[str], name: str, implied_bounds: bool = True) -> Polyhedron:
    sections = sections_of(lines)
    program = Program(notes=sections.notes, implied_bounds=implied_bounds)
    if "multi" in sections.sense:
        sections.lines["objective"] = _without_priorities(sections.lines["objective"])
    if sections.writer == "CPLEX":
        for kind in ("rows", "lazy", "cuts"):
            sections.lines[kind] = _with_spaced_slacks(sections.lines[kind])
    vocabulary = Vocabulary(sections)
    parsers = {
        kind: _Parser(content, vocabulary, program, sections.writer)
        for kind, content in sections.lines.items()
    }
    _read_objective(parsers["objective"], sections)
    program.constraints = parsers["rows"].constraints() + parsers["lazy"].constraints()
    if sections.lines["lazy"]:
        program.note("lazy constraints are read as rows")
    if parsers["cuts"].constraints():
        program.note("user cuts are no part of the model, and are left out")
    check_lone_words(program, [word for parser in parsers.values() for word in parser.lone_words])
    _read_bounds_and_marks(parsers, sections, program)
    if not sections.writer:
        note_likely_slips(program)
    return as_modelled(program, sections.comments, name)
