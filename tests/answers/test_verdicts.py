"""A true verdict must not mislead, and must survive the trip to another process."""

import json
import pickle

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import written

MARKED = "max\n a\nst\n cap: a + b <= 1\ngeneral\n a\nend\n"


def segment(name="segment"):
    return pv.Polyhedron.from_matrices([[-1], [1]], [0, 1], variables=["x"], name=name)


def test_a_readers_notes_reach_the_verdict_the_certificate_and_its_check():
    model = pv.read_polyhedron(written("m.lp", MARKED))
    verdict = pv.is_integral(model)
    certificate = verdict.certificate()
    for shown in (
        repr(verdict),
        verdict._repr_html_(),
        json.dumps(verdict.to_json()),
        certificate.text(),
        repr(pv.check(certificate)),
        repr(pv.facet_table(model)),
        repr(pv.are_equal(model, model)),
    ):
        assert "integrality marks on 1 variable(s) are relaxed" in shown


def test_matching_by_position_is_noted():
    verdict = pv.are_equal(segment(), pv.Polyhedron.from_points([(0,), (1,)]))
    assert verdict.notes == ("the variables match by position: x = x1",)
    assert verdict.certificate().data["notes"] == list(verdict.notes)
    assert pv.are_equal(segment(), segment()).notes == ()


@pytest.mark.parametrize("method", [None, "enumeration"])
def test_a_holds_that_rests_on_the_empty_set_says_so(method):
    empty = segment().add_rows(pv.Row({"x": 1}, ">=", 2), name="mine")
    for verdict in (
        pv.is_integral(empty, method=method),
        pv.is_subset(empty, segment(), method=method),
        pv.are_equal(empty, empty, method=method),
        pv.projects_onto(empty, empty, method=method),
        pv.is_bijection(empty, empty, {"x": 0}, method=method),
    ):
        assert (
            verdict and "mine is empty" in repr(verdict) and "mine is empty" in verdict.certificate().text()
        )
    assert "empty" not in repr(pv.is_integral(segment(), method=method))


def test_only_what_holds_reads_as_an_assertion():
    half = segment().add_rows(pv.Row({"x": 2}, "<=", 1))
    assert repr(pv.is_integral(half)).startswith(
        "refuted: it is false that segment with 1 more row is integral"
    )
    assert repr(pv.Verdict("undecided", "P is integral", "", "")).startswith(
        "undecided: it is not known whether"
    )


def test_replacing_the_rows_under_the_old_name_is_noted():
    cut = pv.Row({"x": 1}, "<=", 5)
    assert "with_rows dropped or changed 2 of its 2 rows" in repr(pv.is_integral(segment().with_rows([cut])))
    assert segment().with_rows([*segment().rows, cut]).notes == ()
    assert len(segment().add_rows([cut]).rows) == 3


def test_a_long_counterexample_is_shown_briefly_with_its_fractions_first():
    point = [1] * 200 + ["1/2"]
    verdict = pv.is_integral(pv.Polyhedron.from_points([point]))
    assert "point: x201 = 1/2, x1 = 1" in repr(verdict) and len(repr(verdict)) < 500
    assert len(verdict.to_json()["counterexample"]["point"]) == 201


def test_a_refuted_erratum_alone_fails_an_assertion():
    with pytest.raises(AssertionError, match="erratum"):
        pv.testing.assert_holds(pv.verify(2, 1, "compact-as-printed"))
    assert pv.testing.assert_holds(pv.verify(2, 1, ["compact", "compact-as-printed"]))


@pytest.mark.parametrize(
    "ask",
    [
        lambda: pv.is_integral(segment()),
        lambda: pv.is_integral(segment(), method="enumeration"),
        lambda: pv.is_subset(segment(), segment(), method="enumeration"),
        lambda: pv.are_equal(*pv.gallery.cycle_stable_sets(3)),
        lambda: pv.lift([["1/2"], [0, "1/2"]]),
        lambda: pv.lift([["1/3"], [0, "1/2"]]),
        lambda: pv.optimize([[1], [2, 3]]),
        lambda: pv.facets(3, 2),
        lambda: pv.facets(12, 2),
        lambda: pv.vertices(2, 2),
        lambda: pv.facet_table(segment()),
        lambda: pv.vertex_table(segment()),
        lambda: pv.facets(3, 2).table(),
        lambda: pv.check(pv.prove(2, 2)),
        lambda: pv.verify(2, 2, "size"),
    ],
)
def test_results_pickle_with_their_certificates(ask):
    result = ask()
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy) == repr(result)
    if hasattr(result, "certificate") and getattr(result, "evidence", True):
        assert copy.certificate() == result.certificate() and copy.certificate().check()


def test_an_internal_error_is_neither_holds_nor_refuted(monkeypatch, capsys):
    monkeypatch.setattr("polyverify.paper.questions.theorems.Digraph", None)
    assert main(["prove", "2", "2", "-o", "p.json", "--json"]) == 3
    out, err = capsys.readouterr()
    assert json.loads(out)["verdict"] == "undecided" and "internal error" in err and "Traceback" not in err


def test_an_undecided_command_says_that_it_left_its_output_alone(capsys):
    written("half.csv", "0\n1/2\n1\n")
    written("old.json", "stale")
    assert main(["integral", "half.csv", "--method", "certificate", "-o", "old.json"]) == 3
    assert "old.json was not written" in capsys.readouterr().err
