"""One solve on one thread, in a child process that the kernel stops after so many CPU seconds."""

import multiprocessing
import signal
import time
from collections.abc import Sequence
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

import polyverify as pv


class Solve(NamedTuple):
    """A solve that ran into the limit has the limit as its time, and neither value nor nodes."""

    seconds: float
    value: float | None = None
    nodes: int | None = None


def write_for_solvers(model: pv.Polyhedron, path: str) -> None:
    """By HiGHS's writer, so that the stored results do not depend on how ours lays a file out."""
    import highspy

    writer, infinity = highspy.Highs(), highspy.kHighsInf
    writer.setOptionValue("output_flag", False)
    bounds = dict.fromkeys(model.variables, (-infinity, infinity))
    rows = []
    for row in model.rows:
        low, high = (
            -infinity if row.relation == "<=" else row.rhs,
            infinity if row.relation == ">=" else row.rhs,
        )
        if list(row.coefficients.values()) == [1]:
            [name] = row.coefficients
            bounds[name] = max(low, bounds[name][0]), min(high, bounds[name][1])
        else:
            rows.append((low, high, row.coefficients))
    kinds = dict.fromkeys(model.integer, highspy.HighsVarType.kInteger)
    columns = {}
    for name, (low, high) in bounds.items():
        kind = kinds.get(name, highspy.HighsVarType.kContinuous)
        columns[name] = writer.addVariable(low, high, model.objective.form.get(name, 0), kind, name).index
    for low, high, terms in rows:
        writer.addRow(low, high, len(terms), [columns[name] for name in terms], list(terms.values()))
    writer.writeModel(path)


def _highs(path: str, own_symmetry: bool, _: Sequence[Any]) -> tuple[float, int]:
    import highspy

    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_detect_symmetry": own_symmetry}
    for option, value in options.items():
        if solver.setOptionValue(option, value) != highspy.HighsStatus.kOk:
            raise RuntimeError(f"HiGHS refuses the option {option}")
    solver.readModel(path)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"HiGHS ends with {solver.getModelStatus()}")
    return solver.getInfo().objective_function_value, solver.getInfo().mip_node_count


def _scip(path: str, own_symmetry: bool, orbitopes: Sequence[Any]) -> tuple[float, int]:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path)
    if not own_symmetry:
        solver.setParam("misc/usesymmetry", 0)
    pv.add_scip_separator(solver, orbitopes)
    solver.optimize()
    if solver.getStatus() != "optimal":
        raise RuntimeError(f"SCIP ends with {solver.getStatus()}")
    return solver.getObjVal(), solver.getNTotalNodes()


SOLVERS = {"HiGHS": (_highs, "highspy"), "SCIP": (_scip, "pyscipopt")}


def _child(pipe: Connection, solver: str, limit: float, *arguments: Any) -> None:
    signal.setitimer(signal.ITIMER_PROF, limit)  # SIGPROF has no handler, so it ends the process.
    began = time.process_time()
    value, nodes = SOLVERS[solver][0](*arguments)
    pipe.send(Solve(time.process_time() - began, value, nodes))


def solve(solver: str, path: str, limit: float, own_symmetry: bool = True, cuts: Sequence[Any] = ()) -> Solve:
    """Reads and solves the file. SCIP separates the SCIs of the orbitopes in `cuts`."""
    __import__(SOLVERS[solver][1])  # Before the fork, so that no solve pays for it.
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(sender, solver, limit, path, own_symmetry, cuts))
    child.start()
    child.join()
    if child.exitcode == -signal.SIGPROF:
        return Solve(limit)
    if child.exitcode:
        raise RuntimeError(f"{solver} failed on {path}")
    return receiver.recv()
