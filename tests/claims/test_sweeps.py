import json
import subprocess
import sys
import time
from contextlib import nullcontext
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.paper.sweeps import case, runners, store, worker
from polyverify.runtime.cluster import Cluster
from tests.clusters import dismiss_workers, loopback_cluster

QUICK = ["size", "sci"]


def sabotage(monkeypatch, code):
    """Runs `code` in the worker of the case (2,1), and the real work in the others."""
    honest = case.worker_command()
    start = "import sys, io, os, time; request = sys.stdin.read(); sys.stdin = io.StringIO(request)\n"
    start += f'if \'"p": 2, "q": 1\' in request: {code}\n'
    monkeypatch.setattr(case, "worker_command", lambda: [*honest[:3], start + honest[3], *honest[4:]])


def started_with_little_time(job):
    return case.started(job._replace(timeout=0.2) if job.size == (2, 1) else job)


def run_cases_in_this_process(monkeypatch):
    """Spares a worker's start where the test is not about workers. Returns the sizes in the order run."""
    order = []

    def started(job):
        order.append(job.size)
        return nullcontext(lambda: pv.verify(job.p, job.q, job.claims))

    monkeypatch.setattr(runners, "started", started)
    return order


def test_a_sweep_gives_what_verify_gives():
    result = pv.sweep(2, QUICK, jobs=2, out="out")
    assert result and result.cases == tuple(pv.verify(*size, QUICK) for size in [(1, 1), (2, 1), (2, 2)])
    assert pv.load_sweep("out").cases == result.cases


def test_the_largest_case_starts_first_and_is_listed_last(monkeypatch):
    order = run_cases_in_this_process(monkeypatch)
    result = pv.sweep(3, QUICK, jobs=2)
    assert order == [(3, 3), (3, 2), (3, 1), (2, 2), (2, 1), (1, 1)]
    assert [(found.p, found.q) for found in result] == sorted(order)


def test_only_results_of_this_code_and_question_are_reused(monkeypatch):
    run_cases_in_this_process(monkeypatch)
    pv.sweep(2, "size", out="out")
    assert pv.sweep(2, "size", out="out").reused == 3
    Path("out/case-1-1.json").write_text('{"format": "polyverify-sweep-case", "ver')
    Path("out/case-2-1.json").write_bytes(Path("out/case-2-2.json").read_bytes())
    with pytest.raises(pv.InputError, match=r"case-1-1\.json"):
        pv.load_sweep("out")
    assert pv.sweep(2, "size", out="out").reused == 1
    assert pv.sweep(1, QUICK, out="out").reused == 0
    monkeypatch.setattr(store, "code_version", lambda: "another")
    assert pv.sweep(1, QUICK, out="out").reused == 0


def test_a_killed_sweep_resumes_with_nothing_lost(monkeypatch):
    arguments = "sweep --max-p 3 --claim sci --jobs 1 --out out"
    command = [sys.executable, "-m", "polyverify", *arguments.split()]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as run:
        while len(list(Path("out").glob("case-*"))) < 2:
            assert run.poll() is None
            time.sleep(0.01)
        run.kill()
    finished = len(pv.load_sweep("out").cases)
    run_cases_in_this_process(monkeypatch)
    resumed = pv.sweep(3, "sci", out="out")
    assert resumed and resumed.reused == finished < len(resumed.cases)


@pytest.mark.parametrize(
    ("code", "reason"), [("os.abort()", "worker died"), ("time.sleep(600)", "time limit")]
)
def test_a_dead_or_stuck_worker_is_undecided_and_tried_again(monkeypatch, code, reason):
    with monkeypatch.context() as patch:
        sabotage(patch, code)
        patch.setattr(case, "GRACE_SECONDS", 0)
        if "sleep" in code:  # Only the stuck case gets a short limit, so a slow machine fails no other.
            patch.setattr(runners, "started", started_with_little_time)
        result = pv.sweep(2, "size", out="out")
    assert [found.verdict for found in result] == ["holds", "undecided", "holds"]
    assert reason in result[2, 1].claims[0].reason and reason in repr(result)
    run_cases_in_this_process(monkeypatch)
    again = pv.sweep(2, "size", out="out")
    assert again and again.reused == 2


def test_the_memory_limit_makes_a_case_undecided():
    job = case.Case(120, 120, ["integral"], None, "cdd", False, 60, 100)
    [(_, result)] = runners.run_locally([job], 1)
    assert result.verdict == "undecided" and "memory" in result.claims[0].reason


@pytest.mark.parametrize("refusal", [ValueError, OSError])
def test_a_system_that_refuses_the_memory_limit_still_runs_the_case(monkeypatch, refusal):
    resource, asked = pytest.importorskip("resource"), []

    def refuse(kind, limits):
        asked.append(limits[0])
        raise refusal("current limit exceeds maximum limit")

    monkeypatch.setattr(resource, "setrlimit", refuse)
    worker._limit_memory(100)
    assert asked == [100 * 2**20]


def test_a_cluster_on_loopback_gives_the_same_sweep(monkeypatch):
    with loopback_cluster() as local:
        result = pv.sweep(2, QUICK, scheduler=local.scheduler_address, out="out")
        assert result.cases == tuple(pv.verify(*size, QUICK) for size in [(1, 1), (2, 1), (2, 2)])
        assert json.loads(Path("out/case-2-2.json").read_text())["result"]["verdict"] == "holds"
        monkeypatch.setattr(runners, "code_version", lambda: "another")
        assert "the cluster runs" in pv.sweep(1, QUICK, scheduler=local.scheduler_address)[1, 1].note


def test_a_sweep_ends_undecided_when_its_workers_leave(monkeypatch):
    honest = Cluster.submit
    with loopback_cluster() as local:

        def submit_to_nobody(*arguments, **options):
            dismiss_workers(local)
            honest(*arguments, **options)

        monkeypatch.setattr(Cluster, "submit", submit_to_nobody)
        result = pv.sweep(2, QUICK, scheduler=local.scheduler_address, timeout=0.2, out="out")
    assert [found.verdict for found in result] == ["undecided"] * 3
    assert "no worker for 0.2 s" in repr(result) and not list(Path("out").iterdir())
