import pytest

import polyverify as pv
from polyverify.certificates import orders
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
    assert from_inside.Inside(Question(model, "ideal"), "auto").by_growing() == model.vertices()


@pytest.mark.parametrize("without", [None, (0, 1, 0)])
def test_rows_inserted_face_by_face_give_the_same_list(without):
    model = textbook.disguised(composed.lot_sizing(5, without=without))
    assert from_inside.Inside(Question(model, "ideal"), "auto").face_by_face() == model.vertices()


def test_a_first_turn_that_runs_out_loses_nothing(monkeypatch):
    for name in ("_HEAD_START", "_SECONDS_ALONE"):
        monkeypatch.setattr(from_inside, name, 1e-6)
    assert pv.is_ideal(composed.lot_sizing(5), method="enumeration").verdict == "holds"


@pytest.mark.parametrize(
    ("model", "units"), [(composed.lot_sizing(6), 60_000), (composed.edmonds(6), 60_000)]
)
def test_a_shuffled_system_gets_a_cheap_order(model, units):
    certificate = pv.is_ideal(textbook.disguised(model), method="enumeration").certificate()
    assert not pv.checker.check(certificate.data, max_work=units).assumptions


def test_an_unfinished_search_still_gives_an_order_that_checks(monkeypatch):
    for name in ("_FIRST_TRY", "_RACE", "_LAST_LAP"):
        monkeypatch.setattr(orders, name, 1)
    certificate = pv.is_ideal(textbook.disguised(composed.edmonds(6)), method="enumeration").certificate()
    assert certificate.data["enumerations"][0]["from"] == "rows"
    assert not pv.checker.check(certificate.data, max_work=60_000).assumptions


def test_it_leaves_lines_to_the_other_direction():
    assert from_inside.Inside(Question(LINES, "ideal"), "auto").by_growing() is None


def test_the_certificate_assumes_nothing():
    report = pv.checker.check(pv.is_ideal(composed.edmonds(5)).certificate().data)
    assert "the double description method" in report.trusts
    assert not report.assumptions
