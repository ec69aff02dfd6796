import pytest

import polyverify as pv
from polyverify.integrality import from_inside
from polyverify.integrality.question import Question
from tests import composed, textbook

LINES = pv.Polyhedron("xy", [pv.Row({"x": 1, "y": 1}, ">=", 0)], integer="x")


@pytest.mark.parametrize(
    "model",
    [
        composed.lot_sizing(3, stock=True),
        composed.lot_sizing(3, without=(0, 1, 0)),
        composed.mixing(3),
        composed.binary_mixing(3),
        textbook.matching(4).polyhedron(),
        pv.Polyhedron("x", [pv.Row({"x": 3}, ">=", 1), pv.Row({"x": 3}, "<=", 2)], integer="x"),
        pv.Polyhedron("x", [pv.Row({"x": 1}, ">=", 1), pv.Row({"x": 1}, "<=", 0)], integer="x"),
    ],
)
def test_both_directions_give_the_same_list(model):
    model = textbook.disguised(model)
    assert from_inside.vertices_from_inside(Question(model, "ideal"), "auto") == model.vertices()


def test_it_leaves_lines_to_the_other_direction():
    assert from_inside.vertices_from_inside(Question(LINES, "ideal"), "auto") is None


def test_the_certificate_assumes_nothing():
    report = pv.checker.check(pv.is_ideal(composed.edmonds(5)).certificate().data)
    assert "the double description method" in report.trusts
    assert not report.assumptions
