"""Lifting a variable into a row, and rotating a row about its face: both tilt it until it meets a point.

(Chvátal, Cook and Espinoza, Local cuts for mixed-integer programming, 2013.)
"""

from collections.abc import Sequence
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.integer.dimension import AffineHull
from polyverify.programs.oracle import IntegerOracle, Overlooked
from polyverify.runtime.progress import doing


class RotatedFacet(NamedTuple):
    form: Sparse
    points: list[Sparse]  # affinely independent, and tight
    rotations: int


def tilted(
    oracle: IntegerOracle, form: Sparse, slack: Sparse, fixed: Sparse, factor: Rational
) -> Rational | Sparse:
    """The least t >= `factor` for which form + t * slack is valid, where the slack is valid.

    If there is none, a vector at which the slack is 0 and the form negative. This is Newton's method
    (Dinkelbach, On nonlinear fractional programming, 1967).
    """
    vectors = list(oracle.known(fixed))
    while True:
        for vector in vectors:
            value, rate = dot(form, vector), dot(slack, vector)
            if rate < 0:
                raise Overlooked
            if value + factor * rate < 0:
                if not rate:
                    return vector
                factor = ratio(-value, rate)
        if (found := oracle.violator(combine([(1, form), (factor, slack)]), fixed)) is None:
            return factor
        vectors = [found]


def bound_slack(oracle: IntegerOracle, name: str, sign: int) -> Sparse:
    """The distance from the variable's lower bound (sign 1) or its upper bound (sign -1)."""
    return scaled(sign, {name: 1, ONE: -oracle.bounds[name, sign]})


def lifting_factor(
    oracle: IntegerOracle, form: Sparse, name: str, sign: int, fixed: Sparse, at_most: Rational | None = None
) -> Rational | None:
    """The least t for which form + t * `bound_slack` is valid, or None if the variable cannot move.

    The form is valid where the variable is at that bound. `at_most` is a t that is known to be valid.
    """
    slack = bound_slack(oracle, name, sign)
    resting = (vector for vector in oracle.known(fixed) if not dot(slack, vector))
    oracle.neighbour(sorted(resting, key=lambda vector: dot(form, vector)), name, sign)
    moved = [(vector, rate) for vector in oracle.known(fixed) if (rate := dot(slack, vector)) > 0]
    factor = max((ratio(-dot(form, vector), rate) for vector, rate in moved), default=None)
    if factor is not None and at_most is not None and factor >= at_most:
        return factor
    other = oracle.bounds.get((name, -sign))
    if name in oracle.problem.integer and other == oracle.bounds[name, sign] + sign:
        # It has one other value, so one optimum tells.
        part = fixed | {name: other}
        if factor is None:
            found = oracle.lowest(form, part)
        else:
            found = oracle.violator(combine([(1, form), (factor, slack)]), part)
        if found and ONE not in found:
            raise Overlooked
        return factor if found is None else -dot(form, found)
    if factor is None:
        if (found := oracle.violator(scaled(-1, slack), fixed)) is None:
            return None
        factor = ratio(-dot(form, found), dot(slack, found))
    if isinstance(least := tilted(oracle, form, slack, fixed, factor), dict):
        raise Overlooked
    return least


def touching(oracle: IntegerOracle, form: Sparse) -> Sparse:
    """The valid form, with its constant lowered until it is 0 at a point. The hull is not empty."""
    values = [dot(form, vector) for vector in oracle.known({}) if ONE in vector]
    if min(values) < 0:
        raise Overlooked
    if not min(values):
        return form
    form = combine([(1, form), (-min(values), {ONE: 1})])
    if (found := oracle.violator(form, {})) and ONE not in found:
        raise Overlooked
    return combine([(1, form), (-dot(form, found or {}), {ONE: 1})])


def rotated(
    oracle: IntegerOracle, form: Sparse, outside: Sparse | None = None, order: Sequence[str] = ()
) -> RotatedFacet:
    """A facet that cuts off `outside`, as the form does; or without that, one that contains the form's face.

    The form is valid, 0 at a known point, and not 0 on the whole hull. A second form that vanishes on the
    tight points gives an axis. The form lies between its two rotations about that, so each step either
    finds one more tight point, or has a rotation that serves and has one more.
    """
    hull, rotations = oracle.hull(), 0
    names = dict.fromkeys([*order, *oracle.problem.model.variables])
    tight = AffineHull(oracle.program, names, [equation.form for equation in hull.equations], [])
    offered: set[int] = set()
    while True:
        for vector in sorted(oracle.known({}), key=lambda vector: ONE not in vector):
            if (value := dot(form, vector)) < 0:
                raise Overlooked
            if not value and id(vector) not in offered:
                offered.add(id(vector))
                tight.offer(vector if ONE in vector else combine([(1, tight.points[0]), (1, vector)]))
        if (loose := next((point for point in hull.points if dot(form, point)), None)) is None:
            raise Overlooked
        if len(tight.open_forms) == 1:
            return RotatedFacet(form, tight.points, rotations)
        doing(f"rotating: the face has dimension {len(tight.points) - 1} of {len(hull.points) - 2}")
        # Each of these is 0 at the tight points and at the loose one, so a rotation ends before it.
        starts = (
            primitive_form(combine([(dot(form, loose), other), (-dot(other, loose), form)]))
            for other in sorted(tight.open_forms, key=len)
        )
        start = next(start for start in starts if any(dot(start, point) for point in hull.points))
        if turned := _rotation(oracle, form, start, outside):
            form, rotations = turned, rotations + 1


def _rotation(oracle: IntegerOracle, form: Sparse, start: Sparse, outside: Sparse | None) -> Sparse | None:
    """None if the form's face has turned out to hold a vector at which `start` is not 0."""
    ends = []
    sides = [start, scaled(-1, start)]
    for side in sides if outside is None else sorted(sides, key=lambda side: dot(side, outside)):
        if isinstance(factor := tilted(oracle, side, form, {}, 0), dict):
            return None
        ends.append(primitive_form(combine([(1, side), (factor, form)])))
        if outside is not None and dot(ends[-1], outside) < 0:
            return ends[-1]
    if outside is not None:
        raise Overlooked
    # A bound is a facet that says little, so the end that is more like the form is taken.
    return max(ends, key=lambda end: sum(entry * form.get(name, 0) > 0 for name, entry in end.items()))
