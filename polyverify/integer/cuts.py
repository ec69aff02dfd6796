"""Mixed-integer rounding in exact arithmetic: from a sum of rows to a cut, as a lemma with one split.

Write each row as an equation with a slack, add them up, and measure each variable from one of its bounds.
That gives Σ a·t = b in terms t >= 0. For a divisor d, let b = k·d + f. An integer term has a = z·d + r with r
at most f, and v = max(r, 0); any other has z = 0 and v = max(a, 0). With Z = Σ z·t and V = Σ v·t, the cut is

    V + f·(Z - k - 1) >= 0.

That is plain where Z >= k + 1. Where Z <= k, it is the sum of V + d·Z - b and (d - f)·(k - Z), both >= 0.
Gomory's mixed-integer cut is the case that the sum is a row of the simplex tableau. (Marchand and Wolsey,
Aggregation and mixed integer rounding to solve MIPs, 2001.)
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, ratio, simplest
from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.integer.lemmas import KnownRows
from polyverify.integer.trees import Leaf, Lemma, Side

# A cut is kept exact if its coefficients are this short. Rounding it would leave a gap where it is tight.
LARGEST_EXACT = 10**12
LARGEST_ROUNDED = 10**6
Point = Mapping[str, float]  # with 1 under ONE


class Rounding(NamedTuple):
    """Which cut to make. Any choice gives a valid one."""

    multipliers: dict[Any, int]  # for the whole rows
    divisor: int
    flipped: frozenset[str] = frozenset()  # the variables that are measured from their farther bound


def row_sum(known: KnownRows, multipliers: Mapping[Any, int]) -> dict[str, int]:
    total: dict[str, int] = {}
    for label, multiplier in multipliers.items():
        for name, entry in known.rows[label].form.items():
            total[name] = total.get(name, 0) + multiplier * entry
    return {name: entry for name, entry in total.items() if entry}


def origin(bounds: Bounds, name: str, value: float, farther: bool = False) -> tuple[Rational, int] | None:
    """The bound that is nearer to the value, and the direction from it into the variable's range."""
    low, high = bounds.lower.get(name), bounds.upper.get(name)
    if low is not None and (high is None or (2 * value <= low + high) != farther):
        return low, 1
    return None if high is None else (high, -1)


def _parts(entry: int, divisor: int, remainder: Rational, is_integer: bool) -> tuple[int, int]:
    """z and v of a term."""
    if not is_integer:
        return 0, max(entry, 0)
    whole, rest = divmod(entry, divisor)
    return (whole, rest) if rest <= remainder else (whole + 1, 0)


def rounding_cut(known: KnownRows, rounding: Rounding, point: Point) -> Lemma | None:
    """None if there is nothing to round, or if a variable lacks a bound that the cut needs."""
    multipliers, divisor, flipped = rounding
    total, origins = row_sum(known, multipliers), {}
    rhs: Rational = -total.pop(ONE, 0)
    for name, entry in total.items():
        end = origin(known.bounds, name, point[name], name in flipped)
        if end is None and (name not in known.integer or entry % divisor):
            return None
        origins[name] = end or (0, 1)
        rhs -= entry * origins[name][0]
    floor, remainder = divmod(rhs, divisor)
    if not remainder:
        return None
    split: dict[str, Any] = {ONE: -floor - 1}  # Z - k - 1
    cut: dict[str, Any] = {ONE: 0}  # V, at first
    for name, (bound, sign) in origins.items():
        z, v = _parts(sign * total[name], divisor, remainder, name in known.integer)
        split[name], cut[name] = sign * z, sign * v
        if bound:
            split[ONE] -= sign * z * bound
            cut[ONE] -= sign * v * bound
    above, below = {}, {}  # the rows' multipliers on the two sides
    for label, multiplier in multipliers.items():
        row = known.rows[label]
        z, v = (0, 0) if row.is_equation else _parts(-multiplier, divisor, remainder, row.has_integer_slack)
        above[label], below[label] = v * row.scale, (v + divisor * z + multiplier) * row.scale
        for factor, form in ((z, split), (v, cut)):
            for name, entry in row.form.items() if factor else ():
                form[name] = form.get(name, 0) + factor * entry
    side = Side(tuple((name, z) for name, z in split.items() if z and name != ONE), int(split[ONE]))
    scale, step = remainder.denominator, remainder.numerator
    exact = {name: scale * cut.get(name, 0) + step * split.get(name, 0) for name in cut | split}
    if not side.terms or (short := _shortened(exact, known.bounds, point)) is None:
        return None
    form, weight = short

    def leaf(rows: dict[Any, Rational], on_side: Rational) -> Leaf:
        return Leaf(weight, {label: simplest(scale * y) for label, y in rows.items() if y}, {0: on_side})

    used = known.bound_lemmas((name, is_lower) for name in exact for is_lower in (True, False))
    return Lemma(form, [*used, side, leaf(above, step), leaf(below, scale * divisor - step)])


def _shortened(cut: dict[str, Any], bounds: Bounds, point: Point) -> tuple[Sparse, int] | None:
    """A form with short coefficients, and a weight, such that weight * form >= cut within the bounds."""
    terms = {name: entry for name, entry in cut.items() if entry and name != ONE}
    if not terms:
        return None
    weight, largest, constant = math.gcd(*terms.values()), max(map(abs, terms.values())), cut[ONE]
    if largest > weight * LARGEST_EXACT:
        weight = -(-largest // LARGEST_ROUNDED)
    form: Sparse = {}
    for name, entry in terms.items():
        whole, rest = divmod(entry, weight)
        if rest:
            # Rounding up is paid for at the lower bound, and rounding down at the upper one.
            low, high = bounds.lower.get(name), bounds.upper.get(name)
            up = math.inf if low is None else (1 - rest / weight) * (point[name] - low + 1e-3)
            down = math.inf if high is None else rest / weight * (high - point[name] + 1e-3)
            if low is not None and up <= down:
                whole, constant = whole + 1, constant - (weight - rest) * low
            elif high is not None:
                constant += rest * high
            else:
                return None
        if whole:
            form[name] = whole
    if (constant := ratio(constant, weight)).denominator > LARGEST_ROUNDED:
        constant = math.ceil(constant)
    return form | ({ONE: constant} if constant else {}), weight
