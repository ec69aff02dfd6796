"""`solve` and `face`, each with its certificate, beside HiGHS in floating point."""

import csv
import json
import random
import sys
from fractions import Fraction
from pathlib import Path

import polyverify as pv
from tests.benchmarks.harness import measured, polyverify, report
from tests.lp.models import knapsack, lifted_cover, lot_sizing, market_splits
from tests.support import SAMPLES

CAP = 60
HIGHS = (
    "import highspy, sys; solver = highspy.Highs(); solver.setOptionValue('output_flag', False); "
    "solver.readModel(sys.argv[1]); solver.setOptionValue('solve_relaxation', len(sys.argv) > 2); "
    "solver.setOptionValue('mip_rel_gap', 0.0); solver.run()"
)


def solved(path, published, *flags):
    """The figure to report, and the seconds if the published value was proved."""
    proof = Path("proof.json")
    proof.unlink(missing_ok=True)
    ours = polyverify(f"solve {path} {' '.join(flags)} -o {proof} --timeout {CAP}", statuses=(0, 3))
    peer = measured([sys.executable, "-c", HIGHS, path, *flags], cap=CAP)
    if not proof.exists():
        return f"undecided after {ours}; HiGHS {peer}", None
    value = Fraction(json.loads(proof.read_text())["statement"]["value"])
    if abs(value - Fraction(published)) > abs(value) / 10**8:
        raise SystemExit(f"{path.name}: proved {float(value)}, but {published} is published")
    if ours.megabytes > 1000:
        return f"{ours}, which is over 1 GB; HiGHS {peer}", None
    return f"{ours}, proof {proof.stat().st_size / 1e6:.2f} MB; HiGHS {peer}", ours.seconds


def shuffled(model, name):
    """Writes the model with its rows and columns in another order."""
    rng, path = random.Random(1), Path(f"{name}.mps")
    variables, rows = (rng.sample(items, len(items)) for items in (model.variables, model.rows))
    pv.write_polyhedron(
        pv.Polyhedron(variables, rows, integer=model.integer, objective=model.objective), path
    )
    return path


def timed_optimum(name, model, optimum, target):
    figure, seconds = solved(shuffled(model, name), optimum)
    report(f"solve {name}", figure, f"{target} s", seconds is not None and seconds <= target)


def structured_models():
    timed_optimum("five_blocks", *market_splits(5, 8), 5)
    timed_optimum("lot_sizing_36", *lot_sizing(36), 30)
    for name, optimum, target in (("independent_blocks", 49, 5), ("fixed_charge", 2384, 30)):
        if (path := SAMPLES.parent / "reports" / f"{name}.lp").is_file():
            timed_optimum(name, pv.read_polyhedron(path), optimum, target)


def lifted_covers():
    for items in (30, 100):
        model, weights = knapsack(items)
        pv.write_polyhedron(model, "knapsack.lp")
        row = str(lifted_cover(weights, sum(weights) // 3)).replace(" ", "")
        ours = polyverify(f"face knapsack.lp {row} -o proof.json")
        target = ("10 s", ours.seconds <= 10) if items == 30 else ()
        report(f"face: a lifted cover on {items} items", ours, *target)


def run():
    lifted_covers()
    structured_models()
    if not SAMPLES.is_dir():
        report("solve", "skipped: no sample files; set POLYVERIFY_SAMPLES")
        return
    with open(SAMPLES / "miplib-expected.csv") as file:
        samples = {SAMPLES / "miplib" / line["file"]: line for line in csv.DictReader(file)}
    for path, line in samples.items():
        figure, seconds = solved(path, line["relaxation"], "--relax")
        report(f"solve --relax {path.stem}", figure, "5 s", seconds is not None and seconds <= 5)
    for path, line in samples.items():
        timed_optimum(
            path.stem, pv.read_polyhedron(path), line["optimum"], CAP if path.stem == "bell5" else 8
        )
