from itertools import product
from random import Random

import numpy as np
import pytest

from polyverify.symmetry.classes import bank
from polyverify.symmetry.classes.bank import Bank
from polyverify.symmetry.groups import automorphisms
from polyverify.symmetry.groups.cones import Cone

CUBE = np.array([(1, *corner) for corner in product((0, 1), repeat=4)])
SIDES = {frozenset(np.flatnonzero(column == value)) for column in CUBE.T[1:] for value in (0, 1)}


def disguised(rows, seed):
    """In other coordinates and another order, which is returned too."""
    random, width = Random(seed), rows.shape[1]
    shear = np.eye(width, dtype=int) + np.triu([random.choices(range(-2, 3), k=width) for _ in rows.T], 1)
    order = np.array(random.sample(range(len(rows)), len(rows)))
    return Cone(rows[order] @ shear), order


@pytest.mark.parametrize("missing", [[], [0], [0, 3, 5], [0, 1, 3, 6, 13]])
def test_isomorphic_faces_share_an_entry_and_others_do_not(missing):
    faces, rows = Bank(), np.delete(CUBE, missing, axis=0)
    first, *others = (faces.place(disguised(rows, seed)[0], [], 1).face for seed in range(4))
    assert all(other is first for other in others)
    moved = rows + np.outer(np.arange(len(rows)) == 0, [0, 0, 0, 0, -3])
    assert faces.place(Cone(moved), [], 1).face is not first


@pytest.mark.parametrize("labels_are_wrong", [False, True])
def test_one_side_of_a_banked_cube_gives_a_ridge_of_each_class(monkeypatch, labels_are_wrong):
    if labels_are_wrong:
        monkeypatch.setattr(automorphisms, "canonical_labels", lambda nodes, *_: list(range(len(nodes))))
    faces = Bank()
    faces.place(disguised(CUBE, 0)[0], [], 1)
    cone, order = disguised(CUBE, 1)
    opposite = np.argsort(order)[15 - order]
    place = faces.place(cone, [opposite], 2)
    assert (place.face.group.order, len(place.bijections)) == (384, 192)
    own = place.face.cone
    side = own.slack(own.facet_normal(own.first_facet(own.matrix[:, 0])))
    ridges = np.concatenate(list(place.ridges(side[None]))) == 0
    assert {frozenset(order[mask]) for ridge in ridges for mask in (ridge, ridge[opposite])} == SIDES


def test_a_face_with_too_many_cosets_keeps_its_stabiliser(monkeypatch):
    monkeypatch.setattr(bank, "MAX_COSETS", 100)
    place = Bank().place(Cone(CUBE), [np.arange(16)[::-1]], 2)
    assert (place.face.group.order, len(place.bijections)) == (2, 1)
