"""Runs the engine's worker, and stops it on a deadline or an interrupt."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from typing import IO

from polyverify.arithmetic.linalg import Vector, coprime
from polyverify.arithmetic.rationals import rational_text
from polyverify.engines import ENGINES, backend, worker
from polyverify.errors import EngineError, LimitReached
from polyverify.limits import check_deadline

HEAD_START = 0.5
MAX_PROGRAM_DIGITS = 1000  # cddlib reads each number into a buffer of 1024 characters.
_Running = tuple[subprocess.Popen[bytes], IO[bytes], IO[bytes]]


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
            if process.poll() is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL) if os.name == "posix" else process.kill()
                process.wait()


def failure(process: subprocess.Popen[bytes], errors: IO[bytes]) -> str:
    """How a process ended, with its last word."""
    errors.seek(0)
    last_words = errors.read().decode(errors="replace").strip().splitlines()[-1:]
    status = process.returncode
    return ": ".join([f"killed by signal {-status}" if status < 0 else f"exit status {status}", *last_words])


def _start(engine: str, rows: Sequence[Vector]) -> AbstractContextManager[_Running]:
    request = "".join(" ".join(map(rational_text, row)) + "\n" for row in rows).encode()
    if backend(engine) == "cddexec" and max(map(len, request.split())) > MAX_PROGRAM_DIGITS:
        raise LimitReached(
            f"the cddlib program reads up to {MAX_PROGRAM_DIGITS} digits: install pycddlib or PPL"
        )
    return child([sys.executable, "-P", worker.__file__, backend(engine), str(os.getpid())], request)


def _ray(line: str) -> Vector:
    try:
        return coprime(tuple(map(int, line.split())))
    except ValueError:  # FLINT is not subject to the interpreter's cap on digits.
        from flint import fmpz

        return coprime(tuple(int(fmpz(entry)) for entry in line.split()))


def _answer(engine: str, running: _Running) -> list[Vector]:
    process, output, errors = running
    output.seek(0)
    lines = output.read().decode(errors="replace").splitlines()
    if process.returncode == 0 and lines[-1:] == ["end"]:
        with suppress(ValueError):
            return list(map(_ray, lines[:-1]))
    raise EngineError(f"{ENGINES[engine]} failed ({failure(process, errors)})")


def extreme_rays(engine: str, orders: Sequence[Sequence[Vector]]) -> list[Vector]:
    """The extreme rays of a pointed cone, whose rows are given in one or more insertion orders.

    No rule finds the good order, and a bad one can be a hundred times slower. So when an order
    has not finished after a head start, the next races it on another core.
    """
    waiting = list(orders if (os.cpu_count() or 1) > 1 else orders[:1])
    running: list[_Running] = []
    began = time.monotonic()
    with ExitStack() as stack:
        while True:
            check_deadline()
            elapsed = time.monotonic() - began
            if waiting and elapsed >= HEAD_START * len(running):
                running.append(stack.enter_context(_start(engine, waiting.pop(0))))
            for job in running:
                if job[0].poll() is not None:
                    return _answer(engine, job)
            time.sleep(min(0.02, 0.001 + elapsed / 50))
