"""Runs cases in the order given, on this machine or on a Dask cluster, and yields them as they end."""

import time
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack

from polyverify.paper.claims.report import Verification
from polyverify.paper.sweeps.case import POLL_SECONDS, Case, code_version, run_remotely, started
from polyverify.runtime.cluster import connected

Finished = Generator[tuple[Case, Verification], None, None]


def run_locally(cases: Sequence[Case], jobs: int) -> Finished:
    waiting = list(reversed(cases))
    running: list[tuple[Case, Callable[[], Verification | None], ExitStack]] = []
    with ExitStack() as everything:
        while waiting or running:
            while waiting and len(running) < jobs:
                case, stack = waiting.pop(), everything.enter_context(ExitStack())
                running.append((case, stack.enter_context(started(case)), stack))
            time.sleep(POLL_SECONDS)
            for job in list(running):
                case, poll, stack = job
                if (result := poll()) is not None:
                    running.remove(job)
                    stack.close()
                    yield case, result


def run_on_cluster(cases: Sequence[Case], address: str) -> Finished:
    if not cases:
        return
    # To wait longer for a new worker than for a case would defeat the time limit.
    with connected(address, patience=cases[0].timeout) as cluster:
        for rank, case in enumerate(cases):
            cluster.submit(case, run_remotely, case._asdict(), code_version(), priority=-rank)
        for case, result, failure in cluster.outcomes():
            yield case, case.undecided(failure) if failure else Verification.from_json(result)
