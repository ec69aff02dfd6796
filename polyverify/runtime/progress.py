"""Says on standard error what long work is doing. Short work stays silent."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_QUIET_SECONDS = 2.0
_PAUSE_SECONDS = 2.0
_GRACE_SECONDS = 1.0


class _Display:
    def __init__(self) -> None:
        self.began = time.monotonic()
        self.due = self.began + _QUIET_SECONDS

    def show(self, message: str) -> None:
        now = time.monotonic()
        self.due = now + _PAUSE_SECONDS
        print(f"[{now - self.began:.0f} s] {message}", file=sys.stderr, flush=True)


_display: ContextVar[_Display | None] = ContextVar("progress", default=None)


@contextmanager
def show_progress() -> Iterator[None]:
    """Make long work inside the block say what it is doing, on standard error, as the commands do.

    Returns:
        A context manager.

    Example:
        >>> import polyverify as pv
        >>> with pv.show_progress():
        ...     pv.orbitope(3, 2).describe().facets
        9
    """
    token = _display.set(_Display())
    try:
        yield
    finally:
        _display.reset(token)


def doing(message: str) -> None:
    """Cheap enough for a loop: it prints only now and then."""
    if (display := _display.get()) and time.monotonic() >= display.due:
        display.show(message)


def remind(step: str) -> None:
    """Names the step in hand, but only if nothing more exact has been said for a while."""
    if step and (display := _display.get()) and time.monotonic() >= display.due + _GRACE_SECONDS:
        display.show(step)


def found(message: str) -> None:
    """A partial result, which is never skipped."""
    if display := _display.get():
        display.show(message)
