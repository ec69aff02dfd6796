"""Polytopes whose facets no engine lists by itself, as whole commands with no symmetries given.

POLYVERIFY_CASES="bell44 tsp9" picks cases. TSP 9 is stopped at its last class, unless
POLYVERIFY_TSP9_SECONDS says for how long it may go on to show that none is missing.
"""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from random import Random

import psutil

import polyverify as pv
from polyverify import gallery
from tests.benchmarks.classes import normaliz_hull
from tests.benchmarks.harness import report

MAX_MEGABYTES = 4096
# The polytope, its published numbers of facets and of classes, and the target in seconds.
CASES = {
    "tsp8": (lambda: gallery.tsp_polytope(8), 194_187, 24, 600),
    "bell44": (lambda: gallery.bell_polytope(4, 4), 36_391_264, 175, 100),
    "cut8": (lambda: gallery.cut_polytope(8), 217_093_472, 147, 300),
    "tsp9": (lambda: gallery.tsp_polytope(9), 42_104_442, 192, 900),
}


def shuffled(polytope):
    random, points = Random(1), list(polytope.generators.points)
    columns = random.sample(range(len(points[0])), len(points[0]))
    random.shuffle(points)
    return pv.Polyhedron.from_points([[point[k] for k in columns] for point in points])


def watch_memory(process, megabytes):
    """Of the command together with its workers."""
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            megabytes.append(sum(member.memory_info().rss for member in family) / 2**20)
        time.sleep(0.5)


def search(polytope, cap, stop_at=None):
    """The table, the seconds at which each class was announced and at the end, and the peak megabytes."""
    pv.write_polyhedron(polytope, "large.ext")
    program = Path(sys.executable).with_name("polyverify")
    command = [program, *f"facets large.ext --classes --timeout {cap} -o classes.json".split()]
    began, announced, megabytes = time.perf_counter(), [], [0]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    threading.Thread(target=watch_memory, args=(process, megabytes), daemon=True).start()
    (timer := threading.Timer(cap + 60, process.kill)).start()
    for _ in (line for line in process.stderr if " like " in line):
        announced.append(time.perf_counter() - began)
        if len(announced) == stop_at:
            process.send_signal(signal.SIGINT)
    timer.cancel()
    if process.wait() not in (0, 3):
        raise SystemExit(f"the search ended with status {process.returncode}")
    table = json.loads(Path("classes.json").read_text())
    Path("classes.json").unlink()
    return table, announced, time.perf_counter() - began, max(megabytes)


def run():
    for name in os.environ.get("POLYVERIFY_CASES", "").split() or CASES:
        if name not in CASES:
            raise SystemExit(f"unknown case {name}: choose from {', '.join(CASES)}")
        build, facets, classes, target = CASES[name]
        print(f" {(polytope := build()).name}")
        polytope, cap, stop_at = shuffled(polytope), 2 * target, None
        if name == "tsp9":
            longer = os.environ.get("POLYVERIFY_TSP9_SECONDS")
            cap, stop_at = (int(longer), None) if longer else (target, classes)
        table, announced, seconds, megabytes = search(polytope, cap, stop_at)
        right = (table["count"], len(table["classes"])) == (facets, classes) and megabytes <= MAX_MEGABYTES
        found = f"{table['count']:,} facets in {len(table['classes'])} classes"
        last = announced[-1] if announced else seconds
        met = right and last <= target
        report("the last class found", f"{last:.1f} s: {found}", f"all in {target} s and 4 GB", met)
        outcome = f"{seconds:.1f} s, {megabytes:.0f} MB, {'complete' if table['complete'] else 'incomplete'}"
        if name == "tsp9":
            report("facets --classes", outcome)
        else:
            met = right and table["complete"] and seconds <= target
            report("facets --classes", outcome, f"complete in {target} s and 4 GB", met)
        report("Normaliz", normaliz_hull(polytope))
