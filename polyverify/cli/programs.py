"""solve and face."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from typing import Any

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import CERTIFICATE, READING, Commands
from polyverify.cli.replies import Reply, require_evidence_files, verdict_reply
from polyverify.errors import LimitReached
from polyverify.runtime.limits import attempting, time_limit

_NEGATED_ROW = re.compile(r"-(?!-|o=.*\.(?i:json|gz)$).*[<>=≤≥]")


def declare(commands: Commands) -> None:
    command = add_model_command(commands, solve, "the exact optimum of a linear or integer program", "MODEL")
    explain = "if it is infeasible, name a minimal set of rows that is"
    command.add_argument("--conflict", action="store_true", help=explain)
    summary = 'is a row such as "x + y <= 1" valid for the integer hull, and a facet?'
    add_model_command(commands, face, summary, "MODEL ROW")


def add_model_command(
    commands: Commands, handler: Callable[[Namespace], Reply], summary: str, operands: str
) -> ArgumentParser:
    """For a command that answers by `model_reply`."""
    limit = "give up after this long, and say what is known by then"
    options = f"--all-integer --proof {READING}"
    command = commands.add(handler, summary, operands, options, output=CERTIFICATE, limit=limit)
    command.add_argument("--relax", action="store_true", help="ignore the integrality marks")
    command.set_defaults(self_timed=True)
    if "ROW" in operands:
        _accept_negated_rows(command)
    return command


def _accept_negated_rows(command: ArgumentParser) -> None:
    """argparse takes `-x<=0` for an option, but not if it starts with a space."""
    parse = command.parse_known_args

    def parse_known_args(words: Sequence[str], namespace: Namespace | None = None) -> Any:
        return parse([f" {word}" if _NEGATED_ROW.match(word) else word for word in words], namespace)

    vars(command)["parse_known_args"] = parse_known_args


def model_reply(a: Namespace, ask: Callable[[Any], Any], unstarted: Callable[[LimitReached], Any]) -> Reply:
    require_evidence_files(a, a.model)
    try:
        with time_limit(a.timeout):
            with attempting(f"reading {a.model}"):
                (model,) = polyhedra_in(a, a.model)
            result = ask(model)
    except LimitReached as error:
        result = unstarted(error)
    return verdict_reply(result, a)


def solve(a: Namespace) -> Reply:
    from polyverify.programs.optima import unstarted_solution

    options = {"relax": a.relax, "conflict": a.conflict}
    return model_reply(a, lambda model: polyverify.solve(model, **options), unstarted_solution)


def face(a: Namespace) -> Reply:
    from polyverify.programs.faces import unstarted_face

    return model_reply(a, lambda model: polyverify.face(model, a.row.strip(), relax=a.relax), unstarted_face)
