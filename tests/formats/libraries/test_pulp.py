"""PuLP models. The same tests pass with PuLP 2, 3 and 4."""

import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron

pulp = pytest.importorskip("pulp")


def problem_with(names, sense=pulp.LpMaximize):
    problem = pulp.LpProblem("p", sense)
    new = getattr(problem, "add_variable", pulp.LpVariable)
    return problem, *(new(name, 0, 9, "Integer") for name in names)


@pytest.mark.parametrize(("sense", "optimum"), [(pulp.LpMaximize, 10), (pulp.LpMinimize, 3)])
def test_the_objective_keeps_its_sense_even_once_it_is_written(sense, optimum):
    problem, x, y = problem_with("xy", sense)
    problem += 2 * x + y + 2
    problem += 2 * x + 2 * y <= 9
    problem += x + y >= 1
    assert pv.solve(problem).value == optimum
    problem.writeMPS("p.mps")
    assert pv.solve(problem).value == optimum


def test_rows_keep_their_names_and_may_be_asked_about():
    problem, x, y = problem_with("xy")
    problem += x + y <= 4, "cap"
    problem += x - y <= 20
    assert [row.name for row in as_polyhedron(problem).rows[:2]] == ["cap", "_C1"]
    by_name = getattr(problem, "get_constraint_by_name", None) or problem.constraints.get
    assert pv.face(problem, by_name("cap")) and pv.face(problem, 4 - x >= y)
    assert pv.face(problem, x + y <= 3).valid is False
    with pytest.raises(pv.InputError, match="is a sum"):
        pv.face(problem, x + y)


def test_the_dummy_of_a_problem_without_objective_is_left_out():
    problem, x = problem_with("x")
    problem += x <= 4
    problem.fixObjective()
    taken = as_polyhedron(problem)
    assert taken.variables == ("x",) and taken.remarks == ()


def test_a_variable_that_no_row_uses_is_dropped_by_pulp_or_kept_with_a_note():
    problem, x, _ = problem_with("xy")
    problem += x <= 4
    taken = as_polyhedron(problem)
    assert ("y" in taken.variables) == any("unused variable(s), such as 'y'" in note for note in taken.notes)


@pytest.mark.parametrize("kind", [1, 2])
def test_an_sos_is_refused(kind):
    problem, x, y = problem_with("xy")
    problem += x + y <= 4
    if hasattr(problem, "add_sos_group"):
        problem.add_sos_group(getattr(pulp._rustcore.SosKind, f"Sos{kind}"), None, {x: 1, y: 2})
    else:
        getattr(problem, f"sos{kind}")[0] = {x: 1, y: 2}
    with pytest.raises(pv.InputError, match="SOS constraints"):
        as_polyhedron(problem)


@pytest.mark.parametrize("factor", [1, 5])
def test_thirds_are_infeasible_as_decimals_and_the_note_names_the_remedy(factor):
    problem, n = problem_with("n")
    problem += 1 * n
    problem += factor * n * (1 / 3) == factor
    answer = pv.solve(problem)
    assert answer.status == "infeasible" and 'as_polyhedron(model, floats="fraction")' in str(answer)
    assert pv.solve(pv.as_polyhedron(problem, floats="fraction")).value == 3
