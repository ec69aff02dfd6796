"""What are the facets, the vertices and the projections of a polyhedron?"""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from polyverify.answers.face_structure import FaceStructure
from polyverify.answers.facet_table import FacetTable
from polyverify.answers.subject import outline
from polyverify.answers.vertex_table import VertexTable
from polyverify.engines import backend, by_engine, completeness
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.lists import tables as evidence
from polyverify.lists.facets import table_of, with_fate_of_rows
from polyverify.polyhedra.affine import AffineMap, MapLike, as_map, require_inputs
from polyverify.polyhedra.half_spaces import (
    as_written,
)
from polyverify.polyhedra.images.by_vertices import distinct_images
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.naming import variable_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import tidied
from polyverify.runtime.limits import finishing, time_limit

_PROJECTED = "by exact projection: the first to end of block elimination, LPs and the vertices' images"

_PROGRAMS = "our exact linear programs, whose evidence the checker has not seen"


def facet_table(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> FacetTable:
    """The facets of any polyhedron. A system loses its redundant rows by LP, and is never enumerated.

    The other rows keep their names. Of several rows for one facet, the first is kept.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates the facets of a set that is given by points.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A `FacetTable`. For a system, its `redundant` has the names of the dropped rows.

    Example:
        >>> import polyverify as pv
        >>> [facet.row for facet in pv.facet_table(pv.Polyhedron.from_points([(0,), (1,), (3,)]))]
        [r1: x1 >= 0, r2: x1 <= 3]
        >>> pv.facet_table(pv.Polyhedron.from_matrices([[1], [2], [-1]], [1, 5, 0])).redundant
        ('r2',)
    """
    subject = as_polyhedron(polyhedron)
    with time_limit(timeout):
        irredundant = subject.facets(engine)
        if subject.generators is None:
            table = table_of(irredundant, "lp", "by exact linear programming, with no enumeration", _PROGRAMS)
            with finishing():
                table = with_fate_of_rows(table, subject, irredundant)
        else:
            table = table_of(tidied(irredundant), "enumeration", by_engine(engine), completeness(engine))
    return replace(table, evidence=partial(evidence.of_facets, subject, engine))


def vertex_table(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> VertexTable:
    """The vertices, rays and lines of any polyhedron.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A `VertexTable`.

    Example:
        >>> import polyverify as pv
        >>> list(pv.vertex_table(pv.Polyhedron.from_points([(0,), (1,), (3,)])))
        [(0,), (3,)]
    """
    subject = as_polyhedron(polyhedron)
    with time_limit(timeout):
        generators = subject.vertices(engine)
    return VertexTable(
        title=subject.name or "The polyhedron",
        variables=subject.variables,
        generators=generators,
        obtained=by_engine(engine),
        trusts=(completeness(engine),),
        positional=subject.positional,
        notes=subject.notes,
        outline=outline(subject),
        evidence=partial(evidence.of_vertices, subject, engine),
    )


def face_structure(
    polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None
) -> FaceStructure:
    """The slack matrix, the vertex graph and the f-vector. With lines, minimal faces count as the vertices.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates.
        timeout: Seconds for listing the vertices and the facets. The rest is worked out when it is read, so
            limit that with `time_limit`.

    Returns:
        An answer with the tables `vertices` and `facets`, and `trusts`. `slack_matrix` has a row for each
        facet, and a column for each vertex and then each ray. `f_vector` counts the faces, from vertices to
        facets. `edges` has pairs of vertices by number, `graph()` is their `igraph.Graph`, and `diameter`
        is its diameter, or None for the empty set. It has `to_json()`.

    Example:
        >>> import polyverify as pv
        >>> square = pv.face_structure(pv.Polyhedron.from_points([(0, 0), (0, 1), (1, 0), (1, 1)]))
        >>> square.f_vector, square.diameter, square.slack_matrix[0]
        ([4, 4], 2, [0, 1, 0, 1])
    """
    subject = as_polyhedron(polyhedron)
    with time_limit(timeout):
        return FaceStructure(vertex_table(subject, engine=engine), facet_table(subject, engine=engine))


def _map_onto(onto: Iterable[str] | MapLike) -> AffineMap:
    return as_map(onto) if isinstance(onto, AffineMap | dict) else AffineMap.keeping(variable_names(onto))


def project(
    polyhedron: ModelLike,
    onto: Iterable[str] | MapLike,
    *,
    engine: str = "auto",
    timeout: float | None = None,
) -> Polyhedron:
    """The irredundant description of a projection, or of a map's image.

    It does not need the polyhedron's own vertices: block elimination and a hull grown by LP take turns
    with listing them. The result trusts that the engine's exact enumerations are complete.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        onto: The variables to keep, or a map.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        The image, as a polyhedron given by its equations and facets, which are numbered anew.
        `projection_table` keeps the source's rows under their own names.

    Example:
        >>> import polyverify as pv
        >>> pv.project(pv.Polyhedron.from_points([(0, 0), (2, 1), (1, 5)]), ["x1"]).rows
        (r1: x1 >= 0, r2: x1 <= 2)
    """
    source = as_polyhedron(polyhedron)
    mapping = _map_onto(onto)
    require_inputs(mapping, source)
    backend(engine)
    with time_limit(timeout):
        if source.generators is None:
            image = Polyhedron(mapping.forms, image_rows(source.rows, mapping, engine))
        else:
            images = distinct_images(mapping, source.generators, source.variables)
            image = Polyhedron(mapping.forms, generators=images).facets(engine)
        image = tidied(image)
    positional = source.positional and image.variables == source.variables[: len(image.variables)]
    name = f"the projection of {source.name or 'the polyhedron'}"
    return image.replace(name=name, positional=positional, notes=(*source.notes, *image.remarks))


def projection_table(
    polyhedron: ModelLike,
    onto: Iterable[str] | MapLike,
    *,
    engine: str = "auto",
    timeout: float | None = None,
) -> FacetTable:
    """The result of `project` as a table, which says how it was obtained and what it trusts.

    A row of the source that is a facet or an equation of the image stays as it is written, under its name.

    Args:
        polyhedron, onto, engine, timeout: As for `project`.

    Returns:
        A `FacetTable`. Its `method` is "enumeration" for a set that is given by points, and "projection"
        for a system, where routes that give the same rows take turns.

    Example:
        >>> import polyverify as pv
        >>> strip = pv.Polyhedron.from_matrices([[-1, 0], [1, -1], [0, 1]], [0, 0, 2])
        >>> table = pv.projection_table(strip, ["x1"])
        >>> table.method, [facet.row for facet in table]
        ('projection', [r1: x1 >= 0, r4: x1 <= 2])
    """
    source, mapping = as_polyhedron(polyhedron), _map_onto(onto)
    image = project(source, mapping, engine=engine, timeout=timeout)
    with finishing():
        image = image.replace(rows=as_written(image.rows, source, mapping))
    method, obtained = (
        ("projection", _PROJECTED) if source.generators is None else ("enumeration", by_engine(engine))
    )
    table = table_of(image, method, obtained, completeness(engine))
    return replace(table, evidence=partial(evidence.of_projection, source, mapping, engine))
