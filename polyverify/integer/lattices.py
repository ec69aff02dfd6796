"""What to branch on, where branching on single variables might never end.

Let C be the recession cone of a system. The integer forms that vanish on C are bounded on the system, so
branching on a basis of them ends. Where they are all integers at a point x, the set x + C holds an integer
point: its affine hull holds a lattice of them, and C is wide enough to reach that.
"""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from flint import fmpz_mat

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot, sparse
from polyverify.arithmetic.systems import hidden
from polyverify.integer.trees import Terms
from polyverify.lp.program import LinearProgram, Optimal

MAX_DENSE_VARIABLES = 120  # Hermite forms cannot be interrupted, and are quick up to here.


def whole(direction: Form) -> Sparse:
    return sparse(direction, primitive(direction.values()))


def _linear(form: Form, without: Collection[str] = ()) -> Sparse:
    return {name: entry for name, entry in form.items() if entry and name != ONE and name not in without}


class Subspace:
    """The directions over `names` along which some forms are constant, and the integer forms that are."""

    def __init__(self, forms: Sequence[Form], names: Sequence[str], integer: Collection[str]) -> None:
        rows = [primitive(form.get(name, 0) for name in names) for form in forms]
        self._basis = [sparse(names, vector) for vector in linalg.kernel(rows, len(names))]
        self._marked = marked = [name for name in names if name in integer]
        shadows = [primitive(vector.get(name, 0) for name in marked) for vector in self._basis]
        self._constant = linalg.integer_kernel(shadows, len(marked)) if marked else []
        self.constant_forms = list(map(self._terms, self._constant))

    def _terms(self, row: Sequence[int]) -> Terms:
        return tuple((name, entry) for name, entry in zip(self._marked, row) if entry)

    def coordinate_forms(self) -> list[Terms]:
        """Integer forms that count the steps along a reduced basis of its lattice, the longest last."""
        if not (steps := linalg.integer_kernel(self._constant, len(self._marked))):
            return []
        short = [tuple(map(int, step)) for step in fmpz_mat(steps).lll().tolist()]
        return list(map(self._terms, linalg.integer_right_inverse(short, len(self._marked))))

    def to_lattice(self, point: Sparse) -> Sparse:
        """A nearby integer point on point + subspace. The constant forms must be integers at `point`."""
        marked = self._marked
        units = linalg.integer_right_inverse(self._constant, len(marked))
        values = [dot(dict(terms), point) for terms in self.constant_forms]
        target = combine((value, sparse(marked, unit)) for value, unit in zip(values, units))
        steps = [sparse(marked, step) for step in linalg.integer_kernel(self._constant, len(marked))]
        far = combine([(1, point), (-1, target)])
        target = combine([(1, target), *((round(weight), step) for weight, step in self._split(far, steps))])
        return combine([(1, point), *self._split(combine([(1, target), (-1, point)]), self._basis)])

    def _split(self, vector: Sparse, parts: list[Sparse]) -> list[tuple[Rational, Sparse]]:
        """Multiples of the parts whose sum agrees with `vector` in the integer variables."""
        system = [[part.get(name, 0) for part in (*parts, vector)] for name in self._marked]
        return list(zip(linalg.solve(system, len(parts)) or [], parts))


class Recession(NamedTuple):
    """A recession cone along which some integer variable moves."""

    branching_forms: list[Terms]
    span: Subspace
    inward: Sparse  # an integer direction in its relative interior
    loose: list[Form]  # the inequalities that grow along it

    def integer_point(self, point: Sparse) -> Sparse:
        """An integer point of point + cone. The branching forms must be integers at `point`."""
        near = self.span.to_lattice(point)
        steps = [math.ceil(ratio(-dot(form, near), dot(form, self.inward))) for form in self.loose]
        return combine([(1, near), (max([0, *steps]), self.inward)])


def recession(
    variables: Sequence[str], inequalities: Sequence[Form], equations: Sequence[Form], integer: Sequence[str]
) -> Recession | None:
    """None if the integer variables are bounded, or if too many variables are not."""
    bounds = [linear for form in inequalities if len(linear := _linear(form)) == 1]
    sides = {(name, entry > 0) for bound in bounds for name, entry in bound.items()}
    still = {name for name, upwards in sides if (name, not upwards) in sides}
    if still.issuperset(integer):
        return None
    # Each inequality that can grow along the cone is made to grow by 1 or more.
    rates = {hidden("rate", k): rate for k, form in enumerate(inequalities) if (rate := _linear(form, still))}
    flat = [_linear(form, still) for form in equations]
    cone = LinearProgram([*variables, *rates], dict(enumerate(flat)), range(len(flat)))
    for growth, rate in rates.items():
        for form in (rate | {growth: -1}, {growth: 1}, {growth: -1, ONE: 1}):
            cone.add(len(cone), form)
    for name in still:
        cone.add(len(cone), {name: 1}, equation=True)
    answer = cone.minimize(dict.fromkeys(rates, -1))
    assert isinstance(answer, Optimal)
    flat += [rate for growth, rate in rates.items() if growth not in answer.point]
    still.update(name for form in flat if len(form) == 1 for name in form)
    moving = [name for name in variables if name not in still]
    if still.issuperset(integer) or len(moving) > MAX_DENSE_VARIABLES:
        return None
    span = Subspace(flat, moving, set(integer))
    forms = [*(((name, 1),) for name in integer if name in still), *span.constant_forms]
    if len(forms) == len(integer):
        return None
    inward = whole({name: answer.point.get(name, 0) for name in moving})
    return Recession(forms, span, inward, [form for form in inequalities if dot(form, inward) > 0])


def level_set(forms: Sequence[Form], integer: Collection[str]) -> Subspace:
    """Where the forms are constant, over their variables; or over none, if those are too many.

    A constant form with a fractional value is a parity argument. The coordinate forms step from one integer
    point of a thin set to the next (Aardal, Hurkens and Lenstra, Solving a system of linear Diophantine
    equations with lower and upper bounds on the variables, 2000).
    """
    names = list(dict.fromkeys(name for form in forms for name in _linear(form)))
    return Subspace(forms, names, integer) if 0 < len(names) <= MAX_DENSE_VARIABLES else Subspace([], [], ())
