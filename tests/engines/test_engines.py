import os
import signal
import subprocess
import sys
import time
from itertools import combinations

import psutil
import pytest
import sympy
from hypothesis import given, settings

import polyverify as pv
from polyverify import engines
from polyverify.arithmetic.rationals import exact
from polyverify.engines import cones, worker
from tests.support import ENGINES, contains, small_polyhedra, small_systems, written


@given(small_polyhedra())
def test_the_engines_agree_to_the_letter(polyhedron):
    first, *others = (
        (polyhedron.vertices(e), polyhedron.facets(e).rows, polyhedron.describe(e)) for e in ENGINES
    )
    assert all(other == first for other in others)


@given(small_polyhedra())
@settings(max_examples=40)
def test_converting_there_and_back_changes_nothing(polyhedron):
    hull = pv.Polyhedron(polyhedron.variables, generators=polyhedron.vertices())
    assert hull.facets().vertices() == polyhedron.facets().vertices() == polyhedron.vertices()
    assert hull.describe() == polyhedron.describe()


@given(small_systems(2))
@settings(max_examples=40)
def test_vertices_are_the_feasible_basic_solutions(system):
    expected = set()
    for pair in combinations(system.rows, 2):
        matrix = sympy.Matrix([[row.coefficients.get(name, 0) for name in system.variables] for row in pair])
        if matrix.det():
            point = tuple(map(exact, matrix.solve(sympy.Matrix([row.rhs for row in pair]))))
            expected |= {point} if contains(system, dict(zip(system.variables, point))) else set()
    points, _, lines = system.vertices()
    assert sorted(expected) == ([] if lines else list(points))


@pytest.mark.parametrize("engine", ENGINES)
def test_huge_numbers_pass_through(engine):
    big = 10 ** (900 if engines.backend(engine) == "cddexec" else 5000) + 7
    points = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [big, 1]], [0, 0, 1]).vertices(engine).points
    assert [point[0] * big for point in points] == [0, 0, 1]


def test_the_program_is_not_given_numbers_that_overrun_its_buffer():
    with pytest.raises(pv.LimitReached, match="1000 digits"):
        pv.Polyhedron.from_matrices([[-1], [10**1100]], [0, 1]).vertices("cddexec")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_time_limit_stops_the_engine(engine):
    with pytest.raises(pv.LimitReached, match="time limit"), pv.time_limit(0.4):
        pv.formulation("sci", 10, 10).vertices(engine)
    assert not [
        child
        for child in psutil.Process().children(recursive=True)
        if "worker.py" in " ".join(child.cmdline())
    ]


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_the_engine_ends_with_an_interrupted_or_killed_parent(sent, status):
    command = [
        sys.executable,
        "-m",
        "polyverify",
        "verify",
        "9",
        "9",
        "--force",
        "--claim",
        "sci",
        "--engine",
        "cddexec",
    ]
    # A shell that runs the tests in the background has them ignore SIGINT.
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as run:
        while len(children := psutil.Process(run.pid).children(recursive=True)) < 2:
            assert run.poll() is None
            time.sleep(0.02)
        os.kill(run.pid, sent)
        assert run.wait(20) == status
        assert b"Traceback" not in run.stderr.read()
    _, alive = psutil.wait_procs(children, timeout=2)
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("import os; os.abort()", "killed by signal 6"),
        ("print('1 1')", "cddlib failed"),
        ("print('oops'); print('end')", "cddlib failed"),
        ("print('1 2 3'); print('end')", "malformed"),
        ("print('1 -5'); print('end')", "violates"),
    ],
)
def test_a_crash_or_a_wrong_answer_is_an_error(monkeypatch, script, message):
    monkeypatch.setattr(worker, "__file__", written("broken.py", script))
    with pytest.raises(pv.EngineError, match=message):
        pv.Polyhedron.from_matrices([[-1], [1]], [0, 1]).vertices()


def test_without_pycddlib_the_program_serves(monkeypatch):
    monkeypatch.setattr(engines, "_has_exact_pycddlib", lambda: False)
    assert engines.backend.__wrapped__("cdd") == "cddexec"


def test_too_many_variables_are_refused():
    with pytest.raises(pv.LimitReached, match="limited to"):
        pv.Polyhedron([f"x{k}" for k in range(cones.MAX_DIMENSION + 1)]).vertices()


def test_a_face_is_filtered_only_if_it_is_one():
    square = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 0], [0, 1]], [0, 0, 2, 2])
    assert square.face([pv.Row({"x1": 1}, "==", 2)], "edge").vertices().points == ((2, 0), (2, 2))
    assert square.face([pv.Row({"x1": 1}, "==", 1)], "slice").vertices().points == ((1, 0), (1, 2))
