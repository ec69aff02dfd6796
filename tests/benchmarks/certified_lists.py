"""Checking the certificate of a list, beside exact cddlib with the same side and order. CPU seconds."""

import sys
import time

import polyverify as pv
from polyverify import checker, gallery
from polyverify.checker.covering import SIDES, Side, Work
from polyverify.checker.polyhedra import Polyhedron
from polyverify.lists.conversions import facet_certificate, vertex_certificate
from polyverify.lists.integer_hulls import hull_certificate
from tests.benchmarks.harness import measured, report


def cpu_seconds(call):
    began = time.process_time()
    result = call()
    return time.process_time() - began, result


def vertices(system):
    return vertex_certificate(system, system.vertices(), "auto")


def facets(points):
    return facet_certificate(points, points.facets().rows, "auto")


def hull(model):
    return hull_certificate(model, pv.integer_hull(model).polyhedron().rows, "auto")


def knapsack():
    model = pv.Model("knapsack")
    x = model.variables("x", range(10), binary=True)
    model.add(sum(w * x[k] for k, w in enumerate((23, 31, 29, 44, 53, 38, 63, 85, 89, 82))) <= 265)
    return model.polyhedron()


CASES = {
    "the SCI system at (7,7)": lambda: vertices(pv.formulation("sci", 7, 7)),
    "cut K6": lambda: facets(gallery.cut_polytope(6)),
    "Bell (3,3)": lambda: facets(gallery.bell_polytope(3, 3)),
    "a knapsack of 10 items": lambda: hull(knapsack()),
    "lot-sizing with 6 periods": lambda: hull(gallery.lot_sizing([3, 5, 2, 7, 4, 6])[0]),
    "TSP 7": lambda: facets(gallery.tsp_polytope(7)),
}


def cddlib_seconds(document):
    import cdd
    import cdd.gmp

    [pair], [hint] = checker.check(document, max_work=0).assumptions, document["enumerations"]
    side = Side.of(Polyhedron(pair[SIDES.index(hint["from"])]), Work().spend)
    rows = [*side.two_way, *side.implicit, *(side.one_way[k] for k in hint["order"])]
    matrix = cdd.gmp.matrix_from_array(
        [[0, *row] for row in rows], lin_set=range(len(side.two_way)), rep_type=cdd.RepType.INEQUALITY
    )
    return cpu_seconds(lambda: cdd.gmp.polyhedron_from_matrix(matrix, row_order=cdd.RowOrderType.MIN_INDEX))[
        0
    ]


def measure(name):
    building, certificate = cpu_seconds(CASES[name])
    certificate.save("list.json")
    seconds, found = cpu_seconds(lambda: checker.check(checker.load("list.json")))
    report(f"{name}: making the certificate, without child processes", f"{building:.2f} s")
    if name == "TSP 7":  # cddlib does not finish it.
        report(f"{name}: the check", f"{seconds:.2f} s" + ", past the limit of work" * len(found.assumptions))
        return
    report(f"{name}: the check", f"{seconds:.2f} s", "15 s", seconds <= 15 and not found.assumptions)
    peer = cddlib_seconds(certificate.data)
    report(
        f"{name}: exact cddlib", f"{peer:.2f} s, ratio {seconds / peer:.1f}", "3 times", seconds <= 3 * peer
    )
    megabytes = measured([sys.executable, "-m", "polyverify.checker", "list.json"]).megabytes
    report(f"{name}: the checker's memory", f"{megabytes:.0f} MB", "1 GB", megabytes <= 1024)


def run():
    for name in CASES:
        measure(name)
