"""With no library installed, the checker's routine enumerates, and no answer hides that."""

import json

import pytest

import polyverify as pv
from polyverify import engines
from polyverify.cli import main
from polyverify.display.listing import ONLY_REPEATED

TRIANGLE = [[-1, 0], [0, -1], [2, 2]], [0, 0, 3]


@pytest.fixture
def alone(monkeypatch):
    monkeypatch.setattr(engines, "_routines", lambda: {"python": "python"})


def test_auto_takes_it_and_says_what_it_shares(alone):
    table = pv.vertex_table(pv.Polyhedron.from_matrices(*TRIANGLE))
    assert table.count == 3 and engines.SHARED_CODE in table.trusts[0] and "cddlib" not in repr(table)
    classes = pv.facet_classes(pv.gallery.cut_polytope(5))
    assert (classes.count, len(classes.classes)) == (56, 2)


def test_the_paper_needs_no_library(alone, capsys):
    assert pv.verify(3, 2, "integral") and pv.facets(3, 2).count == pv.facets(3, 2, method="rule").count
    for command in ("verify 3 2", "facets 3 2", "sweep --max-p 1 --claim integral"):
        assert main([*command.split(), "--json"]) == 0
        printed = json.dumps(json.loads(capsys.readouterr().out))
        assert engines.SHARED_CODE in printed and "cddlib" not in printed


def test_it_confirms_nothing(alone):
    triangle = pv.Polyhedron.from_matrices(*TRIANGLE)
    with pytest.raises(pv.InputError, match="shares no code with the checker"):
        pv.is_subset(triangle, triangle, confirm=True)


@pytest.mark.parametrize(("engine", "repeated"), [("python", True), ("cdd", False)])
def test_a_certificate_says_if_the_checker_only_repeated_the_engine(engine, repeated):
    triangle = pv.Polyhedron.from_matrices(*TRIANGLE)
    plain = pv.vertex_table(triangle, engine=engine)
    for table in (plain, certified := plain.certified()):
        assert sum(ONLY_REPEATED in note for note in table.certificate().check().notes) == repeated
    assert (ONLY_REPEATED in certified.trusts[0]) == repeated
    by_lp = pv.facet_table(triangle, engine=engine).certified()
    assert ONLY_REPEATED not in by_lp.trusts[0]
