"""closure."""

from argparse import Namespace

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import LIST, Commands, whole_number
from polyverify.cli.replies import (
    Reply,
    list_reply,
    print_notes,
    require_count_or_output,
    require_list_evidence,
    require_output,
)
from polyverify.cli.tables import add_writing_options


def declare(commands: Commands) -> None:
    command = commands.add(
        closure,
        "the Chvátal-Gomory or lift-and-project closure, and the rank",
        "MODEL",
        f"--count --all-integer {LIST}",
        output="any format of `facets`, such as .lp for the model with its cuts",
    )
    command.add_argument(
        "--kind",
        choices=["chvatal", "lift-and-project"],
        default="chvatal",
        type=lambda word: word.lower().replace("á", "a"),
        help="default: %(default)s",
    )
    command.add_argument(
        "--rounds", type=whole_number, metavar="N", help="at most so many; default: until the result is ideal"
    )
    add_writing_options(command)


def closure(a: Namespace) -> Reply:
    from polyverify.answers.facet_table import FACET_ENDINGS

    require_count_or_output(a)
    require_output(a.output, FACET_ENDINGS, a.model)
    require_list_evidence(a, a.model)
    (model,) = polyhedra_in(a, a.model)
    table = polyverify.closure(model, kind=a.kind, rounds=a.rounds, engine=a.engine)
    print_notes(a, table.notes)
    return list_reply(table, a)
