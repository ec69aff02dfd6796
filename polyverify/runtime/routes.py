"""Tries several routes to one answer, where each is slow on some input that another solves at once.

This is an algorithm portfolio (Gomes and Selman, Algorithm portfolios, 2001) with turns that grow
geometrically, so the total work is a constant multiple of the best route's.

- `race` is for routes whose answers are the same byte for byte. The clock ends their turns.
- `take_turns` is for routes whose answers or evidence differ. Counted work ends their turns, so the
  same route wins on every machine.

A route drops out by returning None, or by reaching a limit of size or memory. Any other error, such as
a failed check, ends the whole attempt.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from threading import Event, Thread
from typing import Generic, TypeVar

from polyverify.errors import LimitReached
from polyverify.runtime.limits import (
    Overtaken,
    check_deadline,
    seconds_left,
    spend,
    time_limit,
    tried,
    until,
    work_is_limited,
    work_limit,
)

Answer = TypeVar("Answer")
GROWTH = 3
_UNITS_PER_SECOND = 1_000_000
_POLL_SECONDS = 0.05
_in_timed_turn: ContextVar[bool] = ContextVar("in_timed_turn", default=False)


@dataclass(frozen=True)
class Route(Generic[Answer]):
    """`run` is called anew for each turn. It may start again, or keep what it has finished."""

    name: str  # for the message of a limit, after "Tried before that:"
    run: Callable[[], Answer | None]
    first_turn: int = 100_000  # in the units of `spend`, which are about microseconds


class _TurnTooShort(Exception):
    """The next step would outlast the turn."""


def reserve(units: int) -> None:
    """Announces a step that cannot be interrupted. A turn that has no room for it ends here."""
    spend(units)
    if _in_timed_turn.get() and units > _UNITS_PER_SECOND * seconds_left():
        raise _TurnTooShort


@contextmanager
def _timed_turn(units: int) -> Iterator[None]:
    """Like `work_limit`, but by the clock."""
    token = _in_timed_turn.set(True)
    try:
        with time_limit(units / _UNITS_PER_SECOND):
            try:
                yield
            except _TurnTooShort:
                pass
            except LimitReached:
                if seconds_left() > 0:  # It is a limit of size or memory, which no longer turn would lift.
                    raise
    finally:
        _in_timed_turn.reset(token)


def _round_robin(
    routes: Sequence[Route[Answer]], turn: Callable[[int], AbstractContextManager[None]]
) -> Answer | None:
    remaining = dict(enumerate(routes))
    limits: dict[int, LimitReached] = {}
    scale = 1
    while remaining:
        for index, route in list(remaining.items()):
            try:
                # The last route has nobody to make way for.
                with turn(route.first_turn * scale) if len(remaining) > 1 else nullcontext():
                    if (answer := route.run()) is not None:
                        return answer
                    del remaining[index]
            except LimitReached as limit:
                if seconds_left() <= 0:
                    raise
                limits[index] = limit
                del remaining[index]
            if len(routes) > 1:
                tried(route.name)
            check_deadline()
        scale *= GROWTH
    if limits:
        raise limits[max(limits)]
    return None


def take_turns(routes: Sequence[Route[Answer]]) -> Answer | None:
    """The first answer, when the routes take turns in order, by the work that they `spend`.

    None if all give up. If any of them reached a limit, that of the last in the list is raised instead.
    Inside a `work_limit`, the turns count against that too.

    >>> def costing(units, answer):
    ...     return lambda: spend(units) or answer
    >>> take_turns([Route("slow", costing(900, "a"), 10), Route("quick", costing(50, "b"), 10)])
    'b'
    """
    return _round_robin(routes, work_limit)


class _Background(Thread, Generic[Answer]):
    """Runs a route once, after a delay of its `first_turn`. It sets `over` if it answers or fails."""

    def __init__(self, route: Route[Answer]) -> None:
        super().__init__(daemon=True)
        self._route, self.over = route, Event()
        self.answer: Answer | None = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            with suppress(Overtaken, LimitReached, MemoryError, OSError), until(self.over):
                if not self.over.wait(self._route.first_turn / _UNITS_PER_SECOND):
                    self.answer = self._route.run()
        except Exception as error:  # The calling thread raises it.
            self.error = error
        if self.answer is not None or self.error:
            self.over.set()

    def wait(self) -> None:
        while self.is_alive():
            check_deadline()
            self.join(_POLL_SECONDS)


def race(routes: Sequence[Route[Answer]], background: Route[Answer] | None = None) -> Answer | None:
    """Like `take_turns`, but by the clock, so the routes must agree byte for byte.

    `background` runs beside them in a thread, from the end of its `first_turn`, and is never restarted.
    Inside a `work_limit` no clock may decide how much is spent. There this is `take_turns(routes)`.

    >>> race([Route("giving up", lambda: None), Route("adding", lambda: 1 + 1)])
    2
    """
    if work_is_limited():
        return take_turns(routes)
    if background is None:
        return _round_robin(routes, _timed_turn)
    answer: Answer | None = None
    limit: LimitReached | None = None
    (rival := _Background(background)).start()
    try:
        with suppress(Overtaken), until(rival.over):
            try:
                answer = _round_robin(routes, _timed_turn)
            except LimitReached as reached:
                if seconds_left() <= 0:
                    raise
                limit = reached
            if answer is None:
                rival.wait()
    finally:
        rival.over.set()
        rival.join()
        if rival.error:  # Neither a win nor a time limit may hide it.
            raise rival.error
    if answer is None and (answer := rival.answer) is None:
        check_deadline()  # An outer race may have ended this one.
        if limit:
            raise limit
    return answer
