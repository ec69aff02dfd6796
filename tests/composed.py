"""Formulations from papers that are no network and no hyperflow, each in the ways that people write it."""

from fractions import Fraction
from itertools import combinations, product

import polyverify as pv


def lot_sizing(periods, stock=False, without=None):
    """With all (l,S) rows of Barany, Van Roy and Wolsey."""
    model, times = pv.Model("lot-sizing"), range(periods)
    demand = [2 + 5 * t % 7 for t in times]
    x, y = model.variables("x", times, lower=0), model.variables("y", times, binary=True)
    s = model.variables("s", times, lower=0) if stock else None
    for t in times if stock else ():
        model.add((s[t - 1] if t else 0) + x[t] == demand[t] + s[t])
    model.add(x(times) == sum(demand))
    for last in times:
        for chosen in product((0, 1), repeat=last + 1):
            terms = (sum(demand[t : last + 1]) * y[t] if chosen[t] else x[t] for t in range(last + 1))
            if chosen != without:
                model.add(pv.total(terms) >= sum(demand[: last + 1]))
    return model.polyhedron()


def edmonds(nodes):
    model, edges = pv.Model("matching"), list(combinations(range(nodes), 2))
    x = model.variables("x", edges, binary=True)
    for node in range(nodes):
        model.add(pv.total(x[edge] for edge in edges if node in edge) <= 1)
    for size in range(3, nodes + 1, 2):
        for odd in combinations(range(nodes), size):
            model.add(pv.total(x[edge] for edge in combinations(odd, 2)) <= size // 2)
    return model.polyhedron()


def mixing(rows):
    """s + z_t >= b_t with general integers z, and the mixing rows of Günlük and Pochet."""
    model, b = pv.Model("mixing"), [Fraction(t + 1, rows + 2) for t in range(rows)]
    s, z = model.variable("s", lower=0), model.variables("z", range(rows), integer=True)
    for t in range(rows):
        model.add(s + z[t] >= b[t])
    for size in range(1, rows + 1):
        for chosen in combinations(range(rows), size):
            steps = zip(chosen, [0, *(b[t] for t in chosen)])
            mixed = pv.total((b[t] - before) * (1 - z[t]) for t, before in steps)
            model.add(s >= mixed)
            model.add(s >= mixed - (1 - b[chosen[-1]]) * z[chosen[0]])
    return model.polyhedron()


def binary_mixing(rows):
    """y + h_t z_t >= h_t with binary z, and the star rows."""
    model, h = pv.Model("mixing"), [3 * (rows - t) + t % 2 for t in range(rows)]
    y, z = model.variable("y", lower=0), model.variables("z", range(rows), binary=True)
    for size in range(1, rows + 1):
        for chosen in combinations(range(rows), size):
            steps = zip(chosen, [*(h[t] for t in chosen[1:]), 0])
            model.add(y + pv.total((h[t] - after) * z[t] for t, after in steps) >= h[chosen[0]])
    return model.polyhedron()


def orbisack(rows):
    model = pv.Model("orbisack")
    x, y = (model.variables(name, range(rows), binary=True) for name in "xy")
    model.add(y[0] <= x[0])
    for last in range(1, rows):
        for kinds in product(range(3), repeat=last - 1):
            left, weight = y[last] - x[last], 1
            for t in reversed(range(1, last)):
                left += weight * [y[t] - 1, -x[t], y[t] - x[t]][kinds[t - 1]]
                weight *= 2 if kinds[t - 1] == 2 else 1
            model.add(left + weight * (y[0] - x[0]) <= 0)
    return model.polyhedron()
