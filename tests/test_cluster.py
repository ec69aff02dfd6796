import operator
import time

import pytest

from polyverify.errors import InputError, LimitReached
from polyverify.runtime import cluster
from polyverify.runtime.cluster import Outcome, connected
from polyverify.runtime.limits import time_limit
from tests.clusters import dismiss_workers, loopback_cluster


def test_a_task_may_fail_or_lead_to_another():
    with loopback_cluster() as local, connected(local.scheduler_address) as remote:
        assert remote.threads() == 2
        remote.submit("sum", operator.add, 1, 2)
        remote.submit("quotient", operator.truediv, 1, 0)
        found = {}
        for outcome in remote.outcomes():
            found[outcome.label] = outcome
            if outcome.label == "sum":
                remote.submit("square", operator.pow, outcome.value, 2)
    assert found["square"] == Outcome("square", 9) and "ZeroDivisionError" in found["quotient"].failure


def test_open_tasks_fail_when_the_last_worker_leaves(monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0.2)
    with loopback_cluster() as local:
        with connected(local.scheduler_address) as remote:
            for label in range(3):
                remote.submit(label, time.sleep, 1)
            with pytest.raises(LimitReached, match="time limit"), time_limit(0.05):
                list(remote.outcomes())
            dismiss_workers(local)
            outcomes = list(remote.outcomes())
        assert sorted(outcome.label for outcome in outcomes) == [0, 1, 2]
        assert all("no worker for 0.2 s" in outcome.failure for outcome in outcomes)
        with pytest.raises(LimitReached, match="no worker"), connected(local.scheduler_address):
            pass


def test_open_tasks_fail_when_the_scheduler_stops(monkeypatch):
    with loopback_cluster() as local:
        address = local.scheduler_address
        with connected(address, patience=0.2) as remote:
            monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
            dismiss_workers(local)
            remote.submit("sum", operator.add, 1, 2)
            local.close()
            [outcome] = remote.outcomes()
    assert outcome.label == "sum" and outcome.failure
    with pytest.raises(InputError, match="cannot reach"), connected(address):
        pass
