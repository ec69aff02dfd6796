"""Runs tasks on a Dask cluster, and ends even if its workers or its scheduler go away."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from polyverify.errors import InputError, LimitReached
from polyverify.runtime.limits import check_deadline

CONNECT_SECONDS = 10.0
# A queueing system may take a while to start a worker, or to replace one that it stopped.
WORKER_SECONDS = 60.0
_POLL_SECONDS = 0.1


class Outcome(NamedTuple):
    """A task's `label`, with the `value` that it returned or the `failure` that ended it."""

    label: Any
    value: Any = None
    failure: str | None = None


class Cluster:
    """A connection from `connected`. Functions and their arguments must pickle."""

    def __init__(self, client: Any, address: str, patience: float) -> None:
        self._client, self._address, self._patience = client, address, patience
        self._labels: dict[Any, Any] = {}
        self._ended: SimpleQueue[Any] = SimpleQueue()

    def threads(self) -> int:
        """How many tasks the cluster can run at once: none if its scheduler does not answer."""
        try:
            return int(sum(self._client.nthreads(callback_timeout=CONNECT_SECONDS).values()))
        except Exception:  # Dask reports a lost scheduler in many ways.
            return 0

    def submit(self, label: Any, function: Callable[..., Any], *arguments: Any, priority: int = 0) -> None:
        """Starts `function(*arguments)`. A higher priority goes first."""
        try:
            future = self._client.submit(function, *arguments, priority=priority, pure=False)
        except Exception:
            if self._client.status == "running":
                raise
            raise LimitReached(f"the connection to the cluster at {self._address} was lost") from None
        self._labels[future] = label
        future.add_done_callback(self._ended.put)

    def outcomes(self) -> Iterator[Outcome]:
        """One for each task, as they end. Tasks may be submitted meanwhile.

        If the cluster stays without a worker, all open tasks fail. The time limit raises LimitReached.
        """
        last_seen_worker = time.monotonic()
        while self._labels:
            check_deadline()
            if (outcome := self._next_outcome()) is not None:
                yield outcome
                last_seen_worker = time.monotonic()
            elif self.threads():
                last_seen_worker = time.monotonic()
            elif time.monotonic() - last_seen_worker > self._patience:
                abandoned, self._labels = list(self._labels.values()), {}
                failure = _no_worker(self._address, self._patience)
                yield from (Outcome(label, failure=failure) for label in abandoned)

    def _next_outcome(self) -> Outcome | None:
        try:
            future = self._ended.get(timeout=_POLL_SECONDS)
        except Empty:
            return None
        if future not in self._labels:
            return None
        try:
            value = future.result(timeout=CONNECT_SECONDS)
        except Exception as error:  # However one task fails, the others go on.
            if isinstance(error, TimeoutError) and future.status in ("pending", "lost"):
                # Its worker left with the result, so Dask runs the task again.
                future.add_done_callback(self._ended.put)
                return None
            failure = f"the task failed on the cluster ({type(error).__name__}: {error})"
            return Outcome(self._labels.pop(future), failure=failure)
        return Outcome(self._labels.pop(future), value)


def _no_worker(address: str, seconds: float) -> str:
    return f"the cluster at {address} has had no worker for {seconds:g} s"


@contextmanager
def connected(address: str, patience: float | None = None) -> Iterator[Cluster]:
    """The cluster at `address`, once it has a worker. Leaving the block cancels the open tasks.

    `patience` shortens the wait, in seconds, for a new worker after the last has left.
    """
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        cluster = Cluster(client, address, min(WORKER_SECONDS, patience or math.inf))
        began = time.monotonic()
        while not cluster.threads():
            check_deadline()
            if time.monotonic() - began > WORKER_SECONDS:
                raise LimitReached(_no_worker(address, WORKER_SECONDS))
            time.sleep(_POLL_SECONDS)
        yield cluster
