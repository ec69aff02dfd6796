"""One model, built by us and in each library that we take."""

from math import inf

import highspy
import pytest

import polyverify as pv

# name, lower, upper, integer, cost
COLUMNS = [
    ("b", 0, 1, True, 3),
    ("k", 0, None, True, 1),
    ("n", -2, 5, True, -0.5),
    ("u", None, -1, False, 2),
    ("v", None, None, False, 0.125),
    ("w", 1.5, 1.5, False, 1),
]
ROWS = [
    ("cap", {"b": 2, "k": 1, "n": 0.25}, None, 7.5),
    ("band", {"u": 1, "v": -1}, -4, 2.5),
    ("tie", {"v": 1, "w": 2, "n": -1}, 3, 3),
    ("floor", {"u": 1, "k": 1}, -6, None),
]
CONSTANT = 4


def linear(variables, coefficients):
    return sum(value * variables[name] for name, value in coefficients.items())


def costs():
    return {name: cost for name, *_, cost in COLUMNS}


def ours():
    model = pv.Model()
    x = {
        name: model.variable(name, lower=low, upper=high, integer=whole)
        for name, low, high, whole, _ in COLUMNS
    }
    for name, form, low, high in ROWS:
        if low is not None:
            model.add(linear(x, form) >= low, name, "low")
        if high is not None:
            model.add(linear(x, form) <= high, name, "high")
    model.maximize(linear(x, costs()) + CONSTANT)
    return model.polyhedron()


def in_highs():
    model = highspy.Highs()
    model.silent()
    x = {}
    for name, low, high, whole, _ in COLUMNS:
        add = model.addIntegral if whole else model.addVariable
        x[name] = add(lb=-inf if low is None else low, ub=inf if high is None else high, name=name)
    for name, form, low, high in ROWS:
        model.addConstr(
            linear(x, form) == [-inf if low is None else low, inf if high is None else high], name
        )
    for name, cost in costs().items():
        model.changeColCost(x[name].index, cost)
    model.changeObjectiveOffset(CONSTANT)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return model, model.writeModel


def in_scip():
    scip = pytest.importorskip("pyscipopt")
    model = scip.Model()
    model.hideOutput()
    x = {name: model.addVar(name, "I" if whole else "C", low, high) for name, low, high, whole, _ in COLUMNS}
    for name, form, low, high in ROWS:
        model.addCons(scip.scip.ExprCons(linear(x, form), low, high), name)
    model.setObjective(linear(x, costs()) + CONSTANT, "maximize")
    return model, lambda path: model.writeProblem(path, verbose=False)


def in_pulp():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("example", pulp.LpMaximize)
    new = getattr(model, "add_variable", pulp.LpVariable)
    x = {
        name: new(name, low, high, "Integer" if whole else "Continuous")
        for name, low, high, whole, _ in COLUMNS
    }
    for name, form, low, high in ROWS:
        if low is not None:
            model += linear(x, form) >= low, f"{name}_low"
        if high is not None:
            model += linear(x, form) <= high, f"{name}_high"
    model += linear(x, costs()) + CONSTANT
    return model, lambda path: (model.writeLP if path.endswith(".lp") else model.writeMPS)(path)


def in_pyomo():
    pyomo = pytest.importorskip("pyomo.environ")
    model, x = pyomo.ConcreteModel(), {}
    for name, low, high, whole, _ in COLUMNS:
        x[name] = pyomo.Var(bounds=(low, high), within=pyomo.Integers if whole else pyomo.Reals)
        model.add_component(name, x[name])
    for name, form, low, high in ROWS:
        model.add_component(name, pyomo.Constraint(expr=(low, linear(x, form), high)))
    model.gain = pyomo.Objective(expr=linear(x, costs()) + CONSTANT, sense=pyomo.maximize)
    return model, lambda path: model.write(path, io_options={"symbolic_solver_labels": True})


def empty_gurobi_model():
    gurobi = pytest.importorskip("gurobipy")
    return gurobi, gurobi.Model(env=gurobi.Env(params={"OutputFlag": 0}))


def in_gurobi():
    gurobi, model = empty_gurobi_model()
    x = {
        name: model.addVar(-inf if low is None else low, inf if high is None else high, 0, "CI"[whole], name)
        for name, low, high, whole, _ in COLUMNS
    }
    for name, form, low, high in ROWS:
        left = linear(x, form)
        if low is None or high is None:
            model.addConstr(left <= high if low is None else left >= low, name)
        else:
            model.addConstr(left == (low if low == high else [low, high]), name)
    model.setObjective(linear(x, costs()) + CONSTANT, gurobi.GRB.MAXIMIZE)
    return model, model.write


def half_spaces(model):
    return {frozenset(side.items()) for row in model.rows for side in row.sides()}


def assert_same(model, expected, constant=True, sense=True):
    assert set(model.variables) == set(expected.variables) and set(model.integer) == set(expected.integer)
    assert half_spaces(model) == half_spaces(expected)
    assert model.objective.form == {key: x for key, x in expected.objective.form.items() if key or constant}
    assert model.objective.maximize == (expected.objective.maximize and sense)


BUILDERS = [in_highs, in_scip, in_pulp, in_pyomo, in_gurobi]
