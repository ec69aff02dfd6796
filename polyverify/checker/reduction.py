"""Steps that simplify a system. If the system after a step is ideal, then so is the one before it."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .linear import ONE, Fact, Form, add, combination, require_follows
from .reading import MAX_VALUES, Rejected, TooLarge, array, integer, number, quoted, require, table, text


def require_implied(row: Fact, others: Mapping[str, Fact], multipliers: Any) -> None:
    for side, item in zip(row.sides(), array(multipliers, len(row.sides()))):
        require_follows(Fact(side), combination(others, item))


def require_face(row: Fact, others: Mapping[str, Fact], evidence: Any) -> None:
    """The reverse of one side is valid, so the row cuts out a face."""
    sides = row.sides()
    side, multipliers = array(evidence, 2)
    reverse = add((-1, sides[integer(side, 0, len(sides) - 1)]))
    require_follows(Fact(reverse), combination(others, multipliers))


class Reduction:
    """The present rows, and the variables that must be shown to be integer."""

    def __init__(self, rows: Mapping[str, Fact], marked: set[str]) -> None:
        self.rows: dict[str, Fact] = {}
        self.marked = set(marked)
        self._holders: dict[str, set[str]] = defaultdict(set)
        self._written = 0
        for label, row in rows.items():
            self._put(label, row)

    def _put(self, label: str, row: Fact) -> None:
        self._written += len(row.form)
        if self._written > MAX_VALUES:
            raise TooLarge(f"the rows, and those that the steps write, are limited to {MAX_VALUES:,} terms")
        self.rows[label] = row
        for name in row.form:
            self._holders[name].add(label)

    def _take(self, label: str) -> Fact:
        if label not in self.rows:
            raise Rejected(f"there is no row {quoted(label)} here")
        for name in self.rows[label].form:
            self._holders[name].remove(label)
        return self.rows.pop(label)

    def apply(self, item: Any) -> None:
        match array(item):
            case ["implied", label, multipliers]:
                require_implied(self._take(text(label)), self.rows, multipliers)
            case ["face", label, evidence]:
                require_face(self._take(text(label)), self.rows, evidence)
            case ["restate", label, factor, multipliers]:
                self._restate(text(label), factor, multipliers)
            case ["peel", name]:
                self._peel(text(name))
            case _:
                raise Rejected("expected one of the steps implied, face, restate and peel")

    def _restate(self, label: str, factor: Any, multipliers: Any) -> None:
        """A positive multiple of a row, plus multiples of other equations, says the same."""
        row = self._take(label)
        added = combination(self.rows, table(multipliers))
        require(number(factor) > 0 and added.equation, "expected a positive factor, and equations only")
        self._put(label, Fact(add((number(factor), row.form), (1, added.form)), row.equation))

    def _peel(self, name: str) -> None:
        """A variable with at most one limit on each side goes, and leaves that its limits are in order."""
        limits: dict[bool, tuple[str, Form]] = {}
        for label in list(self._holders[name]):
            for side in self._take(label).sides():
                lower = side[name] > 0
                require(lower not in limits, f"{quoted(name)} has two limits on one side")
                limits[lower] = label, add((Fraction(1 if lower else -1, side[name]), side))
        if name in self.marked:
            for _, form in limits.values():
                require(all(value.denominator == 1 for value in form.values()), "a limit is not integer")
                self.marked |= form.keys() - {ONE}
        if len(limits) == 2:
            self._put(limits[True][0], Fact(add((1, limits[True][1]), (1, limits[False][1]))))
