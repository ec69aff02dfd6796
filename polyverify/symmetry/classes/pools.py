"""Runs leaves on this machine's cores or on a Dask cluster. No worker outlives its parent."""

from collections import deque
from collections.abc import Iterator
from contextlib import closing, contextmanager
from math import inf
from queue import SimpleQueue
from threading import Lock
from typing import Any, Protocol

from polyverify.arithmetic.integer_arrays import Array
from polyverify.errors import EngineError, LimitReached
from polyverify.runtime.cluster import Cluster, connected
from polyverify.runtime.processes import (
    Worker,
    call_in_worker,
    cores,
    keep_worker,
    next_delivery,
    take_worker,
)
from polyverify.symmetry.classes.leaves import Leaf, facet_normals, packed_normals, unpacked
from polyverify.symmetry.groups import bliss

# The first small leaves of our own routine get no worker, which would take longer to start than they do.
_IN_PROCESS, _FEW_RAYS = 60, 20_000


class Pool(Protocol):
    """`capacity` is how many leaves it takes to keep all workers busy."""

    capacity: int

    def submit(self, label: Any, leaf: Leaf) -> None: ...

    def outcome(self) -> tuple[Any, Array | None]:
        """Waits for a leaf to end, and returns its label and its facets, as `facet_normals` does."""


def _blamed(leaf: Leaf) -> str:
    return "on a face, " + ("our own enumeration" if leaf.most_rays else f"the engine {leaf.routine}")


class LocalPool:
    """Takes up to `jobs` workers as they are needed. Each goes on to a waiting leaf without being asked."""

    def __init__(self, jobs: int) -> None:
        self.capacity, self._jobs = 2 * jobs, jobs
        self._waiting: deque[tuple[Any, Leaf]] = deque()
        self._ended: SimpleQueue[tuple[Any, Leaf, Worker, Any]] = SimpleQueue()
        self._busy: set[Worker] = set()
        self._free: list[Worker] = []
        self._lock = Lock()
        self._worked_out: deque[tuple[Any, Array | None]] = deque()
        self._in_process = _IN_PROCESS

    def warm_up(self) -> None:
        """Starts workers now, to be ready by the time that they are needed."""
        for worker in [take_worker() for _ in range(min(self._jobs, 2))]:
            worker.preload(Leaf.__module__)
            keep_worker(worker)

    def submit(self, label: Any, leaf: Leaf) -> None:
        if self._in_process and (0 < leaf.most_rays <= _FEW_RAYS or leaf.most_rays == inf):
            self._in_process -= 1
            if self._in_process == _IN_PROCESS // 4:
                self.warm_up()
            self._worked_out.append((label, facet_normals(leaf)))
            return
        with self._lock:
            self._waiting.append((label, leaf))
            if len(self._busy) < self._jobs:
                self._start_next(self._free.pop() if self._free else take_worker())

    def _start_next(self, worker: Worker) -> None:
        label, leaf = self._waiting.popleft()

        def deliver(answer: Any) -> None:
            with self._lock:
                self._ended.put((label, leaf, worker, answer))
                if not isinstance(answer, tuple):
                    return
                if self._waiting:
                    self._start_next(worker)
                elif worker in self._busy:
                    self._busy.remove(worker)
                    self._free.append(worker)

        self._busy.add(worker)
        worker.ask(packed_normals, leaf, deliver)

    def outcome(self) -> tuple[Any, Array | None]:
        if self._worked_out:
            return self._worked_out.popleft()
        label, leaf, worker, answer = next_delivery(self._ended)
        if not isinstance(answer, tuple):
            raise answer or worker.error(_blamed(leaf))
        self._give_back()
        return label, unpacked(answer, leaf)

    def _give_back(self) -> None:
        """Lets BLISS have the workers that are free, so that it need not start one of its own."""
        with self._lock:
            free, self._free = self._free, []
        for worker in free:
            keep_worker(worker)

    def raise_failures(self) -> None:
        """A leaf that was not waited for may have failed its check, and that must not pass unseen."""
        while not self._ended.empty():
            _, leaf, worker, answer = self._ended.get()
            if answer is None and isinstance(error := worker.error(_blamed(leaf)), EngineError):
                raise error

    def close(self) -> None:
        with self._lock:
            self._waiting.clear()
            busy, self._busy = self._busy, set()
        for worker in busy:
            worker.close()
        self._give_back()


def _run_remotely(leaf: Leaf) -> Array | EngineError | None:
    """What a cluster's worker runs. The engine gets a process of its own there, too."""
    try:
        return unpacked(call_in_worker(_blamed(leaf), packed_normals, *leaf), leaf)
    except EngineError as error:  # If raised, it would pass for a failure of the cluster.
        return error


class ClusterPool:
    def __init__(self, cluster: Cluster) -> None:
        self._cluster, self.capacity = cluster, 2 * max(cluster.threads(), 1)

    def submit(self, label: Any, leaf: Leaf) -> None:
        self._cluster.submit(label, _run_remotely, leaf)

    def outcome(self) -> tuple[Any, Array | None]:
        label, normals, failure = next(self._cluster.outcomes())
        if failure:
            raise LimitReached(failure)
        if isinstance(normals, EngineError):
            raise normals
        return label, normals


@contextmanager
def workers(
    jobs: int | None = None, scheduler: str | None = None, needed_at_once: bool = True
) -> Iterator[Pool]:
    if scheduler is not None:
        with connected(scheduler) as cluster:
            yield ClusterPool(cluster)
        return
    with closing(LocalPool(jobs or cores())) as pool:
        if needed_at_once:
            pool.warm_up()
        else:
            bliss.warm_up()
        yield pool
        pool.raise_failures()
