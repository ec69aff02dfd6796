import csv
import json
import pickle
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.integer import search
from tests.lp.models import knapsack, written_model
from tests.support import SAMPLES, needs_samples, written

PAIR = "maximize\n 3 x + 2 y\nsubject to\n cap: 2 x + 2 y <= 3\nbinary\n x y\nend\n"


def best_packing(model, weights):
    best = [0] * (sum(weights) // 3 + 1)
    for k, weight in enumerate(weights):
        for room in range(len(best) - 1, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + model.objective.form[f"x_{k}"])
    return best[-1]


@pytest.mark.parametrize("seed", range(3))
def test_a_knapsack_has_the_optimum_of_dynamic_programming(seed):
    model, weights = knapsack(30, seed)
    solution = pv.solve(model)
    assert solution.value == best_packing(model, weights) == solution.relaxation - solution.gap
    assert pv.check(solution.certificate(), against=[model])


@pytest.mark.parametrize(
    ("rows", "integer"),
    [
        (["2x - 2y = 1"], "xy"),
        (["x + y = 2a", "x - y = 2b + 1"], "xyab"),
        (
            ["x + y = 2a", "x - y = 2b + 1", *(f"{v} {end}" for v in "xyab" for end in (">= 0", "<= 1e9"))],
            "xyab",
        ),
        (["3x - 3y + z = 1", "z >= 0", "z <= 1/2"], "xy"),
        (["3x - 3y + z = 1", "z >= 0", "z <= 1/2", "x >= 0", "x <= 1e6"], "xy"),
    ],
)
def test_parity_arguments_end_where_branching_on_variables_would_not(rows, integer):
    solution = pv.solve(written_model(rows, {"x": 1}, integer))
    assert (solution.status, solution.value, solution.point) == ("infeasible", None, None)
    assert len(solution.certificate().data["proof"]["tree"]) < 100


def test_a_thin_lattice_is_crossed_in_a_few_steps():
    solution = pv.solve(written_model(["1000003x - 999983y = 1", "x >= 0"], {"x": 1}))
    assert solution.value == pow(1000003, -1, 999983)


def test_numbers_beyond_floating_point_decide():
    rows = ["1e400x + 3y <= 2.5e400", "x >= 0", "y >= 0", "y <= 1e30"]
    solution = pv.solve(written_model(rows, {"x": 1, "y": 1}, maximize=True))
    assert solution.value == 10**30 + 2 and "e+30" in repr(solution)
    assert pv.solve(written_model(["x >= 1e-400"], {"x": 1})).value == 1


def test_an_unbounded_model_has_an_integer_point_and_ray():
    solution = pv.solve(written_model(["2x - 3y = 1", "y >= 0"], {"x": 1}, maximize=True))
    assert (solution.status, solution.ray, solution.value) == ("unbounded", {"x": 3, "y": 2}, None)
    assert 2 * solution.point["x"] - 3 * solution.point["y"] == 1 and not solution


def test_a_model_without_an_objective_or_marks_says_so():
    solution = pv.solve(written_model(["2x = 1"], integer=""))
    assert (solution.value, solution.point, solution.gap) == (0, {"x": Fraction(1, 2)}, None)
    assert "no objective" in solution.statement and "no variable is marked" in solution.notes[0]


@pytest.mark.parametrize("maximize", [True, False])
def test_past_a_limit_the_bounds_so_far_enclose_the_optimum(monkeypatch, maximize):
    model, weights = knapsack(30)
    sign, optimum = 1 if maximize else -1, best_packing(model, weights)
    form = {name: sign * entry for name, entry in model.objective.form.items()}
    monkeypatch.setattr(search, "MAX_NODES", 5)
    monkeypatch.setattr(search, "_HEURISTIC_NODES", {2: 1})
    solution = pv.solve(model.replace(objective=model.objective._replace(form=form, maximize=maximize)))
    assert (solution.status, solution.value, bool(solution)) == ("undecided", None, False)
    assert solution.lower <= sign * optimum <= solution.upper and solution.lower < solution.upper
    assert model.violated_row(solution.point) is None and "5 nodes" in repr(solution)
    with pytest.raises(pv.InputError, match="undecided"):
        solution.certificate()


def test_a_solution_pickles_and_shows_names_as_text():
    solution = pv.solve(written_model(["2x >= 1"], {"x": 1}).replace(name="<b>"))
    assert pickle.loads(pickle.dumps(solution)) == solution
    assert "&lt;b&gt;" in solution._repr_html_() and "gap: 1/2, or 50% of" in solution._repr_html_()


@pytest.mark.parametrize(
    ("text", "flags", "code", "fields"),
    [
        (PAIR, "", 0, {"status": "optimal", "value": "3", "point": {"x": "1", "y": "0"}, "gap": "1"}),
        (PAIR, "--relax", 0, {"status": "optimal", "value": "4", "point": {"x": "1", "y": "1/2"}}),
        (PAIR.replace("<=", "="), "", 1, {"status": "infeasible", "value": None, "relaxation": "4"}),
        ("maximize\n x\nsubject to\n x >= 1\nend\n", "", 1, {"status": "unbounded", "ray": {"x": "1"}}),
        (PAIR, "--timeout 1e-9", 3, {"status": "undecided", "value": None}),
    ],
)
def test_the_command(capsys, text, flags, code, fields):
    assert main(["solve", written("m.lp", text), "--json", "-o", "proof.json", *flags.split()]) == code
    assert json.loads(capsys.readouterr().out).items() >= fields.items()
    assert main(["check", "proof.json", "--against", "m.lp"]) == (2 if code == 3 else 0)


@needs_samples
def test_the_relaxations_of_the_samples_are_as_published():
    with open(SAMPLES / "miplib-expected.csv") as file:
        expected = list(csv.DictReader(file))
    assert expected
    for line in expected:
        solution = pv.solve(pv.read_polyhedron(SAMPLES / "miplib" / line["file"]), relax=True)
        assert float(solution.value) == pytest.approx(float(line["relaxation"]), rel=1e-9)
