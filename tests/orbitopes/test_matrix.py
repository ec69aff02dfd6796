from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import polyverify as pv
from polyverify.paper.orbitopes.matrix import exact_matrix

TENTHS = [[Fraction(1, 10), 0], [Fraction(3, 10), Fraction(7, 10)]]


@pytest.mark.parametrize(
    "data",
    [
        TENTHS,
        [[0.1], [0.3, 0.7]],
        (("1/10", ""), ("0.3", "7e-1")),
        [[0.1, None], [Fraction(3, 10), "0.7"]],
        np.array(TENTHS, float),
        np.array(TENTHS, np.float32),
        np.array(TENTHS, object),
        np.ma.array([[0.1, 9], [0.3, 0.7]], dtype=np.float32, mask=[[0, 1], [0, 0]]),
        [np.array([0.1]), np.array([0.3, 0.7])],
        sympy.Matrix(TENTHS),
        flint.fmpq_mat([[1, 0], [3, 7]]) / 10,
    ],
)
def test_every_kind_of_matrix_reads_exactly(data):
    assert exact_matrix(data).rows() == TENTHS


@given(
    st.lists(
        st.floats(allow_nan=False, allow_infinity=False) | st.integers(-999, 999).map(lambda n: n / 100),
        min_size=1,
    )
)
@settings(max_examples=300)
def test_a_float_is_the_decimal_that_it_prints_as(row):
    assert (
        exact_matrix(np.array([row])).rows()
        == exact_matrix([row]).rows()
        == [[Fraction(repr(x)) for x in row]]
    )


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.uint64])
def test_nothing_overflows(dtype):
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    assert pv.optimize(np.full((9, 3), high, dtype)).value == 9 * int(high)
    assert pv.optimize(np.full((9, 3), low, dtype), minimize=True).value == 9 * int(low)
    assert pv.lift(np.tril(np.full((4, 4), high, dtype))).family in ("row sum", "SCI")


def test_a_large_integer_beside_a_float_stays_exact():
    assert exact_matrix([[2**60 + 1, 0.5]]).rows() == [[2**60 + 1, Fraction(1, 2)]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (np.array([[0, 0], [1, np.nan]]), "row 2, column 2"),
        ([[1], ["one", 0]], "row 2, column 1"),
        ([[1], [0, 1], [0]], "row 3, column 2"),
        ([[None]], "row 1, column 1"),
        ([[1], [[0], 1]], "row 2, column 1"),
        ([], "empty"),
        ([[]], "empty"),
        ([1, 0], "row 1"),
        ("1 0", "sequence of rows"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
    ],
)
def test_a_bad_matrix_is_refused_at_its_place(data, message):
    with pytest.raises(pv.InputError, match=message):
        exact_matrix(data)
