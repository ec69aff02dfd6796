"""`integral` and `ideal` at research sizes: whole commands on disguised files, beside Normaliz."""

from math import lcm

import polyverify as pv
from tests import textbook
from tests.benchmarks.harness import normaliz, polyverify, report
from tests.support import SAMPLES

# What is asked, its builder, the size of the target, and a size with about ten times the nonzeros.
HOLDS = [
    ("bipartite matching", textbook.bipartite_matching, 50, 158),
    ("transportation", textbook.transportation, 30, 95),
    ("capacitated flow", textbook.capacitated_flow, 200, 2000),
    ("interval matrix", textbook.intervals, 200, 660),
    ("shortest-path lot-sizing", textbook.shortest_path_lot_sizing, 50, 160),
    ("the same with stock", lambda n: textbook.shortest_path_lot_sizing(n, stock=True), 50, 162),
    (
        "matching, 12 redundant rows",
        lambda n: textbook.with_redundant_rows(textbook.bipartite_matching(n), 12),
        50,
        164,
    ),
    ("paths in a random tree", lambda n: textbook.network(n, 3 * n), 200, 1600),
]
REFUTED = [
    ("matching without odd sets", textbook.matching, 20, 62),
    ("big-M lot-sizing", textbook.big_m_lot_sizing, 200, 2000),
    ("subtour relaxation", textbook.subtour, 10, 13),
    ("McCormick", textbook.mccormick, 10, 31),
    ("cube with a corner cut off", lambda n: textbook.cut_cube(n, lopsided=True), 200, 2000),
]


def nonzeros(system):
    return sum(len(row.coefficients) for row in system.rows)


def with_integer_rows(system):
    def cleared(row):
        factor = lcm(*(value.denominator for value in row.form().values()))
        return pv.Row.from_form({name: factor * value for name, value in row.form().items()}, row.is_equation)

    return system.replace(rows=map(cleared, system.rows))


def within(what, run, seconds=5):
    report(
        what, run, f"{seconds} s, 1 GB", not run.capped and run.seconds <= seconds and run.megabytes <= 1000
    )


def family(name, build, size, larger, status):
    small, large = textbook.disguised(build(size)), textbook.disguised(build(larger))
    pv.write_polyhedron(small, "small.lp")
    pv.write_polyhedron(large, "large.lp")
    for question in ("integral", "ideal"):
        ours = polyverify(f"{question} small.lp -o proof.json", cap=60, statuses=(status,))
        within(f"{question}: {name}, {size}", ours)
    growth = nonzeros(large) / nonzeros(small)
    more = polyverify("ideal large.lp -o proof.json", cap=120, statuses=(status,))
    factor = max(more.seconds / ours.seconds, more.megabytes / ours.megabytes)
    met = factor <= 20 and not more.capped
    report(
        f"  ideal at {larger}, {growth:.1f} times the nonzeros",
        f"{more}: {factor:.1f} times",
        "20 times",
        met,
    )
    report(f"  Normaliz at {size}", normaliz(with_integer_rows(small), cap=5))


def run():
    for cases, status in ((HOLDS, 0), (REFUTED, 1)):
        for case in cases:
            family(*case, status)
    knapsack = pv.Model()
    items = knapsack.variables("y", range(16), binary=True)
    knapsack.add(pv.total((2 * k + 3) * items[k] for k in range(16)) <= 100)
    pv.write_polyhedron(knapsack.polyhedron(), "knapsack.lp")
    within("integral: a knapsack with 16 items", polyverify("integral knapsack.lp", cap=60, statuses=(1,)), 2)
    for path in sorted((SAMPLES / "miplib").glob("*.mps")):
        pv.write_polyhedron(textbook.disguised(pv.read_polyhedron(path)), "sample.lp")
        within(f"ideal: {path.stem}", polyverify("ideal sample.lp -o proof.json", cap=60, statuses=(1,)))
