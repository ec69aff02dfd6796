"""How a polyhedron's vertices and facets meet: the slack matrix, the vertex graph and the f-vector."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from polyverify.answers.facet_table import FacetTable
from polyverify.answers.vertex_table import VertexTable
from polyverify.arithmetic.rationals import Rational, rational_text, simplest
from polyverify.arithmetic.sparse import dot
from polyverify.display.tables import Table
from polyverify.polyhedra import face_lattice
from polyverify.runtime.limits import attempting, check_deadline


@dataclass(frozen=True, repr=False)
class FaceStructure:
    """Each attribute is worked out when it is first read, within any `time_limit` that is then in force."""

    vertices: VertexTable
    facets: FacetTable

    @property
    def trusts(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*self.vertices.trusts, *self.facets.trusts]))

    @property
    def _pointed_dimension(self) -> int:
        """The dimension, less that of the lines. It is 0 for the empty set, which has no face to count."""
        flat = len(self.facets.equations) + len(self.vertices.generators.lines)
        return len(self.vertices.variables) - flat if self.vertices.count else 0

    @cached_property
    def slack_matrix(self) -> list[list[Rational]]:
        vectors = list(self.vertices.generators._replace(lines=()).vectors(self.vertices.variables))
        matrix = []
        for facet in self.facets if self.facets.count else ():
            check_deadline()
            form = facet.row.form()
            matrix.append([simplest(dot(form, vector)) for vector in vectors])
        return matrix

    @cached_property
    def _incidences(self) -> list[int]:
        return [sum(1 << k for k, slack in enumerate(row) if not slack) for row in self.slack_matrix]

    @cached_property
    def f_vector(self) -> list[int]:
        facets, count, dimension = self._incidences, self.vertices.count, self._pointed_dimension
        rays = len(self.vertices.generators.rays)
        with attempting("counting the faces"):
            if not rays and count < len(
                facets
            ):  # The polar has fewer facets, and the same faces upside down.
                return face_lattice.face_counts(face_lattice.transposed(facets, count), dimension)[::-1]
            return face_lattice.face_counts(facets, dimension, ((1 << rays) - 1) << count)

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        count, rays = self.vertices.count, len(self.vertices.generators.rays)
        with attempting("finding the edges"):
            return list(face_lattice.edges(self._incidences, count, count + rays, self._pointed_dimension))

    def graph(self) -> Any:
        """The vertices and bounded edges as an `igraph.Graph`. Each node has its coordinates as `point`."""
        import igraph

        return igraph.Graph(self.vertices.count, self.edges, vertex_attrs={"point": list(self.vertices)})

    @cached_property
    def diameter(self) -> int | None:
        return int(self.graph().diameter()) if self.vertices.count else None

    def slack_table(self) -> Table:
        points, rays, _ = self.vertices.generators
        columns = [*(f"vertex {k}" for k in range(len(points))), *(f"ray {k}" for k in range(len(rays)))]
        rows = [[facet.row.name, facet.row, *slacks] for facet, slacks in zip(self.facets, self.slack_matrix)]
        notes = [f"Trusts {trusted}." for trusted in self.trusts]
        return Table(
            f"{self.vertices.title}: the slack matrix", ["name", "facet", *columns], lambda: rows, notes
        )

    def neighbour_table(self) -> Table:
        neighbours: list[list[int]] = [[] for _ in self.vertices]
        for first, second in self.edges:
            neighbours[first].append(second)
            neighbours[second].append(first)
        rows = [
            [k, *point, " ".join(map(str, near))]
            for k, (point, near) in enumerate(zip(self.vertices, neighbours))
        ]
        columns = ["vertex", *self.vertices.variables, "neighbours"]
        return Table(f"{self.vertices.title}: the vertex graph", columns, lambda: rows)

    def to_json(self) -> dict[str, Any]:
        """All that `describe --faces --slacks` adds under --json."""
        return {**self.faces_json(), **self.graph_json(), **self.slacks_json(), "trusts": list(self.trusts)}

    def faces_json(self) -> dict[str, Any]:
        return {"f_vector": self.f_vector, "diameter": self.diameter}

    def graph_json(self) -> dict[str, Any]:
        points, edges = self.vertices.to_json()["vertices"], list(map(list, self.edges))
        return {"variables": list(self.vertices.variables), "points": points, "edges": edges}

    def slacks_json(self) -> dict[str, Any]:
        return {
            "directions": self.vertices.summary()["rays"],
            "rows": self.facets.to_json()["facets"] if self.facets.count else [],
            "slack_matrix": [list(map(rational_text, row)) for row in self.slack_matrix],
        }

    def __repr__(self) -> str:
        return repr(self.slack_table())

    def _repr_html_(self) -> str:
        return self.slack_table()._repr_html_()
