"""Seeded random models, and their integer points by brute force, which uses none of the code under test."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import polyverify as pv
from tests.support import satisfies

SIDE = range(-2, 4)


def random_model(seed, continuous=0):
    """Within SIDE, though the rows may say so only jointly. Often empty or of lower dimension."""
    random = Random(seed)
    names = [f"v{k}" for k in range(random.randint(1 + continuous, 4))]
    first, *others = names
    rows = [pv.Row({name: 1}, ">=", SIDE[0] + random.choice([0, 1, 2])) for name in others]
    rows += [pv.Row({name: 2}, "<=", 2 * SIDE[-1] - random.choice([0, 1, 4])) for name in others]
    if others and random.random() < 0.5:  # No row bounds the first by itself.
        for sign in (1, -1):
            rows += [pv.Row({first: 2 * sign, others[0]: tilt}, "<=", 4) for tilt in (1, -1)]
    else:
        rows += [pv.Row({first: 1}, ">=", SIDE[0]), pv.Row({first: 1}, "<=", SIDE[-1])]
    for _ in range(random.randint(0, 3)):
        coefficients = {name: random.choice([0, 1, -1, 2, -2, 3, 5, Fraction(1, 2)]) for name in names}
        relation = random.choice(["<=", "<=", "<=", ">=", "=="])
        rows.append(pv.Row(coefficients, relation, Fraction(random.randint(-2, 9), random.choice([1, 1, 2]))))
    random.shuffle(rows)
    return pv.Polyhedron(names, rows, integer=random.sample(names, len(names) - continuous))


def _crossings(rows, free, fixed):
    """Where as many rows as there are free variables (none, one or two) meet, by Cramer's rule."""
    if not free:
        yield {}
    for chosen in combinations(rows, len(free)) if free else ():
        a = [[row.coefficients.get(name, 0) for name in free] for row in chosen]
        b = [row.rhs - sum(row.coefficients.get(name, 0) * x for name, x in fixed.items()) for row in chosen]
        if len(free) == 1:
            determinant, tops = a[0][0], b
        else:
            determinant = a[0][0] * a[1][1] - a[0][1] * a[1][0]
            tops = [b[0] * a[1][1] - a[0][1] * b[1], a[0][0] * b[1] - b[0] * a[1][0]]
        if determinant:
            yield {name: Fraction(top) / determinant for name, top in zip(free, tops)}


def feasible_points(model, side=SIDE):
    """For each feasible assignment, in lexicographic order, the vertices that go with it."""
    free = [name for name in model.variables if name not in model.integer]
    found = {}
    for values in product(side, repeat=len(model.integer)):
        fixed = dict(zip(model.integer, values))
        for rest in _crossings(model.rows, free, fixed):
            point = fixed | rest
            if all(satisfies(row, point) for row in model.rows):
                found.setdefault(values, set()).add(tuple(point[name] for name in model.variables))
    return found


def model_of(*rows, integer=None, variables=None):
    """From rows such as "cap: 2 x + y <= 3". All variables are free."""
    lines = "\n".join(f" {row}" for row in rows)
    with open("model.lp", "w") as file:
        file.write(f"Minimize\n obj:\nSubject To\n{lines}\nEnd\n")
    read = pv.read_polyhedron("model.lp")
    names = variables or sorted(read.variables)
    return pv.Polyhedron(names, read.rows[: len(rows)], integer=names if integer is None else integer)
