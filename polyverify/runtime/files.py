"""Writing files so that a reader never sees half of one."""

import gzip
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from polyverify.errors import InputError

PathLike = str | os.PathLike[str]
_PICTURES = (".png", ".pdf", ".svg")  # These are not written as lines, so they are never packed.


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
    """Packed with gzip if the name ends in `.gz`."""
    packed, remaining = os.fspath(path).lower().endswith(".gz"), iter(lines)
    with (
        replacing(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        while batch := list(islice(remaining, 64)):
            stream.write("\n".join([*batch, ""]).encode())


def extension(path: PathLike, known: Iterable[str]) -> str:
    """Which of the `known` endings the file name has, in any letter case, and perhaps before `.gz`."""
    endings, name = list(known), os.fspath(path).lower()
    for ending in endings:
        if name.endswith(ending):
            return ending
    for ending in endings:
        if name.endswith(f"{ending}.gz") and ending not in _PICTURES:
            return ending
    raise InputError(f"{path}: the extension chooses the format, and must be one of {', '.join(endings)}")
