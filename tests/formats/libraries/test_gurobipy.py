"""gurobipy models."""

from math import inf

import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from tests.library_models import empty_gurobi_model

gurobi = pytest.importorskip("gurobipy")


def two_binaries():
    model = empty_gurobi_model()[1]
    x, y = (model.addVar(vtype="B", name=name) for name in "xy")
    model.addConstr(2 * x + 2 * y <= 3, "cap")
    return model, x, y


def piecewise_objective(model, x, y):
    model.update()
    model.setPWLObj(x, [0, 0.5, 1], [0, 2, 1])


@pytest.mark.parametrize(
    "spoil",
    [
        lambda model, x, y: model.addConstr(x * y <= 0),
        lambda model, x, y: model.setObjective(x * y),
        lambda model, x, y: model.addSOS(1, [x, y]),
        lambda model, x, y: model.addConstr((x == 1) >> (y <= 0)),
        lambda model, x, y: model.addConstr(x == gurobi.abs_(y)),
        lambda model, x, y: model.addConstr(x == gurobi.nlfunc.sin(y)),
        lambda model, x, y: model.addVar(1, 2, vtype="S"),
        lambda model, x, y: model.addVar(1, 2, vtype="N"),
        piecewise_objective,
    ],
)
def test_what_is_not_linear_is_refused(spoil):
    model, x, y = two_binaries()
    spoil(model, x, y)
    with pytest.raises(pv.InputError, match="no polyhedron"):
        as_polyhedron(model)


@pytest.mark.skipif(gurobi.GRB.VERSION_MAJOR < 14, reason="these came with Gurobi 14")
def test_a_nonlinear_objective_or_inequality_is_refused():
    for call in (lambda model, f: model.setObjective(f), lambda model, f: model.addConstr(f <= 1)):
        model, x, y = two_binaries()
        call(model, gurobi.nlfunc.exp(x) + y)
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_scenarios_and_a_disposed_model_are_refused():
    model = two_binaries()[0]
    model.NumScenarios = 2
    with pytest.raises(pv.InputError, match="several scenarios"):
        as_polyhedron(model)
    model.dispose()
    with pytest.raises(pv.InputError, match="the gurobipy model: "):
        as_polyhedron(model)


@pytest.mark.parametrize(("lower", "upper", "optimum"), [(0, 0, 0), (-5, 7, 1), (1, 1, 1)])
def test_a_binary_keeps_bounds_within_0_and_1(lower, upper, optimum):
    model = empty_gurobi_model()[1]
    x = model.addVar(name="x")
    model.setObjective(x, gurobi.GRB.MAXIMIZE)
    model.update()
    x.VType, x.LB, x.UB = "B", lower, upper
    assert pv.solve(model).value == optimum
    model.optimize()
    assert round(model.ObjVal) == pv.solve(model).value == optimum == round(x.X)


def test_a_range_without_a_name_brings_no_variable():
    model, x, y = two_binaries()
    model.addRange(x - y, -1, 0.5)
    taken = as_polyhedron(model)
    assert taken.variables == ("x", "y")
    assert {str(row) for row in taken.rows[1:3]} == {"x >= y - 1", "x <= y + 1/2"}


def test_lazy_rows_count_and_user_cuts_do_not():
    model, x, y = two_binaries()
    model.addConstr(x <= 0, "lazy").Lazy = 1
    model.addConstr(y <= 0, "cut").Lazy = -1
    model.Params.LazyConstraints = 1
    taken = as_polyhedron(model)
    assert {"lazy", "cut"} & {row.name for row in taken.rows} == {"lazy"}
    assert "user cuts" in taken.remarks[0] and "callback" in taken.remarks[1]


@pytest.mark.parametrize("weight", [1, -2])
def test_one_of_several_objectives_is_kept_only_if_it_is_alone(weight):
    model, x, y = two_binaries()
    model.setObjectiveN(x - 3 * y + 1, 0, weight=weight)
    model.optimize()
    assert pv.solve(model).point == {"x": round(x.X), "y": round(y.X)}
    model.setObjectiveN(y, 1)
    taken = as_polyhedron(model)
    assert taken.objective is None and "several objectives" in taken.remarks[0]


def test_a_row_may_be_written_in_gurobis_variables():
    model, x, y = two_binaries()
    assert pv.face(model, x + x + 1 <= 3 - 2 * y) and pv.face(model, y >= 0) and pv.face(model, x <= 1 - y)
    assert pv.face(model, x + 2 * y <= 1).counterexample.point == {"x": 0, "y": 1}
    assert pv.face(model, x == 0).valid is False
    assert pv.face(model, x + y + 1 == [-inf, 2])
    for row, complaint in [
        (x * y <= 1, "nonlinear"),
        ((x == 1) >> (y <= 0), "nonlinear"),
        (x + y == [0, 1], "one side at a time"),
        (model.getConstrs()[0], "give its ConstrName"),
        (two_binaries()[1] <= 1, "in no model"),
    ]:
        with pytest.raises(pv.InputError, match=complaint):
            pv.face(model, row)


def test_the_matrix_interface():
    pytest.importorskip("scipy")
    model = empty_gurobi_model()[1]
    x = model.addMVar(3, vtype="B", name="x")
    model.addConstr(2 * x.sum() <= 3)
    assert as_polyhedron(model).variables == ("x[0]", "x[1]", "x[2]")
    assert pv.face(model, x.sum() <= 1) and pv.face(model, x[0] >= 0)
    with pytest.raises(pv.InputError, match="3 constraints"):
        pv.face(model, x <= 1)
