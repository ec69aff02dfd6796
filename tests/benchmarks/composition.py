"""`ideal` and `hull` on formulations from papers: whole commands on disguised files, beside Normaliz."""

import sys

import polyverify as pv
from tests import textbook
from tests.benchmarks.harness import measured, normaliz, polyverify, report
from tests.benchmarks.integrality import with_integer_rows, within
from tests.composed import (
    balas,
    berge_acyclic,
    binary_mixing,
    chordal,
    edmonds,
    linearisation,
    lot_sizing,
    matching_with_an_edge,
    mixing,
    orbisack,
    polytopes,
    relu,
    with_cycle,
)

# What is asked, its builder, and the size of the target. Each is also run at ten times that size.
GROWING = [
    ("Berge-acyclic monomials", lambda n: linearisation(berge_acyclic(n)), 200),
    ("cliques of a chordal graph", chordal, 200),
    ("Balas's ReLU", relu, 200),
    ("polytopes in dimension 20", lambda n: pv.union(polytopes(n, 20)), 20),
]
REWRITTEN = [
    ("200 monomials, only x marked", lambda: linearisation(berge_acyclic(200), "x")),
    ("200 monomials, of degree up to 10", lambda: linearisation(berge_acyclic(200, largest=10), "x, bounds")),
    ("200 nodes, with all edges too", lambda: chordal(200, rows="edges too")),
    ("ReLU 200, all bounded", lambda: relu(200, bounds=True)),
    ("ReLU 200, one copy substituted", lambda: relu(200, "one copy", bounds=True)),
    ("20 polytopes, bounded and substituted", lambda: balas(polytopes(20, 20), True, True)),
]
REFUTED = [
    ("200 monomials and a long cycle", lambda: linearisation(with_cycle(berge_acyclic(200)))),
    ("200 monomials and a short cycle", lambda: linearisation(with_cycle(berge_acyclic(200), span=3), "x")),
    ("50 x 50 matching and an edge", lambda: matching_with_an_edge(50)),
]
DEGENERATE = [
    ("(l,S) rows, 8 periods", lambda: lot_sizing(8)),
    ("Edmonds on K8", lambda: edmonds(8)),
    ("mixing, 9 rows", lambda: mixing(9)),
    ("binary mixing, 9 rows", lambda: binary_mixing(9)),
    ("orbisack, 6 rows", lambda: orbisack(6)),
]


def timed(model, command="ideal model.lp -o proof.json", status=0, cap=60):
    pv.write_polyhedron(textbook.disguised(model), "model.lp")
    return polyverify(command, cap=cap, statuses=(status,))


def peer(model):
    report("  Normaliz", normaliz(with_integer_rows(textbook.disguised(model)), cap=3))


def run():
    for name, build, size in GROWING:
        within(f"ideal: {name}, {size}", ours := timed(model := build(size)), 10)
        more = timed(build(10 * size), cap=120)
        factor = max(more.seconds / ours.seconds, more.megabytes / ours.megabytes)
        met = factor <= 20 and not more.capped and more.megabytes <= 1000
        report(f"  at {10 * size}", f"{more}: {factor:.1f} times", "20 times, 1 GB", met)
        peer(model)
    for name, build in REWRITTEN:
        within(f"ideal: {name}", timed(build()), 10)
    for name, build in REFUTED:
        within(f"not ideal: {name}", timed(model := build(), status=1), 5)
        peer(model)
    for name, build in DEGENERATE:
        within(f"ideal: {name}", timed(model := build()), 30)
        check = measured([sys.executable, "-m", "polyverify.checker", "proof.json"], cap=90)
        report("  the checker, assuming nothing", str(check))
        peer(model)
    short = lot_sizing(8, without=(0, 1, 0, 1, 1, 0))
    within("not ideal: (l,S) rows but one, 8 periods", timed(short, status=1), 30)
    within("hull: big-M ReLU, 10 inputs", timed(relu(10, "big-M"), "hull model.lp --count"), 20)
