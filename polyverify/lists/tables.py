"""A table's `evidence`. Each function loads its builder only when it is called, as few tables need one."""

from typing import Any

from polyverify.answers.facet_table import FacetTable
from polyverify.answers.vertex_table import VertexTable
from polyverify.display.listing import ONLY_REPEATED
from polyverify.engines import resolved
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.polyhedron import Polyhedron


def _with_origin(certificate: Any, engine: str) -> Any:
    """Says so if the checker's enumeration is no second opinion."""
    repeated = resolved(engine) == "python" and "enumerations" in certificate.data
    return certificate.with_notes([ONLY_REPEATED]) if repeated else certificate


def of_vertices(subject: Polyhedron, engine: str, table: VertexTable) -> Any:
    from polyverify.lists.conversions import vertex_certificate

    return _with_origin(vertex_certificate(subject, table.generators, engine), engine)


def of_facets(subject: Polyhedron, engine: str, table: FacetTable) -> Any:
    from polyverify.lists.conversions import facet_certificate

    return _with_origin(facet_certificate(subject, table.polyhedron().rows, engine), engine)


def of_projection(source: Polyhedron, mapping: AffineMap, engine: str, table: FacetTable) -> Any:
    from polyverify.lists.conversions import projection_certificate

    return _with_origin(projection_certificate(source, mapping, table.polyhedron().rows, engine), engine)


def of_hull(model: Polyhedron, engine: str, table: FacetTable | VertexTable) -> Any:
    from polyverify.lists.integer_hulls import hull_certificate, hull_vertex_certificate

    if isinstance(table, VertexTable):
        return _with_origin(hull_vertex_certificate(model, table.generators, engine), engine)
    return _with_origin(hull_certificate(model, table.polyhedron().rows, engine), engine)
