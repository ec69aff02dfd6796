"""Shares the cores among engines and insertion orders that race for the rays of one cone.

No rule finds the best of them, and a bad one can be a hundred times slower. All give the same rays.
Unlike the routes of runtime/routes.py, each is a process, so it is paused and loses no work.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from polyverify.arithmetic.linalg import Vector
from polyverify.engines import ENGINES
from polyverify.engines.routines import rays_by
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.processes import CAN_PAUSE, Worker, cores, keep_worker, take_worker

HEAD_START = 0.15  # seconds for which the first entry runs alone, so that a small cone starts no race
TURN = 0.04  # seconds between changes of who runs
MAX_SECONDS_TO_KEEP = 2.0  # a worker that has run for longer is ended, which returns its memory


class Entry(NamedTuple):
    engine: str
    routine: str  # in routines.py
    rows: Callable[[], Sequence[Vector]]  # in their insertion order; worked out only if the entry starts
    share: float = 1.0  # of the running time, against the other entries' shares
    threads: int = 1


@dataclass(eq=False)
class _Runner:
    entry: Entry
    worker: Worker | None = None
    running: bool = False
    seconds: float = 0.0


def _next_turn(runners: list[_Runner]) -> list[_Runner]:
    """Who runs next: those furthest behind their share, or the first where processes cannot be paused."""
    if CAN_PAUSE:
        runners = sorted(runners, key=lambda runner: (runner.seconds + TURN) / runner.entry.share)
    chosen: list[_Runner] = []
    free = cores()
    for runner in runners:
        if runner.entry.threads <= free or not chosen:
            chosen.append(runner)
            free -= runner.entry.threads
    return chosen


class _Race:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self._runners = [_Runner(entry) for entry in entries]
        self._answers: SimpleQueue[tuple[_Runner, Any]] = SimpleQueue()

    def _resume(self, runner: _Runner) -> None:
        if runner.worker:
            runner.worker.pause(False)
        else:
            request = (runner.entry.routine, runner.entry.threads, runner.entry.rows())
            runner.worker = take_worker()
            runner.worker.ask(rays_by, request, lambda answer: self._answers.put((runner, answer)))

    def _turn(self, chosen: list[_Runner]) -> tuple[_Runner, Any] | None:
        """Runs the chosen alone for one turn, or until there is an answer."""
        for runner in self._runners:
            if runner.worker and runner.running and runner not in chosen:
                runner.worker.pause(True)
                runner.running = False
        for runner in chosen:
            if not runner.running:
                self._resume(runner)
                runner.running = True
        began = time.monotonic()
        try:
            return self._answers.get(timeout=TURN)
        except Empty:
            for runner in chosen:
                runner.seconds += time.monotonic() - began
            return None

    def run(self) -> list[Vector]:
        began = time.monotonic()
        while True:
            check_deadline()
            alone = time.monotonic() - began < HEAD_START
            if not (finished := self._turn(self._runners[:1] if alone else _next_turn(self._runners))):
                continue
            runner, answer = finished
            assert runner.worker
            if isinstance(answer, MemoryError):
                raise answer
            if isinstance(answer, list):
                if runner.running and runner.seconds < MAX_SECONDS_TO_KEEP:
                    keep_worker(runner.worker)
                    runner.worker = None
                return answer
            error = runner.worker.error(ENGINES[runner.entry.engine])
            runner.worker.close()
            self._runners.remove(runner)
            if not self._runners:
                raise error

    def close(self) -> None:
        for runner in self._runners:
            if runner.worker:
                runner.worker.close()


def first_answer(entries: Sequence[Entry]) -> list[Vector]:
    """The rays that the fastest entry finds. One that fails drops out, and is an error if it is the last."""
    race = _Race(entries)
    try:
        return race.run()
    finally:
        race.close()
