"""Counting about a million integer points, and integer hulls, beside Normaliz."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from random import Random

import polyverify as pv
from tests.benchmarks.harness import measured, polyverify, report

PEER_CAP = 30


def knapsacks():
    """Binary, with weights so large that hardly any two nodes merge."""
    random, model = Random(0), pv.Model()
    x = model.variables("x", range(24), binary=True)
    for _ in range(3):
        weights = [random.randrange(10**5, 10**6) for _ in x]
        model.add(pv.total(weight * x[i] for i, weight in enumerate(weights)) <= sum(weights) * 37 // 100)
    return model.polyhedron()


def slanted(dimension=7, rows=28, size=106):
    """General integers, and dense rows of which none bounds a variable by itself."""
    random = Random(0)
    a = [[random.randint(-20, 20) for _ in range(dimension)] for _ in range(rows)]
    return pv.Polyhedron.from_matrices(a, [size] * rows)


def tables():
    """The 4×4 tables whose rows and columns each add up to 8."""
    model, side = pv.Model(), range(4)
    x = model.variables("x", side, side, lower=0, integer=True)
    for i in side:
        model.add(x((i, j) for j in side) == 8)
        model.add(x((j, i) for j in side) == 8)
    return model.polyhedron()


def write_inputs(model):
    pv.write_polyhedron(model, "model.lp")
    lines = [f"amb_space {len(model.variables)}"]
    for keyword, equation in (("inhom_inequalities", False), ("inhom_equations", True)):
        forms = [row.form() for row in model.rows if row.is_equation == equation]
        if forms:
            lines.append(f"{keyword} {len(forms)}")
        lines += [" ".join(str(form.get(name, 0)) for name in (*model.variables, "")) for form in forms]
    Path("peer.in").write_text("\n".join(lines) + "\n")


def answer(command):
    words = [sys.executable, "-m", "polyverify", command, "model.lp", "--count", "--json"]
    return json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["count"]


def peer(*goals):
    return measured(["normaliz", *goals, "-x=2", "peer.in"], cap=PEER_CAP)


def counts():
    for shape, model in {
        "3 knapsack rows on 24 binaries": knapsacks(),
        "28 dense rows in dimension 7": slanted(),
        "4×4 tables with sums 8": tables(),
    }.items():
        write_inputs(model)
        count, ours = answer("points"), polyverify("points model.lp --count", repeats=3)
        report(
            f"count {count:,} points: {shape}",
            ours,
            "10 s, 500 MB",
            ours.seconds <= 10 and ours.megabytes <= 500,
        )
        theirs = peer("--NumberLatticePoints")
        assert theirs.capped or f"\n{count} lattice points" in "\n" + Path("peer.out").read_text()
        report("  Normaliz, NumberLatticePoints", theirs)
        report("  our list of them, as .poi", polyverify("points model.lp -o points.poi"))


def hulls():
    simplex = pv.Polyhedron.from_matrices(
        [[31, 47, 59, 73], [-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1]], [6001, 0, 0, 0, 0]
    )
    knapsack, _ = pv.gallery.lifted_cover(range(11, 35, 2), 100, range(8, 13))
    for shape, model in {"a knapsack of 12 binaries": knapsack, "a knapsack of 4 integers": simplex}.items():
        write_inputs(model)
        what = f"hull of {shape}: {answer('points'):,} points, {answer('hull')} facets"
        report(what, polyverify("hull model.lp"))
        report("  Normaliz, IntegerHull", peer("--IntegerHull"))


def run():
    if shutil.which("normaliz") is None:
        raise SystemExit("this suite needs Normaliz: install normaliz-bin")
    counts()
    hulls()
