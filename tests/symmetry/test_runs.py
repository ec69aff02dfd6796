"""Searches that are stopped, resumed, spread over a cluster, or run from a script."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest

import polyverify as pv
from polyverify import gallery
from polyverify.classification import survey
from polyverify.runtime import progress
from polyverify.symmetry.classes import classifier, decomposition, leaves, pools
from polyverify.symmetry.classes.journal import Journal
from polyverify.symmetry.classes.leaves import Leaf
from tests.clusters import loopback_cluster
from tests.planted import incidences
from tests.support import ROOT, written

BELL = gallery.bell_polytope(2, 3)


def sizes(table):
    return [kind.size for kind in table]


def stop_after(monkeypatch, owner, name, calls, error):
    original, made = getattr(owner, name), []

    def counting(*arguments):
        original(*arguments)
        made.append(arguments)
        if len(made) == calls:
            raise error

    monkeypatch.setattr(owner, name, counting)


@pytest.mark.parametrize("error", [KeyboardInterrupt(), pv.LimitReached("time is up")])
def test_a_stopped_search_gives_facets_and_says_that_it_is_incomplete(error, deep, monkeypatch):
    stop_after(monkeypatch, progress, "found", 1, error)
    table = pv.facet_classes(BELL)
    assert not table.complete and table.stopped and "INCOMPLETE" in repr(table)
    assert not any("enumeration" in trusted for trusted in table.trusts)
    [kind] = table
    rows = [row for row, _ in incidences(BELL)]
    assert kind.row.form() in [row.form() for row in rows]
    with pytest.raises(pv.LimitReached, match="had not found"):
        list(map(table.class_of, rows))


def test_a_search_stopped_before_it_has_a_group_claims_nothing():
    table = pv.facet_classes(BELL, timeout=1e-9)
    assert (table.complete, table.classes, table.group_order) == (False, (), None)


def test_given_rows_are_classified_even_if_their_vertices_are_not_counted(deep, monkeypatch):
    stop_after(monkeypatch, Journal, "record", 1, KeyboardInterrupt())
    table = pv.facet_classes(BELL.facets("cdd"), out="run")
    assert table.complete and [(kind.size, kind.vertices) for kind in table] == [(24, None)] * 2
    assert "not counted" in repr(table)


def test_a_resumed_search_repeats_no_finished_step(deep, monkeypatch):
    whole = pv.facet_classes(BELL, out="whole", jobs=1)
    steps = len(list(Path("whole").glob("step-*")))
    with monkeypatch.context() as patch:
        stop_after(patch, Journal, "record", steps // 2, KeyboardInterrupt())
        assert not pv.facet_classes(BELL, out="run", jobs=1).complete
    before = {path: path.stat().st_ino for path in Path("run").iterdir()}
    resumed = pv.facet_classes(BELL, out="run", jobs=1)
    assert steps > 4 and resumed.complete and resumed.classes == whole.classes and "reused" in repr(resumed)
    assert before == {path: path.stat().st_ino for path in before}
    monkeypatch.delattr(pools.LocalPool, "submit")
    assert pv.facet_classes(BELL, out="run").classes == whole.classes


def test_the_stored_search_opens_and_needs_no_engine(monkeypatch):
    shutil.copytree(ROOT / "tests" / "stored" / "class-search", "run")
    monkeypatch.delattr(pools.LocalPool, "submit")
    table = pv.facet_classes(gallery.cut_polytope(6), out="run")
    assert table.complete and sorted(sizes(table)) == [80, 96, 192]


def test_a_damaged_step_is_taken_again():
    expected = sizes(pv.facet_classes(BELL, out="run"))
    for path in Path("run").glob("step-*"):
        record = json.loads(path.read_text())
        path.write_text(json.dumps({**record, "classes": record["classes"][:1]}))
        written(str(path.with_stem(path.stem + "0")), "{")
    table = pv.facet_classes(BELL, out="run")
    assert sizes(table) == expected and len(expected) == 2


def test_a_folder_serves_one_question_only():
    pv.facet_classes(BELL, out="run")
    for other in ({"polyhedron": gallery.cut_polytope(3)}, {"polyhedron": BELL, "group": "variables"}):
        with pytest.raises(pv.InputError, match="another polytope or group"):
            pv.facet_classes(**other, out="run")
    written("run/search.json", '{"format": "polyverify-class-search", "version": 2}')
    with pytest.raises(pv.InputError, match="not version 1"):
        pv.facet_classes(BELL, out="run")
    with pytest.raises(pv.InputError, match="as a folder"):
        pv.facet_classes(BELL, out="run/search.json")


def test_a_folder_is_refused_if_only_an_equation_has_changed():
    """The second square has the same inequalities, but swapping x2 and x3 is no symmetry of it."""
    bounds = [[0, 1, 0], [0, 0, 1], [0, -1, 0], [0, 0, -1]], [1, 1, 0, 0]
    level, tilted = (pv.Polyhedron.from_matrices(*bounds, [[1, slope, 0]], [0]) for slope in (0, -1))
    assert sorted(sizes(pv.vertex_classes(level, group="variables", out="run"))) == [1, 1, 2]
    assert "reused" in repr(pv.vertex_classes(level, group="variables", out="run"))
    with pytest.raises(pv.InputError, match="another polytope or group"):
        pv.vertex_classes(tilted, group="variables", out="run")


def test_the_table_does_not_depend_on_the_order_in_which_classes_are_found(monkeypatch):
    monkeypatch.setattr(survey, "_CAREFUL", 4)
    monkeypatch.setattr(survey, "_CAREFUL_AT_ONCE", 2)
    monkeypatch.setattr(classifier, "_COMPARED", 1)
    cuts, search = gallery.cut_polytope(6), decomposition.Decomposition.classes
    expected = pv.facet_classes(cuts, group="variables", jobs=1).classes
    monkeypatch.setattr(
        decomposition.Decomposition, "classes", lambda self, announce: list(map(announce, search(self)[::-1]))
    )
    assert len(expected) > 4 and pv.facet_classes(cuts, group="variables", jobs=2).classes == expected


def test_a_cluster_gives_the_same_classes(monkeypatch):
    expected = pv.facet_classes(gallery.cut_polytope(6)).classes
    with loopback_cluster() as cluster:
        table = pv.facet_classes(gallery.cut_polytope(6), scheduler=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks > 0
        with pytest.raises(pv.EngineError), pools.workers(scheduler=cluster.scheduler_address) as pool:
            pool.submit(None, Leaf("no such routine", [[1]], [], 1))
            pool.outcome()
    assert table.complete and table.classes == expected


def test_finding_a_group_leaves_igraph_and_matplotlib_to_the_user():
    code = """
