"""Repeats a closure until the result is ideal, stops changing, or has had its rounds."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from polyverify.arithmetic.sparse import Sparse
from polyverify.closures import chvatal, lift_and_project
from polyverify.closures.stages import Stage
from polyverify.errors import LimitReached
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting

MAX_ROUNDS = 20  # of lift-and-project beyond the number of marked variables, unless more are asked for


class Rule(NamedTuple):
    kind: str
    title: str
    closed: Callable[[Stage, Iterator[str], str], Stage]  # one round, with names for its cuts and an engine
    deriver: Callable[[Stage], Callable[[Sparse], dict[str, Any] | None]]
    always_ends: bool
    obtained: str


RULES = {
    "chvatal": Rule(
        "chvatal",
        "Chvátal-Gomory",
        chvatal.closed,
        chvatal.Deriver,
        always_ends=True,
        obtained="by rounding a generating set of the integer normals at each fractional vertex",
    ),
    "lift-and-project": Rule(
        "lift-and-project",
        "lift-and-project",
        lift_and_project.closed,
        lift_and_project.Deriver,
        always_ends=False,
        obtained="by intersecting the hulls of the two sides of each split on one variable",
    ),
}


class Rounds(NamedTuple):
    """The `stages` are the model, and the result of each round that changed something."""

    rule: Rule
    stages: list[Stage]
    ideal: bool
    stalled: bool = False


def closures_of(system: Polyhedron, rule: Rule, rounds: int | None, engine: str) -> Rounds:
    stages = [Stage.of(system, engine)]
    while not (ideal := stages[-1].is_ideal()) and (done := len(stages) - 1) != rounds:
        advice = f"--rounds {done} (rounds={done}), which has finished and is not ideal" if done else ""
        with attempting(advice=advice), attempting(f"taking round {done + 1} of the closure"):
            if rounds is None and not rule.always_ends and done >= MAX_ROUNDS + len(system.integer):
                raise LimitReached(
                    f"with general integers these rounds need not end, and the limit is {done} unless you "
                    "ask for a number"
                )
            names = unused_names(f"cut_{done + 1}_", system.rows)
            stage = rule.closed(stages[-1], names, engine)
        if stage is stages[-1]:
            return Rounds(rule, stages, ideal=False, stalled=True)
        stages.append(stage)
    return Rounds(rule, stages, ideal)
