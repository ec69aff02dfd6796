"""What a writer says when its file is right, but another program may misread it."""

import warnings


class FormatWarning(UserWarning):
    """A file was written, but it leaves something out, or its usual reader will get it wrong."""


def caution(message: str) -> None:
    warnings.warn(message, FormatWarning, stacklevel=2)
