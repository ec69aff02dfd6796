"""A deadline that engines and long loops consult, and the account of work that a limit ends."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from numbers import Real
from threading import Event
from typing import Protocol, TypeVar

from polyverify.errors import InputError, LimitReached
from polyverify.runtime import progress

Tidy = TypeVar("Tidy")
_OUT_OF_TIME = "the time limit"
# When the time is up, and the limit that the user gave.
_deadline: ContextVar[tuple[float, float]] = ContextVar("deadline", default=(math.inf, math.inf))
_step: ContextVar[str] = ContextVar("step", default="")
_tried: ContextVar[list[str] | None] = ContextVar("tried", default=None)
_stops: ContextVar[tuple[Event, ...]] = ContextVar("stops", default=())
_finished: ContextVar[Event | None] = ContextVar("finished", default=None)
_allowances: ContextVar[tuple[list[int], ...]] = ContextVar("allowances", default=())


class Overtaken(Exception):
    """Another thread has found the answer."""


def require_seconds(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
        raise InputError(f"a time limit must be a positive number of seconds, not {seconds!r}")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Make all work inside the block give up after `seconds`, as each call's own `timeout` does.

    A question then answers "undecided", and any other call raises `LimitReached`. Both say what was
    tried. An inner limit cannot extend an outer one. The limit binds only the thread that sets it.

    Args:
        seconds: A positive number, or None for no limit.

    Returns:
        A context manager.

    Example:
        >>> import polyverify as pv
        >>> with pv.time_limit(60):
        ...     pv.orbitope(3, 2).describe().facets
        9
    """
    require_seconds(seconds)
    span = math.inf if seconds is None else seconds
    token = _deadline.set(min(_deadline.get(), (time.monotonic() + span, span)))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def until(stop: Event) -> Iterator[None]:
    """Work inside raises `Overtaken` at its next look at the deadline, once `stop` is set."""
    token = _stops.set((*_stops.get(), stop))
    try:
        yield
    finally:
        _stops.reset(token)


class WorkSpent(Exception):
    """Leaves the `work_limit` whose allowance it carries. No handler of `LimitReached` may catch it."""


@contextmanager
def work_limit(units: int) -> Iterator[None]:
    """Leaves the block, with no error, once the work inside has spent so many units.

    Unlike a clock, this stops at the same place on every machine, so it may decide what an answer holds.

    >>> steps = 0
    >>> with work_limit(25):
    ...     while True:
    ...         spend(10)
    ...         steps += 1
    >>> steps
    2
    """
    allowance = [units]
    token = _allowances.set((*_allowances.get(), allowance))
    try:
        yield
    except WorkSpent as spent:
        if spent.args[0] is not allowance:
            raise
    finally:
        _allowances.reset(token)


def spend(units: int) -> None:
    """Counts work against each `work_limit` around it. A unit is about a microsecond."""
    for allowance in _allowances.get():
        allowance[0] -= units
        if allowance[0] < 0:
            raise WorkSpent(allowance)


def work_is_limited() -> bool:
    """Whether a `work_limit` is counting."""
    return bool(_allowances.get())


def seconds_left() -> float:
    if (finished := _finished.get()) is not None and finished.is_set():
        return math.inf
    return _deadline.get()[0] - time.monotonic()


def _tidied_until(deadline: tuple[float, float], tidy: Callable[[], Tidy]) -> Tidy | None:
    token = _deadline.set(deadline)
    try:
        try:
            check_deadline()
            return tidy()
        finally:
            _deadline.reset(token)
    except LimitReached:
        if time.monotonic() < deadline[0]:
            raise
        return None


class Tidying(Protocol):
    def __call__(self, tidy: Callable[[], Tidy]) -> Tidy | None: ...


@contextmanager
def finishing() -> Iterator[Tidying]:
    """For writing up a result that is complete, which no time limit may then take away.

    Work that only makes it prettier goes through the function that this yields. That keeps to the limit,
    and returns None if the time is up.

    >>> with time_limit(1e-9), finishing() as tidying:
    ...     check_deadline()
    ...     tidying(lambda: "sorted") or "as found"
    'as found'
    """
    deadline = _deadline.get()
    token = _deadline.set((math.inf, math.inf))
    try:
        yield partial(_tidied_until, deadline)
    finally:
        if (finished := _finished.get()) is not None:
            finished.set()
        _deadline.reset(token)


@contextmanager
def one_result() -> Iterator[None]:
    """Inside, the time limit ends for good after `finishing`, since all that is left is to print."""
    token = _finished.set(Event())
    try:
        yield
    finally:
        _finished.reset(token)


def check_deadline() -> None:
    for stop in _stops.get():
        if stop.is_set():
            raise Overtaken
    if seconds_left() <= 0:
        raise LimitReached(f"{_OUT_OF_TIME} of {_deadline.get()[1]:g} s was reached")
    progress.remind(_step.get())


@dataclass
class _Account:
    """What a `LimitReached` gathers on its way out."""

    cause: str
    step: str = ""
    tried: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        sentences = [f"{self.cause}, while {self.step}" if self.step else self.cause]
        if self.tried:
            sentences.append(f"Tried before that: {'; '.join(dict.fromkeys(self.tried))}")
        advice = list(dict.fromkeys(self.advice))
        if self.cause.startswith(_OUT_OF_TIME) and not any("timeout" in hint for hint in advice):
            advice.append("a longer timeout")
        if advice:
            sentences.append(f"Try next: {'; or '.join(advice)}")
        return ". ".join(sentences)


def _account_of(error: LimitReached) -> _Account:
    account: _Account = vars(error).setdefault("account", _Account(str(error)))
    return account


@contextmanager
def attempting(step: str = "", advice: str = "") -> Iterator[None]:
    """Names a step, such as "listing the vertices", for the progress display and for a limit that ends it.

    The message of a `LimitReached` names the innermost step, and gives the advice of all, outermost first.
    """
    token = _step.set(step or _step.get())
    try:
        yield
    except LimitReached as error:
        account = _account_of(error)
        account.step = account.step or step
        if advice:
            account.advice.insert(0, advice)
        error.args = (str(account),)
        raise
    finally:
        _step.reset(token)


def tried(outcome: str) -> None:
    """Records a route that ended without an answer, such as "200 LPs found no fractional vertex"."""
    if (outcomes := _tried.get()) is not None:
        outcomes.append(outcome)


@contextmanager
def recording_tries() -> Iterator[None]:
    """Adds what is `tried` inside to the message of a limit that ends the block."""
    outcomes: list[str] = []
    token = _tried.set(outcomes)
    try:
        yield
    except LimitReached as error:
        account = _account_of(error)
        account.tried[:0] = outcomes
        error.args = (str(account),)
        raise
    finally:
        _tried.reset(token)
