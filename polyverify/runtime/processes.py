"""Child processes that can be stopped at any moment, and the workers, which are used again."""

import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from polyverify.errors import EngineError, LimitReached
from polyverify.runtime import worker
from polyverify.runtime.limits import check_deadline

CAN_PAUSE = os.name == "posix"
_POLL_SECONDS = 0.05
_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")
_Running = tuple[subprocess.Popen[bytes], IO[bytes], IO[bytes]]


@cache
def _container_quota() -> float:
    """In cores. A Linux container sees all of its host's, but may have the time of only a few."""
    try:
        quota, period = _CPU_QUOTA.read_text().split()
        return math.ceil(int(quota) / int(period))
    except (OSError, ValueError):  # There is no such file, or it says "max".
        return math.inf


def cores() -> int:
    """How many this process may use."""
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(min(visible, _container_quota()))


def _kill(process: subprocess.Popen[bytes]) -> None:
    """End a process that leads its own session, with its children."""
    if process.poll() is None:
        with suppress(ProcessLookupError, PermissionError):
            if os.name == "posix":
                os.killpg(process.pid, signal.SIGKILL)
            else:
                process.kill()
        process.wait()


@contextmanager
def child(command: Sequence[str], request: bytes) -> Iterator[_Running]:
    """A process with its output and error files. It and its children end with the block."""
    with tempfile.TemporaryFile() as stdin, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        stdin.write(request)
        stdin.seek(0)
        process = subprocess.Popen(command, stdin=stdin, stdout=out, stderr=err, start_new_session=True)
        try:
            yield process, out, err
        finally:
            _kill(process)


def failure(process: subprocess.Popen[bytes], errors: IO[bytes]) -> str:
    """How a process ended, with the last line that it wrote to standard error."""
    errors.seek(0)
    last_words = errors.read().decode(errors="replace").strip().splitlines()[-1:]
    status = process.returncode
    return ": ".join([f"killed by signal {-status}" if status < 0 else f"exit status {status}", *last_words])


def _release(owner: int, process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    if os.getpid() == owner:
        _kill(process)
    else:  # A fork has copied this handle, but the process is not ours to end or to wait for.
        process.returncode = 0
    for stream in (process.stdin, process.stdout, errors):
        if stream:
            stream.close()


class Worker:
    """A process that runs worker.py. It ends with `close`, with this object, or with the interpreter."""

    def __init__(self) -> None:
        self.owner = os.getpid()
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", worker.__file__, str(self.owner)],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,
        )
        self._release = weakref.finalize(self, _release, self.owner, self._process, self._errors)
        self._listener: threading.Thread | None = None

    def ask(
        self, function: Callable[..., Any], arguments: Sequence[Any], deliver: Callable[[Any], None]
    ) -> None:
        """Starts a call. `deliver` gets its result, or None if the process fails, or our own MemoryError.

        A thread waits for it, since Windows cannot wait on a pipe with a time limit.
        """

        def converse() -> None:
            answer: Any = None
            try:
                assert self._process.stdin and self._process.stdout
                with suppress(EOFError, OSError, ValueError, TypeError):
                    worker.send(
                        self._process.stdin, (function.__module__, function.__name__, tuple(arguments))
                    )
                    answer = worker.receive(self._process.stdout)
            except MemoryError as error:
                answer = error
            finally:
                deliver(answer)

        self._listener = threading.Thread(target=converse, daemon=True)
        self._listener.start()

    def preload(self, module: str) -> None:
        """Has the process import a module, without waiting for it."""
        assert self._process.stdin
        with suppress(OSError):  # If it has died, `ask` will say so.
            worker.send(self._process.stdin, (module, "", ()))

    def pause(self, paused: bool) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def error(self, library: str) -> EngineError | LimitReached:
        """Why there was no answer."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        _kill(self._process)
        fault = f"{library} failed ({failure(self._process, self._errors)})"
        if "MemoryError" in fault or "bad_alloc" in fault:
            return LimitReached(f"the memory ran out: {fault}")
        return EngineError(fault)

    def wait_for_listener(self) -> None:
        if self._listener and self._listener.is_alive():
            self._listener.join()
        self._listener = None

    def close(self) -> None:
        _kill(self._process)
        self.wait_for_listener()
        self._release()


class _Idle(threading.local):
    """Each thread keeps its own workers, because Linux ends a worker with the thread that started it."""

    def __init__(self) -> None:
        self.workers: list[Worker] = []


_idle = _Idle()


def take_worker() -> Worker:
    """An idle worker, which saves starting a process and importing a library, or else a new one."""
    while _idle.workers:
        if (kept := _idle.workers.pop()).owner == os.getpid() and kept.is_alive():
            return kept
    return Worker()


def keep_worker(finished: Worker) -> None:
    finished.wait_for_listener()
    _idle.workers.append(finished)


def next_delivery(deliveries: SimpleQueue[Any]) -> Any:
    """Waits, but not past the time limit."""
    while True:
        check_deadline()
        with suppress(Empty):
            return deliveries.get(timeout=_POLL_SECONDS)


def call_in_worker(library: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """`function(*arguments)`, which a time limit can end. `library` is what to blame for a crash.

    The function is one of ours, at the top of its module. It takes and returns plain values, but not None.
    """
    deliveries: SimpleQueue[Any] = SimpleQueue()
    process = take_worker()
    try:
        process.ask(function, arguments, deliveries.put)
        if (answer := next_delivery(deliveries)) is None or isinstance(answer, MemoryError):
            raise answer or process.error(library)
    except BaseException:
        process.close()
        raise
    keep_worker(process)
    return answer
