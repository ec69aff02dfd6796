"""Break the longest-path code, and `optimize` holds by neither method."""

import numpy as np
import pytest

import polyverify as pv
from polyverify.paper.claims import optimizing
from polyverify.paper.claims.paper_objects import PaperObjects
from polyverify.paper.orbitopes import optimization
from tests.claims.mutants import P, Q, mutated, witness_of
from tests.support import brute_force_vertices, named

OPTIMIZE = [optimizing.by_enumeration, optimizing.by_induction]


def change_lengths(monkeypatch, change):
    honest = optimization.arc_lengths

    def changed_lengths(c, partitioning):
        diagonal, vertical = honest(c, partitioning)
        change(c, diagonal, vertical, partitioning)
        return diagonal, vertical

    monkeypatch.setattr(optimization, "arc_lengths", changed_lengths)


def assert_beaten(verdict, partitioning=False):
    witness = witness_of(verdict)
    vertices = [named(vertex) for vertex in brute_force_vertices(P, Q, partitioning)]
    best = max(sum(c * vertex[name] for name, c in witness.point.items()) for vertex in vertices)
    assert f"The maximum over {'O=' if partitioning else 'O<='} is {best}." in witness.explanation
    assert f"the value {best}." not in witness.explanation


@pytest.mark.parametrize("claim", OPTIMIZE)
def test_wrong_arc_lengths_are_beaten_by_a_vertex(monkeypatch, claim):
    change_lengths(monkeypatch, lambda c, diagonal, vertical, _: np.floor_divide(vertical, 2, out=vertical))
    assert_beaten(claim(PaperObjects(P, Q)))


@pytest.mark.parametrize("claim", OPTIMIZE)
def test_an_empty_row_is_no_choice_when_partitioning(monkeypatch, claim):
    honest = optimization.arc_lengths
    monkeypatch.setattr(optimization, "arc_lengths", lambda c, _: honest(c, False))
    assert_beaten(claim(PaperObjects(P, Q)), partitioning=True)


@pytest.mark.parametrize("neighbour", [-1, 1])
def test_one_wrong_arc_of_a_large_digraph_is_found(monkeypatch, neighbour):
    def borrow(c, diagonal, vertical, partitioning):
        vertical[17, 15] = vertical[17, 15 + neighbour]

    change_lengths(monkeypatch, borrow)
    monkeypatch.setattr(optimizing, "_MOST_TESTS", 0)
    objective = witness_of(optimizing.by_induction(PaperObjects(20, 20))).point
    assert objective[f"x_18_{max(15, 15 + neighbour)}"] == 1


@pytest.mark.parametrize("claim", OPTIMIZE)
def test_a_recurrence_that_skips_one_arc_is_beaten(monkeypatch, claim):
    honest = optimization.longest_paths

    def skipping(diagonal, vertical, source, partitioning):
        longest = honest(diagonal, vertical, source, partitioning)
        longest[P, 2:3] = longest[P - 1, 1:2] + diagonal[P - 1, 1:2]
        return longest

    monkeypatch.setattr(optimization, "longest_paths", skipping)
    monkeypatch.setattr(optimizing, "_MOST_TESTS", 0)
    assert_beaten(claim(PaperObjects(P, Q)))


@pytest.mark.parametrize("claim", OPTIMIZE)
def test_a_fault_that_only_large_numbers_show_does_not_hold(monkeypatch, claim):
    change_lengths(monkeypatch, lambda c, diagonal, vertical, _: np.minimum(vertical, 1000, out=vertical))
    assert claim(PaperObjects(P, Q)).verdict == "undecided"


@pytest.mark.parametrize("claim", OPTIMIZE)
def test_a_wrong_walk_back_is_refuted(monkeypatch, claim):
    monkeypatch.setattr(optimization.Optimum, "_walk_back", lambda *_: (1,) * P)
    assert witness_of(claim(PaperObjects(P, Q))).other["x_4_1"] == 1


def test_the_optimiser_does_not_hold_without_the_choices_along_paths(monkeypatch):
    monkeypatch.setattr(optimizing, "_along_paths", lambda *_: set())
    assert optimizing.by_enumeration(PaperObjects(P, Q)).verdict == "undecided"


def test_the_optimiser_is_refuted_over_a_polytope_that_lacks_one_vertex():
    lost, *rest = PaperObjects(P, Q).packing.generators.points
    subject = mutated(packing=lambda hull: pv.Polyhedron.from_points(rest, variables=hull.variables))
    assert tuple(witness_of(optimizing.by_enumeration(subject)).other.values()) == lost
