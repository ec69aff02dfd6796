"""A polytope as a CSV file of points, one to a row, under an optional header of names."""

from collections.abc import Iterator

from polyverify.display.tables import csv_line
from polyverify.errors import InputError
from polyverify.formats.layout import Layout
from polyverify.formats.sheets import read_sheet
from polyverify.polyhedra.polyhedron import Polyhedron


def read(lines: list[str], name: str, layout: Layout) -> Polyhedron:
    header, rows, notes, headings, _ = read_sheet(lines, layout, triangular=False)
    width = max(len(cells) for _, cells in rows)
    for i, (line, cells) in enumerate(rows, start=1):
        if len(cells) < width or None in cells:
            column = [*cells, None].index(None) + 1
            raise InputError(f"line {line}: row {i}, column {column}: the entry is missing")
    names = None
    if header and len(header) == width and all(header) and not all(map(str.isdigit, header)):
        names = [cell.removeprefix("'") for cell in header]
        notes = notes[len(headings) == 1 :]  # A single header of names needs no note.
    # The last heading may be a mistyped point or an incomplete header, and skipping it changes the polytope.
    for line, heading in headings[-1:]:
        words = [cell for cell in heading if cell]
        if (
            len(words) > 1
            and not (layout.header and len(words) == width)
            and not words[-1].isdigit()
            and (not names or words[-width:] != header or len(words) > width + 1)
        ):
            raise InputError(
                f"line {line}: this is neither a point nor a header that names the {width} columns"
            )
    hull = Polyhedron.from_points([cells for _, cells in rows], variables=names, name=name)
    hull.notes = tuple(notes)
    return hull


def write(polyhedron: Polyhedron) -> Iterator[str]:
    points, rays, lines = polyhedron.spanning_set()
    if any(map(any, rays + lines)) or not points:
        raise InputError(
            "a CSV file lists points, and this polyhedron is unbounded or empty: write .ext or .poi"
        )
    if not polyhedron.positional:
        yield csv_line(polyhedron.variables)
    yield from map(csv_line, points)
