"""Reads and writes a polyhedron in the format that the file's extension names."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain
from pathlib import Path

from polyverify.errors import InputError, LimitReached
from polyverify.files import PathLike, extension, write_lines
from polyverify.formats import cdd, point_lists, porta
from polyverify.formats.lp import reader as lp_reader
from polyverify.formats.lp import writer as lp_writer
from polyverify.formats.mps import reader as mps_reader
from polyverify.formats.mps import writer as mps_writer
from polyverify.formats.text import at, read_lines
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron, require_polyhedra

Writer = Callable[[Polyhedron], Iterator[str]]
SYSTEM_WRITERS: dict[str, Writer] = {
    ".ine": cdd.write,
    ".ieq": porta.write,
    ".lp": lp_writer.write,
    ".mps": mps_writer.write,
}
GENERATOR_WRITERS: dict[str, Writer] = {".ext": cdd.write, ".poi": porta.write, ".csv": point_lists.write}
_READABLE = (".ine", ".ext", ".ieq", ".poi", ".lp", ".mps", ".csv", ".tsv")
MAX_DENSE_ENTRIES = 200_000_000


def _rounding_notes(polyhedron: Polyhedron) -> list[str]:
    """Solvers write 1/3 as 0.333333333333, and then the file is another polyhedron."""
    in_rows = (value for row in polyhedron.rows for value in (*row.coefficients.values(), row.rhs))
    in_points = (value for point in (polyhedron.generators or Generators()).points for value in point)
    for value in {value for value in chain(in_rows, in_points) if 10**6 <= value.denominator <= 10**20}:
        near = Fraction(value).limit_denominator(100)
        if (
            10**20 % value.denominator == 0
            and near.denominator > 1
            and abs(value - near) * value.denominator < 1
        ):
            return ["some decimals look rounded, as 0.3333333 for 1/3, but are read as written"]
    return []


def _read(lines: list[str], ending: str, name: str, decimal: str | None) -> Polyhedron:
    if ending in (".ine", ".ext"):
        return cdd.read(lines, name, generators_by_default=ending == ".ext")
    if ending in (".ieq", ".poi"):
        return porta.read(lines, name)
    if ending == ".mps":
        return mps_reader.read(lines, name)
    return lp_reader.read(lines, name) if ending == ".lp" else point_lists.read(lines, name, decimal)


def read_polyhedron(path: PathLike, *, decimal: str | None = None) -> Polyhedron:
    """Read .ine, .ext, .ieq, .poi, .lp, .csv or .tsv, exactly. See its `notes` for what was relaxed."""
    ending = extension(path, _READABLE)
    with at(path):
        polyhedron = _read(read_lines(path), ending, Path(path).name, decimal)
    polyhedron.remarks += tuple(_rounding_notes(polyhedron))
    return polyhedron


def own_projection(path: PathLike, polyhedron: Polyhedron) -> list[str] | None:
    """The variables that a cdd file's `project` option keeps."""
    if extension(path, _READABLE) not in (".ine", ".ext"):
        return None
    with at(path):
        positions = cdd.projected_positions(read_lines(path), len(polyhedron.variables))
    return None if positions is None else [polyhedron.variables[k] for k in positions]


def require_dense_size(ending: str, rows: int, columns: int) -> None:
    if ending in (".ine", ".csv") and rows * columns > MAX_DENSE_ENTRIES:
        limit = f"{rows * columns:,} entries are past the limit of {MAX_DENSE_ENTRIES:,}"
        raise LimitReached(f"{ending} writes out every zero, and {limit}: write a sparse format such as .lp")


def write_polyhedron(polyhedron: Polyhedron, path: PathLike, *, engine: str = "auto") -> None:
    """Write .ine, .ieq, .lp or .mps (rows), or .ext, .poi or .csv (generators), enumerating if need be."""
    ending = extension(path, [*SYSTEM_WRITERS, *GENERATOR_WRITERS])
    require_polyhedra(polyhedron)
    if not polyhedron.variables:
        raise InputError(f"cannot write {path}: the polyhedron has no variables")
    if ending in SYSTEM_WRITERS:
        system = polyhedron if polyhedron.generators is None else polyhedron.facets(engine)
        require_dense_size(ending, len(system.rows), len(system.variables))
        write_lines(path, SYSTEM_WRITERS[ending](system))
    else:
        hull = Polyhedron(
            polyhedron.variables, generators=polyhedron.spanning_set(engine), positional=polyhedron.positional
        )
        write_lines(path, GENERATOR_WRITERS[ending](hull))
