"""The one place that makes and runs a HiGHS solver. What it returns is a proposal, never a verdict."""

from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from polyverify.runtime.limits import seconds_left, spend, work_is_limited


def new_solver(**options: bool | int | float | str) -> Any:
    """A silent `highspy.Highs` with the given options. Run it with `run`, never with its own method."""
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    for name, value in options.items():
        solver.setOptionValue(name, value)
    return solver


def _run_alone(solver: Any) -> None:
    solver.setOptionValue("threads", 1)
    try:
        solver.run()
    finally:
        solver.resetGlobalScheduler(True)


def run(solver: Any) -> str:
    """Solve within the user's time limit: "optimal", "infeasible", "unbounded" or "unknown".

    HiGHS keeps one scheduler for all solvers of a thread, and refuses a run that asks for another number
    of threads than that has. So we borrow the user's scheduler if there is one, and leave none of our own
    behind. Theirs is never reset: we may have been called from a callback of their running solver.
    """
    solver.setOptionValue("time_limit", solver.getRunTime() + max(seconds_left(), 0.0))
    if not hasattr(solver, "getThreadSchedulerNumThreads"):
        # Older versions do not say whether there is a scheduler, but a new thread has none.
        with ThreadPoolExecutor(1) as pool:
            pool.submit(_run_alone, solver).result()
    elif solver.getThreadSchedulerNumThreads() > 0:
        solver.setOptionValue("threads", 0)
        solver.run()
    else:
        _run_alone(solver)
    if work_is_limited():
        # An iteration passes over the rows and columns, and over a part of the nonzeros.
        info, size = solver.getInfo(), solver.getNumRow() + solver.getNumCol() + solver.getNumNz() // 4
        spend(150 + size // 3 + max(info.simplex_iteration_count, 0) * (5 + size // 100))
    statuses = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}
    return statuses.get(solver.getModelStatus().name, "unknown")


def packed(vectors: Iterable[Mapping[int, float]]) -> tuple[int, list[int], list[int], list[float]]:
    """The last four arguments of `addRows` and `addCols`: count of entries, starts, indices, values."""
    starts: list[int] = []
    indices: list[int] = []
    values: list[float] = []
    for vector in vectors:
        starts.append(len(indices))
        indices.extend(vector)
        values.extend(vector.values())
    return len(indices), starts, indices, values
