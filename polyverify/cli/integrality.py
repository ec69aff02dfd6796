"""integral and ideal."""

from argparse import Namespace

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import CERTIFICATE, QUESTION, Commands
from polyverify.cli.replies import Reply, require_evidence_files, verdict_reply


def declare(commands: Commands) -> None:
    summary = "is every vertex integer in a model's integer variables?"
    commands.add(ideal, summary, "MODEL", f"--all-integer {QUESTION}", output=CERTIFICATE)
    commands.heading = "polyhedron"
    commands.add(integral, "is a polyhedron integral?", "FILE", QUESTION, output=CERTIFICATE)


def integral(a: Namespace) -> Reply:
    require_evidence_files(a, a.file)
    [polyhedron] = polyhedra_in(a, a.file)
    return verdict_reply(
        polyverify.is_integral(polyhedron, method=a.method, engine=a.engine, confirm=a.confirm), a
    )


def ideal(a: Namespace) -> Reply:
    require_evidence_files(a, a.model)
    [model] = polyhedra_in(a, a.model)
    return verdict_reply(polyverify.is_ideal(model, method=a.method, engine=a.engine, confirm=a.confirm), a)
