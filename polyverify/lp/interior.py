"""The affine hull and a relative interior point of a system, by LP."""

from collections.abc import Collection, Iterable, Sequence
from math import isqrt
from typing import TYPE_CHECKING, NamedTuple

from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot
from polyverify.arithmetic.substitution import Substitution
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.runtime.limits import attempting, check_deadline

if TYPE_CHECKING:
    from polyverify.polyhedra.polyhedron import Polyhedron

Form = dict[str, int]
_Normal = frozenset[tuple[str, int]]
_RADIUS = "\0radius"  # No variable has this name, since names are printable.


class Interior(NamedTuple):
    """A system within its affine hull, where it has full dimension."""

    hull: Substitution
    tight: list[int]  # the inequalities that are 0 on the whole set
    forms: dict[int, Form]  # the others, in the free variables; of parallel ones, the first of the tightest
    centre: Sparse  # homogeneous, in the free variables; each of `forms` is positive there


def variables_of(forms: Iterable[Form | Sparse]) -> list[str]:
    return list(dict.fromkeys(name for form in forms for name in form if name != ONE))


def _tightest(forms: dict[int, Sparse]) -> dict[_Normal, tuple[Rational, int]]:
    """For each direction, the least constant and the first form that has it."""
    best: dict[_Normal, tuple[Rational, int]] = {}
    for index, form in forms.items():
        if names := variables_of([form]):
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


def _largest_ball(forms: dict[int, Form]) -> Optimal:
    """Maximises the radius by which a point clears all the forms. It is negative for an empty set."""
    cleared = {}
    for index, form in forms.items():
        length = isqrt(sum(value * value for name, value in form.items() if name != ONE))
        cleared[index] = form | {_RADIUS: -length}
    largest = max((abs(form.get(ONE, 0)) for form in forms.values()), default=0)
    cleared[-1] = {ONE: min(largest, 10**6) + 1, _RADIUS: -1}
    answer = LinearProgram(variables_of(cleared.values()), cleared).minimize({_RADIUS: -1})
    assert isinstance(answer, Optimal)
    return answer


def interior(
    equations: Sequence[Sparse], inequalities: Sequence[Sparse], spared: Collection[str] = ()
) -> Interior | None:
    """None if the set is empty. The equations are solved for `spared` variables only where they must be."""
    hull, forms = Substitution(inequalities, spared), dict(enumerate(inequalities))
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
                    return Interior(hull, [k for k, form in forms.items() if not form], distinct, ball.point)
                # A positive combination of these forms is 0, so each of them is.
                vanishing = [index for index, weight in ball.multipliers.items() if weight]
            equations = [forms[index] for index in vanishing]


def hull_and_centre(system: "Polyhedron") -> tuple[list[Sparse], Sparse] | None:
    """The forms that vanish on a system's solutions, and a point of its relative interior."""
    equations = [row.form() for row in system.rows if row.is_equation]
    inequalities = [row.form() for row in system.rows if not row.is_equation]
    if (found := interior(equations, inequalities)) is None:
        return None
    solved = {name: dot(form, found.centre) for name, form in found.hull.solved.items()}
    return equations + [inequalities[k] for k in found.tight], combine([(1, found.centre), (1, solved)])
