"""break-symmetry: its own time as models grow, and what HiGHS gains from it."""

import os
import random
from itertools import combinations

import polyverify as pv
from polyverify import gallery
from studies.symmetry.instances import instance
from studies.symmetry.runs import shifted_mean
from studies.symmetry.solving import solve
from tests.benchmarks.harness import polyverify, report

CAP = 30  # CPU seconds for each solve
SIZES = {"colouring": 34, "partitioning": 26}
SEEDS = (1, 2, 3)


def colouring(nonzeros):
    """20 colours, and a third of all edges."""
    edge_count = nonzeros // 60
    nodes = round((6 * edge_count) ** 0.5)
    edges = random.Random(0).sample(list(combinations(range(1, nodes + 1), 2)), edge_count)
    return gallery.colouring(nodes, edges, 20)


def bin_packing(nonzeros):
    """The worst case: the model is little but the matrix, so the added rows outnumber its own by far."""
    bins, rng = round((nonzeros / 10) ** 0.5), random.Random(0)
    return gallery.bin_packing([rng.randint(10, 30) for _ in range(5 * bins)], 100, bins)


def own_time():
    for build in (colouring, bin_packing):
        seconds = {}
        for nonzeros in (25_000, 100_000):
            pv.write_polyhedron(build(nonzeros), "model.lp")
            ours = polyverify("break-symmetry model.lp -o sorted.lp", repeats=3)
            seconds[nonzeros] = ours.seconds
            target = "5 s" if nonzeros == 100_000 else None
            report(
                f"break-symmetry, {build.__name__}, {nonzeros:,} nonzeros", ours, target, ours.seconds <= 5
            )
        report("  convert, which only reads and writes that model", polyverify("convert model.lp copy.lp"))
        growth = seconds[100_000] / seconds[25_000]
        report("  four times the nonzeros take", f"{growth:.1f} times as long", "about 4 times", growth <= 5)


def cpu_seconds(arguments):
    """Of the whole command, from the start of Python on. The solves are timed in CPU seconds too."""
    before = os.times()
    polyverify(arguments)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def gain():
    plain, sorted_ = [], []
    for family, size in SIZES.items():
        for seed in SEEDS:
            pv.write_polyhedron(instance(family, size, seed), "model.lp")
            ours = cpu_seconds("break-symmetry model.lp -o sorted.lp")
            before, after = solve("HiGHS", "model.lp", CAP), solve("HiGHS", "sorted.lp", CAP)
            if None not in (before.value, after.value) and abs(before.value - after.value) > 0.01:
                raise SystemExit(f"the optimum of {family} {size}, seed {seed}, has changed")
            plain.append(before.seconds)
            sorted_.append(ours + after.seconds)
            capped = ["over " if run.value is None else "" for run in (before, after)]
            times = (
                f"{capped[0]}{before.seconds:.1f} s; sorted: {ours:.1f} s + {capped[1]}{after.seconds:.1f} s"
            )
            report(f"HiGHS on {family}, {size} nodes, seed {seed}", times)
    ratio = shifted_mean(plain) / shifted_mean(sorted_)
    report("  in the geometric mean, shifted by 1 s", f"{ratio:.1f} times as fast", "5 times", ratio >= 5)


def run():
    own_time()
    gain()
