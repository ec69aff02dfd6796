"""solve and face."""

from argparse import Namespace

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import CERTIFICATE, READING, Commands
from polyverify.cli.replies import Reply, require_evidence_files, verdict_reply


def declare(commands: Commands) -> None:
    for handler, summary, operands in (
        (solve, "the exact optimum of a linear or integer program", "MODEL"),
        (face, 'is a row such as "x + y <= 1" valid for the integer hull, and a facet?', "MODEL ROW"),
    ):
        limit = "give up after this long, and say what is known by then"
        command = commands.add(
            handler, summary, operands, f"--proof {READING}", output=CERTIFICATE, limit=limit
        )
        command.add_argument("--relax", action="store_true", help="ignore the integrality marks")
        command.set_defaults(self_timed=True)


def solve(a: Namespace) -> Reply:
    require_evidence_files(a, a.model)
    (model,) = polyhedra_in(a, a.model)
    return verdict_reply(polyverify.solve(model, relax=a.relax, timeout=a.timeout), a)


def face(a: Namespace) -> Reply:
    require_evidence_files(a, a.model)
    (model,) = polyhedra_in(a, a.model)
    return verdict_reply(polyverify.face(model, a.row, relax=a.relax, timeout=a.timeout), a)
