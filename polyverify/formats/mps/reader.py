"""Reads MPS exactly. Where solvers read a file in different ways, it is refused or gets a note."""

import re
from collections.abc import Callable, Iterator
from math import inf

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.errors import InputError
from polyverify.formats.artefacts import as_modelled
from polyverify.formats.bounds import Kind, StatedBounds, Statement
from polyverify.formats.mps.cards import Card, fixed_fields, free_fields, is_fixed_format, sections_of
from polyverify.formats.mps.sense import read_sense
from polyverify.formats.programs import (
    SEVERAL_OBJECTIVES,
    Bound,
    Column,
    Constraint,
    Program,
    require_satisfiable,
    shifted,
)
from polyverify.formats.signatures import writer_of
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

_DATA = ("ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
# Each type of bound with a number: its kind, and whether it sets the lower and the upper side.
_VALUED_BOUNDS: dict[str, tuple[Kind, bool, bool]] = {
    "LO": ("bound", True, False),
    "UP": ("bound", False, True),
    "FX": ("bound", True, True),
    "LI": ("general", True, False),
    "UI": ("general", False, True),
}
_PLAIN_BOUNDS: dict[str, tuple[Kind, Bound | None, Bound | None]] = {
    "FR": ("free", -inf, inf),
    "MI": ("bound", -inf, None),
    "PL": ("bound", None, inf),
    "BV": ("binary", None, None),
}


class _Reading:
    """One attempt at a file, with its lines split into fields in one way. `line` is how far it got."""

    def __init__(
        self, sections: dict[str, list[Card]], split: Callable[[str], list[str]], writer: str
    ) -> None:
        self.sections, self.split, self.writer = sections, split, writer
        self.program = Program()
        self.bounds = StatedBounds(self.program, "MPS", writer)
        self.types: dict[str, str] = {}
        self.forms: dict[str, Sparse] = {}
        self.numbers: dict[str, Rational] = {}
        self.set_names: dict[str, str] = {}
        self.has_priorities = False
        self.line = 0

    def cards(self, section: str) -> Iterator[list[str]]:
        for line, text in self.sections.get(section, []):
            check_deadline()
            self.line = line
            if fields := self.split(text):
                yield fields

    def number(self, text: str) -> Rational:
        if text not in self.numbers:
            self.numbers[text] = parse_rational(re.sub(r"(?<=[0-9.])[dD](?=[-+0-9])", "e", text))
        return self.numbers[text]

    def limit(self, text: str) -> Bound:
        if text.lower().lstrip("+-") in ("inf", "infinity"):
            return -inf if text[0] == "-" else inf
        return self.program.limit(self.number(text))

    def require_one_set(self, section: str, name: str) -> None:
        if name and name != (first := self.set_names.setdefault(section, name)):
            sets = f"{excerpt(first)} and {excerpt(name)}"
            raise InputError(f"{section} has the sets {sets}; some solvers read one, and some both")

    def read_rows(self) -> None:
        for section in _DATA[:3]:
            for kind, *rest in self.cards(section):
                if kind.upper() == "N" and len(rest) == 5:  # Gurobi's priority, weight and tolerances
                    self.has_priorities = True
                elif kind.upper() not in ("N", "L", "G", "E") or len(rest) != 1:
                    raise InputError("expected N, L, G or E, and the name of a row")
                if rest[0] in self.types:
                    raise InputError(f"the row name {excerpt(rest[0])} is used twice")
                self.types[rest[0]] = "cut" if section == "USERCUTS" else kind.upper()
                self.forms[rest[0]] = {}
        if self.sections.get("LAZYCONS"):
            self.program.note("lazy constraints are read as rows")
        if self.sections.get("USERCUTS"):
            self.program.note("user cuts are no part of the model, and are left out")

    def entries(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        if len(fields) not in (2, 4):
            raise InputError("expected a name, and then one or two rows, each with a number")
        for row in fields[::2]:
            if row not in self.forms:
                raise InputError(f"{excerpt(row)} is not among the ROWS")
        return zip(fields[::2], fields[1::2])

    def read_columns(self) -> None:
        columns, integer, name = self.program.columns, False, ""
        for first, *fields in self.cards("COLUMNS"):
            if fields and fields[0].upper() == "'MARKER'":
                if fields[-1].upper() not in ("'INTORG'", "'INTEND'"):
                    raise InputError("only 'INTORG' and 'INTEND' markers are read: no polyhedron has an SOS")
                integer = fields[-1].upper() == "'INTORG'"
                continue
            if (name := first or name) not in columns:
                columns[name] = Column(integer=integer)
                if integer:
                    self.bounds.add(name, Statement(self.line, "integers"))
            elif columns[name].integer != integer:
                raise InputError(f"{excerpt(name)} stands both inside and outside the integer markers")
            for row, text in self.entries(fields):
                if name in self.forms[row]:
                    raise InputError(f"{excerpt(name)} has a second entry in the row {excerpt(row)}")
                self.forms[row][name] = self.number(text)

    def vector(self, section: str) -> dict[str, Bound]:
        values: dict[str, Bound] = {}
        for fields in self.cards(section):
            if len(fields) % 2:
                self.require_one_set(section, fields.pop(0))
            for row, text in self.entries(fields):
                if row in values:
                    raise InputError(f"the row {excerpt(row)} has a second entry in {section}")
                is_free = self.types[row] == "N" and "inf" not in text.lower()
                values[row] = self.number(text) if is_free else self.limit(text)
        return values

    def bounded_column(self, kind: str, fields: list[str]) -> str:
        """The set's name may be missing, and a value may follow where none is needed."""
        columns = self.program.columns
        if not (2 if kind in _VALUED_BOUNDS else 1) <= len(fields) <= 3:
            raise InputError("expected a type of bound, the name of a set, a column and a number")
        has_set = len(fields) == 3
        if kind in _PLAIN_BOUNDS and len(fields) == 2:
            has_set = fields[1] in columns or fields[0] not in columns
            if has_set and fields[0] in columns and re.fullmatch("[0-9.]+", fields[1]):
                raise InputError(f"this may bound {excerpt(fields[0])} or {excerpt(fields[1])}")
        if has_set:
            self.require_one_set("BOUNDS", fields[0])
        if (name := fields[1 if has_set else 0]) not in columns:
            raise InputError(f"{excerpt(name)} is not among the COLUMNS")
        return name

    def read_bounds(self) -> None:
        for word, *fields in self.cards("BOUNDS"):
            if (kind := word.upper()) in ("SC", "SI"):
                raise InputError("a semi-continuous variable does not make a polyhedron")
            if kind not in _VALUED_BOUNDS and kind not in _PLAIN_BOUNDS:
                raise InputError(f"{excerpt(word)} is not a type of bound")
            name = self.bounded_column(kind, fields)
            if kind in _PLAIN_BOUNDS:
                statement = Statement(self.line, *_PLAIN_BOUNDS[kind])
            else:
                meaning, is_lower, is_upper = _VALUED_BOUNDS[kind]
                value = self.limit(fields[-1])
                lower, upper = value if is_lower else None, value if is_upper else None
                if isinstance(value, float):
                    require_satisfiable(lower, upper, excerpt(name))
                statement = Statement(self.line, meaning, lower, upper)
            self.bounds.add(name, statement)

    def read_objective(self, sides: dict[str, Bound]) -> None:
        program, free = self.program, [row for row, kind in self.types.items() if kind == "N"]
        chosen = free[0] if free else None
        for position, (line, text) in enumerate(self.sections.get("OBJNAME", [])):
            self.line = line
            if position:
                raise InputError(f"OBJNAME names one row, and {excerpt(text.strip())} follows it")
            if (chosen := text.strip()) not in free:
                raise InputError(f"the objective {excerpt(chosen)} is not among the N rows")
        if chosen is None:
            return
        if self.has_priorities and free[1:]:
            return program.note(SEVERAL_OBJECTIVES)
        if free[1:]:
            program.note(f"the objective is {excerpt(chosen)}; {len(free) - 1} other N row(s) are left out")
        program.objective = self.forms[chosen]
        if isinstance(constant := sides.get(chosen, 0), float):
            raise InputError("the constant of the objective is infinite")
        program.objective[ONE] = constant if self.writer == "GLPK" else -constant

    def read(self) -> None:
        self.read_rows()
        self.read_columns()
        sides, ranges = self.vector("RHS"), self.vector("RANGES")
        self.read_bounds()
        self.read_objective(sides)
        for row, kind in self.types.items():
            if kind in ("L", "G", "E"):
                lower, upper = _interval(kind, sides.get(row, 0), ranges.get(row))
                self.program.constraints.append(Constraint(row, self.forms[row], lower, upper))


def _interval(kind: str, rhs: Bound, width: Bound | None) -> tuple[Bound, Bound]:
    """The two sides of a row, given its entry in RANGES. Only for an equation does the sign matter."""
    if width is None:
        width = 0 if kind == "E" else inf
    length = max(width, -width)
    if kind == "L" or (kind == "E" and width < 0):
        return -inf if length == inf else shifted(rhs, -length), rhs
    return rhs, inf if length == inf else shifted(rhs, length)


def _splitters(sections: dict[str, list[Card]]) -> Iterator[Callable[[str], list[str]]]:
    """Most fixed files are free ones too. Only spaces in names and blank fields need fixed columns."""
    yield free_fields
    if all(is_fixed_format(text) for section in _DATA for _, text in sections.get(section, [])):
        yield fixed_fields


def _parsed(sections: dict[str, list[Card]], writer: str) -> _Reading:
    """The file as free MPS, or else as fixed MPS. If both fail, the one that got further says why."""
    failures = []
    for split in _splitters(sections):
        reading = _Reading(sections, split, writer)
        try:
            reading.read()
        except InputError as error:
            failures.append((reading.line, str(error)))
        else:
            return reading
    line, cause = max(failures, key=lambda failure: failure[0])
    raise InputError(f"line {line}: {cause}")


def read(lines: list[str], name: str, implied_bounds: bool = True) -> Polyhedron:
    sections, comments = sections_of(lines)
    # CBC leaves no comment, but has its own name for the objective.
    by_cbc = any(text.split() == ["N", "OBJROW"] for _, text in sections["ROWS"][:1])
    reading = _parsed(sections, writer_of(comments) or ("CBC" if by_cbc else ""))
    program = reading.program
    program.implied_bounds = implied_bounds
    reading.bounds.settle()
    read_sense(program, sections, comments, reading.writer)
    if SEVERAL_OBJECTIVES in program.notes:
        program.maximize = False
    for line, text in sections["ENDATA"][:1]:
        program.note(f"line {line}, {excerpt(text.strip())}, follows ENDATA, and is not read")
    return as_modelled(program, comments, name)
