import random

import pytest

import polyverify as pv
from polyverify import gallery
from tests.symmetric_models import assignment, columns_at, solutions, values

pyscipopt = pytest.importorskip("pyscipopt")


def scip_model(model):
    solver = pyscipopt.Model()
    solver.hideOutput()
    x = {name: solver.addVar(name, "I" if name in model.integer else "C") for name in model.variables}
    for row in model.rows:
        slack = pyscipopt.quicksum(value * x.get(name, 1) for name, value in row.form().items())
        solver.addCons(slack == 0 if row.is_equation else slack >= 0)
    goal = pyscipopt.quicksum(cost * x[name] for name, cost in model.objective.form.items())
    solver.setObjective(goal, "maximize" if model.objective.maximize else "minimize")
    return solver


def solved(model, **parameters):
    solver, orbitopes = scip_model(model), pv.break_symmetry(model).orbitopes
    handler = pv.add_scip_separator(solver, orbitopes)
    solver.setParams(parameters)
    solver.optimize()
    if solver.getStatus() == "infeasible":
        return None, handler
    point = {variable.name: round(solver.getVal(variable)) for variable in solver.getVars()}
    for columns in (columns_at(point, orbitope) for orbitope in orbitopes):
        assert list(columns) == sorted(columns, reverse=True)
    return round(solver.getObjVal()), handler


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("parameters", [{}, {"lp/solvefreq": -1}, {"constraints/sci/sepafreq": -1}])
def test_scip_finds_the_optimum_at_a_sorted_matrix(seed, parameters):
    rng = random.Random(seed)
    model = assignment(rng, *rng.choice([(4, [0, 0, 0]), (2, [0, 0, 0]), (3, [0, 1, 0, 1])]))
    assert solved(model, **parameters)[0] == max(values(model, solutions(model)), default=None)


def test_it_adds_cuts():
    model = gallery.graph_partitioning(
        8, {(u, v): u * v % 7 + 1 for u in range(1, 9) for v in range(1, u)}, 4
    )
    plain = scip_model(model)
    plain.optimize()
    value, handler = solved(model)
    assert value == round(plain.getObjVal()) and handler.cuts > 0


def test_misuse_is_refused():
    model = gallery.identical_machines([3, 4], 2)
    solver, orbitopes = scip_model(model), pv.break_symmetry(model).orbitopes
    with pytest.raises(pv.InputError, match="expected a pyscipopt"):
        pv.add_scip_separator(model, orbitopes)
    with pytest.raises(pv.InputError, match="has no variable 'x_3_1'"):
        pv.add_scip_separator(solver, pv.break_symmetry(gallery.identical_machines([3, 4, 5], 2)).orbitopes)
    pv.add_scip_separator(solver, orbitopes)
    with pytest.raises(pv.InputError, match="already"):
        pv.add_scip_separator(solver, orbitopes)
    solver.optimize()
    with pytest.raises(pv.InputError, match="before it solves"):
        pv.add_scip_separator(solver, orbitopes)


def test_the_model_can_be_solved_again_after_free_transform():
    model = gallery.identical_machines([3, 4, 5, 6], 2)
    solver = scip_model(model)
    pv.add_scip_separator(solver, pv.break_symmetry(model).orbitopes)
    for _ in range(4):
        solver.optimize()
        assert round(solver.getObjVal()) == 9
        solver.freeTransform()
    assert [row.getConshdlrName() for row in solver.getConss()].count("sci") == 1
    solver.freeProb()
