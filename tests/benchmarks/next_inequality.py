"""`cut` and `strengthen`, each with its certificate, beside `face` on the row that they found."""

import json
import sys
from itertools import combinations
from pathlib import Path

import polyverify as pv
from polyverify.certificates.encoding import decoded_row
from tests.benchmarks.harness import measured, polyverify, report
from tests.benchmarks.solving import HIGHS
from tests.lp.models import knapsack
from tests.support import SAMPLES

CAP = 60


def matching(nodes):
    model, edges = pv.Model("matching"), list(combinations(range(nodes), 2))
    x = {(u, v): model.variable(f"x_{u}_{v}", binary=True) for u, v in edges}
    for node in range(nodes):
        model.add(pv.total(x[edge] for edge in edges if node in edge) <= 1)
    return model.polyhedron()


def minimal_cover(weights, capacity):
    cover = sorted(range(len(weights)), key=weights.__getitem__)[len(weights) // 4 :]
    for k in reversed(cover.copy()):
        if sum(weights[j] for j in cover) - weights[k] > capacity:
            cover.remove(k)
    return "+".join(f"x_{k}" for k in cover) + f"<={len(cover) - 1}"


def compared(what, command, path, arguments="", seconds=None):
    """`face` is told the row, so it only has to prove it. HiGHS solves the model once, with no proof."""
    proof = Path("proof.json")
    proof.unlink(missing_ok=True)
    ours = polyverify(
        f"{command} {path} {arguments} -o {proof} --timeout {CAP}", statuses=(0, 3), cap=2 * CAP
    )
    figure = f"undecided after {ours}"
    if proof.exists():
        row = str(decoded_row(json.loads(proof.read_text())["statement"]["row"]))
        face = [Path(sys.executable).with_name("polyverify"), "face", path, row]
        figure = f"{ours}; face {measured(face, cap=CAP)}"
    figure += f"; one optimum by HiGHS {measured([sys.executable, '-c', HIGHS, path], cap=CAP)}"
    met = proof.exists() and ours.seconds <= (seconds or 0) and ours.megabytes <= 1000
    report(f"{command}: {what}", figure, *((f"{seconds} s, 1 GB", met) if seconds else ()))


def run():
    model, _ = knapsack(30)
    pv.write_polyhedron(model, "knapsack.lp")
    compared("a knapsack of 30 items", "cut", "knapsack.lp", seconds=20)
    optimum = pv.solve(model, relax=True).point
    lines = (f"{name} {0.999 * float(value) + 0.0001:.6f}\n" for name, value in optimum.items())
    Path("inner.sol").write_text("".join(lines))
    compared("the same, at a point on no bound", "cut", "knapsack.lp", "--point inner.sol", 20)
    pv.write_polyhedron(matching(14), "matching.lp")
    Path("cycle.sol").write_text("".join(f"x_{edge} 0.5\n" for edge in ("0_1", "1_2", "2_3", "3_4", "0_4")))
    compared("matching in K14, at a half-integral 5-cycle", "cut", "matching.lp", "--point cycle.sol", 20)
    model, weights = knapsack(50)
    pv.write_polyhedron(model, "knapsack.lp")
    compared(
        "a cover on 50 items", "strengthen", "knapsack.lp", minimal_cover(weights, sum(weights) // 3), 10
    )
    if (lseu := SAMPLES / "miplib" / "lseu.mps").exists():
        compared("lseu", "cut", lseu)
    else:
        report("cut: lseu", "skipped: no sample files; set POLYVERIFY_SAMPLES")
