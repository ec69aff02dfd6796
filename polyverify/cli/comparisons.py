"""subset, equal, projects and bijection."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import CERTIFICATE, MAP, QUESTION, Commands
from polyverify.cli.replies import Reply, require_evidence_files, verdict_reply


def declare(commands: Commands) -> None:
    for handler, summary in ((subset, "is A contained in B?"), (equal, "are two polyhedra equal?")):
        commands.add(handler, summary, "A B", QUESTION, output=CERTIFICATE).add_argument(
            "--on",
            nargs="+",
            action="extend",
            metavar="NAME",
            help="compare the projections on these variables, or stems such as x for x_1, x_2, ...",
        )
    command = commands.add(
        projects, "does an extension project onto a target?", "EXTENSION TARGET", QUESTION, output=CERTIFICATE
    )
    command.add_argument("--map", metavar="FILE", help=MAP)
    command = commands.add(
        bijection, "does a map take A one-to-one onto B?", "A B", QUESTION, output=CERTIFICATE
    )
    command.add_argument("--map", metavar="FILE", required=True, help=MAP)


def _ask(question: Callable[..., Any], a: Namespace, source: str, target: str) -> Reply:
    map_path = getattr(a, "map", None)
    require_evidence_files(a, source, target, map_path)
    operands: list[Any] = polyhedra_in(a, source, target)
    if map_path:
        operands.append(polyverify.read_map(map_path))
    return verdict_reply(question(*operands, method=a.method, engine=a.engine, confirm=a.confirm), a)


def subset(a: Namespace) -> Reply:
    return _ask(partial(polyverify.is_subset, on=a.on), a, a.a, a.b)


def equal(a: Namespace) -> Reply:
    return _ask(partial(polyverify.are_equal, on=a.on), a, a.a, a.b)


def projects(a: Namespace) -> Reply:
    return _ask(polyverify.projects_onto, a, a.extension, a.target)


def bijection(a: Namespace) -> Reply:
    return _ask(polyverify.is_bijection, a, a.a, a.b)
