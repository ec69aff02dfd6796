from math import factorial
from random import Random

import numpy as np
import pytest

from polyverify.arithmetic import integer_arrays as exact
from polyverify.errors import EngineError, LimitReached
from polyverify.symmetry.classes.closure import Closure, FacetOrbit
from polyverify.symmetry.groups import automorphisms
from polyverify.symmetry.groups import chains as groups
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone, rotated
from polyverify.symmetry.groups.orbits import Orbits
from tests.planted import closure

SQUARE = Cone(np.array([[1, 0, 0], [1, 0, 1], [1, 1, 0], [1, 1, 1]]))


def random_generators(random):
    """On two blocks of points, so that the groups are of many kinds."""
    cut = random.randint(2, 5)
    return [random.sample(range(cut), cut) + random.sample(range(cut, 7), 7 - cut) for _ in range(2)]


@pytest.mark.parametrize("seed", range(25))
def test_orders_orbits_and_stabilisers_agree_with_listing_the_group(seed, monkeypatch):
    monkeypatch.setattr(
        groups, "_SIFTS_IN_A_ROW", seed % 2
    )  # The exact test must complete the chain by itself.
    random = Random(seed)
    generators = random_generators(random)
    moves = [lambda s, g=g: tuple(s[k] for k in g) for g in generators]
    if seed % 3 == 0:  # As on many points, sets are the first base points.
        monkeypatch.setattr(groups, "MANY_POINTS", 0)
        monkeypatch.setattr("polyverify.symmetry.groups.orbits.MANY_POINTS", 0)
    group = Group(7, list(map(np.array, generators)), sets=[np.arange(7) % 4 == 0])
    assert group.order == len(closure([tuple(range(7))], moves))
    orbits, seen = Orbits(group), {}
    for _ in range(12):
        mask = np.array([random.random() < 0.5 for _ in range(7)])
        members = frozenset(closure([tuple(mask)], moves))
        [orbit] = orbits.of(mask[None])
        assert orbit.size == len(members) and tuple(orbit.mask) in members
        assert seen.setdefault(members, orbit) is orbit
        assert all((orbit.mask[g] == orbit.mask).all() for g in orbit.stabiliser)
        assert Group(7, orbit.stabiliser).order == orbit.stabiliser_order


def test_sets_with_short_orbits_keep_the_tables_small(monkeypatch):
    monkeypatch.setattr(groups, "MAX_TABLE", 10**6)
    grid = np.arange(200 * 200).reshape(200, 200)
    shifts = [np.roll(grid, 1, axis).ravel() for axis in (0, 1)]
    with pytest.raises(LimitReached, match="tables would have over 1,000,000"):
        Group(grid.size, shifts)
    monkeypatch.setattr(groups, "MAX_TABLE", 10**7)
    group = Group(grid.size, shifts, known_base=[0], sets=[grid.ravel() < 200])
    pairs = np.array([np.isin(grid.ravel(), pair) for pair in ([0, 100], [39_850, 39_950], [0, 1])])
    first, shifted, other = Orbits(group).of(pairs)
    assert first is shifted and (group.order, first.size, other.size) == (40_000, 20_000, 40_000)


def test_a_huge_orbit_is_measured_without_being_listed():
    group = Group(30, [np.roll(np.arange(30), 1), np.array([1, 0, *range(2, 30)])])
    [orbit] = Orbits(group).of(np.arange(30)[None] % 2 == 0)
    assert (group.order, orbit.stabiliser_order) == (factorial(30), factorial(15) ** 2)


@pytest.mark.parametrize("bits", [6, 14, 26, 27, 31, 32, 62, 63, 64, 200])
def test_no_product_overflows_or_rounds(bits):
    rows = [[2**bits - 1, -(2**bits), 1], [2**bits - 3, 2**bits - 1, 5]]
    matrix = exact.integer_array(rows)
    expected = [[sum(x * y for x, y in zip(a, b)) for b in rows] for a in rows]
    assert exact.product(matrix, matrix.T).tolist() == expected


@pytest.mark.parametrize("big", [2**28, 2**70])
def test_ratios_that_floats_confuse_are_told_apart(big):
    values, pivot = (
        exact.integer_array([[big, big + 1, big - 1]]),
        exact.integer_array([big - 1, big, big - 2]),
    )
    assert (rotated(values, pivot) == 0).tolist() == [[False, True, False]]


@pytest.mark.parametrize("mask", [[1, 0, 0, 1], [1, 0, 0, 0], [1, 1, 1, 0], [0, 0, 0, 0]])
def test_what_is_no_facet_is_not_confirmed(mask):
    with pytest.raises(EngineError, match="is none"):
        SQUARE.facet_normal(np.array(mask, bool))


def test_a_false_symmetry_from_bliss_is_caught(monkeypatch):
    monkeypatch.setattr(
        automorphisms, "graph_automorphisms", lambda nodes, *_: [[1, 0, *range(2, len(nodes))]]
    )
    with pytest.raises(EngineError, match="exact check"):
        automorphisms.linear_symmetries(SQUARE)
    with pytest.raises(EngineError, match="exact check"):
        automorphisms.column_symmetries(SQUARE.matrix)


@pytest.mark.parametrize("corner_is_cut", [False, True])
def test_closure_sees_a_facet_that_only_untreated_ones_touch(corner_is_cut):
    points = [(1, x, y, z) for x in (0, 4) for y in (0, 4) for z in (0, 4) if x + y + z or not corner_is_cut]
    points += [(1, 1, 0, 0), (1, 0, 1, 0), (1, 0, 0, 1)]
    cone, group = Cone(np.array(points)), Group(len(points), [])
    normals = np.array(
        [[4, -1, 0, 0], [4, 0, -1, 0], [4, 0, 0, -1], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    )
    facets = [FacetOrbit(Orbits(group).of((cone.slack(row) == 0)[None])[0], row) for row in normals]
    test = Closure(cone, group, rays=None)
    cuts = test.separating_facets(test.suspects(facets[:3], facets[3:]))
    assert ([-1, 1, 1, 1] in [cone.facet_normal(mask).tolist() for mask in cuts]) == corner_is_cut
