"""A table of facets, which says how it was obtained."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple, Self

from polyverify.answers.verdict import row_json
from polyverify.arithmetic.linalg import Vector
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Cell, Table
from polyverify.display.typeset import counted
from polyverify.formats import cdd
from polyverify.formats.names import name_comments
from polyverify.formats.polyhedra import (
    SYSTEM_WRITERS,
    require_dense_size,
    write_polyhedron,
)
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.half_spaces import HalfSpaces
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import Rewriting
from polyverify.runtime.files import PathLike, write_lines

_ORBITOPE_COLUMNS = ("name", "family", "bar", "shifted column", "inequality")
FACET_ENDINGS = (".csv", *TABLE_ENDINGS, *SYSTEM_WRITERS)
_SHOWN_NAMES = 50


def abridged(names: Sequence[str]) -> str:
    shown = ", ".join(names[:_SHOWN_NAMES])
    if len(names) <= _SHOWN_NAMES:
        return shown
    return f"{shown} and {len(names) - _SHOWN_NAMES} more"


class Facet(NamedTuple):
    """A row, and for an SCI its bar's first cell and its shifted column.

    For an integer hull, `new` says whether the model lacks this row. Elsewhere it is None.
    """

    row: Row
    family: str
    bar: tuple[int, int] | None = None
    shifted_column: tuple[tuple[int, int], ...] = ()
    new: bool | None = None

    def cells(self, columns: Iterable[str] = _ORBITOPE_COLUMNS) -> list[Cell]:
        cells: dict[str, Cell] = {
            "name": self.row.name,
            "family": self.family,
            "bar": "" if self.bar is None else "({},{})".format(*self.bar),
            "shifted column": " ".join(f"({i},{j})" for i, j in self.shifted_column),
            "new": {None: "", True: "yes", False: "no"}[self.new],
            "inequality": self.row,
        }
        return [cells[column] for column in columns]

    def to_json(self) -> dict[str, Any]:
        nodes = (
            {"bar": list(self.bar), "shifted_column": list(map(list, self.shifted_column))}
            if self.bar
            else {}
        )
        novelty = {} if self.new is None else {"new": self.new}
        return {**row_json(self.row), "family": self.family, **nodes, **novelty, "inequality": str(self.row)}


def row_record(row: Row, variables: Sequence[str]) -> list[Cell]:
    """A row's cells under the columns `*variables, "relation", "rhs"`."""
    coefficients = (row.coefficients.get(name, 0) for name in variables)
    return [*coefficients, "equal" if row.is_equation else row.relation, row.rhs]


@dataclass(frozen=True, repr=False, kw_only=True)
class FacetTable(Listing):
    """A `Listing` that streams facets, each with its `row`.

    `row in table` is true for a facet at any scale and modulo the equations, and for an implied equation.

    Attributes:
        count: How many facets there are.
        equations: The affine hull, as rows.
        method: A word for how it was obtained.
        redundant: For a system, the names of the rows that can all be deleted from it. Otherwise None.

    Example:
        >>> import polyverify as pv
        >>> table = pv.facets(pv.Polyhedron.from_points([(0, 1), (1, 0)]))
        >>> "x1 <= 1" in table, "3 x2 >= 0" in table, "x1 <= 2" in table
        (True, True, False)
    """

    equations: Sequence[Row]
    count: int
    facets: Iterable[Facet]  # It can be iterated again and again, and pickles.
    method: str
    facts: dict[str, Any] = field(default_factory=dict)
    redundant: tuple[str, ...] | None = None
    outline: Polyhedron | None = None  # of the model, whose marks and objective `polyhedron()` keeps

    ENDINGS = FACET_ENDINGS

    def __iter__(self) -> Iterator[Facet]:
        return iter(self.facets)

    @cached_property
    def _half_spaces(self) -> HalfSpaces:
        return HalfSpaces(self.variables, self.equations)

    @cached_property
    def _keys(self) -> set[Vector]:
        return {self._half_spaces.key(facet.row) for facet in self}

    def __contains__(self, item: Any) -> bool:
        given = item.row if isinstance(item, Facet) else item
        if isinstance(given, str) and any(facet.row.name == given for facet in self._all()):
            return True
        # The notes say how another library's floats were read.
        row = as_row(given, Polyhedron(self.variables, notes=self.notes))
        if row.is_equation:
            return self._half_spaces.is_tight(row)
        key = self._half_spaces.key(row)
        if isinstance(self.facets, list):
            return key in self._keys
        return any(self._half_spaces.key(facet.row) == key for facet in self)  # They may be too many to hold.

    def rewritten(self, *, eliminate: Any = (), unit: Any = ()) -> Self:
        """The same table, with each facet written so that its pattern shows.

        Args:
            eliminate: Variables, or stems such as "s" for `s_1`, `s_2`, ..., that the equations shall remove.
            unit: Variables or stems. The first of them that is in a facet gets the coefficient 1.
        """
        rewriting = Rewriting(self.variables, self.equations, eliminate, unit)
        facets = [facet._replace(row=rewriting(facet.row)) for facet in self]
        return replace(self, facets=facets, notes=(*self.notes, *rewriting.notes()))

    def _all(self) -> Iterator[Facet]:
        return chain((Facet(row, "equation") for row in self.equations), self)

    def _columns(self) -> Sequence[str]:
        return _ORBITOPE_COLUMNS if "p" in self.facts else ["name", "family", "inequality"]

    def _headline(self) -> str:
        equations = f" and {counted(len(self.equations), 'equation')}" if self.equations else ""
        return counted(self.count, "facet") + equations

    def _dropped(self) -> str:
        return "Dropped as redundant"

    def table(self) -> Table:
        columns = self._columns()
        dropped = [f"{self._dropped()}: {abridged(self.redundant)}."] if self.redundant else []
        return Table(
            f"{self.title}: {self._headline()}",
            columns,
            lambda: (facet.cells(columns) for facet in self._all()),
            self._remarks(*dropped),
        )

    def _records(self) -> tuple[Sequence[str], Iterable[Sequence[Cell]]]:
        columns = self._columns()
        rows = (
            [*facet.cells(columns), self.method, *row_record(facet.row, self.variables)]
            for facet in self._all()
        )
        return [*columns, "obtained", *self.variables, "relation", "rhs"], rows

    def _head(self) -> dict[str, Any]:
        head = {**self.facts, "method": self.method, "count": self.count}
        head["equations"] = list(map(row_json, self.equations))
        return head if self.redundant is None else head | {"redundant": list(self.redundant)}

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "facets", map(Facet.to_json, self)

    def polyhedron(self) -> Polyhedron:
        frame = self.outline or Polyhedron(self.variables, positional=self.positional)
        return frame.replace(rows=(facet.row for facet in self._all()))

    def _save_otherwise(self, path: PathLike, ending: str) -> None:
        # The empty set has no facet, but is written as one row that nothing satisfies.
        height = len(self.equations) + (self.count or sum(1 for _ in self))
        require_dense_size(ending, height, len(self.variables))
        if ending == ".ine":
            names = name_comments("*", "variable", [] if self.positional else self.variables)
            labels = name_comments("*", "row", (facet.row.name for facet in self._all()))
            matrix = cdd.system_lines(
                self.variables, (facet.row for facet in self._all()), height, range(len(self.equations))
            )
            remarks = [f"* Obtained {self.obtained}.", *(f"* Trusts {trusted}." for trusted in self.trusts)]
            write_lines(path, chain(remarks, names, labels, matrix))
        elif ending in SYSTEM_WRITERS:
            write_polyhedron(self.polyhedron(), path)
        else:
            write_lines(path, self.csv())
