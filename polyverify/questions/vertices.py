"""What are the vertices of a polyhedron?"""

from polyverify.answers.vertex_table import VertexTable
from polyverify.engines import by_engine
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.limits import time_limit


def vertex_table(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> VertexTable:
    """The vertices, rays and lines of any polyhedron.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A table with `count`, `variables` and `save(path)`. It yields each vertex's coordinates.

    Example:
        >>> import polyverify as pv
        >>> list(pv.vertex_table(pv.Polyhedron.from_points([(0,), (1,), (3,)])))
        [(0,), (3,)]
    """
    subject = as_polyhedron(polyhedron)
    with time_limit(timeout):
        generators = subject.vertices(engine)
    title = subject.name or "The polyhedron"
    return VertexTable(
        title,
        subject.variables,
        generators,
        by_engine(engine),
        positional=subject.positional,
        notes=subject.notes,
    )
