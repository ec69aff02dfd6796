"""describe, convert and project."""

from argparse import Namespace
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import polyverify
from polyverify.cli.inputs import polyhedron_in
from polyverify.cli.options import ABOUT_FILES, LIST, MAP, Commands
from polyverify.cli.replies import Reply, facts, list_reply, require_list_evidence, require_output
from polyverify.cli.tables import add_writing_options
from polyverify.errors import InputError
from polyverify.runtime.files import extension

if TYPE_CHECKING:
    from polyverify.polyhedra.polyhedron import Polyhedron


def declare(commands: Commands) -> None:
    command = commands.add(
        describe, "count a polyhedron's vertices, rays, lines, facets and equations", "FILE", ABOUT_FILES
    )
    command.add_argument(
        "--faces", action="store_true", help="also its f-vector, and the diameter of its graph"
    )
    command.add_argument("--graph", action="store_true", help="also each vertex with its neighbours")
    command.add_argument("--slacks", action="store_true", help="also its slack matrix")
    commands.add(convert, "write a polyhedron in another format", "IN OUT", ABOUT_FILES)
    command = commands.add(
        project,
        "compute a projection's irredundant description",
        "FILE",
        LIST,
        output="any format of `facets`, .ext or .poi",
    )
    onto = command.add_mutually_exclusive_group()
    onto.add_argument(
        "--onto", nargs="+", metavar="NAME", help="the variables to keep, or how many of the first"
    )
    onto.add_argument("--map", metavar="FILE", help=MAP)
    add_writing_options(command)


def _faces(polyhedron: "Polyhedron", a: Namespace) -> tuple[dict[str, Any], list[str]]:
    """The further keys and lines that --faces, --graph and --slacks ask for."""
    structure = polyverify.face_structure(polyhedron, engine=a.engine)
    fields: dict[str, Any] = {}
    lines = []
    if a.faces:
        fields |= structure.faces_json()
        lines.append(f"f-vector   ({', '.join(map(str, structure.f_vector))})")
        lines.append(f"diameter   {'none' if structure.diameter is None else structure.diameter}")
    if a.graph or a.slacks:
        fields |= structure.graph_json()
        lines += ["", *structure.neighbour_table().text()]
    if a.slacks:
        fields |= structure.slacks_json()
        lines += ["", *replace(structure.slack_table(), notes=()).text()]
    return fields, lines


def describe(a: Namespace) -> Reply:
    from polyverify.engines import completeness

    polyhedron = polyhedron_in(a.file, a)
    counts = {"ambient": len(polyhedron.variables), **polyhedron.describe(a.engine)._asdict()}
    more, shown = _faces(polyhedron, a) if a.faces or a.graph or a.slacks else ({}, [])
    lines = [*(f"{name:10} {count}" for name, count in counts.items()), *shown]
    text = "\n".join([*lines, f"Trusts {completeness(a.engine)}."])
    return facts(text, **counts, **more, trusts=[completeness(a.engine)], notes=polyhedron.notes)


def convert(a: Namespace) -> Reply:
    from polyverify.formats.polyhedra import GENERATOR_WRITERS, SYSTEM_WRITERS

    source = getattr(a, "in")
    require_output(a.out, endings := [*SYSTEM_WRITERS, *GENERATOR_WRITERS], source)
    keeps_marks = extension(a.out, endings) in (".lp", ".mps")
    polyverify.write_polyhedron(polyhedron_in(source, a, relaxed=not keeps_marks), a.out, engine=a.engine)
    return facts(f"wrote {a.out}", output=a.out)


def _kept(a: Namespace, polyhedron: "Polyhedron") -> list[str]:
    from polyverify.formats.polyhedra import own_projection

    if a.onto is None:
        if (names := own_projection(a.file, polyhedron)) is None:
            raise InputError("say what to project onto, with --onto or --map")
        return names
    names = []
    for word in a.onto:
        if word in polyhedron.variables:  # A name may hold a comma.
            names.append(word)
        else:
            names += filter(None, word.split(","))
    if len(names) == 1 and names[0].isdecimal() and names[0] not in polyhedron.variables:
        if len(names[0]) > 9 or not 1 <= int(names[0]) <= len(polyhedron.variables):
            raise InputError(f"--onto takes names, or a count from 1 to {len(polyhedron.variables)}")
        return list(polyhedron.variables[: int(names[0])])
    return names


def project(a: Namespace) -> Reply:
    from polyverify.answers.facet_table import FACET_ENDINGS
    from polyverify.formats.polyhedra import GENERATOR_WRITERS

    require_output(a.output, endings := [*FACET_ENDINGS, ".ext", ".poi"], a.file, a.map)
    require_list_evidence(a, a.file, a.map)
    polyhedron = polyhedron_in(a.file, a)
    onto = polyverify.read_map(a.map) if a.map else _kept(a, polyhedron)
    table = polyverify.projection_table(polyhedron, onto, engine=a.engine)
    if a.output and extension(a.output, endings) in GENERATOR_WRITERS:
        if a.certificate or a.proof:
            raise InputError(
                "a projection's certificate is about its facets: write those, or use `vertices` on them"
            )
        return list_reply(polyverify.vertex_table(table, engine=a.engine), a)
    return list_reply(table, a)
