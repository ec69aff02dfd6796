"""Inputs on which the engines differ: dense and sparse, degenerate and simple, with few or many answers."""

import random
from itertools import combinations, permutations, product

import polyverify as pv


def random_01_points(count, variables):
    rng = random.Random(1)
    return pv.Polyhedron.from_points([[rng.randint(0, 1) for _ in range(variables)] for _ in range(count)])


def cyclic(count, variables):
    steps = range(-(count // 2), count - count // 2)
    return pv.Polyhedron.from_points([[t**k for k in range(1, variables + 1)] for t in steps])


def matching(nodes, edges):
    model = pv.Model()
    x = model.variables("x", edges, lower=0)
    for node in range(nodes):
        model.add(x(edge for edge in edges if node in edge) <= 1)
    return model.polyhedron()


def bipartite_matching(left, right):
    return matching(left + right, list(product(range(left), range(left, left + right))))


def stable_sets(nodes):
    rng, model = random.Random(2), pv.Model()
    x = model.variables("x", range(nodes), lower=0, upper=1)
    for u, v in combinations(range(nodes), 2):
        if rng.random() < 0.25:
            model.add(x[u] + x[v] <= 1)
    return model.polyhedron()


def lot_sizing(periods):
    rng, model, times = random.Random(1), pv.Model(), range(periods)
    made, stock = model.variables("made", times, lower=0), model.variables("stock", times, lower=0)
    setup = model.variables("setup", times, lower=0, upper=1)
    for t in times:
        model.add((stock[t - 1] if t else 0) + made[t] - stock[t] == rng.randint(1, 9))
        model.add(made[t] <= 100 * setup[t])
    return model.polyhedron()


def goemans(n):
    """The permutahedron from a sorting network, for n <= 8: each comparator is relaxed to three rows."""
    batcher = "01 23 45 67 02 13 46 57 12 56 04 15 26 37 24 35 12 34 56"
    comparators = [(int(i), int(j)) for i, j in batcher.split() if int(j) < n]
    model = pv.Model("Goemans's formulation")
    x = model.variables("x", range(n))
    low, high = (model.variables(name, range(len(comparators))) for name in ("low", "high"))
    wires = [x[i] for i in range(n)]
    for k, (i, j) in enumerate(comparators):
        model.add(wires[i] + wires[j] == low[k] + high[k])
        model.add(low[k] <= wires[i])
        model.add(low[k] <= wires[j])
        wires[i], wires[j] = low[k], high[k]
    for value, wire in enumerate(wires, start=1):
        model.add(wire == value)
    return model.polyhedron(), pv.Polyhedron.from_points(permutations(range(1, n + 1)), variables=x.names)
