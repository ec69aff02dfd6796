"""A polytope's facets or vertices by symmetry class, with one representative of each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, NamedTuple, Self, TypeVar, cast

from polyverify.answers.facet_table import FACET_ENDINGS, Facet, FacetTable, row_record
from polyverify.answers.verdict import row_json, vector_json
from polyverify.answers.vertex_table import VERTEX_ENDINGS, VertexTable
from polyverify.arithmetic.rationals import Rational
from polyverify.display.listing import Listing
from polyverify.display.tables import Cell, Table
from polyverify.display.typeset import counted
from polyverify.errors import FAULT, InputError
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import Rewriting
from polyverify.runtime.files import PathLike, write_lines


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


@dataclass(frozen=True)
class _Relocator:
    """Gives the class that now has the name of the one found."""

    locate: Callable[[Any], Any]
    classes: Mapping[str, Any]

    def __call__(self, member: Any) -> Any:
        found = self.locate(member)
        return found if isinstance(found, str) else self.classes[found.name]


def _count_cell(count: int | None) -> Cell:
    return "unknown" if count is None else count


@dataclass(frozen=True, repr=False, kw_only=True)
class ClassTable(Listing, Generic[Class]):
    """A `Listing` that yields symmetry classes of facets or vertices. `row in table` asks `class_of`.

    Attributes:
        count: How many facets or vertices the classes hold together.
        group_order: The order of the group, or None if a limit came before it was found.
        complete: Whether no class is missing. If one may be, `stopped` says why the search ended.
        families: For an integer hull, by the name of each class: how many of its facets each family gives.
        fault: True if what stopped it was a crash or a failed self-check, and no limit.

    Example:
        >>> import polyverify as pv
        >>> "x_1_2 + x_1_3 + x_2_3 <= 2" in pv.facet_classes(pv.gallery.cut_polytope(4))
        True
    """

    of: str  # "facets" or "vertices"
    equations: Sequence[Row]
    classes: tuple[Class, ...]
    group: str
    group_order: int | None
    complete: bool
    stopped: str
    # Returns a class, or else why the argument is in none.
    locate: Callable[[Any], Class | str]
    fault: bool = False
    subject: Polyhedron | None = None
    families: Mapping[str, Mapping[str, int]] | None = None

    ENDINGS = tuple(dict.fromkeys([*FACET_ENDINGS, *VERTEX_ENDINGS]))

    @property
    def count(self) -> int:
        return sum(member.size for member in self.classes)

    def __iter__(self) -> Iterator[Class]:
        return iter(self.classes)

    def class_of(self, member: Any) -> Class | None:
        """The class of an inequality (a row, its text or its name) or of a point (a dict or a list).

        None if it is no facet, or no vertex. Raises `LimitReached` if it is one, of a class not yet found.
        """
        found = self.locate(member)
        return None if isinstance(found, str) else found

    def __contains__(self, member: Any) -> bool:
        if isinstance(member, FacetClass | VertexClass):
            return member in self.classes
        return self.class_of(member) is not None

    def with_classes(self, classes: Iterable[Class]) -> Self:
        """The same table, in which these stand for the classes of their names, in `class_of` too."""
        by_name = {kind.name: kind for kind in classes}
        return replace(self, classes=tuple(by_name.values()), locate=_Relocator(self.locate, by_name))

    def rewritten(self, *, eliminate: Any = (), unit: Any = ()) -> Self:
        """As for a `FacetTable`."""
        if self.of != "facets":
            raise InputError("only facets can be rewritten, and these are classes of vertices")
        rewriting, classes = (
            Rewriting(self.variables, self.equations, eliminate, unit),
            cast(Any, self.classes),
        )
        table = self.with_classes(kind._replace(row=rewriting(kind.row)) for kind in classes)
        return replace(table, notes=(*self.notes, *rewriting.notes()))

    def _warning(self) -> str:
        return "" if self.complete else self._headline()

    def polyhedron(self) -> Polyhedron:
        """The polytope whose classes these are. The representatives alone would not describe it."""
        if self.subject is None:
            raise InputError("these classes were found without their polytope")
        return self.subject

    def _headline(self) -> str:
        members = counted(self.count, "facet" if self.of == "facets" else "vertex", self.of)
        classes = counted(len(self.classes), "class", "classes")
        return (
            f"{members} in {classes}" if self.complete else f"INCOMPLETE, with {members} in {classes} so far"
        )

    def _search_remarks(self) -> list[str]:
        cause = f"Stopped by {FAULT}" if self.fault else "Stopped"
        stopped = [f"{cause}: {self.stopped}."] if self.stopped else []
        if self.group_order is None:  # Nothing was obtained yet.
            return stopped + self._remarks()[1:]
        return [*stopped, f"Group: {self.group}, of order {self.group_order}.", *self._remarks()]

    def _leading_columns(self) -> list[str]:
        if self.of == "vertices":
            return ["name", "size", "facets"]
        if any(isinstance(member, FacetClass) and member.new is not None for member in self.classes):
            return ["name", "size", "vertices", "new", *(["family"] if self._has_families() else [])]
        return ["name", "size", "vertices"]

    def _rows(self) -> Iterator[list[Cell]]:
        if self.of == "facets":
            blanks = ["" for _ in self._leading_columns()[1:]]
            for row in self.equations:
                yield [row.name, *blanks, row]
        for member in self.classes:
            *leading, last = member.cells()
            yield [*leading, *([self._family_text(member)] if self._has_families() else []), last]

    def _has_families(self) -> bool:
        return any((self.families or {}).values())

    def _family_text(self, member: Class) -> str:
        """A family that gives only a part of the class has its number of facets."""
        counts = (self.families or {})[member.name]
        return (
            ", ".join(name if n == member.size else f"{name} ({n})" for name, n in counts.items()) or "facet"
        )

    def class_json(self, member: Class) -> dict[str, Any]:
        if self.families is None:
            return member.to_json()
        names = self.families[member.name]
        return member.to_json() | {"family": next(iter(names), "facet"), "families": dict(names)}

    def table(self) -> Table:
        columns = [*self._leading_columns(), *(["representative"] if self.of == "facets" else self.variables)]
        return Table(f"{self.title}: {self._headline()}", columns, self._rows, self._search_remarks())

    def _records(self) -> tuple[Sequence[str], Iterable[Sequence[Cell]]]:
        """Each row says whether the list is complete, since a spreadsheet has no other place for that."""
        state, leading = "yes" if self.complete else "no", self._leading_columns()
        if self.of == "vertices":
            points = ([*cells[:3], state, *cells[3:]] for cells in self._rows())
            return [*leading, "complete", *self.variables], points
        rows = (
            [*cells, row, state, *row_record(row, self.variables)]
            for *cells, row in self._rows()
            if isinstance(row, Row)
        )
        return [*leading, "inequality", "complete", *self.variables, "relation", "rhs"], rows

    def _head(self) -> dict[str, Any]:
        head = {"count": self.count, "complete": self.complete, "group": self.group}
        head |= {"group_order": self.group_order, "equations": list(map(row_json, self.equations))}
        if self.stopped:
            head["stopped"] = self.stopped
        return head | {"fault": self.stopped} if self.fault else head

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "classes", map(self.class_json, self.classes)

    def _save_otherwise(self, path: PathLike, ending: str) -> None:
        """A format for polyhedra, such as .ine, gets the representatives."""
        if ending == ".csv":
            return write_lines(path, self.csv())
        obtained = f"as one representative of each class, and NOT the polytope itself: {self._headline()}"
        told: dict[str, Any] = {
            "title": self.title,
            "variables": self.variables,
            "obtained": obtained,
            "positional": self.positional,
        }
        if self.of == "vertices":
            points = tuple(tuple(c.point.values()) for c in self.classes if isinstance(c, VertexClass))
            return VertexTable(generators=Generators(points), **told).save(path)
        facets = [Facet(c.row, "facet") for c in self.classes if isinstance(c, FacetClass)]
        FacetTable(equations=self.equations, count=len(facets), facets=facets, method="", **told).save(path)
