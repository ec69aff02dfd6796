"""Looks for a fractional vertex by linear programming. Floating point screens; each find is exact.

Objectives are seeded, and work is counted, not timed, so the same input gives the same vertex.
"""

import random
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.rationals import absolute, all_integer
from polyverify.arithmetic.sparse import (
    ONE,
    Sparse,
    combine,
    dot,
    scaled,
    variable_count,
    variables_in,
    variables_of,
)
from polyverify.arithmetic.systems import System
from polyverify.integrality.searches.neighbours import Neighbourhood
from polyverify.integrality.searches.odd_cycles import OddCycles
from polyverify.integrality.searches.reductions import irregularity
from polyverify.lp.program import Infeasible, LinearProgram, Optimal

_WORK = 300_000  # for each thorough stage: the number of linear programs times the nonzeros of each
_FIRST_OBJECTIVES, _MOST_OBJECTIVES, _FEWEST_ROWS = 6, 200, 3
_FIRST_CYCLES, _FEWEST_CYCLES, _MOST_CYCLES = 2, 12, 40
_NOISE = 1e-9


class Fractional(NamedTuple):
    """`form` has integer coefficients, and a fractional value on all of the minimal face through `point`."""

    point: Sparse
    form: Sparse


Find = Fractional | Infeasible


class VertexSearch:
    """Over rows with coprime coefficients. A variable that is in no row is never fractional."""

    def __init__(self, system: System[str]) -> None:
        forms, equations, marked = dict(system.forms), system.equations, set(system.integer)
        self._forms, self._equations = forms, equations
        self._names = variables_of(forms.values())
        self._marked = [name for name in self._names if name in marked]
        self._program = LinearProgram(self._names, forms, equations)
        self._random = random.Random(0)
        self._allowance = _WORK // (500 + sum(map(len, forms.values())))
        self._lines: list[Sparse] = []
        self._lattice: list[Sparse] = []
        self._around = Neighbourhood(self._names, forms, equations)
        self._tried: set[str] = set()
        self.programs = 0

    def has_lines(self, variables: Collection[str]) -> bool:
        return bool(self._lines) or len(self._names) < len(variables)

    def _judged(self, point: Sparse) -> Fractional | None:
        if all_integer(point.values()):
            return None
        form = next((form for form in self._lattice if dot(form, point).denominator != 1), None)
        return None if form is None else Fractional(point, form)

    def _exactly(self, objective: Sparse, neighbours: bool = False) -> Fractional | None:
        self.programs += 1
        answer = self._program.minimize(objective)
        if not isinstance(answer, Optimal):
            return None
        if (found := self._judged(answer.point)) or not neighbours:
            return found
        adjacent = self._around.neighbours(answer, self._random)
        return next(filter(None, map(self._judged, adjacent)), None)

    def _screened(self, objective: Sparse) -> Fractional | None:
        guess = self._program.propose(objective).point
        if guess and any(abs(guess[name] - round(guess[name])) > _NOISE for name in self._marked):
            return self._exactly(objective)
        self.programs += 1
        return None

    def _any_direction(self) -> Sparse:
        return {name: self._random.randint(-1000, 1000) for name in self._names}

    def _bounded_direction(self) -> Sparse:
        """A positive combination of the rows has a minimum even where the polyhedron is unbounded."""
        inequalities = (form for label, form in self._forms.items() if label not in self._equations)
        direction = combine((int(1000 ** self._random.random()), form) for form in inequalities)
        direction.pop(ONE, None)
        return direction

    def _at_random(self, count: int) -> Fractional | None:
        directions = (self._bounded_direction() if k % 2 else self._any_direction() for k in range(count))
        return next(filter(None, map(self._screened, directions)), None)

    def _on_row(self, label: str) -> Fractional | None:
        """A vertex where the row is tight, its neighbours, and the ends of that face in a few variables."""
        form = self._forms[label]
        if found := self._exactly(form, neighbours=True):
            return found
        by_absolute_value = {absolute(form[name]): name for name in variables_in(form)}
        for _, name in sorted(by_absolute_value.items(), reverse=True)[:2]:
            for sign in (1, -1):
                if found := self._screened(combine([(1000, form), (sign, {name: 1})])):
                    return found
        return None

    def _on_rows(self, suspects: list[str], count: int) -> Fractional | None:
        """Random objectives miss a small facet, such as a cube's cut corner. Its own normal does not."""
        rows = [k for k in suspects if variable_count(self._forms[k]) > 1 or irregularity(self._forms[k])[0]]
        rows.sort(key=lambda label: irregularity(self._forms[label]), reverse=True)
        untried = [label for label in rows if label not in self._tried][:count]
        self._tried.update(untried)
        return next(filter(None, map(self._on_row, untried)), None)

    def is_empty(self) -> bool:
        """With no objective, each free variable would cost an exact pivot."""
        return isinstance(self._program.minimize(self._bounded_direction()), Infeasible)

    def first_tries(self, objective: Sparse, suspects: list[str]) -> Find | None:
        """Any vertex; the model's own objective; a few random ones; the most irregular row."""
        start = self._program.minimize({})
        if not isinstance(start, Optimal):
            return start if isinstance(start, Infeasible) else None
        if len(start.tight) < len(self._names):
            self._lines = self._around.lines(start)
        self._lattice = Lattice(self._lines, self._marked).constant_forms
        own = {name: objective[name] for name in self._names if name in objective}
        for direction in (own, scaled(-1, own)) if own else ():
            if found := self._exactly(direction):
                return found
        # A linear program on a large system is dear, and a proof may yet make it needless.
        objectives, rows = (_FIRST_OBJECTIVES, 1) if self._allowance >= 2 * _FIRST_OBJECTIVES else (2, 0)
        return self._judged(start.point) or self._at_random(objectives) or self._on_rows(suspects, rows)

    def exposed_by(self, objectives: Iterable[Sparse]) -> Fractional | None:
        return next(filter(None, map(self._screened, objectives)), None)

    def on_odd_cycles(self, suspects: list[str], thorough: bool) -> Fractional | None:
        """At the halves on odd cycles through these variables."""
        tries = min(_MOST_CYCLES, _FEWEST_CYCLES + self._allowance // 2) if thorough else _FIRST_CYCLES
        return self.exposed_by(self._cycles.objectives(suspects, tries))

    @cached_property
    def _cycles(self) -> OddCycles:
        return OddCycles(self._names, self._forms, self._equations)

    def further_tries(self, suspects: list[str]) -> Fractional | None:
        """As many rows and random objectives as a fixed amount of work allows."""
        found = self._on_rows(suspects, max(_FEWEST_ROWS, self._allowance // 10))
        return found or self._at_random(min(_FIRST_OBJECTIVES + self._allowance, _MOST_OBJECTIVES))
