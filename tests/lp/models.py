"""Seeded random models, and their answers by brute force."""

import random
import re
from fractions import Fraction
from itertools import combinations, compress, product

from flint import fmpq, fmpq_mat

import polyverify as pv
from polyverify.arithmetic.sparse import dot
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.expressions import Objective

ENTRIES = [0, 0, 1, 1, -1, 2, -2, 3, -3, 5, Fraction(1, 2)]


def random_row(rng, names, relations=("<=", "<=", "<=", ">=", "==")):
    rhs = Fraction(rng.randint(-2, 9), rng.choice([1, 1, 2]))
    return pv.Row({name: rng.choice(ENTRIES) for name in names}, rng.choice(relations), rhs)


def random_model(seed, boxed=True):
    """General integers, often mixed, empty or flat, and now and then given by points."""
    rng = random.Random(seed)
    names = list("abcd"[: rng.randint(1, 4)])
    integer = [name for name in names if rng.random() < 0.8]
    form = {name: entry for name in ["", *names] if (entry := rng.choice(ENTRIES))}
    marks = {"integer": integer, "objective": Objective(form, rng.random() < 0.5)}
    if rng.random() < 0.15:
        counts = (rng.randint(1, 5), 0 if boxed else rng.randint(0, 2), 0 if boxed else rng.randint(0, 1))
        parts = ([[Fraction(rng.randint(-2, 5), 2) for _ in names] for _ in range(k)] for k in counts)
        return pv.Polyhedron.from_points(*parts, variables=names).replace(**marks)
    rows = [random_row(rng, names) for _ in range(rng.randint(1, 3))]
    for name in names:
        for relation, ends in ((">=", [0, 0, -1, "-1/2"]), ("<=", [1, 2, 3, "5/2"])):
            if boxed or rng.random() < 0.4:
                rows.append(pv.Row({name: 1}, relation, rng.choice(ends)))
    return pv.Polyhedron(names, rows, **marks)


def matrix(rows):
    return fmpq_mat([[fmpq(entry.numerator, entry.denominator) for entry in row] for row in rows])


def spanning_points(model, values=range(-1, 4)):
    """Points whose hull is the integer hull of a bounded model: the vertices of each integer slice."""
    rows = model.rows if model.generators is None else model.facets().rows
    free = [name for name in model.variables if name not in model.integer]
    corners = []
    for basis in combinations(rows, len(free)):
        square = matrix([row.coefficients.get(name, 0) for name in free] for row in basis)
        if not free or square.det():
            corners.append((basis, square))
    points = []
    for choice in product(values, repeat=len(model.integer)):
        fixed = dict(zip(model.integer, choice))
        if all(row.holds_at(fixed) for row in rows if row.coefficients.keys() <= fixed.keys()):
            for basis, square in corners:
                solved = (
                    square.solve(matrix([row.rhs - dot(row.coefficients, fixed)] for row in basis))
                    if free
                    else square
                )
                points.append(fixed | {name: Fraction(str(x)) for name, x in zip(free, solved.entries())})
    return [point for point in points if all(row.holds_at(point) for row in rows)]


def dimension(points, names):
    return matrix([1, *(point[name] for name in names)] for point in points).rank() - 1


def value_at(objective, point):
    return sum(entry * point.get(name, 1) for name, entry in objective.form.items())


def best_value(model, points):
    return (max if model.objective.maximize else min)(value_at(model.objective, point) for point in points)


