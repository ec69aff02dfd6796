"""Settles each variable's bounds from all that an LP or MPS file states about it.

Solvers agree as long as each side is stated once and no integrality mark implies another value. In any
other case we follow the program that wrote the file, or give a note, or refuse. docs/formats.md has
the table, and tests/formats/test_bounds.py compares it with the solvers.
"""

from collections import defaultdict
from math import inf
from typing import Literal, NamedTuple

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.formats.programs import Bound, Column, Program
from polyverify.runtime.limits import check_deadline

# "general" is LP's Generals and MPS's LI and UI. "integers" is LP's older heading, and MPS's marker.
Kind = Literal["bound", "free", "binary", "general", "integers"]

_FREE_KEEPS_UPPER_BOUND = ("CBC", "Gurobi", "SCIP")
_FREE_DROPS_UPPER_BOUND = ("CPLEX", "GLPK", "HiGHS")
_BOUNDS_OVERRULE_BINARY = ("CPLEX", "GLPK", "HiGHS")


class Statement(NamedTuple):
    """A line of Bounds, a card of BOUNDS, or an integrality mark. A side that it leaves open is None."""

    line: int
    kind: Kind
    lower: Bound | None = None
    upper: Bound | None = None


class StatedBounds:
    """Collects the statements of one file in their order, and then settles the program's columns."""

    def __init__(self, program: Program, file_format: Literal["LP", "MPS"], writer: str) -> None:
        self.program, self.is_mps, self.writer = program, file_format == "MPS", writer
        self.statements: dict[str, list[Statement]] = defaultdict(list)
        self._noted: dict[str, list[tuple[int, str]]] = defaultdict(list)

    def add(self, variable: str, statement: Statement) -> None:
        self.statements[variable].append(statement)

    def settle(self) -> None:
        for variable, statements in self.statements.items():
            check_deadline()
            column = self.program.columns[variable]
            marks: dict[Kind, int] = {}
            for statement in statements:
                self._apply(variable, column, statement)
                if statement.kind not in ("bound", "free"):
                    marks[statement.kind] = statement.line
            column.integer = bool(marks)
            if not self.program.implied_bounds:
                continue
            if "binary" in marks:
                self._make_binary(variable, column, marks["binary"])
            elif "integers" in marks and "general" not in marks and column.upper is None:
                self._default_integer_upper_bound(variable, column, marks["integers"])
            if column.lower is None and column.upper is not None:
                self._default_lower_bound(variable, column, statements)
        for text, places in self._noted.items():
            line, variable = min(places)
            others = f" and {len(places) - 1} more" if places[1:] else ""
            self.program.note(f"{excerpt(variable)} (line {line}){others}: {text}")

    def _note(self, variable: str, line: int, text: str) -> None:
        places = self._noted[text]
        if not places or places[-1][1] != variable:
            places.append((line, variable))

    def _apply(self, variable: str, column: Column, statement: Statement) -> None:
        line, kind, lower, upper = statement
        if kind == "free" and not self.is_mps and column.upper not in (None, inf):
            if not self._free_keeps_upper_bound(variable, line):
                column.upper = inf
            upper = None
        if lower is not None:
            if column.lower is not None:
                self._stated_again(variable, line, "lower", column.lower, lower)
            elif self.is_mps and column.integer and column.upper is not None and column.upper <= 1:
                text = "the upper bound precedes the lower one; solvers differ, and SCIP drops it"
                self._note(variable, line, text)
            column.lower = lower
        if upper is not None:
            if column.upper is not None:
                self._stated_again(variable, line, "upper", column.upper, upper)
            column.upper = upper

    def _stated_again(self, variable: str, line: int, side: str, earlier: Bound, later: Bound) -> None:
        if self.is_mps and earlier != later:  # None of the writers does this, so a signature would not help.
            raise InputError(
                f"line {line}: {excerpt(variable)} has two {side} bounds, and solvers differ on which "
                "counts: keep one (FX and FR set both sides, MI the lower and PL the upper)"
            )
        if self.is_mps:
            self._note(variable, line, "a bound is stated twice; solvers differ, and some skip that card")
        elif earlier != later and (side, earlier) != ("upper", inf):  # `x free`, then `x <= 5`, is usual.
            self._note(variable, line, "a later bound replaces an earlier one; solvers may differ on that")

    def _free_keeps_upper_bound(self, variable: str, line: int) -> bool:
        if self.writer not in _FREE_KEEPS_UPPER_BOUND + _FREE_DROPS_UPPER_BOUND:
            raise InputError(
                f"line {line}: {excerpt(variable)} is free after an upper bound, and solvers differ on "
                "whether that bound stays: to keep it, write both in one line, as in `-inf <= x <= 5`"
            )
        keeps = self.writer in _FREE_KEEPS_UPPER_BOUND
        effect = "keeps" if keeps else "drops"
        self._note(variable, line, f"Free {effect} the upper bound, as for {self.writer}; solvers differ")
        return keeps

    def _make_binary(self, variable: str, column: Column, line: int) -> None:
        stated = [bound for bound in (column.lower, column.upper) if bound is not None]
        is_wider = (column.lower or 0) < 0 or (column.upper or 0) > 1
        if self.is_mps and not all(0 <= bound <= 1 for bound in stated):
            raise InputError(
                f"line {line}: {excerpt(variable)} is BV but has a bound outside 0 and 1, and solvers "
                "differ on which counts: delete that bound, or use LI and UI"
            )
        if self.is_mps and (stated or self._count(variable, "binary") > 1) and self.writer != "Gurobi":
            # Gurobi itself writes a fixed binary as FX, then BV.
            self._note(variable, line, "BV and the other bounds all hold; solvers differ, and some skip one")
        if is_wider and self.writer in _BOUNDS_OVERRULE_BINARY:
            self._note(variable, line, f"wider bounds overrule Binary, as for {self.writer}; solvers differ")
            column.lower = column.lower or 0
            if column.upper is None or (column.upper == inf and self.writer == "HiGHS"):
                column.upper = 1
            return
        if is_wider:
            text = "Binary overrules wider bounds; solvers differ, and CPLEX, GLPK and HiGHS keep the bounds"
            self._note(variable, line, text)
        column.make_binary()

    def _count(self, variable: str, kind: Kind) -> int:
        return sum(statement.kind == kind for statement in self.statements[variable])

    def _default_integer_upper_bound(self, variable: str, column: Column, line: int) -> None:
        """By an old convention, such an integer variable is binary unless its bounds say otherwise."""
        if column.lower is not None:
            if self.is_mps and self.writer in ("", "GLPK"):
                text = "an integer with only a lower bound has no upper one; solvers differ, and GLPK takes 1"
                self._note(variable, line, text)
        elif self.is_mps or self.writer == "CPLEX":
            who = "most solvers" if self.is_mps else "CPLEX; solvers differ"
            self._note(variable, line, f"an integer without bounds is binary, as for {who}")
            column.make_binary()
        elif self.writer != "CBC":  # CBC writes Integers where others write Generals.
            text = "under Integers, no bound means no upper bound; solvers differ, and CPLEX takes 1"
            self._note(variable, line, text)

    def _default_lower_bound(self, variable: str, column: Column, statements: list[Statement]) -> None:
        assert column.upper is not None
        if self.writer == "OR-Tools" and not self.is_mps:
            # It writes every finite lower bound, 0 too, and leaves out only -inf.
            column.lower = -inf
            text = "no lower bound means -inf, as OR-Tools writes it; solvers take 0"
        elif column.upper < 0:
            text = "the upper bound is below the default lower bound 0"
        else:
            return
        line = next(statement.line for statement in statements if statement.upper is not None)
        if self.is_mps:
            raise InputError(
                f"line {line}: {excerpt(variable)} has a negative upper bound and no lower one, which some "
                "solvers take for 0 and some for -inf: add MI or LO"
            )
        self._note(variable, line, text)
