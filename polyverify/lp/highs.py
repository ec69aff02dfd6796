"""The one place that makes and runs a HiGHS solver. What it returns is a proposal, never a verdict."""

from collections.abc import Iterable, Mapping
from typing import Any

from polyverify.limits import seconds_left


def new_solver(**options: bool | int | float | str) -> Any:
    """A silent `highspy.Highs` with the given options. Run it with `run`, never with its own method."""
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    for name, value in options.items():
        solver.setOptionValue(name, value)
    return solver


def run(solver: Any, seconds: float = float("inf")) -> str:
    """Solve within `seconds` and the deadline: "optimal", "infeasible", "unbounded" or "unknown".

    HiGHS keeps one scheduler for all solvers of a thread, and refuses a run that asks for another
    number of threads than the scheduler has. So we borrow the user's scheduler if it refuses us,
    and otherwise leave none behind.
    """
    solver.setOptionValue("time_limit", solver.getRunTime() + max(min(seconds, seconds_left()), 0.0))
    solver.setOptionValue("threads", 1)
    if solver.run().name == "kError":
        solver.setOptionValue("threads", 0)
        solver.run()
    else:
        solver.resetGlobalScheduler(True)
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
