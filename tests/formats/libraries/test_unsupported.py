"""For a library that we do not take, the message names a call that does write a file."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

import polyverify as pv

# The library, code that pushes an integer x up subject to 2 x <= 5, the call, and the optimum of the file.
CASES = [
    (
        "docplex",
        "from docplex.mp.model import Model; model = Model(); x = model.integer_var(0, 9, 'x');"
        "model.add(2 * x <= 5); model.maximize(x)",
        'model.export_as_lp("model.lp")',
        2,
    ),
    (
        "mip",
        "import mip; model = mip.Model(solver_name='CBC'); x = model.add_var('x', 0, 9, var_type='I');"
        "model += 2 * x <= 5; model.objective = mip.minimize(-x)",
        'model.write("model.mps")',
        -2,
    ),
    (
        "ortools",
        "from ortools.linear_solver.pywraplp import Solver; model = solver = Solver.CreateSolver('SCIP');"
        "x = model.IntVar(0, 9, 'x'); model.Add(2 * x <= 5); model.Maximize(x)",
        'solver.WriteModelToMpsFile("model.mps", False, False)',
        2,
    ),
    (
        "ortools",
        "from ortools.linear_solver.python.model_builder import Model; model = Model();"
        "x = model.new_int_var(0, 9, 'x'); model.add(2 * x <= 5); model.maximize(x)",
        'model.write_to_mps_file("model.mps")',
        2,
    ),
    (
        "cvxpy",
        "import cvxpy; x = cvxpy.Variable(integer=True);"
        "model = problem = cvxpy.Problem(cvxpy.Maximize(x), [2 * x <= 5])",
        'problem.solve(solver="HIGHS", write_model_file="model.mps")',
        -2,
    ),
    (
        "linopy",
        "import linopy; model = linopy.Model(); x = model.add_variables(0, 9, integer=True);"
        "model.add_constraints(2 * x <= 5); model.add_objective(1 * x, sense='max')",
        'model.to_file("model.mps")',
        2,
    ),
]
REFUSAL = """
import polyverify as pv
try:
    pv.solve(model)
except pv.InputError as error:
    print(error)
"""


@pytest.mark.parametrize(("library", "build", "call", "optimum"), CASES, ids=[case[0] for case in CASES])
def test_the_call_in_the_message_writes_the_model(library, build, call, optimum, tmp_path):
    if not find_spec(library):
        pytest.skip(f"{library} is not installed")
    # In a process of its own, since several of these libraries bring their own build of HiGHS.
    code = "\n".join([build, REFUSAL, call])
    assert (
        call
        in subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    )
    [path] = tmp_path.iterdir()
    assert pv.solve(pv.read_polyhedron(path)).value == optimum


@pytest.mark.parametrize(
    ("module", "name", "message"),
    [
        ("docplex.mp.model", "Model", "docplex.*export_as_mps"),
        ("mip.model", "Model", "python-mip.*minimise"),
        ("ortools.math_opt.python.model", "Model", "OR-Tools.*model_proto_to_mps"),
        ("ortools.sat.python.cp_model", "CpModel", "CP-SAT writes none"),
        ("mipmap", "Model", r"or gurobipy, not Mine \(from "),
    ],
)
def test_a_library_is_recognised_by_its_class_even_in_a_subclass(module, name, message):
    class Mine(type(name, (), {"__module__": module})):
        pass

    with pytest.raises(pv.InputError, match=message):
        pv.is_integral(Mine())