import sys
from polyverify.symmetry.groups.bliss import graph_automorphisms
assert graph_automorphisms([0, 0], [0], [1]) == [[1, 0]]
assert not {"igraph", "igraph._igraph", "matplotlib"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | {"PYTHONPATH": str(ROOT)})


def test_a_small_search_starts_no_worker_for_bliss_alone_and_spares_numpy_ma():
    code = """
import sys
import numpy, psutil
import polyverify as pv
came_with_numpy = "numpy.ma" in sys.modules  # as it does before version 2
assert pv.facet_classes(pv.gallery.tsp_polytope(7), engine="python", jobs=1).count == 3437
assert len(psutil.Process().children()) == 1
assert ("numpy.ma" in sys.modules) == came_with_numpy
"""
    subprocess.run([sys.executable, "-c", code], check=True, env=os.environ | {"PYTHONPATH": str(ROOT)})


def test_a_worker_that_fails_is_an_error():
    with closing(pools.LocalPool(1)) as pool, pytest.raises(pv.EngineError, match="KeyError"):
        pool.submit(None, Leaf("no such routine", [[1]], [], 1))
        pool.outcome()


def test_a_failure_that_nobody_waited_for_is_still_raised():
    with pytest.raises(pv.EngineError, match="KeyError"), pools.workers(1) as pool:
        pool.submit(None, Leaf("no such routine", [[1]], [], 1))
        while pool._ended.empty():
            time.sleep(0.01)


@pytest.mark.parametrize("order", [1, 4])
@pytest.mark.parametrize("extra", [(0, 1, 1), (0, 2, 0), (3, 0, 0), (-1, 1, 1)])
def test_a_leaf_refuses_what_is_no_facet(monkeypatch, extra, order):
    square = Leaf("", [[1, 0, 0], [1, 1, 0], [1, 1, 1], [1, 0, 1]], [[1, 2, 3, 0]], order)
    rays = [(0, 1, 0), (0, 0, 1), (1, -1, 0), (1, 0, -1)]
    monkeypatch.setattr(leaves, "_FEW_FACETS", 0)
    monkeypatch.setattr(leaves, "rays_by", lambda *_: rays)
    assert len(leaves.facet_normals(square)) == 4 // order
    rays.append(extra)
    with pytest.raises(pv.EngineError, match="it listed"):
        leaves.facet_normals(square)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a child with its parent at once")
def test_a_script_needs_no_main_guard_and_its_workers_die_with_it():
    code = (
        "import polyverify as pv\nwith pv.show_progress():\n    pv.facet_classes(pv.gallery.cut_polytope(9))"
    )
    command = [sys.executable, written("script.py", code)]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, env=os.environ | {"PYTHONPATH": str(ROOT)}
    ) as script:
        try:
            assert any(b"facets like" in line for line in script.stderr)
            children = psutil.Process(script.pid).children()
        finally:
            script.send_signal(signal.SIGKILL)

    def is_running(child):
        try:
            return child.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    deadline = time.monotonic() + 20
    while any(map(is_running, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert children and not any(map(is_running, children))
