import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import polyverify as pv
from polyverify.paper.orbitopes.inequalities import shifted_columns
from tests.support import brute_force_vertices, is_sorted, named, satisfies


@pytest.mark.parametrize("seed", range(30))
def test_each_column_gets_its_most_violated_sci(seed):
    rng = random.Random(seed)
    p, q = rng.choice([(5, 3), (6, 4), (4, 4)])
    x = np.tril([[rng.choice([0, 0, -1e-9, rng.random()]) for _ in range(q)] for _ in range(p)])
    cuts = {cut.bar[0][1] + 1: cut for cut in pv.separate(x)}
    for j in range(2, q + 1):
        scis = ((i, column) for i in range(j, p + 1) for column in shifted_columns(i, j))
        worst = max(x[i - 1, j - 1 :].sum() - sum(x[a - 1, b - 1] for a, b in column) for i, column in scis)
        assert (j in cuts) == (worst > 1e-6)
        if cut := cuts.get(j):
            assert cut.violation == pytest.approx(worst)
            assert sum(sign * x[cell] for cell, sign in cut.coefficients.items()) == pytest.approx(worst)
            column = tuple((a + 1, b + 1) for a, b in cut.shifted_column)
            assert column in shifted_columns(cut.bar[0][0] + 1, j)


@pytest.mark.parametrize(("p", "q"), [(4, 3), (2, 4), (3, 1)])
def test_a_packing_matrix_has_a_cut_unless_it_is_sorted_and_every_cut_is_valid(p, q):
    rows, found = [[int(j == k) for j in range(q)] for k in range(-1, q)], {}
    for matrix in product(rows, repeat=p):
        cuts = pv.separate(matrix)
        assert bool(cuts) != is_sorted(matrix)
        assert not any(satisfies(cut.row, named(matrix)) for cut in cuts)
        found |= {cut[:2]: cut.row for cut in cuts}
    assert all(
        satisfies(row, named(vertex)) for row in found.values() for vertex in brute_force_vertices(p, q)
    )


def test_a_solvers_noise_is_no_violation():
    noisy = [[1 - 1e-9, 1e-10], [-1e-12, 1 + 1e-9]]
    assert pv.separate(noisy) == [] and len(pv.separate(noisy, tolerance=0)) == 2


def test_a_triangle_of_fractions_is_read():
    assert pv.separate([[Fraction(1, 4)], ["1/2", "1/2"]])[0].violation == 0.25


@pytest.mark.parametrize(
    "point", [[], [1, 2], [[float("nan")]], [[1, 0], [0, "x"]], [[None]], [[10**400]], "ab"]
)
def test_what_is_no_matrix_is_refused(point):
    with pytest.raises(pv.InputError):
        pv.separate(point)
