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
