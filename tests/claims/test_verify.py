import json
import pickle

import pytest

import polyverify as pv
from polyverify.engines import cones
from polyverify.paper.claims.report import Verification
from polyverify.paper.sweeps.results import Sweep
from polyverify.polyhedra.expressions import Expression
from tests.support import contains, needs_ppl, satisfies


def verdicts(result):
    return {claim.id: claim.verdict for claim in result}


def test_the_paper_holds_and_both_methods_agree(size):
    p, q = size
    result = pv.verify(p, q, method="enumeration", force=True)
    false_as_printed = {"compact": p > 1, "path-arcs": p > 1, "cuts": p > 1, "size": q == 1}
    refuted = {f"{name}-as-printed" for name, false in false_as_printed.items() if false}
    assert verdicts(result) == {claim.id: "refuted" if claim.id in refuted else "holds" for claim in result}
    assert len(result.claims) == 17 and result
    assert verdicts(pv.verify(p, q, method="certificate")) == verdicts(result)


@needs_ppl
def test_ppl_gives_the_same_report():
    assert repr(pv.verify(5, 3, engine="ppl")) == repr(pv.verify(5, 3)).replace("cddlib", "PPL")


@pytest.mark.parametrize(("engine", "module"), [("auto", "polyverify"), ("normaliz", "PyNormaliz")])
def test_the_other_engines_give_the_same_verdicts(engine, module):
    pytest.importorskip(module, reason="the Normaliz extra is not installed")
    result = pv.verify(3, 2, engine=engine)
    assert verdicts(result) == verdicts(pv.verify(3, 2))
    assert "Normaliz" in result.note and "Normaliz" in result["sci"].trusts[0]


def test_each_polytope_is_enumerated_once(monkeypatch):
    calls, honest = [], cones.extreme_rays
    monkeypatch.setattr(cones, "extreme_rays", lambda *arguments: calls.append(1) or honest(*arguments))
    assert pv.verify(5, 5) and len(calls) == 3


@pytest.mark.parametrize("method", ["enumeration", "certificate"])
def test_the_printed_face_holds_a_point_with_an_empty_row(method):
    witness = pv.verify(2, 1, "compact-as-printed", method=method)["compact-as-printed"].counterexample
    assert contains(pv.formulation("compact", 2, 1), witness.point) and witness.point["w_1_1"] == 1
    assert witness.image == {"x_1_1": 1, "x_2_1": 0}


def test_the_printed_face_has_the_published_number_of_vertices():
    assert "674 vertices, and O= has 203" in pv.verify(6, 6, "compact-as-printed").claims[0].reason


def test_the_printed_second_cut_identity_fails_on_a_real_flow():
    witness = pv.verify(2, 1, "cuts-as-printed").claims[0].counterexample
    assert witness.point == {"y_s": 1, "y_v_0_0": 1, "y_d_1_0": 1, "y_t_1": 1}
    assert "(0,0) -> (1,1) -> (2,1)" in witness.explanation and not satisfies(witness.row, witness.point)


def test_a_large_size_goes_by_certificate_and_leaves_nothing_unchecked():
    result = pv.verify(14, 13)
    assert result.method == "certificate" and "too many to enumerate" in result.note
    by_induction = [claim.id for claim in result if claim.method == "induction"]
    assert by_induction == ["path-arcs", "cuts", "column-flow", "optimize"]
    assert result and all(claim or claim.label == "refuted (erratum)" for claim in result)
    assert "--all-sizes" not in repr(result)


def test_a_forced_enumeration_turns_to_induction_where_the_lists_are_too_long():
    result = pv.verify(14, 13, ["path-arcs", "cuts", "column-flow", "optimize"], force=True)
    assert result and {claim.method for claim in result} == {"induction"}


def test_past_every_limit_nothing_holds_and_the_proofs_for_all_sizes_are_named():
    result = pv.verify(10**9, 10**9)
    assert not any(result) and result.verdict == "undecided"
    assert "polyverify verify --all-sizes" in repr(result)


@pytest.mark.parametrize("method", ["enumeration", "certificate"])
def test_lift_trusts_that_the_procedure_ends_with_m(method):
    result = pv.verify(3, 2, ["lift", "sci"], method=method)
    assert set(result["sci"].trusts) < set(result["lift"].trusts)
    assert "that the rerouting ends with w = m" in set(result["lift"].trusts) - set(result["sci"].trusts)


def test_size_names_the_rows_that_it_leaves_out():
    reason = pv.verify(5, 3, "size")["size"].reason
    assert "41 constraints" in reason and reason.endswith("left out: 3 of (14), 2 of (15), 5 of (19)")
    assert len(pv.formulation("compact", 5, 3).rows) == 41 + 3 + 2 + 5


@pytest.mark.parametrize(
    ("claims", "only_errata"),
    [
        (["cuts-as-printed"], True),
        (["cuts-as-printed", "size-as-printed"], True),
        (["size-as-printed"], False),
        (["cuts-as-printed", "cuts"], False),
    ],
)
def test_a_report_says_when_it_has_only_refuted_errata(claims, only_errata):
    result = pv.verify(3, 2, claims)
    many = Sweep((pv.verify(2, 2, claims), result))
    for report in (result, many):
        assert report.verdict == "holds" and report.only_errata_refuted == only_errata
        assert report.to_json().get("only_errata_refuted", False) == only_errata
        assert ("Only errata" in repr(report)) == ("Only errata" in report._repr_html_()) == only_errata
    assert {line[3] for line in many.table().rows()} == {"refuted (erratum)" if only_errata else "holds"}


def test_forced_enumeration_is_refused_with_the_vertex_count():
    with pytest.raises(pv.LimitReached, match="21,147 vertices"):
        pv.verify(8, 8, method="enumeration")


def test_a_time_limit_leaves_claims_undecided():
    assert set(verdicts(pv.verify(9, 9, ["sci", "size"], force=True, timeout=0.3)).values()) == {"undecided"}


def test_a_rejected_proof_is_undecided_not_refuted(monkeypatch):
    broken = pv.prove(3, 2)
    broken.data["proof"]["lift"].pop()
    monkeypatch.setattr("polyverify.paper.claims.verification.prove", lambda *_: broken)
    assert pv.verify(3, 2, "sci", method="certificate").verdict == "undecided"


def test_a_report_survives_json_and_pickle():
    result = pv.verify(3, 1)
    assert Verification.from_json(json.loads(json.dumps(result.to_json()))) == result
    for report in (result, Sweep((result,), reused=1)):
        copy = pickle.loads(pickle.dumps(report))
        assert copy == report and repr(copy) == repr(report)


@pytest.mark.parametrize(("p", "q"), [(p, q) for p in range(2, 5) for q in range(1, p + 1)])
def test_the_printed_face_fails_under_the_papers_map_but_not_under_every_map(p, q):
    face = pv.formulation("compact", p, q).add_rows(pv.Row({"w_1_1": 1}, "==", 1))
    papers = {name: Expression(form) for name, form in pv.compact_projection(p, q).forms.items()}
    filling = {
        f"x_{i}_1": papers[f"x_{i}_1"] + Expression({"w_1_1": 1, f"z_{i}_1": -1}) for i in range(1, p + 1)
    }
    assert pv.projects_onto(face, pv.orbitope(p, q, True), papers).verdict == "refuted"
    assert pv.projects_onto(face, pv.orbitope(p, q, True), papers | filling)
