"""The one place where a user's file becomes text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from polyverify.errors import InputError, LimitReached
from polyverify.runtime.files import PathLike

MAX_BYTES = 200_000_000
MAX_VARIABLES = 1_000_000
_GZIP = b"\x1f\x8b"
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LOOKALIKES = str.maketrans("\x0c−–", " --", "\ufeff\u200b\x1a") | str.maketrans({"≤": "<=", "≥": ">="})
# A no-break space is a space, except where it may group thousands.
_NO_BREAK_SPACE = re.compile(r"(?<!\d)[\xa0\u202f]|[\xa0\u202f](?!\d{3}(?!\d))")


def _decoded(data: bytes) -> str:
    marked = [encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)]
    if b"\0" in data[:64] and not marked:
        marked = ["utf-16-le" if data[1:64:2].count(0) > data[0:64:2].count(0) else "utf-16-be"]
    # Numbers and keywords are ASCII in every code page, so a wrong guess can only touch a name.
    for encoding in marked[:1] or ["utf-8", "cp1252", "latin-1"]:
        try:
            if "\0" not in (text := data.decode(encoding)) and not data.startswith((b"PK\3\4", _GZIP)):
                return text
        except UnicodeDecodeError:
            continue
    raise InputError("this is not a text file; from a spreadsheet, save it as CSV")


def _read_within_limit(read: Callable[[int], bytes], path: PathLike) -> bytes:
    chunks, size = [], 0
    while chunk := read(10**6):
        if (size := size + len(chunk)) > MAX_BYTES:
            raise LimitReached(f"{path}: an input file is limited to {MAX_BYTES:,} bytes, packed or unpacked")
        chunks.append(chunk)
    return b"".join(chunks)


def _content(path: PathLike) -> bytes:
    try:
        with open(path, "rb") as file:
            data = _read_within_limit(file.read, path)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if not data.startswith(_GZIP):  # A file named .gz may have been unpacked by a browser.
        return data
    try:
        with gzip.open(io.BytesIO(data)) as unpacked:
            return _read_within_limit(unpacked.read, path)
    except (OSError, EOFError, zlib.error):
        raise InputError("this gzip file is damaged or cut short") from None


def read_lines(path: PathLike) -> list[str]:
    """The lines of a text file in any common encoding and line ending, packed or not. Errors name no file."""
    data = _content(path)
    text = _decoded(data)
    text = (
        text.replace("\x1a", "") if text.isascii() else _NO_BREAK_SPACE.sub(" ", text.translate(_LOOKALIKES))
    )
    if not text.strip():
        raise InputError("the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put the place, such as a file or a line, in front of any complaint about the input."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
