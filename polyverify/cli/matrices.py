"""lift and optimize."""

import json
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import polyverify
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import ONE
from polyverify.cli.inputs import matrix_in
from polyverify.cli.options import (
    CERTIFICATE,
    READING,
    Commands,
)
from polyverify.cli.replies import (
    Reply,
    reply,
    require_evidence_files,
    save_evidence,
)
from polyverify.errors import InputError
from polyverify.paper.questions.namesakes import advice, is_model_file

if TYPE_CHECKING:
    from polyverify.paper.questions.lift import LiftResult


_SHOWN_ARCS = 2000


def _matrix_file(command: str, path: str) -> str:
    """Tested while parsing, before further operands that go with a model are refused."""
    if is_model_file(path):
        raise ArgumentTypeError(advice(command))
    return path


def declare(commands: Commands) -> None:
    options = f"--partitioning --proof {READING}"
    command = commands.add(lift, "is a matrix in the orbitope?", "", options, output=CERTIFICATE)
    command.add_argument("point", metavar="POINT", type=partial(_matrix_file, "lift"))
    command.add_argument("--steps", action="store_true", help="show the paper's rerouting, step by step")

    command = commands.add(optimize, "maximise over the orbitope", "", options, output=CERTIFICATE)
    command.add_argument("objective", metavar="OBJECTIVE", type=partial(_matrix_file, "optimize"))
    command.add_argument("--minimize", action="store_true")
    command.add_argument(
        "--arc-costs", metavar="FILE", help="optimise over P, with lines such as `y_d_0_0 = 3`"
    )


def _details(result: "LiftResult") -> Iterator[str]:
    if result.violating_trace:
        yield f"traced from {result.violating_trace}"
    elif result.flow is not None and len(result.flow) > _SHOWN_ARCS:
        yield f"The flow has {len(result.flow):,} arcs; --json and -o give it."
    elif result.flow is not None:
        yield from (f"  {name} = {rational_text(value)}" for name, value in result.flow.items() if value)


def lift(a: Namespace) -> Reply:
    require_evidence_files(a, a.point)
    result = polyverify.lift(matrix_in(a.point, a), partitioning=a.partitioning)
    steps = []
    if a.steps and result.point.lower().min() >= 0:  # Negative entries are no capacities.
        steps = [(cell, rational_text(theta)) for cell, theta, _ in result.steps()]
    lines = [
        *_details(result),
        *(f"step {k}: (i,j) = ({i},{j}), theta = {t}" for k, ((i, j), t) in enumerate(steps, 1)),
    ]
    listed = {"steps": [{"i": i, "j": j, "theta": theta} for (i, j), theta in steps]} if a.steps else {}
    answer = reply(result, int(not result.member), lines + save_evidence(a, result.certificate))
    return answer._replace(json=lambda: [json.dumps(result.to_json() | listed)])


def optimize(a: Namespace) -> Reply:
    require_evidence_files(a, a.objective, a.arc_costs)
    forms = polyverify.read_map(a.arc_costs).forms if a.arc_costs else {}
    for name in (name for name, form in forms.items() if form.keys() - {ONE}):
        raise InputError(f"{a.arc_costs}: the cost of {name} is not a number")
    costs = {name: form.get(ONE, 0) for name, form in forms.items()}
    result = polyverify.optimize(
        matrix_in(a.objective, a), partitioning=a.partitioning, minimize=a.minimize, arc_costs=costs
    )
    return reply(result, 0, save_evidence(a, result.certificate))
