"""A deadline that engines and long loops consult."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real

from polyverify.errors import InputError, LimitReached

_deadline: ContextVar[tuple[float, float]] = ContextVar("deadline", default=(math.inf, math.inf))


def require_seconds(seconds: float | None) -> None:
    if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
        raise InputError(f"a time limit must be a positive number of seconds, not {seconds!r}")


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    """Make the work inside give up after `seconds`. An inner limit cannot extend an outer one."""
    require_seconds(seconds)
    span = math.inf if seconds is None else seconds
    token = _deadline.set(min(_deadline.get(), (time.monotonic() + span, span)))
    try:
        yield
    finally:
        _deadline.reset(token)


def seconds_left() -> float:
    return _deadline.get()[0] - time.monotonic()


def check_deadline() -> None:
    if seconds_left() <= 0:
        raise LimitReached(f"the time limit of {_deadline.get()[1]:g} s was reached")