def knapsack(items, seed=1):
    rng, model = random.Random(seed), pv.Model("knapsack")
    x, weights = model.variables("x", range(items), binary=True), [rng.randint(10, 99) for _ in range(items)]
    model.add(pv.total(weight * x[k] for k, weight in enumerate(weights)) <= sum(weights) // 3, "capacity")
    model.maximize(pv.total((weight + rng.randint(1, 20)) * x[k] for k, weight in enumerate(weights)))
    return model.polyhedron(), weights


def lot_sizing(periods, seed=1):
    """Fixed charges with one big M, and the optimum by Wagner and Whitin's recursion."""
    rng, model = random.Random(seed), pv.Model("lots")
    demands, setups = ([rng.randint(*span) for _ in range(periods)] for span in ((10, 60), (80, 160)))
    made, stock = (model.variables(name, range(periods), lower=0) for name in ("made", "stock"))
    is_on = model.variables("on", range(periods), binary=True)
    least = [0]
    for t in range(periods):
        model.add((stock[t - 1] if t else 0) + made[t] - stock[t] == demands[t])
        model.add(made[t] <= sum(demands) * is_on[t])
        holding = [sum((k - start) * demands[k] for k in range(start, t + 1)) for start in range(t + 1)]
        least.append(min(map(sum, zip(least, setups, holding))))
    model.minimize(pv.total(setups[t] * is_on[t] + stock[t] for t in range(periods)))
    return model.polyhedron(), least[-1]


def market_splits(blocks, items, seed=1):
    """Unconnected blocks, in each of which a choice of items should halve two sums; and the least error."""
    rng, model, errors, least = random.Random(seed), pv.Model("splits"), [], 0
    for block in range(blocks):
        chosen = model.variables(f"x{block}", range(items), binary=True)
        sums = [[rng.randint(1, 99) for _ in range(items)] for _ in range(2)]
        for k, sizes in enumerate(sums):
            errors.append(error := model.variable(f"error{block}_{k}", lower=0))
            excess = pv.total(size * chosen[j] for j, size in enumerate(sizes)) - sum(sizes) // 2
            model.add(excess <= error)
            model.add(excess >= -error)
        least += min(
            sum(abs(sum(compress(sizes, choice)) - sum(sizes) // 2) for sizes in sums)
            for choice in product((0, 1), repeat=items)
        )
    model.minimize(pv.total(errors))
    return model.polyhedron(), least


def mixed_model(seed, boxed=True):
    """Feasible, with equations, variable bounds, and variables that only other rows bound, if any do."""
    rng = random.Random(seed)
    integer, names = list("abc"), list("abcuv")
    inside = {name: rng.randint(0, 2) for name in names}
    rows = [pv.Row({"u": 1, "a": -rng.randint(3, 7)}, "<=", inside["u"])]
    for relation in ("<=", ">=", rng.choice(["<=", "=="])):
        form = {name: rng.choice([*ENTRIES, 7, -4, Fraction(13, 10)]) for name in names}
        room = {"<=": 1, ">=": -1, "==": 0}[relation] * Fraction(rng.randint(0, 7), 3)
        rows.append(pv.Row(form, relation, dot(form, inside) + room))
    for name in names:
        if boxed and name == "v":
            rows += [pv.Row({"v": sign, "b": 1, "c": -2}, "<=", 5) for sign in (1, -1)]
            continue
        for relation, ends in ((">=", [0, -1, "-1/2"]), ("<=", [2, 3, "5/2"])):
            if boxed or rng.random() < 0.6:
                rows.append(pv.Row({name: 1}, relation, rng.choice(ends)))
    objective = Objective({name: rng.randint(-9, 9) or 1 for name in names})
    return pv.Polyhedron(names, rows, integer=integer, objective=objective)


def side_by_side(models):
    """The models with their variables renamed apart, and the sum of their objectives."""
    names, integer, rows, cost = [], [], [], {}
    for k, model in enumerate(models):
        new = {name: f"{name}{k}" for name in model.variables}
        names += new.values()
        integer += map(new.get, model.integer)
        rows += [
            pv.Row({new[name]: c for name, c in row.coefficients.items()}, row.relation, row.rhs)
            for row in model.rows
        ]
        cost |= {new[name]: entry for name, entry in model.objective.form.items()}
    return pv.Polyhedron(names, rows, integer=integer, objective=Objective(cost))


def written_model(rows, objective=None, integer=None, maximize=False):
    """From rows as text, over one-letter variables that are integer unless `integer` lists fewer."""
    names = sorted(set(re.findall("[a-df-z]", " ".join([*rows, *(objective or ())]))))
    space = pv.Polyhedron(names)
    return space.replace(
        rows=[as_row(row, space) for row in rows],
        integer=list(names if integer is None else integer),
        objective=objective and Objective(objective, maximize),
    )


def lifted_cover(weights, capacity):
    """A minimal cover of middling items, lifted in sequence by dynamic programming. It is a facet."""
    cover = sorted(range(len(weights)), key=weights.__getitem__)[len(weights) // 4 :]
    for k in reversed(cover.copy()):
        if sum(weights[j] for j in cover) - weights[k] > capacity:
            cover.remove(k)
    best, coefficients = [0] * (capacity + 1), {}
    for k in [*cover, *(k for k in range(len(weights)) if k not in cover)]:
        coefficients[f"x_{k}"] = entry = 1 if k in cover else len(cover) - 1 - best[capacity - weights[k]]
        for room in range(capacity, weights[k] - 1, -1):
            best[room] = max(best[room], best[room - weights[k]] + entry)
    return pv.Row(coefficients, "<=", len(cover) - 1)
