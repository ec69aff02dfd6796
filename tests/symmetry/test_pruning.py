"""Every level of the search against a plain enumeration.

A lost ridge seldom shows in the final table, since most classes can be reached in many ways.
"""

from collections import Counter
from functools import cache
from itertools import product
from math import inf
from random import Random

import numpy as np
import pytest

from polyverify.arithmetic import integer_arrays as exact
from polyverify.engines.routines import python_rays
from polyverify.symmetry.classes import bank, closure, decomposition
from polyverify.symmetry.classes.decomposition import Decomposition, Resources
from polyverify.symmetry.classes.leaves import facet_normals
from polyverify.symmetry.groups.automorphisms import group_of
from polyverify.symmetry.groups.cones import Cone


class UnrulyPool:
    """Ends leaves in any order, and gives up at random on those that allow it."""

    def __init__(self, seed):
        self.capacity, self._random, self._leaves = 1 + seed % 4, Random(seed), []

    def submit(self, label, leaf):
        self._leaves.append((label, leaf))

    def outcome(self):
        label, leaf = self._leaves.pop(self._random.randrange(len(self._leaves)))
        return label, None if leaf.most_rays and self._random.random() < 0.5 else facet_normals(leaf)


def zero_sets(normals, matrix):
    return {frozenset(np.flatnonzero(row).tolist()) for row in exact.product(normals, matrix.T) == 0}


@cache
def facets_of(rows):
    return zero_sets(np.array(list(python_rays(rows))), np.array(rows))


def images(faces, generators):
    reached, moves = list(faces), [generator.tolist() for generator in generators]
    for face in reached:
        reached += {frozenset(move[k] for k in face) for move in moves}.difference(reached)
    return set(reached)


@pytest.fixture
def audited(deep, monkeypatch):
    """Checks each list of ridges and each list of classes that is called complete, and counts them."""
    run, cross, seen = Decomposition._run, Decomposition._cross, Counter()

    def checked_run(search, enough=inf):
        run(search, enough)
        if search._complete:
            moves = search._group.generators
            classes = [images([frozenset(orbit.members.tolist())], moves) for orbit in search._found]
            facets = facets_of(tuple(exact.vectors_of(search.cone.matrix)))
            assert set().union(*classes) == facets, "a class is missing"
            assert [orbit.size for orbit in search._found] == list(map(len, classes))
            assert sum(map(len, classes)) == len(facets)
            seen["nested"] += search._depth > 0
            seen["spared"] += len(search._treated) < len(classes)

    def checked_cross(search, orbit, ridges):
        ridges, rows = list(ridges), search.cone.flattened(search._found[orbit].normal)[orbit.mask]
        listed = images(zero_sets(np.concatenate(ridges), rows), orbit.restricted(orbit.stabiliser))
        assert listed == facets_of(tuple(exact.vectors_of(rows))), "a ridge is missing"
        cross(search, orbit, ridges)

    monkeypatch.setattr(Decomposition, "_run", checked_run)
    monkeypatch.setattr(Decomposition, "_cross", checked_cross)
    return seen


def search_chipped_cube(seed):
    """A cube with some corners cut off, under the rotation of its coordinates.

    A shallow cut touches only the sides, which are the heaviest facets.
    """
    random, dimension = Random(seed), 4 + (seed % 4 == 3)
    points = set(product((-3, 3), repeat=dimension))
    for corner in random.sample(sorted(points), 3):
        is_shallow = random.random() < 0.6
        for turned in {corner[k:] + corner[:k] for k in range(dimension)} & points:
            points.remove(turned)
            if is_shallow:
                points |= {(*turned[:k], x // 3 * 2, *turned[k + 1 :]) for k, x in enumerate(turned)}
    points = sorted(points)
    rows = np.array([(1, *point) for point in points])
    cone = Cone(rows[:, exact.independent_columns(rows)])
    group = group_of(cone, [np.array([points.index(point[1:] + point[:1]) for point in points])])
    resources = Resources("python", UnrulyPool(seed), vectorised=seed % 2 == 0)
    Decomposition(cone, group, cone.matrix[:, 0], resources).classes()
    return resources


def search_all():
    return [search_chipped_cube(seed) for seed in range(12)]


def test_nothing_is_lost_on_any_level(audited):
    assert any(len(resources.bank) for resources in search_all())
    assert audited["nested"] and audited["spared"]


@pytest.mark.parametrize(
    ("owner", "name", "broken", "message"),
    [
        (closure.Closure, "_share_a_generator", lambda *_: True, "a class is missing"),
        (closure.Closure, "separating_facets", lambda *_: (), "a class is missing"),
        (bank, "_bijections", lambda first, *_: [first], "a ridge is missing"),
    ],
)
def test_a_broken_pruning_is_noticed(audited, monkeypatch, owner, name, broken, message):
    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(AssertionError, match=message):
        search_all()


def test_suspects_that_were_not_separated_keep_the_search_open(audited, monkeypatch):
    monkeypatch.setattr(closure, "_MAX_COMPARED", -1)
    monkeypatch.setattr(decomposition, "_MAX_SEPARATED", 1)
    search_all()
    assert audited["spared"]
