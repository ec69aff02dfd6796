"""cut and strengthen."""

from argparse import Namespace

import polyverify
from polyverify.cli.options import Commands, whole_number
from polyverify.cli.programs import add_model_command, model_reply
from polyverify.cli.replies import Reply, require_evidence_files


def declare(commands: Commands) -> None:
    summary = "a facet of the integer hull that cuts off a point, or the relaxation's optimum"
    cutting = add_model_command(commands, cut, summary, "MODEL")
    cutting.add_argument(
        "--point", metavar="FILE", help="lines `name = value`, or a solver's solution; what is left out is 0"
    )
    cutting.add_argument(
        "--rounds", type=whole_number, metavar="N", help="go on with the new optimum, and show each bound"
    )
    summary = "lift or rotate a valid row until it is a facet of the integer hull"
    add_model_command(commands, strengthen, summary, "MODEL ROW").add_argument(
        "--order", nargs="+", action="extend", metavar="NAME", help="the variables to lift first"
    )


def cut(a: Namespace) -> Reply:
    from polyverify.programs.rounds import undecided_cut

    require_evidence_files(a, a.point)
    return model_reply(
        a, lambda model: polyverify.cut(model, a.point, rounds=a.rounds, relax=a.relax), undecided_cut
    )


def strengthen(a: Namespace) -> Reply:
    from polyverify.programs.strengthening import undecided_strengthening

    return model_reply(
        a,
        lambda model: polyverify.strengthen(model, a.row.strip(), a.order, relax=a.relax),
        undecided_strengthening,
    )
