"""Weak models, and the inequalities that make them strong."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations

from polyverify import InputError, Model, Polyhedron, Row, total

__all__ = ["lifted_cover", "lot_sizing", "mixed_integer_rounding"]


def lot_sizing(demands: Sequence[int], setup_cost: int = 10) -> tuple[Polyhedron, Polyhedron]:
    """Uncapacitated lot-sizing with big-M rows; and with the (l,S) inequalities too, which is ideal.

    Period t makes x_t if it is set up (y_t = 1), and leaves the stock s_t, at a cost of 1 for each unit.
    The (l,S) inequalities are due to Barany, Van Roy and Wolsey (1984).

    Args:
        demands: What each period needs. The strong model has about 2^(n+1) rows for n periods.
        setup_cost: Of each period that produces.

    Returns:
        The weak model and the strong one.

    Example:
        >>> import polyverify as pv
        >>> weak, strong = lot_sizing([2, 3, 4])
        >>> pv.is_ideal(weak).verdict, pv.is_ideal(strong).verdict
        ('refuted', 'holds')
    """
    model, periods = Model("lot-sizing"), range(1, len(demands) + 1)
    x, s = model.variables("x", periods, lower=0), model.variables("s", periods, lower=0)
    y = model.variables("y", periods, binary=True)
    for t in periods:
        before = s[t - 1] if t > 1 else 0
        model.add(before + x[t] == demands[t - 1] + s[t], "balance", t)
        model.add(x[t] <= sum(demands) * y[t], "setup", t)
    model.add(s(periods[-1:]) == 0, "end")
    model.minimize(setup_cost * y(periods) + s(periods))
    weak = model.polyhedron()
    # What the periods in S make is either needed by period l, or is in stock after it.
    for last in periods:
        for size in range(1, last + 1):
            for chosen in combinations(periods[:last], size):
                needed = total(sum(demands[t - 1 : last]) * y[t] for t in chosen)
                model.add(x(chosen) <= needed + s[last], "l", last, "S", *chosen)
    strong = model.polyhedron()
    return weak, weak.with_rows(strong.rows, "lot-sizing with the (l,S) inequalities")


def lifted_cover(weights: Sequence[int], capacity: int, cover: Iterable[int]) -> tuple[Polyhedron, Row]:
    """A 0/1 knapsack; and a cover inequality, into which the other items are lifted one by one, in order.

    It is a facet of the integer hull if the cover is minimal.

    Args:
        weights: Of the items x_1, x_2, ...: positive, and none above the capacity.
        capacity: Of the knapsack.
        cover: The numbers of some items that do not fit together.

    Returns:
        The model and the inequality.

    Example:
        >>> import polyverify as pv
        >>> knapsack, row = lifted_cover([9, 5, 4, 4, 2], 12, cover=[2, 3, 4])
        >>> row, pv.face(knapsack, row).verdict
        (lifted_cover: 2 x_1 + x_2 + x_3 + x_4 <= 2, 'holds')
    """
    weight, factor = dict(enumerate(weights, start=1)), dict.fromkeys(cover, 1)
    if not all(0 < size <= capacity for size in weights):
        raise InputError("each weight must be positive, and at most the capacity")
    if not factor.keys() <= weight.keys() or sum(weight[i] for i in factor) <= capacity:
        raise InputError(f"a cover is a set of items from 1 to {len(weight)} that do not fit together")
    most = len(factor) - 1
    lightest = [0, *[math.inf] * most]  # for each value of the left side, among the items so far
    for i in sorted(weight, key=lambda i: i not in factor):
        if i not in factor:
            beside = max(value for value, load in enumerate(lightest) if load + weight[i] <= capacity)
            factor[i] = most - beside
        for value in reversed(range(factor[i], most + 1)):
            lightest[value] = min(lightest[value], lightest[value - factor[i]] + weight[i])
    model = Model("the knapsack")
    x = model.variables("x", weight, binary=True)
    model.add(total(weight[i] * x[i] for i in weight) <= capacity, "capacity")
    return model.polyhedron(), (total(factor[i] * x[i] for i in weight) <= most).named("lifted_cover")


def mixed_integer_rounding(demand: Fraction | float) -> tuple[Polyhedron, Polyhedron]:
    """Whole units y and a continuous rest x >= 0 that meet a demand; and the same with its rounding cut.

    Both are unbounded. The cut is all that the hull needs.

    Args:
        demand: The right-hand side. The cut is new only if this is fractional.

    Returns:
        The weak model and the strong one.

    Example:
        >>> import polyverify as pv
        >>> weak, strong = mixed_integer_rounding(2.25)
        >>> pv.integer_hull(weak).new_rows
        [new_1: 4 x + y >= 3]
    """
    model = Model("the rounding set")
    x, y = model.variable("x", lower=0), model.variable("y", integer=True)
    model.add(x + y >= demand, "demand")
    weak = model.polyhedron()
    exact = Fraction(str(demand))
    cut = x >= (exact % 1) * (math.ceil(exact) - y)
    return weak, weak.add_rows(cut.named("rounding"), "the rounding set with its cut")
