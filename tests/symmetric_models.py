"""Small models with symmetry, and brute force on them. Nothing here uses the code under test."""

from fractions import Fraction
from itertools import combinations, product

import polyverify as pv
from tests.support import satisfies

PETERSEN = [
    edge for k in range(5) for edge in ((k + 1, (k + 1) % 5 + 1), (k + 1, k + 6), (k + 6, (k + 2) % 5 + 6))
]


def solutions(model, variables=None):
    """Every 0/1 point, by backtracking. With `variables`, the points' distinct parts on those."""
    position = {name: k for k, name in enumerate(model.variables)}
    due = [[] for _ in model.variables]
    for row in model.rows:
        due[max(map(position.get, row.coefficients), default=0)].append(row)
    points = [{}]
    for name, rows in zip(model.variables, due):
        extended = (point | {name: value} for point in points for value in (0, 1))
        points = [point for point in extended if all(satisfies(row, point) for row in rows)]
    if variables is None:
        return points
    return [dict(zip(variables, values)) for values in {tuple(map(p.get, variables)) for p in points}]


def values(model, points):
    form = model.objective.form if model.objective else {}
    return {sum(cost * point.get(name, 1) for name, cost in form.items()) for point in points}


def columns_at(point, orbitope):
    return tuple(zip(*([point[name] for name in row] for row in orbitope.matrix)))


def add_assignment(model, rng, p, kinds, stem="x"):
    """Items in bins with conflicts, capacities and costs. Bins of one kind are interchangeable."""
    items, bins = range(p), range(len(kinds))
    x, used = (
        model.variables(stem, items, bins, binary=True),
        model.variables(f"{stem}used", bins, binary=True),
    )
    full = rng.choice([[True] * p, [False] * p, [rng.random() < 0.5 for _ in items]])
    for i in items:
        placed = pv.total(x[i, j] for j in bins)
        model.add(placed == 1 if full[i] else placed <= 1, f"{stem}place", i)
    sizes, capacity = [rng.randint(1, 3) for _ in items], rng.randint(3, 7)
    conflicts = [pair for pair in combinations(items, 2) if rng.random() < 0.3]
    for j in bins:
        model.add(
            pv.total(sizes[i] * x[i, j] for i in items) <= (capacity + kinds[j]) * used[j], f"{stem}fit", j
        )
        for a, b in conflicts:
            model.add(x[a, j] + x[b, j] <= 1, f"{stem}apart", a, b, j)
    gains = [rng.randint(1, 3) for _ in items]
    return pv.total(gains[i] * x[i, j] for i, j in product(items, bins)) - 2 * used(bins)


def assignment(rng, p, kinds):
    model = pv.Model("assignment")
    model.maximize(add_assignment(model, rng, p, kinds))
    return model.polyhedron()


def disturbed(model, rng):
    """One cost, bound, coefficient or right-hand side differs."""
    name, rows, what = (
        rng.choice(model.variables),
        list(model.rows),
        rng.choice(["cost", "bound", "row", "side"]),
    )
    if what == "cost":
        form = model.objective.form | {name: model.objective.form.get(name, 0) + Fraction(1, 10**20)}
        return model.replace(objective=model.objective._replace(form=form))
    if what == "bound":
        return model.add_rows(rng.choice([pv.Row({name: 1}, "<=", 0), pv.Row({name: 1}, ">=", 1)]))
    k = rng.choice(
        [k for k, row in enumerate(rows) if name in row.coefficients and len(row.coefficients) > 1]
    )
    coefficients = {**rows[k].coefficients, name: rows[k].coefficients[name] + (what == "row")}
    rows[k] = pv.Row(coefficients, rows[k].relation, rows[k].rhs - (what == "side"), rows[k].name)
    return model.replace(rows=rows)


def disguised(model, rng):
    """Shuffled, renamed and rescaled, with a row repeated. Also returns the old name of each new one."""
    new = dict(zip(rng.sample(model.variables, len(model.variables)), (f"v{k}" for k in range(10**6))))
    rows = []
    for row in [*model.rows, rng.choice(model.rows)]:
        scale = rng.choice([1, 3, -2, Fraction(1, 7), Fraction(-5, 3)])
        relation = row.relation if scale > 0 else {"<=": ">=", ">=": "<=", "==": "=="}[row.relation]
        terms = rng.sample(list(row.coefficients.items()), len(row.coefficients))
        rows.append(pv.Row({new[name]: scale * value for name, value in terms}, relation, scale * row.rhs))
    rng.shuffle(rows)
    objective = model.objective._replace(
        form={new[name]: cost for name, cost in model.objective.form.items()}
    )
    hidden = pv.Polyhedron(new.values(), rows, integer=map(new.get, model.integer), objective=objective)
    return hidden, {name: old for old, name in new.items()}
