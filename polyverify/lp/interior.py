"""The affine hull and a relative interior point of a system, by LP."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from math import isqrt
from typing import Any, Protocol

from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, variables_in, variables_of
from polyverify.arithmetic.substitution import Substitution
from polyverify.arithmetic.systems import System, hidden
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.runtime.limits import attempting, check_deadline

IntegerForm = dict[str, int]
_Normal = frozenset[tuple[str, int]]
_RADIUS = hidden("radius")


@dataclass(frozen=True)
class Interior:
    """A system within its affine hull, where it has full dimension. Its rows keep their labels."""

    hull: Substitution
    tight: list[Any]  # the inequalities that are 0 on the whole set: its implicit equations
    forms: dict[Any, IntegerForm]  # the others, in the free variables; of parallel ones, the first tightest
    centre: Sparse  # homogeneous, in the free variables; each of `forms` is positive there

    def point(self) -> Sparse:
        """The centre, with the variables that the equations determine."""
        solved = {name: dot(form, self.centre) for name, form in self.hull.solved.items()}
        return combine([(1, self.centre), (1, solved)])


def _tightest(forms: dict[int, Sparse]) -> dict[_Normal, tuple[Rational, int]]:
    """For each direction, the least constant and the first form that has it."""
    best: dict[_Normal, tuple[Rational, int]] = {}
    for index, form in forms.items():
        if names := variables_in(form):
            normal = primitive(form[name] for name in names)
            constant = ratio(form.get(ONE, 0) * normal[0], form[names[0]])
            key = frozenset(zip(names, normal))
            best[key] = min(best.get(key, (constant, index)), (constant, index))
    return best


def _opposed(tightest: dict[_Normal, tuple[Rational, int]]) -> list[int]:
    """The forms whose negative is there too, as where an equation is written as two rows."""
    found = []
    for normal, (constant, index) in tightest.items():
        opposite = tightest.get(frozenset((name, -value) for name, value in normal))
        if opposite and opposite[0] == -constant:
            found.append(index)
    return found


def _largest_ball(forms: Mapping[int, IntegerForm]) -> Optimal:
    """The Chebyshev centre, with the norms rounded down. The radius is negative for an empty set."""
    cleared = {}
    for index, form in forms.items():
        length = isqrt(sum(value * value for name, value in form.items() if name != ONE))
        cleared[index] = form | {_RADIUS: -length}
    largest = max((abs(form.get(ONE, 0)) for form in forms.values()), default=0)
    cleared[-1] = {ONE: min(largest, 10**6) + 1, _RADIUS: -1}
    answer = LinearProgram(variables_of(cleared.values()), cleared).minimize({_RADIUS: -1})
    assert isinstance(answer, Optimal)
    return answer


def relative_interior(system: System[Any], spared: Collection[str] = ()) -> Interior | None:
    """None if the set is empty. The equations are solved for `spared` variables only where they must be.

    >>> found = relative_interior(System.of([{"x": 1}, {"x": -1, ONE: 2}, {"y": 1}, {"y": -1}]))
    >>> found.tight, found.point()
    ([2, 3], {'': 1, 'x': 1})
    """
    inequalities, equations = system.inequality_forms(), list(system.equation_forms().values())
    labels, forms = list(inequalities), dict(enumerate(inequalities.values()))
    hull = Substitution(forms.values(), spared)
    with attempting("finding the affine hull by LP"):
        while True:
            check_deadline()
            if any(hull.add(equation).keys() == {ONE} for equation in equations):
                return None
            forms = {index: hull.reduced(form) for index, form in forms.items()}
            if any(form.keys() == {ONE} and form[ONE] < 0 for form in forms.values()):
                return None
            tightest = _tightest(forms)
            if not (vanishing := _opposed(tightest)):
                indices = sorted(index for _, index in tightest.values())
                distinct = {k: dict(zip(forms[k], primitive(forms[k].values()))) for k in indices}
                ball = _largest_ball(distinct)
                if (radius := ball.point.pop(_RADIUS, 0)) < 0:
                    return None
                if radius > 0:
                    tight = [labels[k] for k, form in forms.items() if not form]
                    return Interior(hull, tight, {labels[k]: distinct[k] for k in indices}, ball.point)
                # A positive combination of these forms is 0, so each of them is.
                vanishing = [index for index, weight in ball.multipliers.items() if weight]
            equations = [forms[index] for index in vanishing]


class GivenByRows(Protocol):
    """A `Polyhedron`, which this layer may not import."""

    def system(self) -> System[Any]: ...


def hull_and_centre(polyhedron: GivenByRows) -> tuple[list[Sparse], Sparse] | None:
    """The rows that vanish on a polyhedron, and a point of its relative interior. None if it is empty."""
    if (found := relative_interior(system := polyhedron.system())) is None:
        return None
    return [*system.equation_forms().values(), *(system.forms[label] for label in found.tight)], found.point()
