"""Reading the files and values that a command is given."""

from argparse import ArgumentTypeError, BooleanOptionalAction, Namespace
from typing import TYPE_CHECKING, Any

import polyverify
from polyverify.cli.replies import note

if TYPE_CHECKING:
    from polyverify.paper.orbitopes.matrix import ExactMatrix
    from polyverify.polyhedra.polyhedron import Polyhedron


READING_OPTIONS: dict[str, dict[str, Any]] = {
    "--decimal": {
        "choices": [".", ","],
        "metavar": "MARK",
        "help": "the decimal mark, where a table leaves it open",
    },
    "--header": {"action": BooleanOptionalAction, "help": "whether a table starts with a line of names"},
    "--labels": {
        "choices": ["left", "right", "both", "none"],
        "type": str.lower,
        "help": "where a table has a column of labels or remarks",
    },
}


def _read(path: str, a: Namespace) -> "Polyhedron":
    from polyverify.formats.marks import marked

    given = polyverify.read_polyhedron(path, decimal=a.decimal, header=a.header, labels=a.labels)
    return marked(given, getattr(a, "all_integer", False), getattr(a, "relax", False))


def polyhedron_in(path: str, a: Namespace, relaxed: bool = True) -> "Polyhedron":
    """Prints the reader's notes. A command that honours integrality marks is not `relaxed`."""
    polyhedron = _read(path, a)
    for remark in polyhedron.notes if relaxed else polyhedron.remarks:
        note(f"{path}: {remark}")
    return polyhedron


def polyhedra_in(a: Namespace, *paths: str) -> list["Polyhedron"]:
    """For a verdict, which carries the notes itself. Files of one name are told apart by their paths."""
    polyhedra = [_read(path, a) for path in paths]
    if len({polyhedron.name for polyhedron in polyhedra}) < len(paths):
        for polyhedron, path in zip(polyhedra, paths):
            polyhedron.name = path
    return polyhedra


def matrix_in(path: str, a: Namespace) -> "ExactMatrix":
    from polyverify.formats.matrices import read_matrix_with_notes
    from polyverify.formats.text import at
    from polyverify.paper.orbitopes.matrix import exact_matrix

    rows, notes = read_matrix_with_notes(path, a.decimal, a.header, a.labels)
    for remark in notes:
        note(f"{path}: {remark}")
    with at(path):
        return exact_matrix(rows)


def max_work_in(a: Namespace, default: int) -> int | None:
    """The value of --max-work. None is for `unlimited`."""
    from polyverify.checker.wording import work_units

    try:
        return default if a.max_work is None else work_units(a.max_work)
    except ArgumentTypeError as error:
        raise polyverify.InputError(f"--max-work: {error}") from None
