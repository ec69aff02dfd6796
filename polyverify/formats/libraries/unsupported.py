"""Libraries whose models we do not take, and how each writes a file that we read."""

_OR_TOOLS = "an OR-Tools model"
# By the module and the name of the class: what it is, and the call.
_MPS_CALLS = {
    ("docplex", "Model"): (
        "a docplex model",
        'model.export_as_mps("model.mps"), which needs CPLEX and negates a maximum, '
        'or else model.export_as_lp("model.lp")',
    ),
    ("mip", "Model"): (
        "a python-mip model",
        'model.write("model.mps"); with CBC the file is model.mps.mps.gz, and always says to minimise',
    ),
    ("ortools.linear_solver", "Solver"): (_OR_TOOLS, 'solver.WriteModelToMpsFile("model.mps", False, False)'),
    ("ortools.linear_solver", "Model"): (_OR_TOOLS, 'model.write_to_mps_file("model.mps")'),
    ("ortools.math_opt", "Model"): (
        _OR_TOOLS,
        "the text of ortools.math_opt.io.python.mps_converter.model_proto_to_mps(model.export_model())",
    ),
    ("ortools.sat", "CpModel"): (
        "a CP-SAT model",
        "CP-SAT writes none, so build it with OR-Tools' model_builder, and call write_to_mps_file()",
    ),
    ("cvxpy", "Problem"): (
        "a CVXPY problem",
        'problem.solve(solver="HIGHS", write_model_file="model.mps"), which negates a maximum',
    ),
    ("linopy", "Model"): ("a linopy model", 'model.to_file("model.mps")'),
}


def advice_for(model: object) -> str | None:
    """What to do with the model of a library that is listed here."""
    for kind in type(model).__mro__:
        for (package, name), (what, call) in _MPS_CALLS.items():
            if kind.__name__ == name and f"{kind.__module__}.".startswith(f"{package}."):
                return f"{what} is not taken directly, but read_polyhedron() reads it as MPS: {call}"
    return None
