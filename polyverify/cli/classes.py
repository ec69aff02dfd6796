"""--classes and its options, for the commands that list facets or vertices."""

import json
from argparse import Action, ArgumentParser, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import polyverify
from polyverify.cli.options import whole_number
from polyverify.cli.replies import STATUS, Reply, counted, note, require_output
from polyverify.cli.tables import as_asked, saving_options
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.runtime.limits import time_limit

if TYPE_CHECKING:
    from polyverify.answers.class_table import ClassTable
    from polyverify.polyhedra.polyhedron import Polyhedron

_DEPENDENT = ("group", "generators", "class_of", "jobs", "out", "scheduler")


class _ByClass(Action):
    def __call__(self, parser: ArgumentParser, namespace: Namespace, *_: Any, **__: Any) -> None:
        # The search keeps the time itself, so that it can report what it has found.
        namespace.classes = namespace.self_timed = True


def add_class_options(command: ArgumentParser, of: str = "facets") -> None:
    options = command.add_argument_group("by symmetry class")
    options.add_argument(
        "--classes", action=_ByClass, nargs=0, default=False, help="list one representative of each class"
    )
    group = options.add_mutually_exclusive_group()
    group.add_argument(
        "--group",
        choices=["affine", "variables", "none"],
        type=str.lower,
        help="which symmetries count; default: affine",
    )
    group.add_argument(
        "--generators",
        nargs="+",
        action="extend",
        metavar="MAP",
        help="a group of your own: a file for each generator, of lines such as `x1 = 1 - x2`",
    )
    member = ("ROW", "an inequality") if of == "facets" else ("POINT", "a point, such as 0,1/2,1")
    options.add_argument("--class-of", metavar=member[0], help=f"tell the class of {member[1]}")
    options.add_argument(
        "--jobs", type=whole_number, metavar="N", help="processes; default: one for each core"
    )
    options.add_argument("--out", metavar="DIR", help="keep each finished step here, and resume from it")
    options.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def wants_classes(a: Namespace) -> bool:
    for option in _DEPENDENT:
        if not a.classes and getattr(a, option) is not None:
            raise InputError(f"--{option.replace('_', '-')} goes with --classes")
    return bool(a.classes)


def _asked_member(text: str, polyhedron: "Polyhedron", of: str) -> Any:
    """Read before the search, so that a slip costs no time."""
    from polyverify.formats.row_text import as_row
    from polyverify.polyhedra.arrays import coordinate_rows

    if of == "facets":
        return as_row(text, polyhedron)
    return coordinate_rows([text.strip("()[] ").replace(",", " ").split()], polyhedron.variables, "point")[0]


def _class_reply(table: "ClassTable[Any]", member: Any) -> Reply:
    found = table.locate(member)
    if isinstance(found, str):
        fields = {**table.summary(), "class": None, "reason": found}
        return Reply(lambda: [f"in no class: {found}"], lambda: [json.dumps(fields)], STATUS["refuted"])
    whole = table.table()
    rows = [cells for cells in whole.rows() if cells[0] == found.name]
    alone = type(whole)(f"It is in {found.name}. {whole.title}", whole.columns, lambda: rows, whole.notes)
    return Reply(alone.text, lambda: [json.dumps({**table.summary(), "class": table.class_json(found)})])


def _saved_reply(table: "ClassTable[Any]", a: Namespace, status: int) -> Reply:
    from polyverify.display.listing import TABLE_ENDINGS

    output = a.output
    table.save(output, **saving_options(a))
    if not output.lower().endswith((".csv", *TABLE_ENDINGS)):
        note(f"{output} holds one representative of each class, and so does not describe the polytope")
    fields = {**table.summary(), "output": output}
    return Reply(lambda: [f"wrote {output}: {table.table().title}"], lambda: [json.dumps(fields)], status)


def _unstarted_reply(reason: str) -> Reply:
    """A limit came before there was a polytope to classify. A program still finds the keys of a table."""
    fields: dict[str, Any] = {
        "count": 0,
        "group_order": None,
        "complete": False,
        "stopped": reason,
        "classes": [],
    }
    text = f"INCOMPLETE: no class was found, since {reason}"
    return Reply(lambda: [text], lambda: [json.dumps(fields)], STATUS["undecided"])


def classes_reply(
    source: Callable[[], "Polyhedron"],
    a: Namespace,
    of: str = "facets",
    finish: Callable[["ClassTable[Any]"], "ClassTable[Any]"] | None = None,
) -> Reply:
    """Answers --classes for the polyhedron that `source` makes, which counts towards the time limit.

    `finish` lets a command add to the table.
    """
    from polyverify.answers.facet_table import FACET_ENDINGS
    from polyverify.answers.vertex_table import VERTEX_ENDINGS

    only_count = getattr(a, "count", False)
    if a.class_of is not None and (only_count or a.output):
        raise InputError("--class-of only prints one class, so it does not go with --count or -o")
    require_output(a.output, FACET_ENDINGS if of == "facets" else VERTEX_ENDINGS, *a.generators or ())
    group = list(map(polyverify.read_map, a.generators)) if a.generators else a.group or "affine"
    classify = polyverify.facet_classes if of == "facets" else polyverify.vertex_classes
    with time_limit(a.timeout):
        try:
            polyhedron = source()
        except LimitReached as limit:
            if only_count:
                raise
            return _unstarted_reply(str(limit))
        member = None if a.class_of is None else _asked_member(a.class_of, polyhedron, of)
        table: ClassTable[Any] = classify(
            polyhedron, group=group, engine=a.engine, jobs=a.jobs, out=a.out, scheduler=a.scheduler
        )
    if finish:
        table = finish(table)
    table = as_asked(table, a)
    status = STATUS["holds" if table.complete else "undecided"]
    if member is not None:
        return _class_reply(table, member)
    if only_count:
        if table.fault:
            raise EngineError(table.stopped)
        if not table.complete:
            raise LimitReached(f"there are at least {table.count} {of}, but {table.stopped}")
        return Reply(counted(table.count).text, lambda: [json.dumps(table.summary())])
    if a.output:
        return _saved_reply(table, a, status)
    return Reply(table.table().text, table.json, status)
