import threading
import time
from itertools import product

import pytest

import polyverify as pv
from polyverify import gallery
from polyverify.runtime.limits import check_deadline
from polyverify.symmetry.classes import expansion, shortcut
from polyverify.symmetry.groups import automorphisms
from tests.planted import scrambled, without_symmetry

CUTS = gallery.cut_polytope(4).generators.points
CORNERS = list(product((0, 1), repeat=3))
UNITS = [[int(i == k) for k in range(4)] for i in range(4)]


@pytest.fixture
def stalled_engines(monkeypatch):
    """For `auto`, the engines never answer."""
    plain = shortcut.double_description

    def stalled(inequalities, equations, width, engine, ordered):
        while engine == "auto":
            check_deadline()
            time.sleep(0.005)
        return plain(inequalities, equations, width, engine, ordered)

    monkeypatch.setattr(shortcut, "double_description", stalled)
    monkeypatch.setattr(shortcut, "HEAD_START", 0)
    monkeypatch.setattr(expansion, "LEAST_ORDER", 2)


def with_spare_rows(system):
    rows = [row.named("") for row in system.rows]
    loose = [pv.Row(row.coefficients, row.relation, row.rhs + 1) for row in rows if not row.is_equation]
    return system.with_rows([*rows[::-1], *rows, *loose])


@pytest.mark.parametrize(
    "build",
    [
        lambda: scrambled(gallery.cut_polytope(5), 1, extra=1, scale=1),
        lambda: with_spare_rows(gallery.tsp_polytope(5).facets("cdd")),
        lambda: pv.Polyhedron.from_points([*product((0, 1, 2), repeat=3), (0, 0, 0)]),
        lambda: pv.Polyhedron.from_points(CUTS[:1], rays=CUTS[1:]),
        lambda: pv.Polyhedron.from_points(UNITS, rays=UNITS).facets("cdd"),
        lambda: pv.Polyhedron.from_points([(*corner, 0) for corner in CORNERS], lines=[(1, 1, 1, 1)]),
    ],
)
def test_the_route_by_symmetry_gives_the_same_answer_to_the_letter(build, stalled_engines, deep):
    subject = build()
    with pv.time_limit(60):
        assert subject.vertices("auto") == subject.vertices("cdd")
        assert subject.describe("auto") == subject.describe("cdd")
        assert subject._converted("auto").rows == subject._converted("cdd").rows
    assert isinstance(subject._converted("auto")._cone, expansion.RayClasses)


def test_a_list_that_no_memory_holds_is_refused(stalled_engines, monkeypatch):
    monkeypatch.setattr(expansion, "MAX_ENTRIES", 10)
    with pytest.raises(pv.LimitReached, match="16 to list"):
        gallery.cut_polytope(4).describe()


def test_a_failed_check_in_the_search_is_not_swallowed(stalled_engines, monkeypatch):
    monkeypatch.setattr(
        automorphisms, "graph_automorphisms", lambda nodes, *_: [[1, 0, *range(2, len(nodes))]]
    )
    with pytest.raises(pv.EngineError, match="exact check"), pv.time_limit(10):
        gallery.cut_polytope(5).describe()


def test_a_time_limit_ends_both_routes(stalled_engines):
    threads = threading.active_count()
    with pytest.raises(pv.LimitReached), pv.time_limit(0.2):
        gallery.cut_polytope(8).describe()
    assert threading.active_count() <= threads


def test_no_group_is_sought_without_a_sign_of_one():
    for polytope, expected in ((without_symmetry(0), False), (gallery.cut_polytope(4), True)):
        assert shortcut._looks_symmetric([(1, *point) for point in polytope.generators.points]) == expected
