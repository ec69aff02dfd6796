"""facets, vertices and export."""

from argparse import Namespace
from functools import partial
from itertools import chain

import polyverify
from polyverify.cli.classes import add_class_options, classes_reply, wants_classes
from polyverify.cli.inputs import polyhedron_in
from polyverify.cli.options import LIST, Commands, whole_numbers
from polyverify.cli.replies import (
    Reply,
    counted,
    facts,
    followed_by,
    list_reply,
    note,
    require_list_evidence,
    require_output,
    save_evidence,
)
from polyverify.cli.tables import add_writing_options
from polyverify.errors import InputError, LimitReached
from polyverify.runtime.files import extension

MAX_LISTED, PREVIEW = 1_000_000, 1000


def declare(commands: Commands) -> None:
    options = f"--partitioning --count --force {LIST}"
    formats = "write .csv, .json, .md, .tex, .txt, "
    command = commands.add(
        facets,
        "list the facets of a file, or of an orbitope",
        "",
        options,
        output=formats + ".ine, .ieq, .lp or .mps",
    )
    command.add_argument("subject", nargs="+", metavar="P Q | FILE")
    command.add_argument(
        "--method", choices=["enumeration", "certificate", "rule"], type=str.lower, help="default: by size"
    )
    add_class_options(command)
    add_writing_options(command)

    command = commands.add(
        vertices,
        "list the vertices of a file, or of an orbitope",
        "",
        options,
        output=formats + ".ext or .poi",
    )
    command.add_argument("subject", nargs="+", metavar="P Q | FILE")
    add_class_options(command, of="vertices")

    formats = ".ine, .ieq, .lp or .mps; or its vertices as .ext, .poi or .csv"
    commands.heading = "paper"
    commands.add(
        export,
        "write the formulation flow, compact or sci",
        "KIND P Q",
        "--partitioning --engine --force",
        output=formats,
        needs_output=True,
    )


def _for_the_paper(engine: str) -> str:
    from polyverify.engines import paper_engine

    return paper_engine(None if engine == "auto" else engine)


def _size(a: Namespace) -> list[int] | None:
    """P and Q, or None for a file."""
    if a.count and a.output:
        raise InputError("--count only prints, so it does not go with -o")
    if len(a.subject) == 1 and not a.subject[0].isdigit():
        if a.partitioning or getattr(a, "method", None):
            raise InputError("--partitioning and --method go with P Q, not with a file")
        return None
    if len(a.subject) != 2:
        raise InputError("expected P and Q, or one file")
    return whole_numbers(a.subject)


def _by_class(a: Namespace, of: str) -> Reply:
    from polyverify.paper.orbitopes.definition import refuse_enumeration

    if (size := _size(a)) is None:
        return classes_reply(lambda: polyhedron_in(a.subject[0], a), a, of)
    if getattr(a, "method", None):
        raise InputError("--method does not go with --classes")
    p, q = size
    if not a.force:
        refuse_enumeration(p, q, partitioning=a.partitioning)
    return classes_reply(lambda: polyverify.orbitope(p, q, a.partitioning), a, of)


def facets(a: Namespace) -> Reply:
    from polyverify.answers.facet_table import FACET_ENDINGS
    from polyverify.paper.orbitopes.definition import count_text
    from polyverify.paper.questions.listings import facets_with_proof

    require_output(a.output, FACET_ENDINGS, *a.subject)
    require_list_evidence(a, *a.subject)
    if wants_classes(a):
        return _by_class(a, "facets")
    if (size := _size(a)) is None:
        table = polyverify.facet_table(polyhedron_in(a.subject[0], a), engine=a.engine)
        return list_reply(table, a)
    p, q = size
    # The orbitope's certificate is that of the facet rule.
    paths, a.certificate, a.proof = Namespace(output=a.certificate, proof=a.proof), None, None
    rule = partial(polyverify.certify_facets, p, q, a.partitioning)
    if a.count:
        shown = save_evidence(paths, rule)
        note("counted by rule")
        return followed_by(counted(polyverify.facet_count(p, q, a.partitioning)), shown)
    table, proof = facets_with_proof(p, q, a.partitioning, a.method, _for_the_paper(a.engine), a.force)
    shown = save_evidence(paths, lambda: proof or rule())
    if table.count <= MAX_LISTED or a.force:
        return followed_by(list_reply(table, a), shown)
    refusal = f"there are {count_text(table.count)} facets, past the limit of {MAX_LISTED:,}; "
    refusal += "--count counts them, and --force lists them"
    if a.output or a.json:
        raise LimitReached(refusal)
    return Reply(lambda: chain(table.table().text(PREVIEW), [f"stopped: {refusal}"]), table.json, 3)


def vertices(a: Namespace) -> Reply:
    from polyverify.answers.vertex_table import VERTEX_ENDINGS

    require_output(a.output, VERTEX_ENDINGS, *a.subject)
    require_list_evidence(a, *a.subject)
    if wants_classes(a):
        return _by_class(a, "vertices")
    if (size := _size(a)) is None:
        table = polyverify.vertex_table(polyhedron_in(a.subject[0], a), engine=a.engine)
    elif a.certificate or a.proof:
        raise InputError(
            "an orbitope's vertices are its definition: --certificate and --proof go with a file"
        )
    elif a.count:
        return counted(polyverify.vertex_count(size[0], size[1], a.partitioning))
    else:
        table = polyverify.vertices(*size, partitioning=a.partitioning, force=a.force)
    return list_reply(table, a)


def export(a: Namespace) -> Reply:
    from polyverify.formats.polyhedra import GENERATOR_WRITERS, SYSTEM_WRITERS
    from polyverify.paper.orbitopes.definition import refuse_enumeration

    require_output(a.output, endings := [*SYSTEM_WRITERS, *GENERATOR_WRITERS])
    if extension(a.output, endings) in GENERATOR_WRITERS and not a.force:
        refuse_enumeration(a.p, a.q, partitioning=a.partitioning)
    system = polyverify.formulation(a.kind.lower(), a.p, a.q, partitioning=a.partitioning, force=a.force)
    polyverify.write_polyhedron(system, a.output, engine=a.engine)
    sizes = {"variables": len(system.variables), "rows": len(system.rows)}
    return facts(
        f"wrote {a.output}: {system.name}, with {sizes['variables']} variables", output=a.output, **sizes
    )
