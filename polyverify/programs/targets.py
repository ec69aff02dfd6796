"""Is a point in the hull? A linear program over the points found so far tells, or asks for another.

From a centre c inside the hull, maximise a·(point - c) over the a with a·(x - c) <= 1 at each point x and
a·r <= 0 along each ray r. An optimum above 1 is a facet that cuts off the point. Otherwise the multipliers
combine it. (Buchheim, Liers and Oswald, Local cuts revisited, 2008, who call these target cuts.)
"""

from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.arithmetic.substitution import Substitution
from polyverify.arithmetic.systems import System, hidden
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.programs.oracle import Oracle, Overlooked
from polyverify.runtime.progress import doing


class Combination(NamedTuple):
    terms: list[tuple[Rational, Sparse]]  # positive weights, on points and rays


def target_cut(oracle: Oracle, point: Sparse, fixed: Sparse) -> Sparse | Combination:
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

    def slack(vector: Sparse) -> Sparse:
        """In the row with the coefficients a, as a form in a."""
        weight = vector.get(ONE, 0)
        return scaled(1, {ONE: weight} | {n: weight * centre.get(n, 0) - vector.get(n, 0) for n in free})

    vectors = [*span.points, *(vector for vector in oracle.known(fixed) if vector not in span.points)]
    polar = LinearProgram(free, dict(enumerate(map(slack, vectors))))
    while True:
        doing(f"separating: {len(vectors):,} points in dimension {len(free)}")
        answer = polar.minimize(slack(point))
        assert isinstance(answer, Optimal)
        if answer.value >= 0:
            used = {*range(len(span.points)), *answer.multipliers}
            return _combination(oracle, point, [vectors[k] for k in sorted(used)])
        normal = {name: -entry for name, entry in answer.point.items() if name != ONE}
        form = primitive_form(combine([(1, normal), (1 - dot(normal, centre), {ONE: 1})]))
        if (found := oracle.violator(form, fixed)) is None:
            return form
        polar.add(len(vectors), slack(found))
        vectors.append(found)


def _combination(oracle: Oracle, point: Sparse, vectors: list[Sparse]) -> Combination:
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
