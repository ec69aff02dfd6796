"""A model's integer points, which are streamed and never held."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

from polyverify.answers.subject import coordinates_of
from polyverify.answers.verdict import vector_json
from polyverify.answers.vertex_table import VERTEX_ENDINGS
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.listing import Listing
from polyverify.display.tables import Cell, Table, csv_line, json_text
from polyverify.display.typeset import counted, point_text
from polyverify.errors import InputError, LimitReached
from polyverify.formats.names import name_comments
from polyverify.formats.polyhedra import MAX_DENSE_ENTRIES
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension, write_lines

POINT_ENDINGS = VERTEX_ENDINGS


@dataclass(frozen=True, repr=False, kw_only=True)
class PointTable(Listing):
    """A `Listing` that yields each integer point's coordinates, in lexicographic order, without holding them.

    Attributes:
        count: How many there are, which may be `math.inf`.
        point, ray: If there are infinitely many: one of them, and a step that may be added again and again.

    Example:
        >>> import polyverify as pv
        >>> pv.integer_points(pv.Polyhedron.from_points([(0,), (2,)])).to_pandas()["x1"].tolist()
        [0, 1, 2]
    """

    noun: str  # what one of them is called
    points: Iterable[tuple[int, ...]]  # It can be iterated again and again, and pickles.
    counter: Callable[[], int] | None = None  # None for a list, or if there are infinitely many
    point: Sparse | None = None
    ray: Sparse | None = None
    outline: Polyhedron | None = None  # of the model, unless that has continuous variables too

    ENDINGS = POINT_ENDINGS

    @cached_property
    def count(self) -> int | float:
        if self.ray is not None:
            return math.inf
        return self.counter() if self.counter else sum(1 for _ in self.points)

    def _require_finite(self) -> None:
        if self.ray is not None:
            raise InputError(
                f"{self.headline()}, which cannot be listed. {self.why_infinite()} Bound the variables"
            )

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        self._require_finite()
        return iter(self.points)

    def __contains__(self, point: Any) -> bool:
        wanted = coordinates_of(point, self.variables)
        return next((found for found in self if found >= wanted), None) == wanted

    def headline(self) -> str:
        if self.ray is not None:
            return f"{self.title}: infinitely many {self.noun}s"
        if self.counter and "count" not in vars(self):  # It is not worked out yet.
            return f"{self.title}: the {self.noun}s"
        return f"{self.title}: {counted(int(self.count), self.noun)}"

    def why_infinite(self) -> str:
        start, step = point_text(self.point or {}), point_text(self.ray or {})
        return f"The point ({start}) is feasible, and stays so after any number of steps by ({step})."

    def table(self) -> Table:
        if self.ray is not None:
            return Table(self.headline(), [], tuple, [self.why_infinite(), *self._remarks()])
        return Table(self.headline(), self.variables, self.__iter__, self._remarks())

    def _records(self) -> tuple[Sequence[str], Iterable[Sequence[Cell]]]:
        return self.variables, iter(self)

    def _head(self) -> dict[str, Any]:
        if self.ray is None:
            return {"count": self.count, "finite": True}
        return {
            "count": None,
            "finite": False,
            "point": vector_json(self.point),
            "ray": vector_json(self.ray),
        }

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "points", (list(map(rational_text, point)) for point in self)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() if self.ray is None else self.summary()

    def json(self) -> Iterator[str]:
        return super().json() if self.ray is None else iter([json_text(self.summary())])

    def polyhedron(self) -> Polyhedron:
        """The convex hull of the points, given by them all."""
        frame = self.outline or Polyhedron(self.variables, positional=self.positional)
        name = f"the {self.noun}s of {self.title}"
        return frame.replace(generators=Generators(tuple(self)), name=name, notes=self.notes)

    def save(
        self, path: PathLike, *, fragment: bool = False, symbols: Mapping[str, str] | None = None
    ) -> None:
        extension(path, self.ENDINGS)
        self._require_finite()
        if self.count * len(self.variables) > MAX_DENSE_ENTRIES:
            raise LimitReached(f"{self.headline()}, but a file is limited to {MAX_DENSE_ENTRIES:,} numbers")
        super().save(path, fragment=fragment, symbols=symbols)

    def _save_otherwise(self, path: PathLike, ending: str) -> None:
        write_lines(path, self._file_lines(ending))

    def _file_lines(self, ending: str) -> Iterator[str]:
        names, width = [] if self.positional else self.variables, len(self.variables)
        separator = "," if ending == ".csv" else " "
        lines = (separator.join(map(rational_text, point)) for point in self)
        if ending == ".csv":
            return chain([csv_line(names)] if names else [], lines)
        if ending == ".poi":
            comments = name_comments("#", "variable", names)
            return chain([f"DIM = {width}", "", "CONV_SECTION"], lines, ["", "END"], comments)
        head = ["V-representation", "begin", f" {self.count} {width + 1} rational"]
        return chain(name_comments("*", "variable", names), head, (f" 1 {line}" for line in lines), ["end"])
