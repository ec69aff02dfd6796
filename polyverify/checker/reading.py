"""Reads an untrusted file into JSON values, and those into exact numbers, within fixed limits."""

import gzip
import io
import json
import os
import re
import zlib
from collections.abc import Container, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

Number = int | Fraction
MAX_BYTES = 200_000_000
MAX_CONTAINERS = 6_000_000
MAX_VALUES = 25_000_000
MAX_DIGITS = 50_000
_NUMBER = re.compile(r"-?[0-9]+(/[1-9][0-9]*)?")


class Rejected(Exception):
    """The proof is malformed or has a gap. The message starts with the step that fails."""


class Unreadable(Exception):
    """The file is not a certificate of this format and version."""


class TooLarge(Exception):
    """The file is past a limit, so nothing is decided."""


class Report(NamedTuple):
    """The sentences proved, if for each pair in `assumptions` the first set lies in the second."""

    proved: list[str]
    trusts: list[str]
    assumptions: tuple[tuple[Any, Any], ...] = ()
    notes: tuple[str, ...] = ()  # the author's own words, which are not checked


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Rejected(failure)


@contextmanager
def step(name: str) -> Iterator[None]:
    try:
        yield
    except Rejected as error:
        raise Rejected(f"{name}: {error}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(fields := dict(pairs)) < len(pairs):
        raise Unreadable("an object has the same key twice")
    return fields


def _no_float(token: str) -> None:
    raise Unreadable(f'{token:.30} is not exact: numbers are integers, or strings such as "2/3"')


def require_size(data: bytes) -> None:
    containers = data.count(b"[") + data.count(b"{")
    if len(data) > MAX_BYTES or containers > MAX_CONTAINERS or data.count(b",") > MAX_VALUES:
        limits = f"{MAX_BYTES:,} bytes, {MAX_CONTAINERS:,} arrays and objects, and {MAX_VALUES:,} values"
        raise TooLarge(f"a certificate is limited to {limits}")


def load(path: Any) -> Any:
    """Read a certificate within the limits. Raises Unreadable or TooLarge.

    Args:
        path: A .json or .json.gz file.

    Returns:
        Its JSON value, unchecked.

    Example:
        >>> import polyverify as pv
        >>> pv.prove(2, 2).save("proof.json")
        >>> load("proof.json")["version"]
        1
    """
    try:
        with open(os.fspath(path), "rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            data = io.BytesIO()
            while data.tell() <= MAX_BYTES and (chunk := stream.read(1 << 20)):
                data.write(chunk)
        require_size(data.getvalue())
        return json.loads(
            data.getvalue(), object_pairs_hook=_object, parse_float=_no_float, parse_constant=_no_float
        )
    except (OSError, EOFError, zlib.error) as error:
        raise Unreadable(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    except ValueError as error:
        raise Unreadable(f"not valid JSON: {error!s:.120}") from None
    except RecursionError:
        raise Unreadable("the JSON is nested far deeper than any certificate") from None


def table(value: Any) -> dict[str, Any]:
    if type(value) is not dict:
        raise Rejected("expected an object")
    return value


def record(value: Any, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    if table(value).keys() != set(keys):
        raise Rejected(f"expected exactly the fields {', '.join(map(escaped, keys))}")
    return [value[key] for key in keys]


def array(value: Any, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        raise Rejected("expected a list" + ("" if length is None else f" of {length} entries"))
    return value


def integer(value: Any, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise Rejected(f"expected an integer from {low} to {high}")
    return value


def flag(value: Any) -> bool:
    require(type(value) is bool, "expected true or false")
    return bool(value)


def text(value: Any) -> str:
    if type(value) is not str or not value or not value.isprintable():
        raise Rejected("expected a name")
    return value


def escaped(words: str) -> str:
    """In ASCII, and with no run of spaces that could push the rest onto a line of its own."""
    return words.encode("unicode_escape").decode().replace("  ", " \\x20")


def quoted(name: str) -> str:
    """A name in full, in quotes that nothing in it can close or imitate."""
    inner = escaped(name)
    for quote in "'\"`":
        inner = inner.replace(quote, f"\\x{ord(quote):02x}")
    return f"'{inner}'"


@lru_cache(maxsize=4096)
def _parsed(value: str) -> Number:
    if not _NUMBER.fullmatch(value):
        raise Rejected(f"{value!r:.30} is not an integer or a fraction")
    if max(map(len, value.lstrip("-").split("/"))) > MAX_DIGITS:
        raise TooLarge(f"a numerator or denominator is limited to {MAX_DIGITS:,} digits")
    # Decimal is not subject to the interpreter's cap on the digits of int(text).
    parts = [int(Decimal(part)) for part in value.split("/")]
    return parts[0] if len(parts) == 1 else bounded(Fraction(parts[0], parts[1]))


def number(value: Any) -> Number:
    if type(value) is int:
        return value
    if type(value) is not str:
        raise Rejected("expected a number")
    return _parsed(value)


def bounded(value: Number) -> Number:
    """Stops a long sum of fractions whose denominators multiply up."""
    if value.denominator.bit_length() > 8 * MAX_DIGITS:
        raise TooLarge(f"a sum has a denominator of more than {2 * MAX_DIGITS} digits")
    return value.numerator if value.denominator == 1 else value


def vector(value: Any, names: Container[str]) -> dict[str, Number]:
    """A sparse vector over known names, without its zero entries."""
    for name in table(value):
        if name not in names:
            raise Rejected(f"the name {name!a:.40} is not known here")
    return {name: entry for name, raw in value.items() if (entry := number(raw))}
