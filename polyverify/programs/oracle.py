"""The oracle as `cut` and `strengthen` ask it: HiGHS proposes points, and one proof comes at the end.

Every point and ray found is exact, and is kept. A proposal can only overlook one. Then a row comes out
too strong, its proof finds the point, and the work is done again.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled, variables_in
from polyverify.arithmetic.systems import System
from polyverify.errors import EngineError
from polyverify.integer.dimension import AffineHull
from polyverify.integer.program import Best, IntegerProgram
from polyverify.integer.trees import Tree
from polyverify.lp.program import Infeasible, Unbounded
from polyverify.programs.problem import Problem
from polyverify.runtime.limits import attempting, check_deadline
from polyverify.runtime.progress import doing

T = TypeVar("T")
_TRIES_WITH_PROPOSALS = 2


class Overlooked(Exception):
    """A point has turned up that an earlier proposal should have found."""


def _substituted(form: Sparse, fixed: Sparse) -> Sparse:
    if fixed.keys().isdisjoint(form):
        return form
    rest = {name: entry for name, entry in form.items() if name not in fixed}
    return combine([(1, rest), (dot(form, fixed), {ONE: 1})])


class IntegerOracle:
    """The points of a problem, or of the part of it in which the `fixed` variables have given values.

    A *vector* is a point, with 1 under ONE, or an integer ray of the relaxation.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.program = problem, problem.program()
        self._vectors: dict[frozenset[tuple[str, Rational]], Sparse] = {}
        self._last_part: tuple[Sparse, IntegerProgram] = ({}, self.program)
        self._hull: AffineHull | None = None
        self._proposing = False

    def settled(self, work: Callable[[], T]) -> T:
        """Runs work that ends in proofs: on proposals first, and with exact searches if those mislead it."""
        tries = 0 if self.program.relaxation.is_small else _TRIES_WITH_PROPOSALS
        for attempt in range(tries + 1):
            self._proposing = attempt < tries
            try:
                return work()
            except Overlooked:
                continue
        raise EngineError("an exact search has overlooked a point")

    @cached_property
    def bounds(self) -> dict[tuple[str, int], Rational]:
        """The bounds that the model states: the lower one under (name, 1), the upper under (name, -1)."""
        sides = self.problem.system.sides() if self.problem.model.generators is None else []
        stated = Bounds(dict(enumerate(sides)), self.problem.integer)
        return {
            (name, 1 if is_lower else -1): (stated.lower if is_lower else stated.upper)[name]
            for name, is_lower in stated.labels
        }

    def keep(self, vector: Sparse) -> Sparse:
        vector = scaled(1, vector)
        return self._vectors.setdefault(frozenset(vector.items()), vector)

    def known(self, fixed: Sparse) -> Iterator[Sparse]:
        """The vectors found so far."""
        for vector in list(self._vectors.values()):
            if all(vector.get(name, 0) == (value if ONE in vector else 0) for name, value in fixed.items()):
                yield vector

    @cached_property
    def _sides_with(self) -> dict[str, list[Sparse]]:
        """For each variable, the sides of the rows that hold it, the short ones first."""
        sides: dict[str, list[Sparse]] = {name: [] for name in self.problem.system.variables}
        for side in sorted(self.problem.system.sides(), key=len):
            for name in variables_in(side):
                sides[name].append(side)
        return sides

    def neighbour(self, vectors: Iterable[Sparse], name: str, step: int) -> Sparse | None:
        """The first point that one step in this variable leads to. It costs far less than a search."""
        against = [side for side in self._sides_with[name] if side[name] * step < 0]
        for vector in vectors:
            if ONE in vector and all(dot(side, vector) + side[name] * step >= 0 for side in against):
                return self.keep(vector | {name: vector.get(name, 0) + step})
        return None

    def _part(self, fixed: Sparse) -> IntegerProgram:
        if not fixed:
            return self.program
        if fixed != self._last_part[0]:
            whole = self.problem.system
            forms: dict[Any, Sparse] = {}
            for label, form in whole.forms.items():
                left = _substituted(form, fixed)
                if left.keys() - {ONE} or (left and (left[ONE] < 0 or label in whole.equations)):
                    forms[label] = left
            variables, integer = (
                [name for name in names if name not in fixed] for names in (whole.variables, whole.integer)
            )
            system = System(variables, forms, forms.keys() & whole.equations, integer)
            self._last_part = dict(fixed), IntegerProgram(system, uses_bounds=self.program.uses_bounds)
        return self._last_part[1]

    def lowest(self, form: Sparse, fixed: Sparse, only_negative: bool = False) -> Sparse | None:
        """A ray along which the form falls, or else a point at which it is least, if there is one."""
        check_deadline()
        program, objective = self._part(fixed), primitive_form(_substituted(form, fixed))
        relaxed = program.relaxation.minimize(objective)
        if isinstance(relaxed, Unbounded):
            return self.keep(primitive_form(relaxed.ray))
        if isinstance(relaxed, Infeasible):
            return None
        takes_integers = objective.keys() <= {ONE, *program.integer}
        if only_negative and (relaxed.value > -1 if takes_integers else relaxed.value >= 0):
            return None
        point: Sparse | None
        if program.is_integer(relaxed.point):
            point = relaxed.point
        elif self._proposing and not program.relaxation.is_small:
            point = program.propose(objective)
            check_deadline()  # A run that the clock cut short must not steer the answer.
        else:
            point = best.point if isinstance(best := program.minimize(objective), Best) else None
        if point is None:
            return None
        point = self.keep(point | fixed)
        return None if only_negative and dot(form, point) >= 0 else point

    def violator(self, form: Sparse, fixed: Sparse) -> Sparse | None:
        """The `lowest` vector, if the form is negative there."""
        return self.lowest(form, fixed, only_negative=True)

    def some_point(self, fixed: Sparse) -> Sparse | None:
        return next((vector for vector in self.known(fixed) if ONE in vector), None) or self.lowest({}, fixed)

    def span(self, fixed: Sparse, likely: Sequence[Sparse] = ()) -> AffineHull:
        """Points that span the part. Its open forms are the part's equations, without proofs."""
        names = [name for name in self.problem.model.variables if name not in fixed]
        span = AffineHull(self.program, names, [], likely)
        if (first := self.some_point(fixed)) is None:
            return span
        for vector in [first, *self.known(fixed)]:
            span.offer(vector if ONE in vector else combine([(1, first), (1, vector)]))
        equations = 0
        while equations < len(span.open_forms):
            doing("the dimension is from {} to {}".format(*span.bounds()))
            form = span.open_forms[equations]
            steps = (self.neighbour(span.points, name, s) for name in variables_in(form) for s in (1, -1))
            found = next(filter(None, steps), None)
            if found := found or self.violator(form, fixed) or self.violator(scaled(-1, form), fixed):
                span.offer(found if ONE in found else combine([(1, first), (1, found)]))
            else:
                equations += 1
        return span

    def hull(self) -> AffineHull:
        """The affine hull of all points, with the proofs of its equations."""
        if self._hull is None:
            with attempting("finding the hull's dimension"):
                span = self.span({}, [row.form() for row in self.problem.model.rows if row.is_equation])
                span.complete()
            for point in span.points:
                self.keep(point)
            self._hull = span
        return self._hull

    def proof(self, form: Sparse) -> Tree:
        """That the form is >= 0 at every point. It was built to be."""
        with attempting("proving that the row is valid"):
            found = self.program.violation(form)
        if isinstance(found, dict):
            self.keep(found)
            raise Overlooked
        return found
