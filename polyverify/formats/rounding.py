"""Numbers that were rounded before we got them, and so describe another polyhedron than was meant."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import islice
from math import floor, inf, isfinite, nextafter, pi, sqrt

from polyverify.arithmetic.rationals import Rational, exact, simplest
from polyverify.formats.solvers import decimal_text
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

FLOATS_AS_FRACTIONS = "each float is read as the simplest fraction that rounds to it, or very nearly"

_MAX_EXAMINED = 2000  # distinct numbers; a note is not worth a slow pass over a large model
_MANY_DIGITS = 10**8
# A fraction is short if numerator * denominator is below this. Few floats lie near one by chance.
_SHORT = 10**11
_ARITHMETIC_ERROR = Fraction(1, 2**50)  # relative: four to eight units in a float's last place


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator in [low, high], for 0 < low < high, by continued fractions."""
    numerator, denominator, last_numerator, last_denominator = 1, 0, 0, 1
    while (whole := floor(low)) != low and whole + 1 > high:
        numerator, last_numerator = whole * numerator + last_numerator, numerator
        denominator, last_denominator = whole * denominator + last_denominator, denominator
        low, high = 1 / (high - whole), 1 / (low - whole)
    whole += whole != low
    return Fraction(whole * numerator + last_numerator, whole * denominator + last_denominator)


def _short_fraction_near(value: float) -> Fraction | None:
    """What a few float operations were meant to give: 5 * (1 / 3) is not the float nearest to 5/3."""
    magnitude = abs(Fraction(value))
    near = _simplest_between(magnitude * (1 - _ARITHMETIC_ERROR), magnitude * (1 + _ARITHMETIC_ERROR))
    if near.numerator * near.denominator >= _SHORT:
        return None
    return near if value > 0 else -near


def simplest_fraction(value: float) -> Rational:
    """The simplest fraction that rounds to this float, or a short one that misses it in the last digit.

    >>> simplest_fraction(1 / 3), simplest_fraction(-0.1), simplest_fraction(5 * (1 / 3))
    (Fraction(1, 3), Fraction(-1, 10), Fraction(5, 3))
    """
    if not isfinite(value) or value.is_integer():
        return exact(value)
    if near := _short_fraction_near(value):
        return simplest(near)
    magnitude = abs(value)
    low, high = ((Fraction(magnitude) + Fraction(nextafter(magnitude, side))) / 2 for side in (0, inf))
    return _simplest_between(low, high) * (1 if value > 0 else -1)


def float_notes(floats: Mapping[float, Rational], as_fractions: bool) -> list[str]:
    """What to say about the floats of another library's model, given the value that each was read as."""
    long = (value for value in floats if not value.is_integer() and float(f"{value:.12g}") != value)
    nearby = ((value, _short_fraction_near(value)) for value in islice(long, _MAX_EXAMINED))
    for value, near in nearby:
        if near and not as_fractions:
            return [
                f"some floats look rounded, as {value!r} for {near}, but are read as they print; "
                'as_polyhedron(model, floats="fraction") reads each as the simplest fraction that '
                "rounds to it"
            ]
        if as_fractions and not near:
            doubt = (
                f"some floats, such as {value!r}, are near no short fraction; it is read as {floats[value]}"
            )
            return [FLOATS_AS_FRACTIONS, doubt]
    return [FLOATS_AS_FRACTIONS] if as_fractions else []


def _numbers(polyhedron: Polyhedron) -> Iterator[Rational]:
    for row in polyhedron.rows:
        yield from row.coefficients.values()
        yield row.rhs
    for vectors in polyhedron.generators or ():
        for vector in vectors:
            yield from vector


def _decimals(polyhedron: Polyhedron) -> list[Fraction]:
    """The absolute values of the numbers that have at least four decimal places, and at most thirty."""
    fractions = (value for value in _numbers(polyhedron) if type(value) is not int)
    pairs = dict.fromkeys((abs(value.numerator), value.denominator) for value in fractions)
    long = (Fraction(top, bottom) for top, bottom in pairs if 10**3 % bottom and not 10**30 % bottom)
    return list(islice(long, _MAX_EXAMINED))


def _looks_like_a_fraction(value: Fraction) -> bool:
    """Six or more places that end in a run of 0s or 9s, or round a fraction with a denominator up to 100."""
    if value.denominator < 10**6:
        return False
    if value.numerator > _MANY_DIGITS and re.search(r"[1-9]\.?[0-9]*(00000[1-9]|99999)", decimal_text(value)):
        return value.denominator % 5**4 == 0
    near = value.limit_denominator(100)
    return near.denominator > 1 and abs(value - near) < max(Fraction(1, value.denominator), value / 10**15)


def _is_a_float_printed_with_17_digits(value: Fraction) -> bool:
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
    """One note for each kind of rounded decimal among the rows or the generators."""
    notes: dict[str, str] = {}
    for value in _decimals(polyhedron):
        if _is_a_float_printed_with_17_digits(value):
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


def rounded_row_notes(rows: Iterable[Row]) -> list[str]:
    """A note if a row that is put to the test holds a float such as 1/3, as PuLP's `x / 3` does."""
    values = dict.fromkeys(
        abs(Fraction(value))
        for row in rows
        for value in (row.rhs, *row.coefficients.values())
        if value.denominator > _MANY_DIGITS and -_SHORT < value < _SHORT
    )
    for value in islice(values, _MAX_EXAMINED):
        double = float(value)
        if value == Fraction(repr(double)) and (near := _short_fraction_near(double)) and near != value:
            looks = f"a given row looks rounded, as {double!r} for {near}"
            return [f"{looks}, but is read as it prints; multiply it through by its denominator"]
    return []
