"""What are the facets of a polyhedron?"""

from polyverify.answers.facet_table import Facet, FacetTable
from polyverify.engines import by_engine
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.limits import time_limit


def facet_table(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> FacetTable:
    """The facets of any polyhedron. Rows that were given keep their names.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A table with `count`, `equations`, `obtained`, `polyhedron()` and `save(path)`.
        It yields the facets, each with its `row`.

    Example:
        >>> import polyverify as pv
        >>> [facet.row for facet in pv.facet_table(pv.Polyhedron.from_points([(0,), (1,), (3,)]))]
        [r1: x1 >= 0, r2: x1 <= 3]
    """
    subject = as_polyhedron(polyhedron)
    with time_limit(timeout):
        rows = subject.facets(engine).rows
        empty = not subject.vertices(engine).points
    facets = [Facet(row, "contradiction" if empty else "facet") for row in rows if not row.is_equation]
    return FacetTable(
        title=subject.name or "The polyhedron",
        variables=subject.variables,
        equations=[row for row in rows if row.is_equation],
        count=0 if empty else len(facets),
        facets=facets,
        method="enumeration",
        obtained=by_engine(engine),
        positional=subject.positional,
        notes=subject.notes,
    )
