"""One model, built in each library, must come out the same: directly, and through the library's files."""

import subprocess
import sys
from fractions import Fraction
from math import inf

import highspy
import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from tests.support import needs_program, written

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


def half_spaces(model):
    return {frozenset(side.items()) for row in model.rows for side in row.sides()}


def assert_same(model, expected, constant=True, sense=True):
    assert set(model.variables) == set(expected.variables) and set(model.integer) == set(expected.integer)
    assert half_spaces(model) == half_spaces(expected)
    assert model.objective.form == {key: x for key, x in expected.objective.form.items() if key or constant}
    assert model.objective.maximize == (expected.objective.maximize and sense)


BUILDERS = [in_highs, in_scip, in_pulp, in_pyomo]


@pytest.mark.parametrize("build", BUILDERS)
def test_a_librarys_model_is_taken_directly(build):
    model = as_polyhedron(build()[0])
    assert_same(model, ours())
    assert model.variables == ours().variables and model.rows[0].name.startswith("cap")
    assert pv.are_equal(build()[0], ours())


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("build", BUILDERS)
def test_we_read_what_a_library_writes(build, path):
    build()[1](path)
    assert_same(pv.read_polyhedron(path), ours(), constant=build is not in_pulp)  # PuLP writes none.


def test_a_float_is_the_decimal_that_it_prints_as_and_a_file_is_read_as_written():
    model = in_highs()[0]
    model.changeCoeff(0, 0, 0.1)
    assert as_polyhedron(model).rows[0].coefficients["b"] == Fraction(1, 10)
    long = pv.read_polyhedron(written("m.lp", "min\nst\n 0.10000000000000001 x <= 1\nend"))
    assert (
        long.rows[0].coefficients["x"] > Fraction(1, 10) and "0.10000000000000001 for 0.1," in long.notes[-1]
    )


def test_a_solved_model_is_still_the_original():
    scip, highs = in_scip()[0], in_highs()[0]
    scip.optimize()
    highs.run()
    highs.resetGlobalScheduler(True)
    for model in (scip, highs, highs.getLp()):
        assert_same(as_polyhedron(model), ours())


def glpsol(*arguments):
    return subprocess.run(["glpsol", *arguments], check=True, capture_output=True, text=True).stdout


@needs_program("glpsol")
@pytest.mark.parametrize(("flag", "path"), [("--wlp", "g.lp"), ("--wmps", "g.mps"), ("--wfreemps", "g.mps")])
def test_we_read_what_glpk_writes(flag, path):
    lines = []
    for name, low, high, whole, _ in COLUMNS:
        parts = [f"{sign} {bound}" for sign, bound in ((">=", low), ("<=", high)) if bound is not None]
        lines.append(", ".join([f"var {name}", *parts, *(["integer"] if whole else [])]) + ";")
    for name, form, low, high in [*ROWS, ("gain", costs(), None, None)]:
        text = " + ".join(f"({value}) * {variable}" for variable, value in form.items())
        sides = [str(part) for part in (low, text, high) if part is not None]
        lines.append(f"{name}: {' <= '.join(sides)};" if sides[1:] else f"maximize {name}: {text};")
    written("g.mod", "\n".join([*lines, "end;\n"]))
    glpsol("--math", "g.mod", "--check", flag, path)
    assert_same(pv.read_polyhedron(path), ours(), constant=False, sense=path == "g.lp")


def read_by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    return as_polyhedron(solver)


def read_by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(path)
    return as_polyhedron(model)


def read_by_glpk(path):
    glpsol("--lp" if path.endswith(".lp") else "--freemps", path, "--check", "--wlp", "g.lp")
    return pv.read_polyhedron("g.lp")


READERS = [read_by_highs, read_by_scip, pytest.param(read_by_glpk, marks=needs_program("glpsol"))]


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("reader", READERS)
def test_solvers_read_what_we_write(reader, path):
    model = ours()
    if reader is read_by_glpk:  # It knows no OBJSENSE.
        model = model.replace(objective=model.objective._replace(maximize=False))
    pv.write_polyhedron(model, path)
    assert_same(pv.read_polyhedron(path), model)
    theirs = reader(path)
    if "Constant" in theirs.variables:
        assert theirs.objective.form["Constant"] == CONSTANT
        assert {frozenset({"Constant": sign, "": -sign}.items()) for sign in (1, -1)} <= half_spaces(theirs)
        rows = [row for row in theirs.rows if "Constant" not in row.coefficients]
        form = {key.removeprefix("Constant"): value for key, value in theirs.objective.form.items()}
        theirs = theirs.replace(
            variables=model.variables, rows=rows, objective=theirs.objective._replace(form=form)
        )
    assert_same(theirs, model)


