"""Seeded random models, and their answers by brute force."""

import random
import re
from fractions import Fraction
from itertools import combinations, product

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
