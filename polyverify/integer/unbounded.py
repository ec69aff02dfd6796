"""What to branch on, where branching on single variables might never end.

Let C be the recession cone of a system. The integer forms that vanish on C are bounded on the system, so
branching on a basis of them ends. Where they are all integers at a point x, the set x + C holds an integer
point: its affine hull holds a lattice of them, and C is wide enough to reach that.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.lattices import MAX_DENSE_VARIABLES, Lattice
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot, primitive_form, sparse
from polyverify.arithmetic.systems import hidden
from polyverify.integer.trees import Terms
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.runtime.limits import spend


def _linear(form: Form, without: Collection[str] = ()) -> Sparse:
    return {name: entry for name, entry in form.items() if entry and name != ONE and name not in without}


def as_terms(forms: Iterable[Sparse]) -> list[Terms]:
    return [tuple((name, int(entry)) for name, entry in form.items()) for form in forms]


def _lattice(forms: Sequence[Form], names: Sequence[str], integer: Collection[str]) -> Lattice:
    """Along the directions over `names` in which the forms are constant."""
    spend(len(names) * (len(names) + len(forms)))
    rows = [primitive(form.get(name, 0) for name in names) for form in forms]
    lines = [sparse(names, vector) for vector in linalg.kernel(rows, len(names))]
    return Lattice(lines, [name for name in names if name in integer])


class Recession(NamedTuple):
    """A recession cone along which some integer variable moves."""

    branching_forms: list[Terms]
    span: Lattice
    inward: Sparse  # an integer direction in its relative interior
    loose: list[Form]  # the inequalities that grow along it

    def integer_point(self, point: Sparse) -> Sparse:
        """An integer point of point + cone. The branching forms must be integers at `point`."""
        near = self.span.integer_point(point)
        steps = [math.ceil(ratio(-dot(form, near), dot(form, self.inward))) for form in self.loose]
        return combine([(1, near), (max([0, *steps]), self.inward)])


def recession(
    variables: Sequence[str], inequalities: Sequence[Form], equations: Sequence[Form], integer: Sequence[str]
) -> Recession | None:
    """None if the integer variables are bounded, or if too many variables are not."""
    bounds = [linear for form in inequalities if len(linear := _linear(form)) == 1]
    sides = {(name, entry > 0) for bound in bounds for name, entry in bound.items()}
    bounded = {name for name, upwards in sides if (name, not upwards) in sides}
    if bounded.issuperset(integer):
        return None
    # Each inequality that can grow along the cone is made to grow by 1 or more.
    rates = {
        hidden("rate", k): rate for k, form in enumerate(inequalities) if (rate := _linear(form, bounded))
    }
    flat = [_linear(form, bounded) for form in equations]
    cone = LinearProgram([*variables, *rates], dict(enumerate(flat)), range(len(flat)))
    for growth, rate in rates.items():
        for form in (rate | {growth: -1}, {growth: 1}, {growth: -1, ONE: 1}):
            cone.add(len(cone), form)
    for name in bounded:
        cone.add(len(cone), {name: 1}, equation=True)
    answer = cone.minimize(dict.fromkeys(rates, -1))
    assert isinstance(answer, Optimal)
    flat += [rate for growth, rate in rates.items() if growth not in answer.point]
    bounded.update(name for form in flat if len(form) == 1 for name in form)
    moving = [name for name in variables if name not in bounded]
    if bounded.issuperset(integer) or len(moving) > MAX_DENSE_VARIABLES:
        return None
    span = _lattice(flat, moving, set(integer))
    forms = [*(((name, 1),) for name in integer if name in bounded), *as_terms(span.constant_forms)]
    if len(forms) == len(integer):
        return None
    inward = primitive_form({name: answer.point.get(name, 0) for name in moving})
    return Recession(forms, span, inward, [form for form in inequalities if dot(form, inward) > 0])


def level_set(forms: Sequence[Form], integer: Collection[str]) -> Lattice:
    """Where the forms are constant, over their variables; or over none, if those are too many.

    A constant form with a fractional value is a parity argument. The coordinate forms step from one integer
    point of a thin set to the next (Aardal, Hurkens and Lenstra, Solving a system of linear Diophantine
    equations with lower and upper bounds on the variables, 2000).
    """
    names = list(dict.fromkeys(name for form in forms for name in _linear(form)))
    return _lattice(forms, names, integer) if 0 < len(names) <= MAX_DENSE_VARIABLES else Lattice([], [])
