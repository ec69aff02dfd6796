"""Redundant rows, projections, and `convert` beside each bare engine."""

import random
from itertools import combinations, product

import polyverify as pv
from polyverify import gallery
from polyverify.engines import installed
from tests.benchmarks import varied
from tests.benchmarks.formulations import random_system
from tests.benchmarks.harness import bare, polyverify, report

RATIO = 1.5
FIRST_CAP = 20
# Each with the engine to time first. The others are stopped at RATIO times the best so far.
CONVERSIONS = {
    "random-42-10.ine": (lambda: random_system(42, 10), "normaliz"),
    "points-01-38-12.ext": (lambda: varied.random_01_points(38, 12), "normaliz"),
    "cyclic-32-10.ext": (lambda: varied.cyclic(32, 10), "normaliz"),
    "tours-7.ext": (lambda: gallery.tsp_polytope(7), "normaliz"),
    "matching-5-6.ine": (lambda: varied.bipartite_matching(5, 6), "normaliz"),
    "stable-sets-16.ine": (lambda: varied.stable_sets(16), "normaliz"),
    "lot-sizing-9.ine": (lambda: varied.lot_sizing(9), "normaliz"),
    "flow-9-3.ine": (lambda: pv.formulation("flow", 9, 3), "ppl"),
    "parity-flow-16.ine": (lambda: gallery.parity_flow(16)[0], "ppl"),
    "orbitope-8-3.ext": (lambda: pv.orbitope(8, 3), "ppl"),
}


def tangents(rows, variables):
    """Rows at about the same distance from the origin, so that many are facets and many are not."""
    rng = random.Random(1)
    matrix = [[rng.randint(-99, 99) for _ in range(variables)] for _ in range(rows)]
    lengths = (sum(entry * entry for entry in row) ** 0.5 for row in matrix)
    return pv.Polyhedron.from_matrices(matrix, [int(length * rng.uniform(10, 20)) for length in lengths])


def subtours(nodes):
    model, edges = pv.Model(), list(combinations(range(nodes), 2))
    x = model.variables("x", edges, lower=0)
    for node in range(nodes):
        model.add(x(edge for edge in edges if node in edge) == 2)
    for inside in product((False, True), repeat=nodes):
        if 2 <= sum(inside) < nodes:
            model.add(x((u, v) for u, v in edges if inside[u] and inside[v]) <= sum(inside) - 1)
    return model.polyhedron()


def sum_over_box(variables):
    model = pv.Model()
    s, y = model.variables("s", [1]), model.variables("y", range(variables), lower=0, upper=1)
    model.add(s[1] == y(range(variables)))
    return model.polyhedron()


def timed_command(what, command, limit=None):
    ours = polyverify(command, cap=30, repeats=3 if limit else 1)
    report(what, ours, limit and f"{limit} s", limit and ours.seconds <= limit)


def written(path, polyhedron):
    pv.write_polyhedron(polyhedron, path)
    return path


def without_enumeration():
    for what, path, system, limit in (
        ("50 dense rows in 10 variables", "fifty.ine", tangents(50, 10), 2),
        ("2,000 dense rows in 10 variables", "dense.ine", tangents(2000, 10), None),
        ("the subtour relaxation on 11 nodes, 2,101 rows", "subtours.lp", subtours(11), None),
        ("bipartite matching 50×50, 2,600 rows", "matching.lp", varied.bipartite_matching(50, 50), None),
    ):
        timed_command(f"facets: {what}", f"facets {written(path, system)}", limit)
    box = written("box.lp", sum_over_box(16))
    timed_command("project: a 16-cube onto its sum", f"project {box} --onto s_1", 2)
    for name, (extension, target), limit in (
        ("Birkhoff 7", gallery.birkhoff_permutahedron(7), 10),
        ("Goemans 7", varied.goemans(7), None),
    ):
        source, points = written("extension.lp", extension), written("target.ext", target)
        onto = " ".join(target.variables)
        timed_command(f"project: {name} onto the permutahedron", f"project {source} --onto {onto}", limit)
        timed_command(f"projects: {name} onto its 5,040 points", f"projects {source} {points}")


def compare_conversion(path, first):
    runs, cap = {}, FIRST_CAP
    # Normaliz on one thread comes before Normaliz on all, so that both ratios are known.
    peers = dict.fromkeys(
        ["normaliz-1" if first == "normaliz" else first, "normaliz-1", "ppl", "cdd", "normaliz"]
    )
    for engine in peers:
        runs[engine] = bare(engine, path, cap=cap)
        cap = min(cap, RATIO * runs[engine].seconds)
    ours = polyverify(f"convert {path} out.{'ext' if path.endswith('ine') else 'ine'}", cap=2 * FIRST_CAP)
    report(f"convert {path}", ours)
    for how, engines in (("one thread", peers.keys() - {"normaliz"}), ("all cores", peers)):
        best = min(engines, key=lambda engine: runs[engine].seconds)
        ratio = ours.seconds / runs[best].seconds
        target = f"{RATIO} times" if runs[best].seconds > 2 else None
        what = f"  beside the best bare engine on {how}: {best}, {runs[best].seconds:.2f} s"
        report(what, f"{ratio:.2f} times that", target, ratio <= RATIO and not ours.capped)


def run():
    if set(installed()) != {"cdd", "ppl", "normaliz"}:
        raise SystemExit("this suite needs pycddlib, PPL and PyNormaliz")
    without_enumeration()
    for path, (build, first) in CONVERSIONS.items():
        compare_conversion(written(path, build()), first)
