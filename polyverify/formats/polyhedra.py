"""Reads and writes a polyhedron in the format that the file's extension names."""

from collections.abc import Callable, Iterator
from pathlib import Path

from polyverify.errors import InputError, LimitReached
from polyverify.formats import point_lists
from polyverify.formats.cautions import caution
from polyverify.formats.cdd import reader as cdd_reader
from polyverify.formats.cdd import writer as cdd_writer
from polyverify.formats.layout import Layout
from polyverify.formats.lp import reader as lp_reader
from polyverify.formats.lp import writer as lp_writer
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.formats.mps import reader as mps_reader
from polyverify.formats.mps import writer as mps_writer
from polyverify.formats.porta import reader as porta_reader
from polyverify.formats.porta import writer as porta_writer
from polyverify.formats.rounding import rounding_notes
from polyverify.formats.text import at, read_lines
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension, write_lines
from polyverify.runtime.limits import time_limit

Writer = Callable[[Polyhedron], Iterator[str]]
SYSTEM_WRITERS: dict[str, Writer] = {
    ".ine": cdd_writer.write,
    ".ieq": porta_writer.write,
    ".lp": lp_writer.write,
    ".mps": mps_writer.write,
}
GENERATOR_WRITERS: dict[str, Writer] = {
    ".ext": cdd_writer.write,
    ".poi": porta_writer.write,
    ".csv": point_lists.write,
}
_READABLE = (".ine", ".ext", ".ieq", ".poi", ".lp", ".mps", ".csv", ".tsv")
MAX_DENSE_ENTRIES = 200_000_000


def _read(lines: list[str], ending: str, name: str, layout: Layout) -> Polyhedron:
    if ending in (".ine", ".ext"):
        return cdd_reader.read(lines, name, generators_by_default=ending == ".ext")
    if ending in (".csv", ".tsv"):
        return point_lists.read(lines, name, layout)
    readers = {
        ".ieq": porta_reader.read,
        ".poi": porta_reader.read,
        ".lp": lp_reader.read,
        ".mps": mps_reader.read,
    }
    return readers[ending](lines, name)


def read_polyhedron(
    path: PathLike, *, decimal: str | None = None, header: bool | None = None, labels: str | None = None
) -> Polyhedron:
    """Read a model or a polyhedron exactly. A doubtful file raises `InputError`, with the line and the cause.

    Args:
        path: Ends in .lp, .mps, .ine, .ext, .ieq, .poi, .csv or .tsv, and perhaps then in .gz.
        decimal: For a table of points: the decimal mark, "." or ",". Default: what the numbers show.
        header: Whether the table starts with a line of names. Default: guessed, with a note.
        labels: Where it has a column that is no coordinate: "left", "right", "both" or "none".
            Default: guessed, with a note.

    Returns:
        The polyhedron, named after the file, with its `integer` marks and its `objective`. Its `notes`
        say what was assumed or passed over.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "model.lp")
        ...     _ = path.write_text("max\\n x\\nst\\n cap: 0.4 x <= 1\\ngeneral\\n x\\nend")
        ...     model = read_polyhedron(path)
        >>> model.rows, model.integer, model.objective
        ((cap: 2/5 x <= 1, lower_x: x >= 0), ('x',), maximize x)
    """
    ending, layout = extension(path, _READABLE), Layout(decimal, header, labels)
    with at(path):
        polyhedron = _read(read_lines(path), ending, Path(path).name, layout)
    polyhedron.remarks += tuple(rounding_notes(polyhedron))
    return polyhedron


def own_projection(path: PathLike, polyhedron: Polyhedron) -> list[str] | None:
    """The variables that a cdd file's `project` option keeps."""
    if extension(path, _READABLE) not in (".ine", ".ext"):
        return None
    with at(path):
        positions = cdd_reader.projected_positions(read_lines(path), len(polyhedron.variables))
    return None if positions is None else [polyhedron.variables[k] for k in positions]


def require_dense_size(ending: str, rows: int, columns: int) -> None:
    if ending in (".ine", ".csv") and rows * columns > MAX_DENSE_ENTRIES:
        limit = f"{rows * columns:,} entries are past the limit of {MAX_DENSE_ENTRIES:,}"
        raise LimitReached(f"{ending} writes out every zero, and {limit}: write a sparse format such as .lp")


def write_polyhedron(
    polyhedron: ModelLike, path: PathLike, *, engine: str = "auto", timeout: float | None = None
) -> None:
    """Write a model or a polyhedron exactly. The file appears whole or not at all.

    LP and MPS keep the integrality marks and the objective. A `FormatWarning` tells of anything that
    the format's usual reader will get wrong.

    Args:
        polyhedron: A polyhedron or a model.
        path: Ends in .lp, .mps, .ine or .ieq for rows, or in .ext, .poi or .csv for generators. A further
            .gz packs it.
        engine: Enumerates, if the file needs the other representation.
        timeout: Seconds after which that enumeration raises `LimitReached`.

    Returns:
        Nothing.

    Example:
        >>> import pathlib, tempfile
        >>> triangle = Polyhedron.from_points([(0, 0), (2, 0), (0, 1)], variables=["x", "y"])
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_polyhedron(triangle, path := pathlib.Path(folder, "triangle.mps.gz"))
        ...     read_polyhedron(path)
        <Polyhedron triangle.mps.gz: 2 variables, 3 rows>
    """
    ending, source = extension(path, [*SYSTEM_WRITERS, *GENERATOR_WRITERS]), as_polyhedron(polyhedron)
    if not source.variables:
        raise InputError(f"cannot write {path}: the polyhedron has no variables")
    if source.integer_bounds and ending in (".lp", ".mps"):
        caution(
            "PORTA's LOWER_BOUNDS and UPPER_BOUNDS are left out, so the file may have more integer points"
        )
    with time_limit(timeout):
        if ending in SYSTEM_WRITERS:
            system = source if source.generators is None else source.facets(engine)
            require_dense_size(ending, len(system.rows), len(system.variables))
            write_lines(path, SYSTEM_WRITERS[ending](system))
        else:
            hull = Polyhedron(
                source.variables, generators=source.spanning_set(engine), positional=source.positional
            )
            write_lines(path, GENERATOR_WRITERS[ending](hull))
