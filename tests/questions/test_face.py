import json
import pickle

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.formats.row_text import as_row
from polyverify.lp.dimension import AffineHull
from tests.lp.models import dimension, knapsack, lifted_cover, written_model
from tests.support import written

PAIR = "maximize\n x\nsubject to\n cap: 2 x + 2 y <= 3\nbinary\n x y\nend\n"


def test_a_lifted_cover_is_a_facet_and_the_cover_is_not():
    model, weights = knapsack(30)
    row = lifted_cover(weights, sum(weights) // 3)
    result = pv.face(model, row)
    assert (result.verdict, result.dimension, dimension(result.points, model.variables)) == ("holds", 30, 29)
    heavy = max(row.coefficients, key=lambda name: weights[int(name[2:])])
    weaker = pv.face(model, pv.Row({**row.coefficients, heavy: 0}, "<=", row.rhs))
    assert (weaker.valid, weaker.verdict, weaker.face_dimension) == (True, "refuted", 28)
    assert weaker.equation.coefficients == {heavy: 1}


def test_mixed_integer_rounding_is_a_facet_of_an_unbounded_hull_and_not_of_the_relaxation():
    model = written_model(["s + y >= 5/2", "s >= 0"], integer="y")
    assert pv.face(model, "2s + y >= 3")
    relaxed = pv.face(model, "2s + y >= 3", relax=True)
    assert relaxed.valid is False and "relaxation" in relaxed.statement and "relaxed" in relaxed.notes[0]


@pytest.mark.parametrize(
    ("rows", "row", "sizes", "words"),
    [
        (["x + y = 1", "x >= 0", "y >= 0"], "x <= 1", (1, 0), "holds:"),
        (["x + y = 1", "x >= 0", "y >= 0"], "2x + 2y = 2", (1, 1), "on the whole hull"),
        (["2x + 2y <= 3", "2x + 2y >= 1"], "x + y <= 1", (1, 1), "on the whole hull"),
        (["2x <= 3"], "r1", (1, -1), "tight at no point"),
        (["x = 1"], "x <= 2", (0, -1), "tight at no point"),
        (["2x = 1"], "x <= -5", (-1, -1), "hull is empty"),
        (["x >= 0"], "x = 0", (1, None), "not valid"),
    ],
)
def test_flat_and_empty_cases(rows, row, sizes, words):
    result = pv.face(written_model(rows), row)
    assert (result.dimension, result.face_dimension) == sizes and words in repr(result)
    assert pickle.loads(pickle.dumps(result)).certificate().text()


def test_a_limit_keeps_what_is_known(monkeypatch):
    def give_up(_):
        raise pv.LimitReached("enough")

    monkeypatch.setattr(AffineHull, "complete", give_up)
    model = written_model(["x >= 0", "y >= 0"])
    result = pv.face(model, "x >= 0")
    assert (result.verdict, result.valid, result.dimension) == ("undecided", True, None)
    assert result.reason == "enough; so far, the row is valid, the hull has dimension -1 to 2"
    violated = pv.face(model, "x >= 1")
    assert (violated.verdict, violated.dimension) == ("refuted", None) and violated.certificate().check()


NAMES = pv.Polyhedron(["x", "x[1,2]", "y(a,b)", "a-b", "flow@3"])


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("2x+1<=x[1,2]/2", pv.Row({"x": 2, "x[1,2]": "-1/2"}, "<=", -1)),
        ("cut: 0.1*y(a,b) − x ≥ 2", pv.Row({"y(a,b)": "1/10", "x": -1}, ">=", 2, "cut")),
        ("a-b - flow@3 = 0", pv.Row({"a-b": 1, "flow@3": -1}, "==", 0)),
    ],
)
def test_a_row_is_read_over_the_models_names(text, row):
    assert as_row(text, NAMES) == row


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x + 0 z <= 1", "'z' is not among"),
        (pv.Row({"z": 1}, "<=", 1), "'z' is not among"),
        ("x < 1", "strict"),
        ("0 <= x <= 1", "not '<='"),
        ("x", "not the end"),
        ("", "expected a number or a variable"),
        (True, "not bool"),
    ],
)
def test_a_bad_row_is_refused(row, message):
    with pytest.raises(pv.InputError, match=message):
        pv.face(NAMES, row)


@pytest.mark.parametrize(
    ("words", "code", "fields"),
    [
        (["x + y <= 1"], 0, ("holds", True, 2, 1)),
        (["x <= 1"], 1, ("refuted", True, 2, 0)),
        (["cap", "--relax"], 0, ("holds", True, 2, 1)),
        (["-x - y >= -1", "--relax"], 1, ("refuted", False, 2, None)),
        (["cap", "--timeout", "1e-9"], 3, ("undecided", None, None, None)),
    ],
)
def test_the_command(capsys, words, code, fields):
    assert main(["face", written("m.lp", PAIR), *words, "--json", "-o", "proof.json"]) == code
    answer = json.loads(capsys.readouterr().out)
    assert tuple(answer[key] for key in ("verdict", "valid", "dimension", "face_dimension")) == fields
    assert main(["check", "proof.json", "--against", "m.lp"]) == (2 if code == 3 else 0)
