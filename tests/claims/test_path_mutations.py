"""Break the flows, S, T, a bar or a column, and both the listing and the induction refute the claim."""

import pytest

from polyverify.paper.claims import path_induction, paths
from polyverify.paper.claims.paper_objects import PaperObjects
from polyverify.paper.orbitopes.digraph import Digraph, Path
from tests.claims.mutants import P, Q, mutated, witness_of
from tests.support import changed, contains, satisfies, without


@pytest.mark.parametrize(
    "claim", [paths.cuts, paths.column_flow, path_induction.cuts, path_induction.column_flow]
)
@pytest.mark.parametrize("equation", ["flow_1_1", "flow_2_1", "flow_2_2", "flow_3_3"])
def test_the_cut_identities_need_conservation(claim, equation):
    subject = mutated(flows=lambda system: without(system, equation))
    witness = witness_of(claim(subject))
    assert contains(subject.flows, witness.point) and not satisfies(witness.row, witness.point)


@pytest.mark.parametrize("claim", [paths.cuts, path_induction.cuts])
@pytest.mark.parametrize("equation", ["flow_s", "flow_0_0", "flow_3_0"])
def test_paths_from_column_zero_need_a_flow_of_value_one(claim, equation):
    subject = mutated(flows=lambda system: changed(system, equation, rhs=2))
    witness = witness_of(claim(subject))
    assert contains(subject.flows, witness.point) and not satisfies(witness.row, witness.point)


@pytest.mark.parametrize("claim", [paths.path_arcs, path_induction.path_arcs])
def test_a_wrong_t_breaks_the_remark(monkeypatch, claim):
    monkeypatch.setattr(Path, "t_nodes", property(lambda path: []))
    explanation = witness_of(claim(PaperObjects(P, Q))).explanation
    assert "(0,0) -> (1,0) is among the vertical arcs out on the left" in explanation


@pytest.mark.parametrize("nodes", ["s_nodes", "t_nodes"])
def test_induction_and_listing_agree_when_s_or_t_lacks_any_one_node(monkeypatch, nodes):
    honest, subject, found = getattr(Path, nodes).fget, PaperObjects(3, 2), set()
    for lost in subject.graph.inner_nodes:
        lacking = property(lambda path, lost=lost: [node for node in honest(path) if node != lost])
        monkeypatch.setattr(Path, nodes, lacking)
        for claim in ("path_arcs", "cuts"):
            verdict = getattr(paths, claim)(subject).verdict
            assert getattr(path_induction, claim)(subject).verdict == verdict
            found.add(verdict)
    assert found == {"holds", "refuted"}


@pytest.mark.parametrize("claim", [path_induction.path_arcs, path_induction.cuts])
def test_the_induction_sees_a_fault_that_no_single_arc_shows(monkeypatch, claim):
    honest = Path.t_nodes.fget
    monkeypatch.setattr(Path, "t_nodes", property(lambda path: honest(path)[:1]))
    assert claim(PaperObjects(P, Q)).verdict == "refuted"


def test_a_long_path_in_a_counterexample_is_shown_briefly():
    subject = mutated(12, 2, flows=lambda system: without(system, "flow_10_1"))
    assert "(1,1) -> (2,1) -> ... -> (11,1) and" in witness_of(path_induction.cuts(subject)).explanation


@pytest.mark.parametrize(
    ("claim", "cells"),
    [
        (path_induction.cuts, "bar"),
        (path_induction.column_flow, "bar"),
        (path_induction.column_flow, "column"),
    ],
)
def test_the_induction_sees_one_short_bar_or_column(monkeypatch, claim, cells):
    subject, honest = PaperObjects(P, Q), getattr(Digraph, cells)
    assert subject.graph.cells
    monkeypatch.setattr(
        Digraph, cells, lambda graph, i, j: honest(graph, i, j)[: -1 if (i, j) == (4, 2) else None]
    )
    witness = witness_of(claim(subject))
    assert contains(subject.flows, witness.point) and not satisfies(witness.row, witness.point)
