"""Child processes that can be stopped at any moment, and the engines' worker, which is used again."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any

from polyverify.engines import worker

CAN_PAUSE = os.name == "posix"
_Running = tuple[subprocess.Popen[bytes], IO[bytes], IO[bytes]]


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
    """How a process ended, with its last word."""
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

    def ask(self, request: Any, deliver: Callable[[Any], None]) -> None:
        """Hands the answer to `deliver`, or None if the process fails, or our own MemoryError.

        A thread waits for it, since Windows cannot wait on a pipe with a time limit.
        """

        def converse() -> None:
            answer: Any = None
            try:
                assert self._process.stdin and self._process.stdout
                with suppress(EOFError, OSError, ValueError, TypeError):
                    worker.send(self._process.stdin, request)
                    answer = worker.receive(self._process.stdout)
            except MemoryError as error:
                answer = error
            finally:
                deliver(answer)

        self._listener = threading.Thread(target=converse, daemon=True)
        self._listener.start()

    def pause(self, paused: bool) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def failure(self) -> str:
        """Why there was no answer."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        _kill(self._process)
        return failure(self._process, self._errors)

    def wait_for_listener(self) -> None:
        if self._listener and self._listener.is_alive():
            self._listener.join()
        self._listener = None

    def close(self) -> None:
        _kill(self._process)
        self.wait_for_listener()
        self._release()


# Each thread keeps its own idle worker, because Linux ends a worker with the thread that started it.
_idle = threading.local()


def take_worker() -> Worker:
    """The idle worker, which saves starting a process and importing an engine, or else a new one."""
    kept: Worker | None = vars(_idle).pop("worker", None)
    if kept and kept.owner == os.getpid() and kept.is_alive():
        return kept
    return Worker()


def keep_worker(finished: Worker) -> None:
    finished.wait_for_listener()
    _idle.worker = finished
