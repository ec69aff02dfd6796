"""Runs leaves on this machine's cores or on a Dask cluster. No worker outlives its parent."""

import atexit
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from polyverify.arithmetic.integer_arrays import Array
from polyverify.engines.race import cores
from polyverify.engines.worker import receive, send
from polyverify.errors import EngineError, LimitReached
from polyverify.runtime.cluster import Cluster, connected
from polyverify.runtime.limits import check_deadline
from polyverify.symmetry.classes.leaves import Leaf, unpacked

_POLL_SECONDS = 0.05
_EXIT_SECONDS = 1.0


class Pool(Protocol):
    """`capacity` is how many leaves it takes to keep all workers busy."""

    capacity: int

    def submit(self, label: Any, leaf: Leaf) -> None: ...

    def outcome(self) -> tuple[Any, Array]:
        """Waits for a leaf to end, and returns its label and its facets' slacks."""


class _Worker:
    """A fresh interpreter, which unlike `multiprocessing` never runs the user's script again."""

    def __init__(self) -> None:
        # Another copy of the package may be installed, and the worker must run this one.
        start = f"import sys; sys.path.insert(0, {str(Path(__file__).parents[2])!r}); "
        start += f"from {Leaf.__module__} import serve; serve({os.getpid()})"
        self.busy = False
        self.owner = os.getpid(), threading.current_thread()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", start],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            bufsize=0,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            start_new_session=True,
        )

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def answer(self, leaf: Leaf) -> Any:
        try:
            send(self._process.stdin, tuple(leaf))
            return receive(self._process.stdout)
        except (OSError, EOFError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_EXIT_SECONDS)
            self._errors.seek(0)
            last_words = self._errors.read().decode(errors="replace").strip().splitlines()[-1:]
            cause = ": ".join([f"status {self._process.returncode}", *last_words])
            raise EngineError(f"the engine {leaf.routine} failed on a face ({cause})") from None

    def kill(self) -> None:
        if self.is_alive():
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL) if os.name == "posix" else self._process.kill()
            self._process.wait()

    def close(self) -> None:
        self.kill()
        for stream in (self._process.stdin, self._process.stdout, self._errors):
            stream.close()


# Starting a worker takes longer than a small polytope does. Linux ends it with the thread that started it.
_idle: list[_Worker] = []
_idle_lock = threading.Lock()


def _hired() -> _Worker:
    with _idle_lock:
        for worker in [worker for worker in _idle if worker.owner[0] == os.getpid()]:
            if not (worker.is_alive() and worker.owner[1].is_alive()):
                _idle.remove(worker)
                worker.close()
            elif worker.owner[1] is threading.current_thread():
                _idle.remove(worker)
                return worker
    return _Worker()


@atexit.register
def _dismiss_idle() -> None:
    for worker in _idle:
        if worker.owner[0] == os.getpid():
            worker.close()


class LocalPool:
    """Starts workers as they are needed, each with a thread that feeds it."""

    def __init__(self, jobs: int) -> None:
        self.capacity, self._jobs, self._open = 2 * jobs, jobs, 0
        self._waiting: SimpleQueue[tuple[Any, Leaf] | None] = SimpleQueue()
        self._ended: SimpleQueue[tuple[Any, Leaf, Any]] = SimpleQueue()
        self._staff: dict[_Worker, threading.Thread] = {}
        self._closing, self._lock = False, threading.Lock()

    def hire(self, count: int) -> None:
        while len(self._staff) < min(count, self._jobs):
            worker = _hired()
            thread = threading.Thread(target=self._feed, args=(worker,), daemon=True)
            thread.start()
            self._staff[worker] = thread

    def _feed(self, worker: _Worker) -> None:
        while job := self._waiting.get():
            with self._lock:
                if self._closing:
                    return
                worker.busy = True
            try:
                answer = worker.answer(job[1])
                worker.busy = False
            except Exception as error:  # The waiting thread raises it.
                self._ended.put((*job, error))
                return
            self._ended.put((*job, answer))

    def submit(self, label: Any, leaf: Leaf) -> None:
        self._open += 1
        self.hire(self._open)
        self._waiting.put((label, leaf))

    def outcome(self) -> tuple[Any, Array]:
        while True:
            check_deadline()
            with suppress(Empty):
                label, leaf, answer = self._ended.get(timeout=_POLL_SECONDS)
                self._open -= 1
                if isinstance(answer, Exception):
                    raise answer
                return label, unpacked(answer, len(leaf.rows))

    def close(self) -> None:
        with self._lock:
            self._closing = True
        for worker in self._staff:
            self._waiting.put(None)
            if worker.busy:
                worker.kill()
        for worker, thread in self._staff.items():
            thread.join()
            if worker.is_alive():
                _idle.append(worker)
            else:
                worker.close()


def _run_remotely(leaf: Leaf) -> Array:
    """What a cluster's worker runs. The engine gets a process of its own there, too."""
    with closing(LocalPool(1)) as pool:
        pool.submit(None, leaf)
        return pool.outcome()[1]


class ClusterPool:
    def __init__(self, cluster: Cluster) -> None:
        self._cluster, self.capacity = cluster, 2 * max(cluster.threads(), 1)

    def submit(self, label: Any, leaf: Leaf) -> None:
        self._cluster.submit(label, _run_remotely, leaf)

    def outcome(self) -> tuple[Any, Array]:
        label, slacks, failure = next(self._cluster.outcomes())
        if failure:
            raise LimitReached(failure)
        return label, slacks


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    """Local ones start at once, to be ready by the time that the group is found."""
    if scheduler is not None:
        with connected(scheduler) as cluster:
            yield ClusterPool(cluster)
        return
    with closing(LocalPool(jobs or cores())) as pool:
        pool.hire(2)
        yield pool