RISKY = [
    "e1_2",
    "E8",
    "ee",
    "e",
    "s.t.",
    "st.",
    "st",
    "lazy",
    "user",
    "to",
    "pwl",
    "name",
    "NAME",
    "RHS",
    "ROWS",
    "ranges",
    "bounds",
    "BND",
    "MARKER",
    "obj",
    "objsense",
    "free",
    "inf",
    "infeed",
    "nano",
    "end",
    "bin",
    "gen",
    "semi",
    "sos",
    "s1",
    "S2",
    "min",
    "x[1,2]",
    "x(1,2)",
    "x-1",
    "7",
    "2x",
    "a,",
    "$a",
    "*a",
    "Constant",
    "RgRgx",
    "é",
]


@pytest.mark.parametrize("path", ["m.lp", "m.mps"])
@pytest.mark.parametrize("reader", READERS)
def test_no_name_misleads_a_solver(reader, path):
    rows = [pv.Row({name: k, "x": 1}, "<=", k, name) for k, name in enumerate(RISKY, start=2)]
    model = pv.Polyhedron([*RISKY, "x"], rows, integer=RISKY[::2])
    pv.write_polyhedron(model, path)
    back = pv.read_polyhedron(path)
    assert (back.variables, back.rows, back.integer) == (model.variables, model.rows, model.integer)
    theirs = reader(path)
    assert (len(theirs.variables), len(theirs.integer)) == (len(model.variables), len(model.integer))
    assert [sorted(row.coefficients.values()) for row in theirs.rows] == [[1, row.rhs] for row in rows]


def test_what_is_not_linear_is_refused_from_scip():
    for spoil in (
        lambda model, x: model.addCons(x[0] * x[1] <= 1),
        lambda model, x: model.addConsSOS1(x[:2]),
        lambda model, x: model.addConsIndicator(x[0] <= 1, model.addVar("on", "B")),
    ):
        model = in_scip()[0]
        spoil(model, model.getVars())
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_what_is_not_linear_is_refused_from_pyomo():
    pyomo, gdp = pytest.importorskip("pyomo.environ"), pytest.importorskip("pyomo.gdp")
    for spoil in (
        lambda model: pyomo.Constraint(expr=model.u * model.v <= 1),
        lambda model: pyomo.SOSConstraint(var=model.pair, sos=1),
        lambda model: gdp.Disjunction(expr=[[model.v <= 0], [model.v >= 1]]),
        lambda model: pyomo.Var(within=pyomo.RangeSet(0, 6, 2)),
    ):
        model = in_pyomo()[0]
        model.pair = pyomo.Var([1, 2], within=pyomo.NonNegativeReals)
        model.odd = spoil(model)
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_pyomos_fixed_variables_and_inactive_rows():
    model = in_pyomo()[0]
    model.k.fix(2)
    model.floor.deactivate()
    rows = {row.name: row for row in as_polyhedron(model).rows}
    assert "floor" not in rows and rows["lower_k"].rhs == rows["upper_k"].rhs == 2
    assert rows["cap"] == pv.Row({"b": 2, "n": 0.25}, "<=", Fraction(11, 2), "cap")


def test_what_is_not_linear_is_refused_from_highs_and_pulp():
    semi, quadratic, problem = in_highs()[0], in_highs()[0], in_pulp()[0]
    semi.changeColIntegrality(5, highspy.HighsVarType.kSemiContinuous)
    quadratic.passHessian(6, 1, 1, [0, 1, 1, 1, 1, 1], [0], [-2.0])
    problem.sos1[0] = dict.fromkeys(problem.variables()[:2], 1)
    for model in (semi, quadratic, problem):
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_no_modelling_library_is_imported_unasked():
    code = "import sys, polyverify.formats.polyhedra; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    assert "polyverify.formats.models" in loaded and not {"pulp", "pyomo", "pyscipopt"} & set(loaded.split())
