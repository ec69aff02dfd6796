"""A limit covers the reading and the preparing of a model, and not just the search."""

import json
import time
from types import SimpleNamespace

import pytest

import polyverify as pv
from polyverify.arithmetic.sparsest import Sparsifier
from polyverify.cli import main
from polyverify.integer import dimension
from polyverify.polyhedra.readable import UNTIDIED
from polyverify.programs.problem import Problem
from polyverify.runtime import limits
from tests.support import written

TRIANGLE = pv.Polyhedron.from_points([(0, 0), (3, 0), (0, 3)])
BOUNDED_POINTS = "DIM = 2\nLOWER_BOUNDS\n0 0\nUPPER_BOUNDS\n1 1\nCONV_SECTION\n0 0\n3 0\n0 3\nEND\n"


@pytest.mark.parametrize("ending", ["lp", "mps", "ine", "ext", "ieq", "poi"])
def test_readers_stop_at_the_limit(ending):
    pv.write_polyhedron(TRIANGLE, f"t.{ending}")
    with pytest.raises(pv.LimitReached), pv.time_limit(1e-9):
        pv.read_polyhedron(f"t.{ending}")


@pytest.mark.parametrize(
    ("words", "key"), [(["solve", "t.lp"], "status"), (["face", "t.lp", "r1"], "verdict")]
)
def test_the_commands_limit_covers_reading(capsys, words, key):
    pv.write_polyhedron(TRIANGLE, "t.lp")
    assert main([*words, "--timeout", "1e-9", "--json"]) == 3
    answer = json.loads(capsys.readouterr().out)
    assert answer[key] == "undecided" and "while reading t.lp" in answer["reason"]


@pytest.mark.parametrize(
    "ask", [pv.solve, pv.is_ideal, lambda model, **limit: pv.face(model, "x1 <= 1", **limit)]
)
def test_points_with_bounds_are_enumerated_within_the_limit(ask):
    model = pv.read_polyhedron(written("t.poi", BOUNDED_POINTS))
    late = ask(model, timeout=1e-9)
    assert late.to_json()["verdict"] == "undecided" and not model._conversions
    answer = ask(model)
    assert answer and "that list is trusted" in answer.notes[-1]
    assert pv.check(answer.certificate(), against="t.poi")


def test_bounds_cut_the_hull_of_points_only_for_integer_questions():
    model = pv.read_polyhedron(written("t.poi", BOUNDED_POINTS))
    assert pv.integer_points(model).count == 4 and pv.are_equal(model, TRIANGLE)


def test_face_prepares_the_hull_within_the_limit(monkeypatch):
    monkeypatch.setattr(Problem, "program", lambda *_: dimension.check_deadline() or pytest.fail("no limit"))
    assert pv.face(TRIANGLE, "x1 >= 0", timeout=1e-9).verdict == "undecided"


@pytest.fixture
def slow_tidying(monkeypatch):
    """The clock jumps past any limit while the first row is being made sparse."""

    def jump(_, vector):
        monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: time.monotonic() + 1000))
        limits.check_deadline()

    monkeypatch.setattr(Sparsifier, "__call__", jump)


FLAT = pv.Polyhedron.from_points([(0, 0, 3), (3, 0, 0), (0, 3, 0)])


@pytest.mark.parametrize("words", ["hull t.ext", "facets t.ext", "project t.ext --onto x1 x2 x3"])
def test_a_command_prints_a_finished_list_untidied(capsys, slow_tidying, words):
    pv.write_polyhedron(FLAT, "t.ext")
    assert main([*words.split(), "--timeout", "100", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert len(answer["facets"]) == 3 and UNTIDIED in answer["notes"]


def test_the_limit_goes_on_after_an_untidied_list(slow_tidying):
    with pv.time_limit(100):
        table = pv.facet_table(FLAT)
        with pytest.raises(pv.LimitReached):
            limits.check_deadline()
    assert UNTIDIED in table.notes and pv.are_equal(table.polyhedron(), FLAT)
