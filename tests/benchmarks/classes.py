"""Facets by class, as whole commands with no symmetries given, beside Normaliz."""

import shutil
import sys
from pathlib import Path
from random import Random

import polyverify as pv
from polyverify import gallery
from tests.benchmarks.harness import measured, polyverify, report

PEER_CAP = 20


def normaliz_hull(polytope):
    if shutil.which("normaliz") is None:
        raise SystemExit("this suite needs Normaliz: install normaliz-bin")
    points = polytope.generators.points
    lines = [f"amb_space {len(polytope.variables) + 1}", f"polytope {len(points)}"]
    Path("peer.in").write_text("\n".join([*lines, *(" ".join(map(str, point)) for point in points)]) + "\n")
    return measured(["normaliz", "--SupportHyperplanes", "-x=2", "peer.in"], cap=PEER_CAP)


def classics():
    for polytope, factor in (
        (gallery.tsp_polytope(7), None),
        (gallery.linear_ordering_polytope(6), 5),
        (gallery.bell_polytope(3, 4), 5),
        (gallery.cut_polytope(7), 5),
    ):
        pv.write_polyhedron(polytope, "classic.ext")
        ours, peer = polyverify("facets classic.ext --classes", repeats=3), normaliz_hull(polytope)
        print(f" {polytope.name}")
        report("facets --classes", ours, "3 s", ours.seconds <= 3)
        if factor:
            report("Normaliz", peer, f"{factor} times ours", peer.seconds >= factor * ours.seconds)
        else:
            report("Normaliz", peer)
        report("describe", polyverify("describe classic.ext", cap=60))
        report(
            "facets --classes --engine cddexec", polyverify("facets classic.ext --classes --engine cddexec")
        )


def without_symmetry():
    """The same command, with and without the search for symmetry."""
    random = Random(1)
    points = [[random.randint(0, 1) for _ in range(11)] for _ in range(44)]
    pv.write_polyhedron(pv.Polyhedron.from_points(points), "random.ext")
    start = "import sys, polyverify.cli as cli, polyverify.symmetry.classes.shortcut as shortcut; "
    runs = {"": [], "shortcut._MAX_ROWS = 0; ": []}
    for _ in range(5):
        for setting, seconds in runs.items():
            code = f"{start}{setting}sys.exit(cli.main(['describe', 'random.ext']))"
            seconds.append(measured([sys.executable, "-c", code]).seconds)
    ours, plain = map(min, runs.values())  # The engines race, so single runs vary by more than 10%.
    print(" 44 random 0/1 points in dimension 11")
    report("describe, never looking for symmetry", f"{plain:.2f} s")
    report("describe", f"{ours:.2f} s", "at most 10% more", ours <= 1.1 * plain)


def run():
    classics()
    without_symmetry()
