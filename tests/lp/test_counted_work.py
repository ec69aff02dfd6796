"""No clock but the user's own time limit may change an answer."""

import json
import time

import pytest

import polyverify as pv
from polyverify.hulls import lattice_model, listing, spanning
from polyverify.integer import search
from polyverify.programs import faces
from tests import textbook
from tests.lp.models import knapsack


def violated_row():
    result = pv.face(model := knapsack(14)[0], f"{model.variables[0]} <= 0")
    return json.dumps(result.to_json()) + result.certificate().text()


def ideal_hull():
    return "".join(pv.integer_hull(textbook.bipartite_matching(4)).json())


def mixed_points():
    return "".join(pv.integer_points(pv.gallery.lot_sizing([2, 3, 4])[0]).json())


def optimum():
    solution = pv.solve(knapsack(20)[0])
    return json.dumps(solution.to_json()) + solution.certificate().text()


@pytest.fixture(autouse=True)
def routes_of_large_models(monkeypatch):
    monkeypatch.setattr(listing, "MOST_KEPT", 5)
    monkeypatch.setattr(lattice_model, "FEW_ASSIGNMENTS", 0)
    monkeypatch.setattr(spanning, "_IDEAL_WORK_PER_NONZERO", 0)
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 4)
    monkeypatch.setattr(search, "_HEURISTIC_NODES", {2: 50})


@pytest.mark.parametrize("answer", [violated_row, ideal_hull, mixed_points, optimum])
def test_the_bytes_are_the_same_on_a_fast_and_on_a_slow_machine(monkeypatch, answer):
    expected, clock = answer(), time.monotonic
    for speed in (1000, 1 / 1000):
        monkeypatch.setattr(time, "monotonic", lambda speed=speed: speed * clock())
        assert answer() == expected


@pytest.mark.parametrize(
    ("answer", "module", "allowance"),
    [(violated_row, faces, "_WORK_FOR_THE_DIMENSION"), (ideal_hull, spanning, "_IDEAL_WORK")],
)
def test_the_work_is_counted_and_its_allowance_ends_it(monkeypatch, answer, module, allowance):
    with_enough = answer()
    monkeypatch.setattr(module, allowance, 100)
    assert answer() != with_enough


def test_the_answer_does_not_show_whether_the_projection_ended_in_time(monkeypatch):
    projected = mixed_points()
    monkeypatch.setattr(lattice_model, "PROJECTING_TURN", 1)
    assert mixed_points() == projected
