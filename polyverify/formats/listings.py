"""Tables of a polyhedron's facets or vertices, which say how they were obtained."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from polyverify.files import PathLike, extension, write_lines
from polyverify.formats import cdd
from polyverify.formats.names import name_comments
from polyverify.formats.polyhedra import (
    GENERATOR_WRITERS,
    SYSTEM_WRITERS,
    require_dense_size,
    write_polyhedron,
)
from polyverify.formats.tables import Cell, Table, csv_line, json_lines
from polyverify.polyhedra.engines import ENGINES
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron, require_polyhedra
from polyverify.polyhedra.verdict import row_json
from polyverify.rationals import rational_text

_Cell = TypeVar("_Cell", bound=Cell)
_TABLES = (".json", ".md", ".tex", ".txt")
FACET_ENDINGS = (".csv", *_TABLES, *SYSTEM_WRITERS)
VERTEX_ENDINGS = (*GENERATOR_WRITERS, *_TABLES)


def _counted(count: int, singular: str, plural: str = "") -> str:
    return f"{rational_text(count)} {singular if count == 1 else plural or singular + 's'}"


class Facet(NamedTuple):
    """A row, and for an SCI its bar's first cell and its shifted column."""

    row: Row
    family: str
    bar: tuple[int, int] | None = None
    shifted_column: tuple[tuple[int, int], ...] = ()

    def cells(self) -> list[Cell]:
        nodes = [
            "" if self.bar is None else "({},{})".format(*self.bar),
            " ".join(f"({i},{j})" for i, j in self.shifted_column),
        ]
        return [self.row.name, self.family, *nodes, self.row]

    def to_json(self) -> dict[str, Any]:
        nodes = {"bar": self.bar, "shifted_column": self.shifted_column} if self.bar else {}
        return {**row_json(self.row), "family": self.family, **nodes, "inequality": str(self.row)}


class _Listing(ABC):
    @abstractmethod
    def table(self) -> Table: ...

    @abstractmethod
    def json(self) -> Iterator[str]: ...

    def _table_lines(self, ending: str) -> Iterator[str]:
        table = self.table()
        writers: dict[str, Callable[[], Iterator[str]]]
        writers = {".json": self.json, ".md": table.markdown, ".tex": table.latex, ".txt": table.text}
        return writers[ending]()

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()


@dataclass(frozen=True, repr=False)
class FacetTable(_Listing):
    """Iterating over it streams the facets. The affine hull is in `equations`."""

    title: str
    variables: Sequence[str]
    equations: Sequence[Row]
    count: int
    facets: Callable[[], Iterable[Facet]]
    method: str
    obtained: str
    facts: dict[str, Any] = field(default_factory=dict)
    positional: bool = False

    def __iter__(self) -> Iterator[Facet]:
        return iter(self.facets())

    def _all(self) -> Iterator[Facet]:
        return chain((Facet(row, "equation") for row in self.equations), self)

    def _shown(self, cells: list[_Cell]) -> list[_Cell]:
        """Only an orbitope's facets have a bar and a shifted column."""
        return cells if self.facts else [*cells[:2], cells[-1]]

    def table(self) -> Table:
        count = _counted(self.count, "facet")
        if self.equations:
            count += f" and {_counted(len(self.equations), 'equation')}"
        return Table(
            f"{self.title}: {count}",
            self._shown(["name", "family", "bar", "shifted column", "inequality"]),
            lambda: (self._shown(facet.cells()) for facet in self._all()),
            [f"Obtained {self.obtained}."],
        )

    def csv(self) -> Iterator[str]:
        yield csv_line([*self.table().columns, "obtained", *self.variables, "relation", "rhs"])
        for facet in self._all():
            cells, row = self._shown(facet.cells()), facet.row
            coefficients = (row.coefficients.get(name, 0) for name in self.variables)
            relation = "equal" if row.is_equation else row.relation
            yield csv_line([*cells, self.method, *coefficients, relation, row.rhs])

    def json(self) -> Iterator[str]:
        head = {**self.facts, "method": self.method, "obtained": self.obtained, "count": self.count}
        head |= {"variables": list(self.variables), "equations": list(map(row_json, self.equations))}
        return json_lines(head, "facets", map(Facet.to_json, self))

    def polyhedron(self) -> Polyhedron:
        return Polyhedron(self.variables, (facet.row for facet in self._all()), positional=self.positional)

    def save(self, path: PathLike) -> None:
        """Write .csv, .json, .md, .tex, .txt, .ine, .ieq, .lp or .mps."""
        ending, height = extension(path, FACET_ENDINGS), self.count + len(self.equations)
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
            write_lines(path, self.csv() if ending == ".csv" else self._table_lines(ending))


