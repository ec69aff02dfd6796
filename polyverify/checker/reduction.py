"""Steps that simplify a system. If the system after a step is ideal, then so is the one before it."""

from collections import defaultdict
from collections.abc import Mapping, Set
from fractions import Fraction
from typing import Any

from .linear import ONE, Fact, Form, add, combination, dot, require_follows
from .reading import MAX_VALUES, Rejected, TooLarge, array, integer, number, quoted, require, table, text

_STEPS = "implied, face, restate, peel, derive, substitute, split and cone"


def _form(value: Any) -> Form:
    return add((1, {name: number(entry) for name, entry in table(value).items()}))


def _is_integer(form: Form) -> bool:
    return all(value.denominator == 1 for value in form.values())


def _require_simplex(sides: list[Form], names: Set[str]) -> None:
    """At an integer point one side at most is 1 and the others are 0, which fixes each variable."""
    require(all(side.keys() - {ONE} <= names for side in sides), "the simplex has a variable with no copy")
    require(all(map(_is_integer, sides)), "a side of the simplex is not integer")
    total = add(*((1, side) for side in sides))
    require(total in ({}, {ONE: 1}), "the sides of the simplex do not add up to 0 or 1")
    bounded = {name for side in sides if len(side.keys() - {ONE}) == 1 for name in side}
    require(names <= bounded, "a shared variable has no side of the simplex to itself")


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
        self._count(len(row.form))
        self.rows[label] = row
        for name in row.form:
            self._holders[name].add(label)

    def _put_new(self, label: str, row: Fact) -> None:
        require(label not in self.rows, f"there is a row {quoted(label)} already")
        self._put(label, row)

    def _count(self, terms: int) -> None:
        self._written += terms
        if self._written > MAX_VALUES:
            raise TooLarge(f"the rows, and those that the steps write, are limited to {MAX_VALUES:,} terms")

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
            case ["derive", label, multipliers]:
                self._put_new(text(label), Fact(combination(self.rows, multipliers).form))
            case ["substitute", shifts]:
                self._substitute({name: _form(shift) for name, shift in table(shifts).items()})
            case ["split", labels, copies, simplex]:
                self._split(array(labels), table(copies), table(simplex))
            case ["cone", label, apex, point]:
                self._cone(text(label), _form(apex) | {ONE: 1}, _form(point) | {ONE: 1})
            case _:
                raise Rejected(f"expected one of the steps {_STEPS}")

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
                require(_is_integer(form), "a limit is not integer")
                self.marked |= form.keys() - {ONE}
        if len(limits) == 2:
            self._put(limits[True][0], Fact(add((1, limits[True][1]), (1, limits[False][1]))))

    def _substitute(self, shifts: dict[str, Form]) -> None:
        """A change of coordinates: each of these variables is replaced by itself plus its shift."""
        require(ONE not in shifts, "the constant cannot be shifted")
        for name, shift in shifts.items():
            require(shifts.keys().isdisjoint(shift), "a shift has a variable that is shifted itself")
            if name in self.marked:
                require(_is_integer(shift), "the shift of an integer variable is not integer")
                self.marked |= shift.keys() - {ONE}
        for label in sorted({label for name in shifts for label in self._holders[name]}):
            form, equation = self._take(label)
            terms = [(value, shifts[name]) for name, value in form.items() if name in shifts]
            self._count(sum(len(shift) for _, shift in terms))
            self._put(label, Fact(add((1, form), *terms), equation))

    def _split(self, labels: list[Any], copies: dict[str, Any], simplex: dict[str, Any]) -> None:
        """Gluing, read backwards. A part gets its own copies of what it shares, and of their simplex."""
        new = {text(copy) for copy in copies.values()}
        unused = ONE not in new and not any(self._holders[copy] for copy in new)
        require(unused and len(new) == len(copies), "a copy needs a name of its own")
        part = [(label, self._take(text(label))) for label in labels]
        shared = {name for _, row in part for name in row.form if name != ONE and self._holders[name]}
        require(ONE not in copies and shared <= copies.keys(), "the part shares a variable that has no copy")
        sides = {label: combination(self.rows, multipliers).form for label, multipliers in simplex.items()}
        _require_simplex(list(sides.values()), copies.keys())
        self.marked.update(copies, new)
        for label, (form, equation) in [*part, *((label, Fact(side)) for label, side in sides.items())]:
            self._put_new(label, Fact({copies.get(name, name): a for name, a in form.items()}, equation))

    def _connected(self, start: str) -> list[str]:
        """The rows that shared variables lead to from this one, which comes first."""
        labels, seen, met = [start], {start}, {ONE}
        for label in labels:
            self._count(len(self.rows[label].form))
            for name in self.rows[label].form.keys() - met:
                met.add(name)
                labels += self._holders[name] - seen
                seen |= self._holders[name]
        return labels

    def _cone(self, label: str, apex: Form, point: Form) -> None:
        """A cone that one row cuts off is the hull of its apex, its rays and the section by that row."""
        cap = self._take(label)
        require(not cap.equation and dot(cap.form, apex) > 0, "the apex must be strictly inside the cap")
        self._put(label, Fact(cap.form, equation=True))
        rows = [self.rows[other] for other in self._connected(label)]
        require(not any(dot(row.form, apex) for row in rows[1:]), "a row is not tight at the apex")
        # An empty section would make the whole system empty, and hide what the other rows are like.
        require(all(row.holds_at(point) for row in rows), "the point is not in the section")
        require(_is_integer({k: x for k, x in apex.items() if k in self.marked}), "the apex is fractional")
