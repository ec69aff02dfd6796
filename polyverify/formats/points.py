"""A polytope as a CSV file of points, one to a row, under an optional header of names."""

from collections.abc import Iterator

from polyverify.errors import InputError
from polyverify.formats.delimited import read_sheet
from polyverify.formats.tables import csv_line
from polyverify.polyhedra.polyhedron import Polyhedron


def read(lines: list[str], name: str, decimal: str | None) -> Polyhedron:
    header, rows, notes = read_sheet(lines, decimal)
    width = max(len(cells) for _, cells in rows)
    for i, (line, cells) in enumerate(rows, start=1):
        if len(cells) < width or None in cells:
            raise InputError(
                f"line {line}: row {i}, column {[*cells, None].index(None) + 1}: the entry is missing"
            )
    # A header of digits only numbers the columns, and a shorter line is a title.
    named = header and len(header) == width and all(header) and not all(cell.isdigit() for cell in header)
    if header and not named and len(header) > 1 and not header[-1].isdigit():
        notes.append(f"the heading does not name exactly {width} columns, so the variables go by position")
    names = [cell.removeprefix("'") for cell in header] if header and named else None
    hull = Polyhedron.from_points([cells for _, cells in rows], variables=names, name=name)
    hull.notes = tuple(notes[1:] if named and "heading" in notes[0] and len(notes) == 1 else notes)
    return hull


def write(polyhedron: Polyhedron) -> Iterator[str]:
    points, rays, lines = polyhedron.spanning_set()
    if rays or lines or not points:
        raise InputError(
            "a CSV file lists points, and this polyhedron is unbounded or empty: write .ext or .poi"
        )
    if not polyhedron.positional:
        yield csv_line(polyhedron.variables)
    yield from map(csv_line, points)
