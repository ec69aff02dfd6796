"""A table of vertices, rays and lines, which says how it was obtained."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from polyverify.arithmetic.rationals import rational_text
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Cell, Table, json_lines
from polyverify.display.typeset import counted
from polyverify.formats.polyhedra import (
    GENERATOR_WRITERS,
    write_polyhedron,
)
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension, write_lines

VERTEX_ENDINGS = (*GENERATOR_WRITERS, *TABLE_ENDINGS)


def _as_texts(vectors: Sequence[Coordinates]) -> Iterator[list[str]]:
    return (list(map(rational_text, vector)) for vector in vectors)


@dataclass(frozen=True, repr=False)
class VertexTable(Listing):
    """Iterating over it gives each vertex's coordinates, in the order of `variables`."""

    title: str
    variables: Sequence[str]
    generators: Generators
    obtained: str
    facts: dict[str, Any] = field(default_factory=dict)
    positional: bool = False
    notes: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return len(self.generators.points)

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return iter(self.generators.points)

    def table(self) -> Table:
        _, rays, lines = self.generators
        title = f"{self.title}: {counted(self.count, 'vertex', 'vertices')}"
        notes = [f"Obtained {self.obtained}.", *(f"Note: {note}." for note in self.notes)]
        if not rays and not lines:
            return Table(title, self.variables, self.__iter__, notes)
        rows = [
            [kind, *vector]
            for kind, vectors in zip(("point", "ray", "line"), self.generators)
            for vector in vectors
        ]
        return Table(
            f"{title}, {counted(len(rays), 'ray')}, {counted(len(lines), 'line')}",
            ["kind", *self.variables],
            lambda: rows,
            notes,
        )

    def json(self) -> Iterator[str]:
        points, rays, lines = map(_as_texts, self.generators)
        head = {
            **self.facts,
            "obtained": self.obtained,
            "count": self.count,
            "variables": list(self.variables),
        }
        if self.notes:
            head["notes"] = list(self.notes)
        return json_lines(head | {"rays": list(rays), "lines": list(lines)}, "vertices", points)

    def save(self, path: PathLike) -> None:
        """Write .csv, .json, .md, .tex, .txt, .ext or .poi."""
        if (ending := extension(path, VERTEX_ENDINGS)) in GENERATOR_WRITERS:
            write_polyhedron(
                Polyhedron(self.variables, generators=self.generators, positional=self.positional), path
            )
        else:
            write_lines(path, self.table_lines(ending))
