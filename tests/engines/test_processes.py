import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

import polyverify as pv
from polyverify import engines
from polyverify.engines import portfolio
from polyverify.engines.entries import entries
from polyverify.runtime import processes as process
from polyverify.runtime import worker
from tests.support import written

SEGMENT = [(0, 1), (1, -1)]


@pytest.fixture(autouse=True)
def without_an_idle_worker():
    while process._idle.workers:
        process._idle.workers.pop().close()


def workers():
    children = psutil.Process().children()
    return [
        c for c in children if c.status() != psutil.STATUS_ZOMBIE and "worker.py" in " ".join(c.cmdline())
    ]


def ends_of_segment(length):
    return pv.Polyhedron.from_matrices([[-1], [1]], [0, length]).vertices("cdd").points


def test_small_cones_share_one_worker_which_is_replaced_if_it_dies():
    ends_of_segment(1)
    (first,) = workers()
    assert ends_of_segment(2) == ((0,), (2,)) and workers() == [first]
    first.kill()
    while first.status() != psutil.STATUS_ZOMBIE:
        time.sleep(0.01)
    assert ends_of_segment(3) == ((0,), (3,))


def test_each_thread_gets_its_own_answers_and_takes_its_worker_with_it():
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(ends_of_segment, range(1, 40))) == [((0,), (k,)) for k in range(1, 40)]
    assert not workers()


def test_a_fork_leaves_the_parents_worker_alone():
    ends_of_segment(1)
    before = workers()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(ends_of_segment, range(1, 9)) == [((0,), (k,)) for k in range(1, 9)]
    assert ends_of_segment(5) == ((0,), (5,)) and workers() == before


@pytest.mark.parametrize("engine", ["auto", "cddexec", *engines.installed()])
def test_a_time_limit_stops_every_engine_and_says_what_to_try(engine):
    message = r"time limit of 0.3 s was reached, while enumerating from .*Try next: .*a longer timeout"
    cube = pv.Polyhedron.from_matrices(
        [[sign * (i == j) for j in range(40)] for i in range(40) for sign in (1, -1)], [1] * 80
    )
    with pytest.raises(pv.LimitReached, match=message), pv.time_limit(0.3):
        cube.vertices(engine)
    assert not workers()
    assert ends_of_segment(1) == ((0,), (1,))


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
    ("script", "error", "message"),
    [
        ("import os; os.abort()", pv.EngineError, "killed by signal 6"),
        ("print('1 1'); print('end')", pv.EngineError, "cddlib failed"),
        ("raise MemoryError", pv.LimitReached, "memory ran out"),
    ],
)
def test_a_crash_is_an_error(monkeypatch, script, error, message):
    monkeypatch.setattr(worker, "__file__", written("broken.py", script))
    with pytest.raises(error, match=message):
        ends_of_segment(1)


def test_the_race_goes_on_when_an_entry_fails():
    good = entries("cdd", SEGMENT, None, True)[0]
    assert sorted(portfolio.first_answer([good._replace(routine="unknown"), good])) == [(1, 0), (1, 1)]


def test_on_one_core_the_entries_take_turns(monkeypatch):
    monkeypatch.setattr(portfolio, "cores", lambda: 1)
    cube = [(1, *(sign * (i == j) for j in range(40))) for i in range(40) for sign in (1, -1)]
    endless, quick = (entries("cdd", rows, None, True)[0] for rows in (cube, SEGMENT))
    running, take_turn = [], portfolio._Race._turn

    def watched(self, chosen):
        finished = take_turn(self, chosen)
        running.append(sum(runner.running for runner in self._runners))
        return finished

    monkeypatch.setattr(portfolio._Race, "_turn", watched)
    with pv.time_limit(30):
        assert len(portfolio.first_answer([endless, quick._replace(share=0.5)])) == 2
    assert max(running) == 1 and len(workers()) == 1


@pytest.mark.parametrize(("content", "quota"), [("150000 100000\n", 2), ("max 100000\n", float("inf"))])
def test_a_containers_quota_limits_the_cores(monkeypatch, content, quota):
    monkeypatch.setattr(process, "_CPU_QUOTA", Path(written("cpu.max", content)))
    assert process._container_quota.__wrapped__() == quota
