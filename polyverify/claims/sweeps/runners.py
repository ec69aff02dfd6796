"""Runs cases in the order given, on this machine or on a Dask cluster, and yields them as they end."""

import time
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack

from polyverify.claims.report import Verification
from polyverify.claims.sweeps.case import POLL_SECONDS, Case, code_version, run_remotely, started
from polyverify.errors import InputError, LimitReached

Finished = Generator[tuple[Case, Verification], None, None]
CONNECT_SECONDS, WORKER_SECONDS = 10, 60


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
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise LimitReached(f"the cluster at {address} has had no worker for {WORKER_SECONDS} s") from None
        futures = {
            client.submit(run_remotely, case._asdict(), code_version(), priority=-rank, pure=False): case
            for rank, case in enumerate(cases)
        }
        for future in as_completed(futures, loop=client.loop):
            case = futures[future]
            try:
                result = Verification.from_json(future.result())
            except Exception as error:  # Whatever befell one worker, the other cases go on.
                result = case.undecided(f"the cluster's worker failed ({type(error).__name__}: {error})")
            yield case, result
