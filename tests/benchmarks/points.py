import os
from fractions import Fraction

import highspy
import numpy as np

import polyverify as pv
from tests.benchmarks.harness import polyverify, report, timed

RNG = np.random.default_rng(0)


def objective(n):
    return RNG.integers(-100, 101, (n, n))


def numerators(n):
    """A point of the orbitope over the denominator 2n, with every cell filled."""
    x = np.tri(n, dtype=int)
    x[:, 0] += RNG.integers(0, 3, n)
    return x


def bare_recurrence(x):
    m = np.zeros(len(x) + 1, x.dtype)
    m[0] = 2 * len(x)
    for row in x:
        m[1:] = np.minimum(m[:-1], m[1:] + row)


def highs_seconds(c):
    n = len(c)
    pv.write_polyhedron(pv.formulation("compact", n, n), "compact.lp")
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel("compact.lp")
    for position, cost in enumerate(np.diff(c, prepend=0)[np.tril_indices(n)]):
        solver.changeColCost(position, -float(cost))
    seconds = timed(solver.run, repeats=1)
    assert round(-solver.getObjectiveValue()) == pv.optimize(c).value
    return seconds


def from_python():
    c, x = objective(1000), numerators(1000)
    lists, floats = c.tolist(), x / 2000
    fractions = [[Fraction(entry, 2000) for entry in row] for row in x.tolist()]
    outside = [*fractions[:-1], [*fractions[-1][:-1], Fraction(1, 4)]]
    assert pv.lift(fractions) and pv.lift(floats) and pv.lift(outside).family == "SCI"
    report("the bare recurrence in NumPy, 1000×1000", f"{timed(lambda: bare_recurrence(x)):.3f} s")
    for what, call in {
        "optimum, from an integer array": lambda: pv.optimize(c).x,
        "optimum, from lists": lambda: pv.optimize(lists).x,
        "membership with flow, from a float array": lambda: pv.lift(floats).flow,
        "membership with flow, from lists of fractions": lambda: pv.lift(fractions).flow,
        "membership with cut, from lists of fractions": lambda: pv.lift(outside).inequality,
    }.items():
        seconds = timed(call)
        report(f"1000×1000 {what}", f"{seconds:.3f} s", "0.25 s", seconds <= 0.25)
    c = objective(100)
    ours, peer = timed(lambda: pv.optimize(c).x, 21), highs_seconds(c)
    figure = f"{1000 * ours:.2f} ms against {peer:.2f} s: {peer / ours:.0f} times"
    report("100×100 optimum, beside HiGHS on the compact LP", figure, "1000 times", peer >= 1000 * ours)


def certificates():
    for command in ("lift", "optimize"):
        figures = {}
        for n in (95, 300):
            rows = (
                [[f"{entry}/{2 * n}" for entry in row] for row in numerators(n)]
                if command == "lift"
                else objective(n)
            )
            np.savetxt("input.csv", rows, "%s", ",")
            runs = (
                polyverify(f"{command} input.csv -o cert.json", repeats=3),
                polyverify("check cert.json", repeats=3),
            )
            figures[n] = [*(run.seconds for run in runs), os.path.getsize("cert.json")]
        for what, run in zip(("write", "check"), runs):
            report(
                f"300×300 {command} certificate: {what}",
                run,
                "10 s, 1 GB",
                run.seconds <= 10 and run.megabytes < 1024,
            )
        growth = [large / small for small, large in zip(figures[95], figures[300])]
        figure = (
            "write ×{:.1f}, check ×{:.1f}, size ×{:.1f}".format(*growth)
            + f" (to {figures[300][2] / 1e6:.1f} MB)"
        )
        report("  from 95×95, a tenth of the cells", figure, "15 times", max(growth) <= 15)


def run():
    from_python()
    certificates()
