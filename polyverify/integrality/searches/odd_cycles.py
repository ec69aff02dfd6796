"""Objectives that expose the half-integral vertex on an odd cycle of rows.

Hold a row tight, and let just two of its variables move: they move together, or in opposite ways. A cycle
of rows is *odd* if a variable comes back from it opposed to itself. Without chords its matrix then has
the determinant ±2, so a point with halves on the cycle cannot move (Truemper's unbalanced holes).
"""

import random
from collections import defaultdict, deque
from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import islice

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.sparse import ONE, Sparse, combine, variable_count, variables_in
from polyverify.lp.basis import number
from polyverify.lp.floating import approximate
from polyverify.lp.program import LinearProgram
from polyverify.runtime.limits import check_deadline, spend

State = tuple[str, bool]  # a variable, and whether it moves against the one at the start
Cycle = tuple[list[str], list[str]]  # its variables and its rows
_HALF, _NOISE = Fraction(1, 2), 1e-7
_STARTS_PER_CYCLE = 3


class OddCycles:
    def __init__(self, names: list[str], forms: dict[str, Sparse], equations: Collection[str]) -> None:
        self._names, self._forms, self._equations = names, forms, equations
        self._random = random.Random(0)
        self._bounds = Bounds({label: form for label, form in forms.items() if label not in equations})
        self._rows: dict[str, list[str]] = defaultdict(list)
        for label, form in forms.items():
            for name in variables_in(form) if variable_count(form) > 1 else ():
                self._rows[name].append(label)

    def _is_opposed(self, label: str, name: str, other: str) -> bool:
        return (self._forms[label][name] > 0) == (self._forms[label][other] > 0)

    def _through(self, start: str, first: str, last: str) -> Cycle | None:
        """A short odd cycle that leaves by one row and comes back by another, by breadth-first search."""
        forms = self._forms
        reached: dict[State, tuple[State, str]] = {}  # from where, and by which row
        crossed = {(label, way) for label in self._rows[start] for way in (True, False)}
        queue = deque([(start, False)])
        while queue:
            name, against = state = queue.popleft()
            (before, _), came_by = reached.get(state, (state, last))
            if state in reached and name in forms[last]:
                if against != self._is_opposed(last, name, start):
                    return self._traced(state, reached, last)
                continue
            for label in self._rows[name] if state in reached else [first]:
                way = against != (forms[label][name] > 0)
                # A row or a variable that the step before could have taken would be a chord.
                if state in reached and ((label, way) in crossed or before in forms[label]):
                    continue
                crossed.add((label, way))
                spend(2 * len(forms[label]))
                for other in variables_in(forms[label]):
                    following = other, against != self._is_opposed(label, name, other)
                    if other not in forms[came_by] and following not in reached:
                        reached[following] = state, label
                        queue.append(following)
        return None

    @staticmethod
    def _traced(state: State, reached: dict[State, tuple[State, str]], last: str) -> Cycle:
        """A walk that meets a variable twice holds a shorter odd cycle, which is the one returned."""
        names, labels, position = [state[0]], [], {state[0]: 0}
        while state in reached:
            state, label = reached[state]
            labels.append(label)
            if (k := position.setdefault(state[0], len(names))) < len(names):
                return names[k:], labels[k:]
            names.append(state[0])
        return names, [*labels, last]

    def _cycles(self, suspects: list[str], count: int) -> Iterator[Cycle]:
        starts = [name for name in suspects if len(self._rows[name]) > 1]
        for start in self._random.choices(starts, k=count) if starts else ():
            check_deadline()
            if cycle := self._through(start, *self._random.sample(self._rows[start], 2)):
                yield cycle

    @cached_property
    def _program(self) -> LinearProgram[object]:
        return LinearProgram(self._names, dict(self._forms.items()), self._equations)

    @cached_property
    def _floating(self) -> dict[str, list[tuple[str, float]]]:
        inequalities = (item for item in self._forms.items() if item[0] not in self._equations)
        return {k: [(name, approximate(number(a))) for name, a in form.items()] for k, form in inequalities}

    def _half(self, name: str) -> Sparse:
        """The equation that puts the variable half a unit inside a bound."""
        low, high = self._bounds.lower.get(name), self._bounds.upper.get(name)
        return {name: 1, ONE: -(low + _HALF if low is not None else high - _HALF if high else _HALF)}

    def _objective(self, cycle: Cycle) -> Sparse | None:
        """The sum of the rows that are tight at a point with halves on the cycle, and its rows tight."""
        program, (names, labels) = self._program, cycle
        for name in names:
            if ("half", name) not in program:
                program.add(("half", name), self._half(name), equation=True)
            program.switch(("half", name), on=True)
        slacks = combine((1, self._forms[label]) for label in labels if label not in self._equations)
        point = program.propose(slacks).point
        for name in names:
            program.switch(("half", name), on=False)
        if not point:
            return None
        values = (
            (k, sum(a * point.get(name, 1) for name, a in terms)) for k, terms in self._floating.items()
        )
        return combine((1, self._forms[label]) for label, slack in values if slack < _NOISE)

    def objectives(self, suspects: list[str], count: int) -> Iterator[Sparse]:
        cycles = islice(self._cycles(suspects, _STARTS_PER_CYCLE * count), count)
        return filter(None, map(self._objective, cycles))
