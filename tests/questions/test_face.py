import json
import pickle

import highspy
import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.formats.row_text import as_row
from polyverify.integer.dimension import AffineHull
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
        ("x", "no row of this name"),
        ("x <=", "not the end"),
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
        (["-x-y>=-1"], 0, ("holds", True, 2, 1)),
        (["--relax", "-x=0"], 1, ("refuted", False, 2, None)),
        (["cap", "--timeout", "1e-9"], 3, ("undecided", None, None, None)),
    ],
)
def test_the_command(capsys, words, code, fields):
    assert main(["face", written("m.lp", PAIR), *words, "--json", "-o", "proof.json"]) == code
    answer = json.loads(capsys.readouterr().out)
    assert tuple(answer[key] for key in ("verdict", "valid", "dimension", "face_dimension")) == fields
    assert main(["check", "proof.json", "--against", "m.lp"]) == (2 if code == 3 else 0)


def test_a_row_that_starts_like_an_option_is_a_row(capsys):
    model = written("m.lp", PAIR.replace(" x", " open"))
    assert main(["face", model, "-open<=0", "-o=proof.json"]) == 0
    assert "open >= 0 is a facet" in capsys.readouterr().out and pv.check("proof.json")


DOUBTFUL = pv.Polyhedron(["e1", "e2", "a", "b", "a-b", "a-2", "3", "2 x", "it's"])


@pytest.mark.parametrize("text", ["2e1 + e2 <= 2", "a-b <= 1", "a-2 <= 1"])
def test_a_row_with_two_readings_is_refused(text):
    with pytest.raises(pv.InputError, match="may be"):
        as_row(text, DOUBTFUL)


def test_each_reading_has_a_spelling():
    assert as_row("2 e1 + a - b <= 1e3", DOUBTFUL) == pv.Row({"e1": 2, "a": 1, "b": -1}, "<=", 1000)
    row = pv.Row({name: k + 1 for k, name in enumerate(DOUBTFUL.variables)}, "<=", 3)
    assert as_row(str(row), DOUBTFUL) == row
    assert as_row("'a' + a <= 1", DOUBTFUL) == pv.Row({"a": 2}, "<=", 1)


def test_a_map_does_not_take_a_variable_for_an_exponent():
    with pytest.raises(pv.InputError, match="line 2: '2e1' may be a number"):
        pv.read_map(written("m.map", "y = e2\nz = 2e1 + x"))
    assert pv.read_map(written("m.map", "z = 2e1 + x"))({"x": 1}) == {"z": 21}


def test_the_name_of_a_range_points_to_its_sides():
    model = pv.Polyhedron(["x"], [pv.Row({"x": 1}, ">=", 0, "load:1"), pv.Row({"x": 1}, "<=", 1, "load:2")])
    with pytest.raises(pv.InputError, match="'load:1' or 'load:2'"):
        pv.face(model, "load")


def in_pulp():
    pulp = pytest.importorskip("pulp")
    problem = pulp.LpProblem()
    add = getattr(problem, "add_variable", pulp.LpVariable)
    x, y = (add(name, cat="Binary") for name in "xy")
    problem += 2 * x + 2 * y <= 3
    return problem, x, y


def in_pyomo():
    pyomo = pytest.importorskip("pyomo.environ")
    model = pyomo.ConcreteModel()
    model.x, model.y = pyomo.Var(domain=pyomo.Binary), pyomo.Var(domain=pyomo.Binary)
    model.cap = pyomo.Constraint(expr=2 * model.x + 2 * model.y <= 3)
    return model, model.x, model.y


def in_highspy():
    solver = highspy.Highs()
    solver.silent()
    x, y = (solver.addBinary(name=name) for name in "xy")
    solver.addConstr(2 * x + 2 * y <= 3)
    return solver, x, y


def in_pyscipopt():
    model = pytest.importorskip("pyscipopt").Model()
    x, y = (model.addVar(name, vtype="B") for name in "xy")
    model.addCons(2 * x + 2 * y <= 3)
    return model, x, y


@pytest.mark.parametrize("build", [in_pulp, in_pyomo, in_highspy, in_pyscipopt])
def test_a_row_may_be_written_in_the_models_own_library(build):
    model, x, y = build()
    assert pv.face(model, 0.1 * x + 0.5 <= 0.75 - 0.1 * y).face_dimension == -1
    assert pv.face(model, x + x + 1 <= 3 - 2 * y)
    assert pv.face(model, y >= 0)
    assert pv.face(model, x + 2 * y <= 1).counterexample.point == {"x": 0, "y": 1}
    assert pv.face(model, x == 0).valid is False


def test_a_foreign_row_has_one_side_and_is_linear():
    model, x, y = in_pyomo()
    assert pv.face(model, model.cap).valid
    with pytest.raises(pv.InputError, match="nonlinear"):
        pv.face(model, x * y <= 1)
    with pytest.raises(pv.InputError, match="strict"):
        pv.face(model, x < 1)
    with pytest.raises(pv.InputError, match="one side at a time"):
        pv.face(model, pytest.importorskip("pyomo.environ").inequality(0, x + y, 1))
