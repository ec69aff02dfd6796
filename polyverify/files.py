"""Writing files so that a reader never sees half of one."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from polyverify.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A stream that becomes the file `path` only if the block ends normally."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".polyverify-{secrets.token_hex(8)}.part"
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is not a regular file")
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_lines(path: PathLike, lines: Iterable[str]) -> None:
    with replacing(path) as stream:
        for line in lines:
            stream.write(line.encode() + b"\n")


def extension(path: PathLike, known: Iterable[str]) -> str:
    """Which of the `known` endings the file name has, in any letter case."""
    endings = list(known)
    for ending in endings:
        if os.fspath(path).lower().endswith(ending):
            return ending
    raise InputError(f"{path}: the extension chooses the format, and must be one of {', '.join(endings)}")
