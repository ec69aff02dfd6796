"""facets, vertices and export."""

from argparse import ArgumentTypeError, Namespace
from itertools import chain

import polyverify
from polyverify.certificates.document import SAVED_ENDINGS
from polyverify.cli.arguments import whole_number
from polyverify.cli.replies import Reply, facts, note, polyhedron_in, require_output
from polyverify.errors import InputError, LimitReached
from polyverify.files import extension
from polyverify.formats.listings import FACET_ENDINGS, VERTEX_ENDINGS, FacetTable, VertexTable
from polyverify.formats.polyhedra import GENERATOR_WRITERS, SYSTEM_WRITERS
from polyverify.orbitopes.definition import count_text
from polyverify.rationals import rational_text

MAX_LISTED, PREVIEW = 1_000_000, 1000


def whole_numbers(words: list[str]) -> list[int]:
    try:
        return list(map(whole_number, words))
    except ArgumentTypeError as error:
        raise InputError(str(error)) from None


def _size(a: Namespace) -> list[int] | None:
    """P and Q, or None for a file."""
    if a.count and a.output:
        raise InputError("--count only prints, so it does not go with -o")
    if len(a.subject) == 1 and not a.subject[0].isdigit():
        if a.partitioning or getattr(a, "method", None) or getattr(a, "certificate", None):
            raise InputError("--partitioning, --method and --certificate go with P Q, not with a file")
        return None
    if len(a.subject) != 2:
        raise InputError("expected P and Q, or one file")
    return whole_numbers(a.subject)


def _counted(count: int) -> Reply:
    # json.dumps would stop at the interpreter's cap on the digits of an integer.
    return Reply(lambda: [rational_text(count)], lambda: [f'{{"count": {rational_text(count)}}}'])


def shown_or_saved(table: FacetTable | VertexTable, output: str | None) -> Reply:
    if output is None:
        return Reply(table.table().text, table.json, streamed=True)
    table.save(output)
    return facts(
        f"wrote {output}: {table.table().title}, obtained {table.obtained}",
        count=table.count,
        output=output,
        obtained=table.obtained,
    )


def facets(a: Namespace) -> Reply:
    require_output(a.output, FACET_ENDINGS, *a.subject)
    require_output(a.certificate, SAVED_ENDINGS, a.output)
    if (size := _size(a)) is None:
        table = polyverify.facet_table(polyhedron_in(a.subject[0], a), engine=a.engine)
        return _counted(table.count) if a.count else shown_or_saved(table, a.output)
    p, q = size
    if a.certificate:
        polyverify.certify_facets(p, q, a.partitioning).save(a.certificate)
    if a.count:
        note("counted by rule")
        return _counted(polyverify.facet_count(p, q, a.partitioning))
    table = polyverify.facets(
        p, q, partitioning=a.partitioning, method=a.method, engine=a.engine, force=a.force
    )
    if table.count <= MAX_LISTED or a.force:
        return shown_or_saved(table, a.output)
    refusal = f"there are {count_text(table.count)} facets, past the limit of {MAX_LISTED:,}; "
    refusal += "--count counts them, and --force lists them"
    if a.output or a.json:
        raise LimitReached(refusal)
    return Reply(lambda: chain(table.table().text(PREVIEW), [f"stopped: {refusal}"]), table.json, 3)


def vertices(a: Namespace) -> Reply:
    require_output(a.output, VERTEX_ENDINGS, *a.subject)
    if (size := _size(a)) is None:
        table = polyverify.vertex_table(polyhedron_in(a.subject[0], a), engine=a.engine)
    elif a.count:
        return _counted(polyverify.vertex_count(size[0], size[1], a.partitioning))
    else:
        table = polyverify.vertices(*size, partitioning=a.partitioning, force=a.force)
    return _counted(table.count) if a.count else shown_or_saved(table, a.output)


def export(a: Namespace) -> Reply:
    from polyverify.claims.verification import refuse_enumeration

    require_output(a.output, endings := [*SYSTEM_WRITERS, *GENERATOR_WRITERS])
    if extension(a.output, endings) in GENERATOR_WRITERS and not a.force:
        refuse_enumeration(a.p, a.q, partitioning=a.partitioning)
    system = polyverify.formulation(a.kind.lower(), a.p, a.q, partitioning=a.partitioning, force=a.force)
    polyverify.write_polyhedron(system, a.output, engine=a.engine)
    sizes = {"variables": len(system.variables), "rows": len(system.rows)}
    return facts(
        f"wrote {a.output}: {system.name}, with {sizes['variables']} variables", output=a.output, **sizes
    )
