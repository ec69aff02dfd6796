"""Formulations from papers that are no network and no hyperflow, each in the ways that people write it."""

import random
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


def berge_acyclic(count, seed=0, largest=5):
    """Monomials, each of which shares one variable with those before it."""
    rng, monomials, used = random.Random(seed), [], 1
    for _ in range(count):
        size = rng.randint(2, largest)
        monomials.append([rng.randrange(max(0, used - 12), used), *range(used, used + size - 1)])
        used += size - 1
    return monomials


def with_cycle(monomials, span=None):
    """One more monomial, which joins the first to the last, or to the one so far from it."""
    return [*monomials, [monomials[0][-1], monomials[span or -1][-1]]]


def linearisation(monomials, marks="all", nested=False):
    """The standard one, or with `nested` a chain of products of two factors."""
    model = pv.Model("the linearisation")
    x = model.variables("x", sorted({k for monomial in monomials for k in monomial}), binary=True)
    kind = {"all": {"binary": True}, "x": {"lower": 0}, "x, bounds": {"lower": 0, "upper": 1}}[marks]

    def product_of(factors, name):
        z = model.variable(name, **kind)
        for factor in factors:
            model.add(z <= factor)
        model.add(z >= pv.total(factors) - len(factors) + 1)
        return z

    for number, monomial in enumerate(monomials):
        factors = [x[k] for k in monomial]
        while nested and len(factors) > 2:
            factors[:2] = [product_of(factors[:2], f"w_{number}_{len(factors)}")]
        product_of(factors, f"z_{number}")
    return model.polyhedron()


def chordal(nodes, seed=0, rows="maximal"):
    """The clique rows. Each node is joined to a part of an earlier clique."""
    rng, cliques = random.Random(seed), [(0,)]
    for node in range(1, nodes):
        earlier = rng.choice(cliques[-20:])
        size = min(len(earlier), rng.randint(2, 7))
        cliques.append((*sorted(rng.sample(earlier, size)), node))
        if size == len(earlier) and rows == "maximal":
            cliques.remove(earlier)
    if rows == "edges too":
        cliques += sorted({edge for clique in cliques for edge in combinations(clique, 2)})
    model = pv.Model("stable sets")
    x = model.variables("x", range(nodes), binary=True)
    for clique in cliques:
        model.add(x(clique) <= 1)
    return model.polyhedron()


def relu(inputs, form="copies", bounds=False, seed=0):
    """y = max(0, w·x + b) on a box. `form` is "copies", "one copy" (x0 = x - x1) or "big-M"."""
    rng, model, span = random.Random(seed), pv.Model("ReLU"), range(inputs)
    w = [rng.choice((-1, 1)) * rng.randint(1, 9) for _ in span]
    low, high = [-rng.randint(1, 4) for _ in span], [rng.randint(1, 4) for _ in span]
    ends = [sorted((w[k] * low[k], w[k] * high[k])) for k in span]
    least, most = (1 + sum(end[side] for end in ends) for side in (0, 1))

    def variables(name, bounded):
        limits = [{"lower": low[k], "upper": high[k]} if bounded else {} for k in span]
        return [model.variable(f"{name}_{k}", **limits[k]) for k in span]

    def affine(point, scale):
        return pv.total(w[k] * point[k] for k in span) + scale

    x, z = variables("x", bounds or form == "big-M"), model.variable("z", binary=True)
    y = model.variable("y", lower=0, upper=most if bounds else None)
    if form == "big-M":
        for row in (y >= affine(x, 1), y <= affine(x, 1) - least * (1 - z), y <= most * z):
            model.add(row)
        return model.polyhedron()
    on = variables("on", bounds)
    off = variables("off", bounds) if form == "copies" else [x[k] - on[k] for k in span]
    for k in span:
        for copy, scale in ((on[k], z), (off[k], 1 - z)):
            model.add(copy >= low[k] * scale)
            model.add(copy <= high[k] * scale)
        if form == "copies":
            model.add(x[k] == on[k] + off[k])
    model.add(affine(off, 1 - z) <= 0)
    model.add(y == affine(on, z))
    return model.polyhedron()


def polytopes(count, dimension, seed=0):
    """Boxes within [0, 20], each with as many dense rows as it has dimensions."""
    rng, names, members = random.Random(seed), [f"x{k}" for k in range(dimension)], []
    for _ in range(count):
        centre = {name: rng.randint(5, 15) for name in names}
        rows = [pv.Row({name: 1}, ">=", centre[name] - rng.randint(1, 5)) for name in names]
        rows += [pv.Row({name: 1}, "<=", centre[name] + rng.randint(1, 5)) for name in names]
        for _ in names:
            normal = {name: rng.randint(-9, 9) for name in names}
            rows.append(pv.Row(normal, "<=", sum(normal[k] * centre[k] for k in names) + rng.randint(1, 30)))
        members.append(pv.Polyhedron(names, rows))
    return members


def balas(members, bounds=False, substituted=False):
    """By hand. If `substituted`, the last member has neither copies nor a binary variable of its own."""
    model, names = pv.Model("the union"), members[0].variables
    limits = {"lower": 0, "upper": 20} if bounds else {}
    x, own = model.variables("x", names, **limits), range(len(members) - substituted)
    copies = [dict(zip(names, (model.variable(f"{name}_{k}", **limits) for name in names))) for k in own]
    chosen = [model.variable(f"z_{k}", binary=True) for k in own]
    rest = {name: x[name] - pv.total(copy[name] for copy in copies) for name in names}
    model.add(pv.total(chosen) <= 1 if substituted else pv.total(chosen) == 1)
    for name in () if substituted else names:
        model.add(rest[name] == 0)
    for member, copy, z in zip(members, [*copies, rest], [*chosen, 1 - pv.total(chosen)]):
        for form in (row.form() for row in member.rows):
            model.add(pv.total(value * (copy[name] if name else z) for name, value in form.items()) >= 0)
    return model.polyhedron()


def matching_with_an_edge(side, capacity=1):
    """Bipartite, but for one edge within the left side."""
    model, nodes = pv.Model("matching"), range(side)
    x, extra = model.variables("x", nodes, nodes, binary=True), model.variable("extra", binary=True)
    for u in nodes:
        model.add(x((u, v) for v in nodes) + (extra if u in (1, 2) else 0) <= capacity)
        model.add(x((v, u) for v in nodes) <= capacity)
    return model.polyhedron()
