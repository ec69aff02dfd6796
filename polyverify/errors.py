"""The three ways in which a request ends without a verdict."""

FAULT = "a fault of polyverify or of an engine, which more time will not mend"


class InputError(ValueError):
    """A `ValueError`: the request or a file is malformed. The message names the cause and the place."""


class LimitReached(RuntimeError):
    """A limit of time, size or memory stopped the work. A question with a verdict is "undecided" instead."""


class EngineError(RuntimeError):
    """An engine crashed, or returned something that fails our own check of it."""
