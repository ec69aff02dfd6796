"""Spots decimals that were rounded before we got them. They make another polyhedron."""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice
from math import pi, sqrt

from polyverify.arithmetic.rationals import Rational
from polyverify.formats.solvers import decimal_text
from polyverify.polyhedra.polyhedron import Polyhedron

_EXAMINED = 2000  # distinct decimals
_MANY_DIGITS = 10**8


def _numbers(polyhedron: Polyhedron) -> Iterator[Rational]:
    for row in polyhedron.rows:
        yield from row.coefficients.values()
        yield row.rhs
    for vectors in polyhedron.generators or ():
        for vector in vectors:
            yield from vector


def _decimals(polyhedron: Polyhedron) -> list[Fraction]:
    """The sizes of the numbers that have at least four decimal places, and at most thirty."""
    fractions = (value for value in _numbers(polyhedron) if type(value) is not int)
    pairs = dict.fromkeys((abs(value.numerator), value.denominator) for value in fractions)
    long = (Fraction(top, bottom) for top, bottom in pairs if 10**3 % bottom and not 10**30 % bottom)
    return list(islice(long, _EXAMINED))


def _looks_like_a_fraction(value: Fraction) -> bool:
    if value.denominator < 10**6:
        return False
    if value.numerator > _MANY_DIGITS and re.search(r"[1-9]\.?[0-9]*(00000[1-9]|99999)", decimal_text(value)):
        return value.denominator % 5**4 == 0
    near = value.limit_denominator(100)
    return near.denominator > 1 and abs(value - near) < max(Fraction(1, value.denominator), value / 10**15)


def _spells_out_a_double(value: Fraction) -> bool:
    """With 17 digits, HiGHS and others write 0.1 as 0.10000000000000001."""
    if not 10**14 < value.numerator < 10**17:
        return False
    double = float(value)
    return value == Fraction(f"{double:.17g}") != Fraction(f"{double:.12g}") == Fraction(repr(double))


@cache
def _familiar_irrationals() -> set[Fraction]:
    golden = (1 + sqrt(5)) / 2
    values = [pi, golden, golden - 1, golden + 1, 1 + sqrt(2), *map(sqrt, (2, 3, 5, 6))]
    return {
        Fraction(f"{x / divisor:.{places}f}")
        for x in values
        for divisor in (1, 2, 3)
        for places in range(4, 10)
    }


def rounding_notes(polyhedron: Polyhedron) -> list[str]:
    notes: dict[str, str] = {}
    for value in _decimals(polyhedron):
        if _spells_out_a_double(value):
            looks = f"some decimals look rounded, as {decimal_text(value)} for {float(value)!r}"
            notes.setdefault("double", f"{looks}, but are read as written; a solver's own object avoids that")
        elif _looks_like_a_fraction(value):
            notes["fraction"] = "some decimals look rounded, as 0.3333333 for 1/3, but are read as written"
        elif value in _familiar_irrationals() or (
            value.numerator > _MANY_DIGITS and value.denominator % 5**4 == 0
        ):
            looks = f"some decimals, such as {decimal_text(value)}, look like rounded irrational numbers"
            notes.setdefault("irrational", f"{looks}, but are read as written, which can split faces")
    return list(notes.values())
