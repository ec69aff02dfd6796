"""A polytope's facets or vertices by symmetry class, with one representative of each."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from json import loads
from typing import Any, Generic, NamedTuple, TypeVar

from polyverify.answers.facet_table import FACET_ENDINGS, Facet, FacetTable
from polyverify.answers.verdict import row_json, vector_json
from polyverify.answers.vertex_table import VERTEX_ENDINGS, VertexTable
from polyverify.arithmetic.rationals import Rational
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Cell, Table, csv_line, json_lines
from polyverify.display.typeset import counted
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.runtime.files import PathLike, extension, write_lines


class FacetClass(NamedTuple):
    """`size` facets like `row`, each with that many `vertices`: None if a limit stopped their count.

    For an integer hull, `lacking` is how many of them the model has no row for. Elsewhere it is None.
    """

    name: str
    size: int
    vertices: int | None
    row: Row
    lacking: int | None = None

    @property
    def new(self) -> bool | None:
        return None if self.lacking is None else self.lacking > 0

    def cells(self) -> list[Cell]:
        counts: list[Cell] = [self.name, self.size, _count_cell(self.vertices)]
        if self.lacking is None:
            return [*counts, self.row]
        new = {0: "no", self.size: "yes"}.get(self.lacking, f"{self.lacking} of {self.size}")
        return [*counts, new, self.row]

    def to_json(self) -> dict[str, Any]:
        counts = {"size": self.size, "vertices": self.vertices}
        novelty = {} if self.lacking is None else {"new": self.new, "lacking": self.lacking}
        return {**row_json(self.row), **counts, **novelty, "inequality": str(self.row)}


class VertexClass(NamedTuple):
    """`size` vertices like `point`, each on that many `facets`: None if a limit stopped their count."""

    name: str
    size: int
    facets: int | None
    point: Mapping[str, Rational]

    def cells(self) -> list[Cell]:
        return [self.name, self.size, _count_cell(self.facets), *self.point.values()]

    def to_json(self) -> dict[str, Any]:
        return {"name": self.name, "size": self.size, "facets": self.facets, "point": vector_json(self.point)}


Class = TypeVar("Class", bound=FacetClass | VertexClass)


def _count_cell(count: int | None) -> Cell:
    return "unknown" if count is None else count


@dataclass(frozen=True, repr=False)
class ClassTable(Listing, Generic[Class]):
    """Iterating over it gives the classes. `stopped` says why the list is not `complete`."""

    title: str
    of: str  # "facets" or "vertices"
    variables: Sequence[str]
    equations: Sequence[Row]
    classes: tuple[Class, ...]
    group: str
    group_order: int | None
    complete: bool
    stopped: str
    obtained: str
    trusts: tuple[str, ...]
    notes: tuple[str, ...]
    positional: bool
    # Returns a class, or else why the argument is in none.
    locate: Callable[[Any], Class | str]

    @property
    def count(self) -> int:
        """How many facets or vertices the classes hold together."""
        return sum(member.size for member in self.classes)

    def __iter__(self) -> Iterator[Class]:
        return iter(self.classes)

    def class_of(self, member: Any) -> Class | None:
        """The class of an inequality (a row, its text or its name) or of a point (a dict or a list).

        None if it is no facet, or no vertex. Raises `LimitReached` if it is one, of a class not yet found.
        """
        found = self.locate(member)
        return None if isinstance(found, str) else found

    def _headline(self) -> str:
        members = counted(self.count, "facet" if self.of == "facets" else "vertex", self.of)
        classes = counted(len(self.classes), "class", "classes")
        return (
            f"{members} in {classes}" if self.complete else f"INCOMPLETE, with {members} in {classes} so far"
        )

    def _remarks(self) -> list[str]:
        lines = [f"Stopped: {self.stopped}."] if self.stopped else []
        if self.group_order is not None:
            lines += [f"Group: {self.group}, of order {self.group_order}.", f"Obtained {self.obtained}."]
        lines += [f"Trusts {trusted}." for trusted in self.trusts]
        return lines + [f"Note: {note}." for note in self.notes]

    def _leading_columns(self) -> list[str]:
        if self.of == "vertices":
            return ["name", "size", "facets"]
        if any(isinstance(member, FacetClass) and member.new is not None for member in self.classes):
            return ["name", "size", "vertices", "new"]
        return ["name", "size", "vertices"]

    def _rows(self) -> Iterator[list[Cell]]:
        if self.of == "facets":
            blanks = ["" for _ in self._leading_columns()[1:]]
            for row in self.equations:
                yield [row.name, *blanks, row]
        yield from (member.cells() for member in self.classes)

    def table(self) -> Table:
        columns = [*self._leading_columns(), *(["representative"] if self.of == "facets" else self.variables)]
        return Table(f"{self.title}: {self._headline()}", columns, self._rows, self._remarks())

    def csv(self) -> Iterator[str]:
        """Each line says whether the list is complete, since the format has no other place for that."""
        state, leading = "yes" if self.complete else "no", self._leading_columns()
        if self.of == "vertices":
            yield csv_line([*leading, "complete", *self.variables])
            yield from (csv_line([*cells[:3], state, *cells[3:]]) for cells in self._rows())
            return
        yield csv_line([*leading, "inequality", "complete", *self.variables, "relation", "rhs"])
        for cells in self._rows():
            row = cells[-1]
            assert isinstance(row, Row)
            coefficients = (row.coefficients.get(name, 0) for name in self.variables)
            relation = "equal" if row.is_equation else row.relation
            yield csv_line([*cells, state, *coefficients, relation, row.rhs])

    def summary(self) -> dict[str, Any]:
        """The JSON form without its lists."""
        head = {"count": self.count, "complete": self.complete, "group": self.group}
        head |= {"group_order": self.group_order, "obtained": self.obtained, "trusts": list(self.trusts)}
        if self.stopped:
            head["stopped"] = self.stopped
        return {**head, "notes": list(self.notes)} if self.notes else head

    def json(self) -> Iterator[str]:
        space = {"variables": list(self.variables), "equations": list(map(row_json, self.equations))}
        return json_lines(self.summary() | space, "classes", (member.to_json() for member in self.classes))

    def to_json(self) -> dict[str, Any]:
        document: dict[str, Any] = loads("".join(self.json()))
        return document

    def save(self, path: PathLike) -> None:
        """Write any format of the plain table. One for polyhedra, such as .ine, gets the representatives."""
        ending = extension(path, FACET_ENDINGS if self.of == "facets" else VERTEX_ENDINGS)
        if ending in (".csv", *TABLE_ENDINGS):
            write_lines(path, self.csv() if ending == ".csv" else self.table_lines(ending))
        else:
            self._representatives().save(path)

    def _representatives(self) -> FacetTable | VertexTable:
        obtained = f"as one representative of each class, and NOT the polytope itself: {self._headline()}"
        if self.of == "vertices":
            points = tuple(tuple(c.point.values()) for c in self.classes if isinstance(c, VertexClass))
            return VertexTable(self.title, self.variables, Generators(points), obtained, {}, self.positional)
        facets = [Facet(c.row, "facet") for c in self.classes if isinstance(c, FacetClass)]
        return FacetTable(
            self.title, self.variables, self.equations, len(facets), facets, "", obtained, {}, self.positional
        )
