"""Textbook formulations of any size, for the tests and the benchmark of `integral` and `ideal`."""

import random
from collections import defaultdict
from fractions import Fraction
from itertools import combinations, product

import polyverify as pv

SCALES = [1, 2, 3, 7, Fraction(1, 2), Fraction(5, 4)]
REVERSED = {"<=": ">=", ">=": "<=", "==": "=="}


def disguised(model, seed=0):
    """The same model with rows and columns shuffled, and each row scaled and perhaps negated."""
    system = model.polyhedron() if isinstance(model, pv.Model) else model
    rng, rows = random.Random(seed), []
    for row in rng.sample(system.rows, len(system.rows)):
        factor = rng.choice(SCALES) * rng.choice((1, -1))
        terms = rng.sample(list(row.coefficients.items()), len(row.coefficients))
        relation = row.relation if factor > 0 else REVERSED[row.relation]
        rows.append(
            pv.Row({name: factor * value for name, value in terms}, relation, factor * row.rhs, row.name)
        )
    return system.replace(variables=rng.sample(system.variables, len(system.variables)), rows=rows)


def bipartite_matching(n, relation="<="):
    model, side = pv.Model("matching"), range(n)
    x = model.variables("x", side, side, binary=True)
    for u in side:
        for name, degree in (("left", x((u, v) for v in side)), ("right", x((v, u) for v in side))):
            model.add(degree <= 1 if relation == "<=" else degree == 1, name, u)
    return model


def transportation(n):
    model, side, rng = pv.Model("transportation"), range(n), random.Random(n)
    x = model.variables("x", side, side, lower=0, integer=True)
    amounts = [rng.randint(5, 50) for _ in side]
    for u in side:
        model.add(x((u, v) for v in side) <= amounts[u] + 3, "supply", u)
        model.add(x((v, u) for v in side) == amounts[-u], "demand", u)
    return model


