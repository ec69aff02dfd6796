import json

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.errors import LimitReached
from polyverify.programs import conflicts
from tests.lp.models import random_model, spanning_points, written_model
from tests.support import written

CLASH = "minimize\n x\nsubject to\n spare: x + y <= 9\n need: x + y >= 3\nbounds\n x <= 1\n y <= 1\nend\n"


def has_point(model, rows, size):
    box = [pv.Row({name: sign}, "<=", size) for name in model.variables for sign in (1, -1)]
    return bool(spanning_points(model.replace(rows=[*rows, *box]), range(-size, size + 1)))


@pytest.mark.parametrize("relax", [False, True])
def test_a_conflict_is_infeasible_and_minimal_by_brute_force(relax):
    kinds = set()
    for seed in range(120):
        model = random_model(seed)
        if model.generators is not None or len(model.variables) > 2:
            continue
        solution = pv.solve(model, relax=relax, conflict=True)
        model = model.replace(integer=()) if relax else model
        if spanning_points(model):
            assert solution.conflict is solution.conflict_is_minimal is None
            continue
        rows = [row for row in model.rows if row.name in solution.conflict]
        assert solution.conflict_is_minimal and not has_point(model, rows, 12), seed
        for row in rows:
            others = [other for other in rows if other is not row]
            assert any(has_point(model, others, size) for size in (4, 20, 60)), seed
        kinds.add(has_point(model.replace(integer=()), rows, 12))
    assert kinds == ({False} if relax else {False, True})


def test_a_cycle_of_precedences_is_found_among_other_rows():
    names = [f"t{k}" for k in range(30)]
    cycle = [pv.Row({names[k]: 1, names[k - 1]: -1}, ">=", 1, f"after{k}") for k in range(30)]
    others = [pv.Row({name: 1, "t0": 1}, "<=", 99) for name in names[1:]]
    assert pv.solve(pv.Polyhedron(names, others + cycle), conflict=True).conflict == [
        row.name for row in cycle
    ]


def test_a_parity_conflict_needs_no_bounds():
    model = written_model(["x >= 0", "x <= 5", "x + y = 2a", "y >= 0", "x - y = 2b + 1", "a + b <= 7"])
    assert pv.solve(model, conflict=True).conflict == ["r3", "r5"]
    assert pv.solve(model, conflict=True, relax=True).conflict is pv.solve(model).conflict is None


def test_after_a_limit_the_rows_are_not_called_minimal(monkeypatch):
    def out_of_time():
        raise LimitReached("the time limit")

    monkeypatch.setattr(conflicts, "check_deadline", out_of_time)
    model = written_model(["x >= 0", "x <= 5", "3x + 5y = 7", "y >= 0"])
    solution = pv.solve(model, conflict=True)
    assert (solution.status, solution.conflict_is_minimal) == ("infeasible", None)
    assert {"r1", "r3", "r4"} <= set(solution.conflict) and "not known to be a minimal" in repr(solution)


def test_a_model_by_points_is_refused():
    with pytest.raises(pv.InputError, match="given by points"):
        pv.solve(pv.Polyhedron.from_points([(0,)]), conflict=True)


def test_the_command_names_rows_and_bounds(capsys):
    assert main(["solve", written("m.lp", CLASH), "--conflict", "--json"]) == 1
    names = json.loads(capsys.readouterr().out)["conflict"]
    rows = {row.name: str(row) for row in pv.read_polyhedron("m.lp").rows}
    assert sorted(rows[name] for name in names) == ["x + y >= 3", "x <= 1", "y <= 1"]
    assert main(["solve", "m.lp", "--conflict"]) == 1
    assert "need: x + y >= 3" in capsys.readouterr().out
