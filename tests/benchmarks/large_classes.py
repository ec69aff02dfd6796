"""Polytopes whose facets no engine lists by itself, as whole commands with no symmetries given."""

import json
from pathlib import Path

import polyverify as pv
from polyverify import gallery
from tests.benchmarks.harness import polyverify, report


def classes_within(polytope, seconds):
    pv.write_polyhedron(polytope, "large.ext")
    command = f"facets large.ext --classes --timeout {seconds} -o classes.json"
    run = polyverify(command, cap=seconds + 30, statuses=(0, 3))
    table = json.loads(Path("classes.json").read_text())
    Path("classes.json").unlink()
    state = "complete" if table["complete"] else "incomplete"
    return run, table, f"{run}: {table['count']:,} facets in {len(table['classes'])} classes, {state}"


def run():
    ours, table, outcome = classes_within(gallery.tsp_polytope(8), 30)
    all_found = (table["count"], len(table["classes"])) == (194_187, 24)
    report("TSP 8, stopped at 30 s", outcome, "all 24 classes", all_found)
    if not table["complete"]:
        ours, table, outcome = classes_within(gallery.tsp_polytope(8), 600)
    # The figure is the largest process's, and there are two workers beside it.
    met = table["complete"] and table["count"] == 194_187 and 3 * ours.megabytes <= 4096
    report("TSP 8", outcome, "complete in 10 minutes and 4 GB", met)
    report("linear ordering 7, stopped at 120 s", classes_within(gallery.linear_ordering_polytope(7), 120)[2])
