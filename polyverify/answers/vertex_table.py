"""A table of vertices, rays and lines, which says how it was obtained."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from polyverify.answers.subject import coordinates_of
from polyverify.arithmetic.rationals import rational_text
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Cell, Table
from polyverify.display.typeset import counted
from polyverify.formats.polyhedra import (
    GENERATOR_WRITERS,
    write_polyhedron,
)
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike

VERTEX_ENDINGS = (*GENERATOR_WRITERS, *TABLE_ENDINGS)


def _as_texts(vectors: Sequence[Coordinates]) -> Iterator[list[str]]:
    return (list(map(rational_text, vector)) for vector in vectors)


@dataclass(frozen=True, repr=False, kw_only=True)
class VertexTable(Listing):
    """A `Listing` that yields each vertex's coordinates, in the order of `variables`.

    Attributes:
        count: How many vertices there are. With lines, there is one point for each minimal face.
        generators: The `points`, `rays` and `lines`.

    Example:
        >>> import polyverify as pv
        >>> {"x1": 3} in pv.vertices(pv.Polyhedron.from_points([(0,), (1,), (3,)]))
        True
    """

    generators: Generators
    facts: dict[str, Any] = field(default_factory=dict)
    outline: Polyhedron | None = None  # of the model, whose marks and objective `polyhedron()` keeps

    ENDINGS = VERTEX_ENDINGS

    @property
    def count(self) -> int:
        return len(self.generators.points)

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return iter(self.generators.points)

    def __contains__(self, point: Any) -> bool:
        return coordinates_of(point, self.variables) in self.generators.points

    def table(self) -> Table:
        _, rays, lines = self.generators
        title = f"{self.title}: {counted(self.count, 'vertex', 'vertices')}"
        notes = self._remarks()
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

    def _head(self) -> dict[str, Any]:
        _, rays, lines = map(_as_texts, self.generators)
        return {**self.facts, "count": self.count, "rays": list(rays), "lines": list(lines)}

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "vertices", _as_texts(self.generators.points)

    def polyhedron(self) -> Polyhedron:
        frame = self.outline or Polyhedron(self.variables, positional=self.positional)
        return frame.replace(generators=self.generators)

    def _save_otherwise(self, path: PathLike, ending: str) -> None:
        write_polyhedron(
            Polyhedron(self.variables, generators=self.generators, positional=self.positional), path
        )