@dataclass(frozen=True, repr=False)
class VertexTable(_Listing):
    """Iterating over it gives each vertex's coordinates, in the order of `variables`."""

    title: str
    variables: Sequence[str]
    generators: Generators
    obtained: str
    facts: dict[str, Any] = field(default_factory=dict)
    positional: bool = False

    @property
    def count(self) -> int:
        return len(self.generators.points)

    def __iter__(self) -> Iterator[Sequence[Cell]]:
        return iter(self.generators.points)

    def table(self) -> Table:
        _, rays, lines = self.generators
        title, notes = (
            f"{self.title}: {_counted(self.count, 'vertex', 'vertices')}",
            [f"Obtained {self.obtained}."],
        )
        if not rays and not lines:
            return Table(title, self.variables, self.__iter__, notes)
        rows = [
            [kind, *vector]
            for kind, vectors in zip(("point", "ray", "line"), self.generators)
            for vector in vectors
        ]
        return Table(
            f"{title}, {_counted(len(rays), 'ray')}, {_counted(len(lines), 'line')}",
            ["kind", *self.variables],
            lambda: rows,
            notes,
        )

    def json(self) -> Iterator[str]:
        points, rays, lines = (
            (list(map(rational_text, vector)) for vector in vectors) for vectors in self.generators
        )
        head = {
            **self.facts,
            "obtained": self.obtained,
            "count": self.count,
            "variables": list(self.variables),
        }
        return json_lines(head | {"rays": list(rays), "lines": list(lines)}, "vertices", points)

    def save(self, path: PathLike) -> None:
        """Write .csv, .json, .md, .tex, .txt, .ext or .poi."""
        if (ending := extension(path, VERTEX_ENDINGS)) in GENERATOR_WRITERS:
            write_polyhedron(
                Polyhedron(self.variables, generators=self.generators, positional=self.positional), path
            )
        else:
            write_lines(path, self._table_lines(ending))


def by_engine(engine: str) -> str:
    return f"by exact enumeration with {ENGINES[engine]}, trusting it to be complete"


def facet_table(polyhedron: Polyhedron, *, engine: str = "cdd") -> FacetTable:
    """The facets of any polyhedron. Rows that were given keep their names."""
    require_polyhedra(polyhedron)
    rows = polyhedron.facets(engine).rows
    family = "facet" if polyhedron.vertices(engine).points else "contradiction"
    facets = [Facet(row, family) for row in rows if not row.is_equation]
    equations = [row for row in rows if row.is_equation]
    title = polyhedron.name or "The polyhedron"
    return FacetTable(
        title,
        polyhedron.variables,
        equations,
        len(facets),
        lambda: facets,
        "enumeration",
        by_engine(engine),
        {},
        polyhedron.positional,
    )


def vertex_table(polyhedron: Polyhedron, *, engine: str = "cdd") -> VertexTable:
    """The vertices, rays and lines of any polyhedron."""
    require_polyhedra(polyhedron)
    title = polyhedron.name or "The polyhedron"
    return VertexTable(
        title, polyhedron.variables, polyhedron.vertices(engine), by_engine(engine), {}, polyhedron.positional
    )
