"""Small seeded polyhedra, of which many are flat, unbounded, empty or written with repeats."""

import polyverify as pv
from polyverify.polyhedra.generators import Generators


def random_system(rng, width=None, box=False):
    names = "xyz"[: width or rng.randint(1, 3)]
    rows = []
    for _ in range(rng.randint(0, 5)):
        coefficients = {name: entry for name in names if (entry := rng.randint(-2, 3))}
        rows.append(pv.Row(coefficients, rng.choice(["<="] * 9 + ["=="]), rng.randint(-1, 5)))
        if rng.random() < 0.15:
            rows.append(pv.Row(coefficients, rng.choice(["<=", ">="]), rows[-1].rhs))
    if box:
        rows += [pv.Row({name: sign}, "<=", 2) for name in names for sign in (1, -1)]
    return pv.Polyhedron(names, rows)


def random_hull(rng, width=None):
    names = "xyz"[: width or rng.randint(1, 3)]
    counts = rng.randint(1, 6), rng.choice((0, 0, 1, 3)), rng.choice((0, 0, 0, 1))
    parts = (tuple(tuple(rng.randint(-1, 2) for _ in names) for _ in range(count)) for count in counts)
    return pv.Polyhedron(names, generators=Generators(*parts))
