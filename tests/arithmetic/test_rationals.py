from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

from polyverify import InputError
from polyverify.arithmetic.rationals import exact, parse_rational, rational_text


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        " 1/10 ",
        "1e-1",
        Decimal("0.1"),
        np.float32(0.1),
        np.float64(0.1),
        sympy.Rational(1, 10),
        sympy.Float("0.1"),
        flint.fmpq(1, 10),
    ],
)
def test_a_tenth_is_exactly_a_tenth(tenth):
    assert exact(tenth) == Fraction(1, 10)


@pytest.mark.parametrize(
    "bad",
    ["nan", float("inf"), "1/0", "1e999999999", "9" * 20_000, "1_0", "", "2**3", 1j, None, sympy.sqrt(2)],
)
def test_what_is_no_rational_is_refused(bad):
    with pytest.raises(InputError):
        exact(bad)


def test_numbers_pass_the_interpreters_digit_cap_both_ways():
    huge = Fraction(10**6000 + 1, 3**9000)
    assert parse_rational(rational_text(huge)) == huge
