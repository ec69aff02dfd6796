"""Chvátal-Gomory cuts from one row and the variables' bounds. Each is a split with an empty side."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, absolute
from polyverify.arithmetic.sparse import ONE, Form, variables_in
from polyverify.integer.trees import Side

_DIVISORS = 8
_LEAST_DEPTH = 0.01


class Cut(NamedTuple):
    depth: float  # the distance by which it cuts the point off
    side: Side
    divisor: Rational  # the row, and the opposite side times this, contradict the bounds


def _roundings(form: Form, bounds: Bounds, point: Mapping[str, float]) -> Iterator[Cut]:
    """Measure each variable from its nearer bound, divide the row, and round its coefficients up."""
    origins: dict[str, tuple[int, int]] = {}  # the bound, and the direction away from it
    for name in variables_in(form):
        ends = [
            (int(side[name]), sign) for side, sign in ((bounds.lower, 1), (bounds.upper, -1)) if name in side
        ]
        if not ends:
            return
        origins[name] = min(ends, key=lambda end: abs(point[name] - end[0]))
    constant = form.get(ONE, 0) + sum(form[name] * bound for name, (bound, _) in origins.items())
    inside = [name for name, (bound, _) in origins.items() if abs(point[name] - bound) > 1e-6]
    for divisor in sorted({absolute(form[name]) for name in inside})[-_DIVISORS:]:
        entries = {name: sign * -(-sign * form[name] // divisor) for name, (_, sign) in origins.items()}
        terms = tuple((name, entry) for name, entry in entries.items() if entry)
        side = Side(terms, constant // divisor - sum(entry * origins[name][0] for name, entry in terms))
        if terms and max(abs(entry) for _, entry in terms) < 1000 and abs(side.constant) < 10**9:
            slack = side.constant + sum(entry * point[name] for name, entry in terms)
            yield Cut(-slack / math.hypot(*entries.values()), side, divisor)


def deepest_cut(form: Form, bounds: Bounds, point: Mapping[str, float]) -> Cut | None:
    """From the row form >= 0 over integer variables, if each has a bound."""
    return max((cut for cut in _roundings(form, bounds, point) if cut.depth > _LEAST_DEPTH), default=None)
