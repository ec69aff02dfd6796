"""A box around the integer points of a system: by propagation, and by exact LP where that gives none."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, scaled
from polyverify.integer.program import Empty, IntegerProgram
from polyverify.lp.program import Infeasible, Optimal, Unbounded
from polyverify.runtime.limits import check_deadline

Box = dict[str, tuple[int, int]]
_ROUNDS = 12  # Propagation may creep on for ever.


class System:
    """The points at which `inequalities` are >= 0 and `equations` are 0, with integers in `integer`."""

    def __init__(
        self,
        variables: Sequence[str],
        inequalities: Sequence[Sparse],
        equations: Sequence[Sparse],
        integer: Sequence[str],
    ) -> None:
        self.variables, self.integer = variables, integer
        self.inequalities, self.equations = inequalities, equations
        self.sides = [*inequalities, *equations, *(scaled(-1, form) for form in equations)]

    @cached_property
    def program(self) -> IntegerProgram:
        forms = dict(enumerate([*self.equations, *self.inequalities]))
        return IntegerProgram(self.variables, forms, range(len(self.equations)), self.integer)


class _Bounds:
    """`most[name, sign]` is a known upper bound on sign * name."""

    def __init__(self, integer: Collection[str]) -> None:
        self._integer = set(integer)
        self.most: dict[tuple[str, int], Rational] = {}

    def improve(self, name: str, sign: int, bound: Rational) -> bool:
        if name in self._integer:
            bound = math.floor(bound)
        if better := (name, sign) not in self.most or bound < self.most[name, sign]:
            self.most[name, sign] = bound
        return better

    def _use(self, form: Sparse) -> bool:
        """No term can be lower than the others, at their highest, make up for."""
        terms = {(name, 1 if a > 0 else -1): max(a, -a) for name, a in form.items() if name != ONE}
        highest = {side: size * self.most[side] for side, size in terms.items() if side in self.most}
        unbounded = terms.keys() - highest.keys()
        if len(unbounded) > 1:
            return False
        total, improved = form.get(ONE, 0) + sum(highest.values()), False
        for name, sign in unbounded or terms:
            others = total - highest.get((name, sign), 0)
            improved |= self.improve(name, -sign, ratio(others, terms[name, sign]))
        return improved

    def propagate(self, forms: Sequence[Sparse]) -> None:
        for _ in range(_ROUNDS):
            check_deadline()
            if not sum(map(self._use, forms)) or self.cross():
                return

    def cross(self) -> bool:
        return any(
            bound + self.most.get((name, -sign), -bound) < 0 for (name, sign), bound in self.most.items()
        )


def bounding_box(system: System) -> Box | Unbounded | None:
    """The range of each integer variable; None if that shows there is no point.

    If one has no bound and there is a point: that point, and an integer ray that moves the variable.
    """
    bounds, forms = _Bounds(system.integer), sorted(system.sides, key=len)
    bounds.propagate(forms)
    for name, sign in [(name, sign) for name in system.integer for sign in (-1, 1)]:
        if (name, sign) not in bounds.most and not bounds.cross():
            relaxed = system.program.relaxation.minimize({name: -sign})
            if isinstance(relaxed, Infeasible):
                return None
            if not isinstance(relaxed, Optimal):
                answer = system.program.minimize({name: -sign})
                assert isinstance(answer, Empty | Unbounded)
                return None if isinstance(answer, Empty) else answer
            bounds.improve(name, sign, -relaxed.value)
    bounds.propagate(forms)
    if bounds.cross():
        return None
    return {name: (int(-bounds.most[name, -1]), int(bounds.most[name, 1])) for name in system.integer}


def volume(box: Box) -> int:
    return math.prod(high - low + 1 for low, high in box.values())
