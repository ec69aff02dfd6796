"""Closures and comparisons of projections: whole commands with certificates, on shuffled models.

Normaliz is the peer for the Chvátal-Gomory closure: it gives the Hilbert bases of the same normal cones.
"""

import sys

import polyverify as pv
from polyverify.engines import installed
from tests import textbook, tours
from tests.benchmarks.harness import measured, polyverify, report

HILBERT_BASES = """
import sys, polyverify as pv, PyNormaliz
from polyverify.polyhedra.conversion import dense_form
model = pv.read_polyhedron(sys.argv[1])
rows = [dense_form(row.form(), model.variables) for row in model.rows]
for point in model.vertices().points:
    if any(x.denominator > 1 for x in point):
        tight = [list(row[1:]) for row in rows if not sum(a * x for a, x in zip(row, (1, *point)))]
        PyNormaliz.Cone(cone=tight).HilbertBasis()
"""


def timed_command(what, arguments, seconds, statuses=(0,)):
    run = polyverify(arguments, cap=2 * seconds, statuses=statuses)
    met = not run.capped and run.seconds <= seconds and run.megabytes <= 1024
    report(what, run, f"{seconds} s, 1 GB", met)


def written(model, path):
    pv.write_polyhedron(textbook.disguised(model), path)
    return path


def closures():
    models = {
        "McCormick on K5": written(textbook.mccormick(5), "mccormick.lp"),
        "stable sets on a 9-cycle": written(pv.gallery.cycle_stable_sets(9)[0], "cycle.lp"),
    }
    for name, path in models.items():
        for kind in ("chvatal", "lift-and-project"):
            arguments = f"closure {path} --all-integer --kind {kind} --rounds 1 --certificate closure.json"
            timed_command(f"closure, {kind}: {name}", arguments, 60)
        if "normaliz" in installed():
            peer = measured([sys.executable, "-c", HILBERT_BASES, path], cap=60)
            report("  Normaliz, for the Hilbert bases alone", peer)


def comparisons():
    flow, subtour = (
        written(tours.multicommodity_flow(6), "flow.lp"),
        written(tours.subtour_rows(6), "tour.lp"),
    )
    timed_command(
        "projects: flows onto subtour rows, 6 cities", f"projects {flow} {subtour} -o proof.json", 5
    )
    report("  checking that certificate", polyverify("check proof.json", cap=20))
    steps = (
        f"project {flow} --onto {' '.join(tours.subtour_rows(6).variables)} -o image.lp",
        f"equal image.lp {subtour}",
    )
    report(
        "  project, then equal, with no certificate",
        f"{sum(polyverify(s, cap=20).seconds for s in steps):.2f} s",
    )
    compact = written(tours.miller_tucker_zemlin(6), "compact.lp")
    run = polyverify(f"subset {subtour} {compact} --on x -o proof.json", cap=20)
    report("subset --on: subtour rows in Miller-Tucker-Zemlin, 6 cities", run)


def run():
    closures()
    comparisons()