def capacitated_flow(n, node_capacities=False):
    """A cycle through all nodes, and four more arcs a node."""
    model, rng = pv.Model("flow"), random.Random(n)
    arcs = sorted(
        {(u, (u + 1) % n) for u in range(n)} | {tuple(rng.sample(range(n), 2)) for _ in range(4 * n)}
    )
    x = model.variables("x", arcs, lower=0, integer=True)
    leaving, entering = defaultdict(list), defaultdict(list)
    for arc in arcs:
        model.add(x[arc] <= rng.randint(3, 9), "capacity", *arc)
        leaving[arc[0]].append(arc)
        entering[arc[1]].append(arc)
    for u in range(n):
        model.add(x(leaving[u]) - x(entering[u]) == 3 * ((u == 0) - (u == n // 2)), "node", u)
        if node_capacities:
            model.add(x(leaving[u]) <= 7, "through", u)
    return model


def intervals(n):
    model, rng = pv.Model("intervals"), random.Random(n)
    x = model.variables("x", range(n), lower=0, upper=3, integer=True)
    for k in range(n):
        first, last = sorted(rng.sample(range(n + 1), 2))
        total = x(range(first, last))
        model.add(total <= 2 * (last - first) if k % 2 else total >= last - first, "interval", k)
    return model


def tree_paths(arcs, paths, seed=0, reach=None):
    """A network matrix, as a list of columns: paths in a random tree whose arcs point either way."""
    rng = random.Random(seed)
    parent = [None] + [rng.randint(max(0, k - (reach or k)), k) for k in range(arcs)]
    direction = [rng.choice((1, -1)) for _ in parent]
    columns = []
    for _ in range(paths):
        (u, v), column = rng.sample(range(arcs + 1), 2), {}
        while u != v:
            if u > v:
                column[u - 1], u = direction[u], parent[u]
            else:
                column[v - 1], v = -direction[v], parent[v]
        columns.append(column)
    return columns


def network(arcs, paths, seed=0, reach=None, transposed=False):
    rng, columns = random.Random(seed), tree_paths(arcs, paths, seed, reach)
    rows = defaultdict(dict)
    for j, column in enumerate(columns):
        for i, value in column.items():
            rows[j if transposed else i][f"x_{i if transposed else j}"] = value
    model = pv.Model("network")
    model.variables("x", range(arcs if transposed else paths), lower=-1, upper=2, integer=True)
    for coefficients in rows.values():
        model.add(pv.Row(coefficients, "<=", rng.randint(0, 2)))
    return model


def _demands(periods, fractional):
    rng = random.Random(periods)
    return [Fraction(rng.randint(10, 90), 4 if fractional else 1) for _ in range(periods)]


def shortest_path_lot_sizing(periods, stock=False, fractional=False, big_m=False, upper=None):
    """z[t, k] produces in period t for the periods t to k - 1."""
    model, times, demand = pv.Model("lot-sizing"), range(periods), _demands(periods, fractional)
    y = model.variables("y", times, binary=True)
    z = model.variables("z", combinations(range(periods + 1), 2), lower=0, upper=upper)
    if stock:
        x, s = model.variables("x", times, lower=0), model.variables("s", times, lower=0)
    for t in times:
        later = range(t + 1, periods + 1)
        model.add(z((t, k) for k in later) - z((k, t) for k in range(t)) == int(t == 0), "node", t)
        model.add(z((t, k) for k in later) <= y[t], "setup", t)
        if stock:
            model.add(x[t] == pv.total(sum(demand[t:k]) * z[t, k] for k in later), "production", t)
            model.add((s[t - 1] if t else 0) + x[t] == demand[t] + s[t], "balance", t)
        if big_m:
            model.add(x[t] <= sum(demand[t:]) * y[t], "big_m", t)
    model.add(z((k, periods) for k in times) == 1, "sink")
    return model


def big_m_lot_sizing(periods):
    model, times, demand = pv.Model("big-M lot-sizing"), range(periods), _demands(periods, False)
    x, s = model.variables("x", times, lower=0), model.variables("s", times, lower=0)
    y = model.variables("y", times, binary=True)
    for t in times:
        model.add((s[t - 1] if t else 0) + x[t] == demand[t] + s[t], "balance", t)
        model.add(x[t] <= int(sum(demand[t:])) * y[t], "setup", t)
    return model


def matching(n):
    model, edges = pv.Model("matching without odd sets"), list(combinations(range(n), 2))
    x = model.variables("x", edges, binary=True)
    for u in range(n):
        model.add(x(edge for edge in edges if u in edge) <= 1, "degree", u)
    return model


def subtour(n):
    model, edges = pv.Model("subtour relaxation"), list(combinations(range(n), 2))
    x = model.variables("x", edges, binary=True)
    for u in range(n):
        model.add(x(edge for edge in edges if u in edge) == 2, "degree", u)
    for size in range(3, n // 2 + 1):
        for nodes in combinations(range(n), size):
            model.add(x(combinations(nodes, 2)) <= size - 1, "subtour", *nodes)
    return model


def mccormick(n):
    model, edges = pv.Model("McCormick"), list(combinations(range(n), 2))
    x, w = model.variables("x", range(n), binary=True), model.variables("w", edges, lower=0)
    for u, v in edges:
        model.add(w[u, v] <= x[u])
        model.add(w[u, v] <= x[v])
        model.add(w[u, v] >= x[u] + x[v] - 1)
    return model


def cut_cube(n, lopsided=False):
    """The lopsided cut has integer data, and makes a single fractional vertex."""
    model = pv.Model("cut cube")
    x = model.variables("x", range(n), binary=True)
    model.add(x(range(n)) + x[n // 3] <= n if lopsided else x(range(n)) <= n - Fraction(1, 2), "cut")
    return model


def search_trees(n, flipped=(), unreachable=(), dead=()):
    """A dynamic programme whose arcs have two heads, so it is no network. Arc (a, k, b) splits (a, b) at k.

    A `flipped` arc's variable is 1 less its flow. No arc enters an `unreachable` node or leaves a `dead` one.
    """
    model = pv.Model("search trees")
    splits = [(a, k, b) for a, k, b in product(range(n + 1), repeat=3) if a < k < b]
    splits = [s for s in splits if s[::2] not in dead and not {s[:2], s[1:]} & set(unreachable)]
    y = model.variables("y", splits, binary=True)
    flow = {split: 1 - y[split] if split in flipped else y[split] for split in splits}
    for a, b in combinations(range(n + 1), 2):
        if b - a > 1:
            entering = pv.total(flow[s] for s in splits if (a, b) in (s[:2], s[1:]))
            model.add(pv.total(flow[s] for s in splits if s[::2] == (a, b)) == entering + int(b - a == n))
    return model


def with_redundant_rows(model, count, seed=0):
    """Adds repeated rows, weakened rows and weighted sums of rows."""
    system, rng, extra = model.polyhedron(), random.Random(seed), []
    wide = [row for row in system.rows if len(row.coefficients) > 1]
    for k in range(count):
        parts, form = rng.sample(wide, 1 + k % 3), defaultdict(int)
        for row in parts:
            weight = rng.randint(1, 3)
            for name, value in row.form().items():
                form[name] += weight * value
        equation = all(row.is_equation for row in parts)
        form[""] += 0 if equation else Fraction(k % 2, 2)
        extra.append(pv.Row.from_form(form, equation, f"extra_{k}"))
    return system.replace(rows=[*system.rows, *extra])


def side_by_side(*models):
    """The product, whose matrix is block-diagonal."""
    names, rows, integer = [], [], []
    for k, system in enumerate(model.polyhedron() for model in models):
        names += [f"b{k}_{name}" for name in system.variables]
        integer += [f"b{k}_{name}" for name in system.integer]
        for row in system.rows:
            rows.append(pv.Row({f"b{k}_{n}": v for n, v in row.coefficients.items()}, row.relation, row.rhs))
    return pv.Polyhedron(names, rows, integer=integer)
