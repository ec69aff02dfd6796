"""closure."""

from argparse import Namespace

import polyverify
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import LIST, Commands, whole_number
from polyverify.cli.replies import Reply, list_reply, note, require_list_evidence, require_output
from polyverify.cli.tables import add_writing_options, saving_options
from polyverify.errors import InputError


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

    if a.count and a.output:
        raise InputError("--count only prints a number, so it does not go with -o")
    require_output(a.output, FACET_ENDINGS, a.model)
    require_list_evidence(a, a.model)
    saving_options(a)
    (model,) = polyhedra_in(a, a.model)
    table = polyverify.closure(model, kind=a.kind, rounds=a.rounds, engine=a.engine)
    if a.count or a.output or a.json:  # A printed table shows its notes itself.
        for remark in table.notes:
            note(f"{a.model}: {remark}")
    return list_reply(table, a)
