"""Chvátal-Gomory cuts from one row and the variables' bounds. Each is a split with an empty side."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE
from polyverify.integer.trees import Side, rounded
from polyverify.lp.program import Form

Box = Mapping[tuple[str, bool], int]  # integer variables' bounds; True is the one from below
_DIVISORS = 8
_LEAST_DEPTH = 0.01


class Cut(NamedTuple):
    depth: float  # the distance by which it cuts the point off
    side: Side
    divisor: Rational  # the row, and the opposite side times this, contradict the bounds


def integer_box(inequalities: Iterable[Form], integer: Collection[str]) -> Box:
    box: dict[tuple[str, bool], int] = {}
    for form in inequalities:
        if len(names := form.keys() - {ONE}) == 1 and min(names) in integer:
            ((name, sign),), constant = rounded(form)[0]
            box[name, sign > 0] = -sign * constant
    return box


def _roundings(form: Form, box: Box, point: Mapping[str, float]) -> Iterator[Cut]:
    """Measure each variable from its nearer bound, divide the row, and round its coefficients up."""
    origins: dict[str, tuple[int, int]] = {}  # the bound, and the direction away from it
    for name in (name for name in form if name != ONE):
        ends = [(box[name, below], 1 if below else -1) for below in (True, False) if (name, below) in box]
        if not ends:
            return
        origins[name] = min(ends, key=lambda end: abs(point[name] - end[0]))
    constant = form.get(ONE, 0) + sum(form[name] * bound for name, (bound, _) in origins.items())
    inside = [name for name, (bound, _) in origins.items() if abs(point[name] - bound) > 1e-6]
    for divisor in sorted({max(form[name], -form[name]) for name in inside})[-_DIVISORS:]:
        entries = {name: sign * -(-sign * form[name] // divisor) for name, (_, sign) in origins.items()}
        terms = tuple((name, entry) for name, entry in entries.items() if entry)
        side = Side(terms, constant // divisor - sum(entry * origins[name][0] for name, entry in terms))
        if terms and max(abs(entry) for _, entry in terms) < 1000 and abs(side.constant) < 10**9:
            slack = side.constant + sum(entry * point[name] for name, entry in terms)
            yield Cut(-slack / math.hypot(*entries.values()), side, divisor)


def deepest_cut(form: Form, box: Box, point: Mapping[str, float]) -> Cut | None:
    """From the row form >= 0, if all its variables are in the box."""
    return max((cut for cut in _roundings(form, box, point) if cut.depth > _LEAST_DEPTH), default=None)
