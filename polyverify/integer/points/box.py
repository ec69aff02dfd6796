"""A box around the integer points of a system: by propagation, and by exact LP where that gives none."""

import math
from typing import Any

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.systems import System
from polyverify.integer.program import Empty, IntegerProgram
from polyverify.lp.program import Infeasible, Optimal, Unbounded

Box = dict[str, tuple[int, int]]


def bounding_box(system: System[Any]) -> Box | Unbounded | None:
    """The range of each integer variable; None if that shows there is no point.

    If one has no bound and there is a point: that point, and an integer ray that moves the variable.
    """
    bounds, forms, program = Bounds(integer=system.integer), sorted(system.sides(), key=len), None
    bounds.propagate(forms)
    for name in system.integer:
        for sign, known in ((1, bounds.lower), (-1, bounds.upper)):
            if name in known or bounds.are_contradictory():
                continue
            program = program or IntegerProgram(system)
            if isinstance(relaxed := program.relaxation.minimize({name: sign}), Infeasible):
                return None
            if not isinstance(relaxed, Optimal):
                answer = program.minimize({name: sign})
                assert isinstance(answer, Empty | Unbounded)
                return None if isinstance(answer, Empty) else answer
            bounds.tighten(name, sign, -relaxed.value)
    bounds.propagate(forms)
    if bounds.are_contradictory():
        return None
    return {name: (int(bounds.lower[name]), int(bounds.upper[name])) for name in system.integer}


def volume(box: Box) -> int:
    return math.prod(high - low + 1 for low, high in box.values())
