"""A table of facets, which says how it was obtained."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from polyverify.answers.verdict import row_json
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Cell, Table, csv_line, json_lines
from polyverify.display.typeset import counted
from polyverify.formats import cdd
from polyverify.formats.names import name_comments
from polyverify.formats.polyhedra import (
    SYSTEM_WRITERS,
    require_dense_size,
    write_polyhedron,
)
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension, write_lines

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
        nodes = {"bar": self.bar, "shifted_column": self.shifted_column} if self.bar else {}
        novelty = {} if self.new is None else {"new": self.new}
        return {**row_json(self.row), "family": self.family, **nodes, **novelty, "inequality": str(self.row)}


@dataclass(frozen=True, repr=False)
class FacetTable(Listing):
    """Iterating over it streams the facets. The affine hull is in `equations`."""

    title: str
    variables: Sequence[str]
    equations: Sequence[Row]
    count: int
    facets: Iterable[Facet]  # It can be iterated again and again, and pickles.
    method: str
    obtained: str
    facts: dict[str, Any] = field(default_factory=dict)
    positional: bool = False
    notes: tuple[str, ...] = ()
    redundant: tuple[str, ...] | None = None  # The names of the dropped rows, if a system was given.

    def __iter__(self) -> Iterator[Facet]:
        return iter(self.facets)

    def _all(self) -> Iterator[Facet]:
        return chain((Facet(row, "equation") for row in self.equations), self)

    def _columns(self) -> list[str]:
        if "p" in self.facts:
            return list(_ORBITOPE_COLUMNS)
        if any(facet.new is not None for facet in islice(self, 1)):
            return ["name", "family", "new", "inequality"]
        return ["name", "family", "inequality"]

    def table(self) -> Table:
        count = counted(self.count, "facet")
        if self.equations:
            count += f" and {counted(len(self.equations), 'equation')}"
        columns = self._columns()
        remarks = [f"Obtained {self.obtained}."]
        if self.redundant:
            remarks.append(f"Dropped as redundant: {abridged(self.redundant)}.")
        return Table(
            f"{self.title}: {count}",
            columns,
            lambda: (facet.cells(columns) for facet in self._all()),
            [*remarks, *(f"Note: {note}." for note in self.notes)],
        )

    def csv(self) -> Iterator[str]:
        columns = self._columns()
        yield csv_line([*columns, "obtained", *self.variables, "relation", "rhs"])
        for facet in self._all():
            cells, row = facet.cells(columns), facet.row
            coefficients = (row.coefficients.get(name, 0) for name in self.variables)
            relation = "equal" if row.is_equation else row.relation
            yield csv_line([*cells, self.method, *coefficients, relation, row.rhs])

    def json(self) -> Iterator[str]:
        head = {**self.facts, "method": self.method, "obtained": self.obtained, "count": self.count}
        head |= {"variables": list(self.variables), "equations": list(map(row_json, self.equations))}
        if self.redundant is not None:
            head["redundant"] = list(self.redundant)
        if self.notes:
            head["notes"] = list(self.notes)
        return json_lines(head, "facets", map(Facet.to_json, self))

    def polyhedron(self) -> Polyhedron:
        return Polyhedron(self.variables, (facet.row for facet in self._all()), positional=self.positional)

    def save(self, path: PathLike) -> None:
        """Write .csv, .json, .md, .tex, .txt, .ine, .ieq, .lp or .mps."""
        ending = extension(path, FACET_ENDINGS)
        # The empty set has no facet, but is written as one row that nothing satisfies.
        height = len(self.equations) + (self.count or sum(1 for _ in self))
        require_dense_size(ending, height, len(self.variables))
        if ending == ".ine":
            names = name_comments("*", "variable", [] if self.positional else self.variables)
            labels = name_comments("*", "row", (facet.row.name for facet in self._all()))
            matrix = cdd.system_lines(
                self.variables, (facet.row for facet in self._all()), height, range(len(self.equations))
            )
            write_lines(path, chain([f"* Obtained {self.obtained}."], names, labels, matrix))
        elif ending in SYSTEM_WRITERS:
            write_polyhedron(self.polyhedron(), path)
        else:
            write_lines(path, self.csv() if ending == ".csv" else self.table_lines(ending))
