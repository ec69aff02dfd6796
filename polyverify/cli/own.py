"""The commands about a user's own polyhedra."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

import polyverify
from polyverify.cli.replies import (
    Reply,
    facts,
    note,
    polyhedron_in,
    reply,
    require_evidence_files,
    require_output,
    save_evidence,
)
from polyverify.errors import InputError
from polyverify.files import extension
from polyverify.formats.polyhedra import GENERATOR_WRITERS, SYSTEM_WRITERS, own_projection
from polyverify.polyhedra.affine import by_position
from polyverify.polyhedra.engines import completeness
from polyverify.polyhedra.polyhedron import Polyhedron


def describe(a: Namespace) -> Reply:
    polyhedron = polyhedron_in(a.file, a)
    counts = {"ambient": len(polyhedron.variables), **polyhedron.describe(a.engine)._asdict()}
    lines = [*(f"{name:10} {count}" for name, count in counts.items()), f"Trusts {completeness(a.engine)}."]
    return facts("\n".join(lines), **counts, trusts=[completeness(a.engine)], notes=polyhedron.notes)


def convert(a: Namespace) -> Reply:
    source = getattr(a, "in")
    require_output(a.out, [*SYSTEM_WRITERS, *GENERATOR_WRITERS], source)
    polyverify.write_polyhedron(polyhedron_in(source, a), a.out, engine=a.engine)
    return facts(f"wrote {a.out}", output=a.out)


def _ask(question: Callable[..., Any], a: Namespace, *paths: str) -> Reply:
    map_path = getattr(a, "map", None)
    require_evidence_files(a, *paths, map_path)
    polyhedra = [polyhedron_in(path, a) for path in paths]
    if len({polyhedron.name for polyhedron in polyhedra}) < len(paths):
        for polyhedron, path in zip(polyhedra, paths):
            polyhedron.name = path
    if len(paths) == 2 and not map_path and by_position(*polyhedra):
        pairs = [f"{own} = {other}" for own, other in zip(polyhedra[0].variables, polyhedra[1].variables)]
        note(f"the variables match by position: {', '.join(pairs[:8])}" + ", ..." * (len(pairs) > 8))
    mapping = [polyverify.read_map(map_path)] if map_path else []
    result = question(*polyhedra, *mapping, method=a.method, engine=a.engine, confirm=a.confirm)
    lines = [] if result.verdict == "undecided" else save_evidence(a, result.certificate)
    return reply(result, more=lines)


def integral(a: Namespace) -> Reply:
    return _ask(polyverify.is_integral, a, a.file)


def subset(a: Namespace) -> Reply:
    return _ask(polyverify.is_subset, a, a.a, a.b)


def equal(a: Namespace) -> Reply:
    return _ask(polyverify.are_equal, a, a.a, a.b)


def projects(a: Namespace) -> Reply:
    return _ask(polyverify.projects_onto, a, a.extension, a.target)


def bijection(a: Namespace) -> Reply:
    return _ask(polyverify.is_bijection, a, a.a, a.b)


def _kept(a: Namespace, polyhedron: Polyhedron) -> list[str]:
    if a.onto is None:
        if (names := own_projection(a.file, polyhedron)) is None:
            raise InputError("say what to project onto, with --onto or --map")
        return names
    names = [
        name
        for word in a.onto
        for name in ([word] if word in polyhedron.variables else word.split(","))
        if name
    ]
    if len(names) == 1 and names[0].isdecimal() and names[0] not in polyhedron.variables:
        if len(names[0]) > 9 or not 1 <= int(names[0]) <= len(polyhedron.variables):
            raise InputError(f"--onto takes names, or a count from 1 to {len(polyhedron.variables)}")
        return list(polyhedron.variables[: int(names[0])])
    return names


def project(a: Namespace) -> Reply:
    from polyverify.cli.listings import shown_or_saved
    from polyverify.formats.listings import FACET_ENDINGS

    require_output(a.output, endings := [*FACET_ENDINGS, ".ext", ".poi"], a.file, a.map)
    polyhedron = polyhedron_in(a.file, a)
    image = polyverify.project(
        polyhedron, polyverify.read_map(a.map) if a.map else _kept(a, polyhedron), engine=a.engine
    )
    as_vertices = a.output and extension(a.output, endings) in GENERATOR_WRITERS
    table = (
        polyverify.vertex_table(image, engine=a.engine)
        if as_vertices
        else polyverify.facet_table(image, engine=a.engine)
    )
    return shown_or_saved(table, a.output)
