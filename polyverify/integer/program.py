"""Exact integer programming: optima, points and proofs of validity for one mixed-integer system."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot, scaled
from polyverify.arithmetic.systems import System
from polyverify.integer import lattices
from polyverify.integer.cuts import deepest_cut
from polyverify.integer.search import Search
from polyverify.integer.trees import Side, Terms, Tree, rounded
from polyverify.lp.program import Bound, LinearProgram, Optimal, Unbounded
from polyverify.runtime.limits import check_deadline

_CUT_ROUNDS = 15
_TILT = Fraction(1, 2**20)


class Best(NamedTuple):
    value: Rational
    point: Sparse  # homogeneous, with 1 under ONE
    tree: Tree  # proves that objective - value >= 0


class Empty(NamedTuple):
    tree: Tree  # proves that -1 >= 0


class IntegerProgram:
    """The points of a system at which the marked variables are integers.

    Every answer is exact. A search that is too long raises LimitReached; `search` then has its bounds.
    Leaves may leave the variables' bounds uncited, as the checker allows, unless `uses_bounds` is false.

    >>> forms = {"cap": {"x": -2, "y": -2, ONE: 5}, "x": {"x": 1}, "y": {"y": 1}}
    >>> program = IntegerProgram(System("xy", forms, integer="xy"))
    >>> program.minimize({"x": -3, "y": -2}).value
    -6
    >>> program.violation({"x": -1, ONE: 1})
    {'': 1, 'x': 2}
    """

    def __init__(self, system: System[Any], *, uses_bounds: bool = True) -> None:
        self.relaxation: LinearProgram[Any] = LinearProgram.of(system)
        self.integer, self.uses_bounds = system.integer, uses_bounds
        self.system = replace(system, forms={label: scaled(1, form) for label, form in system.forms.items()})
        self._equations = list(self.system.equation_forms().values())
        self._inequalities = list(self.system.inequality_forms().values())
        self.cuts: dict[Side, Bound] = {}  # valid sides, each with the contradiction opposite it
        self.search: Search | None = None
        self._round_rows()

    def _round_rows(self) -> None:
        """2x + 2y <= 5 becomes x + y <= 2."""
        known = {ONE, *self.integer}
        for label, form in self.system.forms.items():
            check_deadline()
            if form.keys() <= known and form.keys() - {ONE}:
                for sign in (1, -1) if label in self.system.equations else (1,):
                    side, step = rounded(scaled(sign, form))
                    if side.constant * step != sign * form.get(ONE, 0):
                        self._add_cut(side, {label: sign, side.opposite(): step})

    def strengthen(self, objective: Form) -> None:
        """Adds rounds of cuts at the relaxation's optimum, while they raise its value."""
        rows = self.system.inequality_forms()
        bounds, value = Bounds(rows, self.integer), -math.inf
        integer = {ONE, *self.integer}
        for _ in range(_CUT_ROUNDS if self.uses_bounds else 0):
            guess = self.relaxation.propose(objective)
            if guess.status != "optimal" or guess.value <= value + 1e-6 * abs(guess.value):
                return
            value = guess.value
            for label, form in (rows | {side: side.form() for side in self.cuts}).items():
                if form.keys() <= integer and (cut := deepest_cut(form, bounds, guess.point)):
                    self._add_cut(cut.side, {label: 1, cut.side.opposite(): cut.divisor})

    def _add_cut(self, side: Side, contradiction: dict[Any, Rational]) -> None:
        self.cuts.setdefault(side, Bound(math.inf, 0, contradiction))
        if side not in self.relaxation:
            self.relaxation.add(side, side.form())
        self.relaxation.switch(side, on=True)

    def minimize(self, objective: Form) -> Best | Empty | Unbounded:
        """The optimum; or that there is no point; or an integer point and an integer ray."""
        self.search = None
        relaxed, start = self.relaxation.minimize(objective), None
        # Without a first point to bound it, a search along a ray might never end.
        if isinstance(relaxed, Unbounded) or (isinstance(relaxed, Optimal) and self._recession):
            if isinstance(found := self.find_point(), Empty):
                return found
            if isinstance(relaxed, Unbounded):
                return Unbounded(found, lattices.whole(relaxed.ray))
            start = found
        self.search = search = Search(self, objective, relaxed)
        search.offer(start)
        search.run()
        if search.best is None or isinstance(search.cutoff, float):
            return Empty(search.tree())
        return Best(search.cutoff, search.best, search.tree())

    def find_point(self) -> Sparse | Empty:
        return Empty(found) if isinstance(found := self.violation({ONE: -1}), list) else found

    def violation(self, form: Form) -> Sparse | Tree:
        """A point at which the form is negative, or the proof that there is none."""
        relaxed = self.relaxation.minimize(form)
        if isinstance(relaxed, Unbounded):
            if isinstance(start := self.find_point(), Empty):
                return start.tree
            ray = lattices.whole(relaxed.ray)
            steps = math.floor(ratio(dot(form, start), -dot(form, ray))) + 1
            return combine([(1, start), (max(steps, 0), ray)])
        search = Search(self, form, relaxed)
        search.lower_cutoff(0)
        search.run(stop_at_first=True)
        return search.best or search.tree()

    def propose(self, objective: Form, nodes: int = 1000) -> Sparse | None:
        """An exact point that HiGHS takes to be good. It may not be the best, and None proves nothing."""
        if (guess := self.relaxation.propose_integer(objective, self.integer, nodes)) is None:
            return None
        fixed: Sparse = {ONE: 1, **{name: round(guess[name]) for name in self.integer}}

        def rest(form: Form) -> Sparse:
            return {name: entry for name, entry in form.items() if name not in fixed} | {
                ONE: dot(form, fixed)
            }

        continuous = [name for name in self.relaxation.variables if name not in fixed]
        forms = {label: rest(form) for label, form in self.system.forms.items()}
        answer = LinearProgram(continuous, forms, self.system.equations).minimize(rest(objective))
        return scaled(1, fixed | answer.point) if isinstance(answer, Optimal | Unbounded) else None

    def is_integer(self, point: Sparse) -> bool:
        return all(point.get(name, 0).denominator == 1 for name in self.integer)

    @cached_property
    def fixed_forms(self) -> list[Terms]:
        return lattices.level_set(self._equations, set(self.integer)).constant_forms

    def forms_across(self, point: Sparse) -> Iterator[Terms]:
        """Integer forms that take few values near the point, the most promising first."""
        tight = [form for form in self.system.forms.values() if not dot(form, point)]
        face = lattices.level_set(tight, set(self.integer))
        yield from face.constant_forms
        yield from reversed(face.coordinate_forms())

    @cached_property
    def _recession(self) -> lattices.Recession | None:
        return lattices.recession(
            self.relaxation.variables, self._inequalities, self._equations, self.integer
        )

    def recession(self, objective: Form) -> lattices.Recession | None:
        """The cone along which the objective stays the same, if integer variables move along it."""
        if not self._recession or objective.keys() <= {ONE}:
            return self._recession
        level = [*self._equations, objective]
        return lattices.recession(self.relaxation.variables, self._inequalities, level, self.integer)

    def tilted(self, objective: Form) -> Form:
        """The objective, made slightly cheaper towards each missing bound.

        Rounded multipliers for this one leave an error of the sign that the other bound can take up.
        """
        if self.relaxation.is_small:
            return objective
        sides: dict[str, set[bool]] = {}
        for form in self._inequalities:
            if len(names := [name for name in form if name != ONE]) == 1:
                sides.setdefault(names[0], set()).add(form[names[0]] > 0)
        tilt = {name: -1 if True in known else 1 for name, known in sides.items() if len(known) == 1}
        if not tilt:
            return objective
        largest = max((max(entry, -entry) for name, entry in objective.items() if name != ONE), default=1)
        guide = combine([(1, objective), (_TILT * max(min(largest, 1), ratio(largest, 1000)), tilt)])
        return guide if self.relaxation.propose(guide).status == "optimal" else objective
