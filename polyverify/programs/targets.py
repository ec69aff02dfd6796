"""Is a point in the hull? A linear program over the points found so far tells, or asks for another.

Among the forms that are 1 at a centre inside the hull, and >= 0 at each point and ray, take a vertex that is
least at the point. If it is negative there, it is a facet that cuts the point off. Otherwise the multipliers
combine the point. (Buchheim, Liers and Oswald, Local cuts revisited, 2008, who call these target cuts.)
"""

import math
from fractions import Fraction
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.arithmetic.substitution import Substitution
from polyverify.arithmetic.systems import System, hidden
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.programs.oracle import IntegerOracle, Overlooked
from polyverify.runtime.progress import doing

_TOLERANCE = Fraction(1, 10**6)
_BITS = 36  # that are kept of a proposed row's largest coefficient


class Combination(NamedTuple):
    terms: list[tuple[Rational, Sparse]]  # positive weights, on points and rays


def target_cut(oracle: IntegerOracle, point: Sparse, fixed: Sparse) -> Sparse | Combination:
    """A form that is valid on the part and negative at the point, or the point as a combination.

    The form is an equation of the part if the point violates one, and otherwise a facet of it.
    """
    span = oracle.span(fixed)
    if not span.points:
        return {ONE: -1}
    if violated := [form for form in span.open_forms if dot(form, point)]:
        form = min(violated, key=len)
        return scaled(-1 if dot(form, point) > 0 else 1, form)
    equations = Substitution()
    for form in span.open_forms:
        equations.add(form)
    free = [n for n in oracle.problem.model.variables if n not in fixed and n not in equations.solved]
    centre = combine((ratio(1, len(span.points)), corner) for corner in span.points)
    polar = _Polar(free, centre, point)
    for vector in [*span.points, *(vector for vector in oracle.known(fixed) if vector not in span.points)]:
        polar.add(vector)
    while True:
        doing(f"separating: {len(polar.vectors):,} points in dimension {len(free)}")
        # Exact optima are dear, so they wait until a proposed form leads to nothing new.
        guess = polar.proposed()
        found = oracle.violator(guess, fixed) if guess else None
        if (
            guess
            and found
            and dot(guess, found) < -_TOLERANCE * dot(guess, centre)
            and found not in polar.vectors
        ):
            polar.add(found)
            continue
        form, binding = polar.optimum()
        if dot(form, point) >= 0:
            return _combination(oracle, point, [*span.points, *binding])
        if (found := oracle.violator(form, fixed)) is None:
            return form
        polar.add(found)


class _Polar:
    """The forms in the `free` variables that are 1 at the centre, and >= 0 at each of the `vectors`."""

    def __init__(self, free: list[str], centre: Sparse, point: Sparse) -> None:
        self._names = {name: name for name in free} | {ONE: hidden("constant")}
        self._objective = self._value_at(point)
        self._program = LinearProgram(self._names.values(), {-1: self._value_at(centre) | {ONE: -1}}, [-1])
        self.vectors: list[Sparse] = []

    def _value_at(self, vector: Sparse) -> Sparse:
        return {self._names[name]: entry for name, entry in vector.items() if name in self._names}

    def add(self, vector: Sparse) -> None:
        self._program.add(len(self.vectors), self._value_at(vector))
        self.vectors.append(vector)

    def optimum(self) -> tuple[Sparse, list[Sparse]]:
        """A vertex that is least at the point, and the vectors that show it."""
        answer = self._program.minimize(self._objective)
        assert isinstance(answer, Optimal)
        form = primitive_form({name: answer.point.get(key, 0) for name, key in self._names.items()})
        return form, [self.vectors[k] for k in answer.multipliers if k >= 0]

    def proposed(self) -> Sparse | None:
        """The floating-point optimum in integers, if that seems to cut off the point."""
        if self._program.is_small:
            return None
        guess = self._program.propose(self._objective)
        if guess.status != "optimal" or not all(map(math.isfinite, guess.point.values())):
            return None
        if guess.value >= -_TOLERANCE:
            return None
        shift = _BITS - math.frexp(max(map(abs, guess.point.values())))[1]
        return scaled(
            1, {name: round(math.ldexp(guess.point[key], shift)) for name, key in self._names.items()}
        )


def _combination(oracle: IntegerOracle, point: Sparse, vectors: list[Sparse]) -> Combination:
    """A basic solution, so it has at most one term more than the dimension."""
    weights = {hidden("share", k): vector for k, vector in enumerate(vectors)}
    sums = (
        scaled(1, {ONE: -point.get(name, 0)} | {key: vector.get(name, 0) for key, vector in weights.items()})
        for name in (ONE, *oracle.problem.model.variables)
    )
    program = LinearProgram.of(System.of(({key: 1} for key in weights), filter(None, sums)))
    answer = program.minimize({key: 1 for key, vector in weights.items() if ONE not in vector})
    if not isinstance(answer, Optimal):
        raise Overlooked
    return Combination([(answer.point[key], v) for key, v in weights.items() if answer.point.get(key)])
