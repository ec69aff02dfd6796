"""audit and describes."""

from argparse import Namespace

import polyverify
from polyverify.cli.inputs import max_work_in, polyhedra_in
from polyverify.cli.options import ABOUT_FILES, CERTIFICATE, QUESTION, Commands
from polyverify.cli.replies import STATUS, Reply, note, require_evidence_files, require_output, verdict_reply
from polyverify.cli.tables import add_writing_options, as_asked, saving_options

ROWS = (
    "ROWS has rows over the model's variables, as .lp, .mps, .ine, .ieq, or a .txt of lines such as "
    "`cover_1: x + y <= 1`. A row's family is its name up to the first _."
)


def declare(commands: Commands) -> None:
    command = commands.add(
        audit,
        "which rows of each family are invalid or facets, and which facets are missing",
        "MODEL ROWS",
        f"--all-integer {ABOUT_FILES}",
        output="write both tables as .json, .md, .tex or .txt, or the families as .csv",
        limit="stop after this long, and report what is known",
    )
    command.set_defaults(self_timed=True)
    command.epilog = ROWS
    command.add_argument(
        "--missing", metavar="FILE", help="write the missing facets in any format of `facets`"
    )
    command.add_argument(
        "--max-work", metavar="UNITS", help="the work after which the hull is out of reach, or `unlimited`"
    )
    add_writing_options(command)
    summary = "are the model's rows, with these, its integer hull?"
    commands.add(
        describes, summary, "MODEL ROWS", f"--all-integer {QUESTION}", output=CERTIFICATE
    ).epilog = ROWS


def audit(a: Namespace) -> Reply:
    from polyverify.answers.facet_table import FACET_ENDINGS
    from polyverify.display.listing import Listing
    from polyverify.families.reach import MAX_WORK
    from polyverify.polyhedra.readable import variables_named

    require_output(a.output, Listing.ENDINGS, a.model, a.rows)
    require_output(a.missing, FACET_ENDINGS, a.model, a.rows, a.output)
    options, work = saving_options(a), max_work_in(a, MAX_WORK)
    (model,) = polyhedra_in(a, a.model)
    variables_named([*a.eliminate, *a.unit], model.variables)  # A slip should cost no time.
    table = as_asked(polyverify.audit(model, a.rows, engine=a.engine, timeout=a.timeout, max_work=work), a)
    for remark in table.notes if a.json or a.output else ():
        note(remark)
    status = STATUS["holds" if table.complete else "undecided"]
    if a.missing and table.leftover is None:
        note(f"no facet is known to be missing, so {a.missing} was not written")
    elif a.missing:
        table.leftover.save(a.missing)
    if not a.output:
        return Reply(table.text, table.json, status)
    table.save(a.output, **options)
    return Reply(lambda: [f"wrote {a.output}: {table.table().title}"], table.json, status)


def describes(a: Namespace) -> Reply:
    require_evidence_files(a, a.model, a.rows)
    (model,) = polyhedra_in(a, a.model)
    return verdict_reply(
        polyverify.describes(model, a.rows, method=a.method, engine=a.engine, confirm=a.confirm), a
    )
