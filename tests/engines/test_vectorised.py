from math import inf
from random import Random

import pytest

from polyverify.arithmetic import integer_arrays as exact
from polyverify.engines import vectorised
from polyverify.engines.routines import python_rays


def degenerate_rows(seed, scale=1):
    """Points of a grid, with repeats and inner points among them."""
    random, dimension = Random(seed), 2 + seed % 6
    points = [[random.randint(0, 1 + seed % 2) for _ in range(dimension)] for _ in range(3 * dimension)]
    points += [[int(i == j) for j in range(dimension)] for i in range(-1, dimension)]
    return [[1, point[0] * scale + point[1], *point[1:]] for point in points]


@pytest.mark.parametrize("by_bit_sets", [False, True])
@pytest.mark.parametrize("scale", [1, 127, 2**31, 2**70])
def test_it_agrees_with_the_checker(monkeypatch, scale, by_bit_sets):
    if by_bit_sets:
        monkeypatch.setattr(vectorised, "_SMALL_PRODUCT", 1)
        monkeypatch.setattr(vectorised, "_FIRST_WITNESSES", 3)
        monkeypatch.setattr(vectorised, "_PAIRS_AT_ONCE", 3000)
    for rows in (degenerate_rows(seed, scale) for seed in range(12)):
        rays = vectorised.rays_within(exact.integer_array(rows), inf)
        assert sorted(exact.vectors_of(rays)) == sorted(python_rays(rows))


def test_it_gives_up_by_a_count():
    rows = exact.integer_array(degenerate_rows(5))
    count = len(vectorised.rays_within(rows, inf))
    assert vectorised.rays_within(rows, count // 4) is None
    assert len(vectorised.rays_within(rows, 4 * count)) == count
