"""What the sorting rule asks of a model: that a swap is a symmetry, and that a row holds one 1 at most."""

from fractions import Fraction
from math import ceil, floor, gcd, lcm
from typing import Any

from .linear import ONE, Fact, Form
from .polyhedra import Polyhedron
from .reading import Number, Rejected, TooLarge, bounded, quoted, require, text

MAX_STEPS = 100_000_000


def _coprime(form: Form) -> Form:
    """The positive multiple whose entries are coprime integers."""
    if (1 in form.values() or -1 in form.values()) and set(map(type, form.values())) == {int}:
        return form
    scale = 1
    for denominator in {value.denominator for value in form.values()} - {1}:
        scale = bounded(Fraction(1, lcm(scale, denominator))).denominator
    integers = [int(value * scale) for value in form.values()]
    divisor = gcd(*integers)
    return form if scale == divisor == 1 else {name: value // divisor for name, value in zip(form, integers)}


class Model:
    """Bounds, from the rows with one variable; and the set of the other rows' sides, up to scale."""

    def __init__(self, polyhedron: Polyhedron, marked: set[str], cost: Form) -> None:
        self.polyhedron, self.marked, self.cost = polyhedron, marked, cost
        self.lower: Form = {}
        self.upper: Form = {}
        self.sides: set[frozenset[tuple[str, Number]]] = set()
        self.occurrences: dict[str, list[tuple[str, Form]]] = {name: [] for name in polyhedron.variables}
        self._room: dict[tuple[str, int], Number | None] = {}
        self._steps = 0
        for label, fact in polyhedron.rows.items():
            names = [name for name in fact.form if name != ONE]
            for side in fact.sides():
                if len(names) == 1:
                    self._add_bound(names[0], side)
                else:
                    entry = label, _coprime(side)
                    self.sides.add(frozenset(entry[1].items()))
                    for name in names:
                        self.occurrences[name].append(entry)

    def _add_bound(self, name: str, side: Form) -> None:
        constant, value = side.get(ONE, 0), side[name]
        bound = -constant * value if abs(value) == 1 else Fraction(-constant, value)
        if value > 0:
            bound = ceil(bound) if name in self.marked else bound
            self.lower[name] = max(bound, self.lower.get(name, bound))
        else:
            bound = floor(bound) if name in self.marked else bound
            self.upper[name] = min(bound, self.upper.get(name, bound))

    def _kind(self, name: str) -> tuple[object, ...]:
        return name in self.marked, self.cost.get(name, 0), self.lower.get(name), self.upper.get(name)

    def require_symmetry(self, swap: dict[str, str]) -> None:
        changed: dict[int, tuple[str, Form]] = {}
        for name, image in swap.items():
            if self._kind(name) != self._kind(image):
                raise Rejected(f"{quoted(name)} and {quoted(image)} differ in mark, cost or bounds")
            self._spend(len(self.occurrences[name]))
            changed |= {id(s): (label, s) for label, s in self.occurrences[name] if s[name] != s.get(image)}
        for label, side in changed.values():
            self._spend(len(side))
            if frozenset([(swap.get(name, name), value) for name, value in side.items()]) not in self.sides:
                raise Rejected(f"it maps row {quoted(label)} to no row of the model")

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MAX_STEPS:
            raise TooLarge(f"the swaps are limited to {MAX_STEPS:,} visits of a coefficient")

    def _fact(self, label: Any) -> Fact:
        require(text(label) in self.polyhedron.rows, f"there is no row {quoted(label)}")
        return self.polyhedron.rows[label]

    def require_at_most_one(self, cells: list[str], label: Any) -> None:
        """Within the bounds, a side of the row is at most `room`, and any two units use up more."""
        for cell in cells:
            if cell not in self.marked or self.lower.get(cell) != 0:
                raise Rejected(f"{quoted(cell)} is not an integer variable with the lower bound 0")
        fact = self._fact(label)
        sign = -1 if fact.equation and fact.form.get(cells[0], 0) > 0 else 1
        if (label, sign) not in self._room:
            self._room[label, sign] = self._largest({name: sign * value for name, value in fact.form.items()})
        room, values = self._room[label, sign], [sign * fact.form.get(cell, 0) for cell in cells]
        holds = room is not None and max(values) < 0 and room + 2 * max(values) < 0
        require(holds, f"row {quoted(label)} does not keep the sum of its entries at 1 or below")

    def _largest(self, side: Form) -> Number | None:
        total: Number = 0
        for name, value in side.items():
            bound = 1 if name == ONE else (self.upper if value > 0 else self.lower).get(name)
            if bound is None:
                return None
            total = bounded(total + value * bound)
        return total

    def require_at_least_one(self, cells: list[str], label: Any) -> None:
        wanted: Form = {**dict.fromkeys(cells, 1), ONE: -1}
        holds = wanted in map(_coprime, self._fact(label).sides())
        require(holds, f"row {quoted(label)} does not say that its entries add up to 1 or more")
