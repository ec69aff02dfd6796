"""A table's `evidence`. Each function loads its builder only when it is called, as few tables need one."""

from typing import Any

from polyverify.answers.facet_table import FacetTable
from polyverify.answers.vertex_table import VertexTable
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.polyhedron import Polyhedron


def of_vertices(subject: Polyhedron, engine: str, table: VertexTable) -> Any:
    from polyverify.lists.conversions import vertex_certificate

    return vertex_certificate(subject, table.generators, engine)


def of_facets(subject: Polyhedron, engine: str, table: FacetTable) -> Any:
    from polyverify.lists.conversions import facet_certificate

    return facet_certificate(subject, table.polyhedron().rows, engine)


def of_projection(source: Polyhedron, mapping: AffineMap, engine: str, table: FacetTable) -> Any:
    from polyverify.lists.conversions import projection_certificate

    return projection_certificate(source, mapping, table.polyhedron().rows, engine)


def of_hull(model: Polyhedron, engine: str, table: FacetTable | VertexTable) -> Any:
    from polyverify.lists.integer_hulls import hull_certificate, hull_vertex_certificate

    if isinstance(table, VertexTable):
        return hull_vertex_certificate(model, table.generators, engine)
    return hull_certificate(model, table.polyhedron().rows, engine)
