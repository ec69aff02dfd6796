"""Exact numbers: reading them from text and from other libraries, and writing them."""

import numbers
import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from typing import Any

from polyverify.errors import InputError

Rational = int | Fraction

MAX_DIGITS = 10_000
MAX_EXPONENT = 10_000

_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([+-]?[0-9]+)")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")


def simplest(value: Rational) -> Rational:
    """Integers as `int`, whose arithmetic is many times faster than `Fraction`'s."""
    return value.numerator if value.denominator == 1 else value


def ratio(numerator: Rational, denominator: Rational) -> Rational:
    return simplest(Fraction(numerator, denominator))


def absolute(value: Rational) -> Rational:
    """`abs`, with a result whose type mypy can follow."""
    return -value if value < 0 else value


def all_integer(values: Iterable[Rational]) -> bool:
    return all(value.denominator == 1 for value in values)


def excerpt(text: str, length: int = 40) -> str:
    """A user's text, quoted and short enough for a one-line message."""
    return repr(text if len(text) <= length else text[:length] + "...")


def parse_rational(text: str) -> Rational:
    """Read an integer, a fraction or a decimal exactly.

    >>> parse_rational("0.1"), parse_rational("-4/2"), parse_rational("25e-2")
    (Fraction(1, 10), -2, Fraction(1, 4))
    """
    text = text.strip().replace("−", "-")
    if max(map(len, text.split("/"))) > MAX_DIGITS:
        raise InputError(f"{excerpt(text)} is longer than the limit of {MAX_DIGITS} digits")
    # Decimal is not subject to the interpreter's cap on the digits of int(text).
    if match := _FRACTION.fullmatch(text):
        numerator, denominator = (int(Decimal(part)) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{excerpt(text)} divides by zero")
        return ratio(numerator, denominator)
    if match := _DECIMAL.fullmatch(text):
        if match[1] and abs(Decimal(match[1])) > MAX_EXPONENT:
            raise InputError(f"{excerpt(text)} has an exponent beyond the limit of ±{MAX_EXPONENT}")
        return simplest(Fraction(Decimal(text)))
    raise InputError(f"{excerpt(text)} is not a finite number")


def exact(value: object) -> Rational:
    """Any library's number as an exact rational. A float means the decimal that it prints as.

    >>> exact(0.1)
    Fraction(1, 10)
    """
    if type(value) is int:
        return value
    if type(value) is Fraction:
        return simplest(value)
    if isinstance(value, numbers.Rational):
        return ratio(int(value.numerator), int(value.denominator))
    library = type(value).__module__.partition(".")[0]
    if library == "numpy" and type(value).__name__.startswith("bool"):
        return int(bool(value))
    if isinstance(value, str | float | Decimal) or library in ("numpy", "flint", "sympy", "gmpy2"):
        return parse_rational(str(value))
    raise InputError(f"{excerpt(str(value))} is not a number")


def positive_integer(value: Any, what: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 1:
        raise InputError(f"{what} must be a positive integer, not {excerpt(str(value))}")
    return operator.index(value)


def rational_text(value: Rational) -> str:
    """The form that files and JSON use, such as `2/3`, however long it is."""
    try:
        return str(value)
    except ValueError:
        numerator = str(Decimal(value.numerator))
        return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def primitive(vector: Iterable[Rational]) -> tuple[int, ...]:
    """The positive multiple of `vector` whose entries are coprime integers."""
    entries = tuple(vector)
    if set(map(type, entries)) <= {int} and gcd(*entries) <= 1:  # type: ignore[arg-type]
        return entries  # type: ignore[return-value]
    scale = lcm(*(entry.denominator for entry in entries))
    integers = [entry.numerator * (scale // entry.denominator) for entry in entries]
    divisor = gcd(*integers) or 1
    return tuple(entry // divisor for entry in integers)
