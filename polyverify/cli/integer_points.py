"""points and hull."""

from argparse import Namespace
from functools import cache

import polyverify
from polyverify.cli.classes import add_class_options, classes_reply, wants_classes
from polyverify.cli.inputs import polyhedra_in
from polyverify.cli.options import ABOUT_FILES, LIST, Commands
from polyverify.cli.replies import (
    Reply,
    counted,
    facts,
    list_reply,
    print_notes,
    require_count_or_output,
    require_list_evidence,
    require_output,
)
from polyverify.cli.tables import add_writing_options
from polyverify.errors import InputError
from polyverify.runtime.files import extension
from polyverify.runtime.limits import work_limit

_HEADLINE_WORK = 2_000_000  # A list starts without its count if that takes more.


def declare(commands: Commands) -> None:
    commands.add(
        points,
        "list or count a model's integer points",
        "MODEL",
        f"--count --all-integer {ABOUT_FILES}",
        output="write .csv, .poi, .ext, .json, .md, .tex or .txt",
    )
    command = commands.add(
        hull,
        "the facets of a model's integer hull, and which of them the model lacks",
        "MODEL",
        f"--count --all-integer {LIST}",
        output="any format of `facets`, such as .lp for the ideal model; or .ext or .poi for the vertices",
    )
    command.add_argument(
        "--families", metavar="ROWS", help="name the facets that these rows give, as for `audit`"
    )
    add_class_options(command)
    add_writing_options(command)


def points(a: Namespace) -> Reply:
    from polyverify.answers.point_table import POINT_ENDINGS
    from polyverify.display.tables import json_text

    require_count_or_output(a)
    require_output(a.output, POINT_ENDINGS, a.model)
    (model,) = polyhedra_in(a, a.model)
    is_plain_list = not (a.count or a.output or a.json)
    table = polyverify.integer_points(model, lazy=is_plain_list, engine=a.engine)
    if is_plain_list:
        with work_limit(_HEADLINE_WORK):
            table.count  # noqa: B018
    print_notes(a, table.notes)
    if a.output:
        table.save(a.output)
        return facts(f"wrote {a.output}: {table.headline()}", count=table.count, output=a.output)
    if a.count:
        text = (
            counted(table.count).text
            if isinstance(table.count, int)
            else lambda: ["infinite", table.why_infinite()]
        )
        return Reply(text, lambda: [json_text(table.summary())])
    return Reply(table.table().text, table.json, streamed=True)


def _hull_by_class(a: Namespace) -> Reply:
    from polyverify.families.recognition import NamedClasses

    @cache  # It is first called within the time limit.
    def found() -> NamedClasses:
        hull = NamedClasses(polyhedra_in(a, a.model)[0], a.families or (), a.engine)
        print_notes(a, hull.polyhedron.notes)
        return hull

    return classes_reply(lambda: found().polyhedron, a, finish=lambda table: found().finished(table))


def hull(a: Namespace) -> Reply:
    from polyverify.answers.facet_table import FACET_ENDINGS
    from polyverify.questions.hulls import hull_vertices

    require_count_or_output(a)
    require_output(a.output, endings := [*FACET_ENDINGS, ".ext", ".poi"], a.model, a.families)
    require_list_evidence(a, a.model, a.families)
    if wants_classes(a):
        return _hull_by_class(a)
    (model,) = polyhedra_in(a, a.model)
    wants_vertices = a.output and extension(a.output, endings) not in FACET_ENDINGS
    if wants_vertices and a.families:
        raise InputError("--families names facets, so it does not go with a file of vertices")
    table = (
        hull_vertices(model, a.engine)
        if wants_vertices
        else polyverify.integer_hull(model, families=a.families or (), engine=a.engine)
    )
    print_notes(a, table.notes)
    return list_reply(table, a)
