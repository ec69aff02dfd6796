import random
from functools import partial

import highspy

import polyverify as pv
from tests.benchmarks.harness import report, timed


def sparse_model():
    """100,000 nonzeros in 10,000 rows, half of them decimals, on 5,000 bounded variables."""
    rng, model = random.Random(0), pv.Model()
    names = model.variables("x", range(5000), lower=0, upper=9, integer=True).names
    rows = []
    for number in range(10_000):
        scale = 100 if number % 2 else 1
        terms = {name: rng.randint(1, 999) / scale for name in rng.sample(list(names), 10)}
        rows.append(pv.Row(terms, "<=", rng.randint(1, 9999)))
    return model.polyhedron().add_rows(rows)


def run():
    model, peer = sparse_model(), highspy.Highs()
    peer.silent()
    for path in ("model.lp", "model.mps", "model.mps.gz", "model.ieq"):
        writing = timed(partial(pv.write_polyhedron, model, path), 3)
        reading = timed(partial(pv.read_polyhedron, path), 3)
        figure = f"read {reading:.2f} s, write {writing:.2f} s"
        if path in ("model.lp", "model.mps"):
            figure += f"; HiGHS reads it in {timed(partial(peer.readModel, path), 3):.2f} s"
        report(f"100,000 nonzeros as {path}", figure, "1 s each", max(reading, writing) <= 1)
