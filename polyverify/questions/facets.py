"""What are the facets of a polyhedron?"""

from dataclasses import replace

from polyverify.answers.facet_table import Facet, FacetTable, abridged
from polyverify.engines import by_engine
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.limits import time_limit
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import readable_rows


def _is_empty(irredundant: Polyhedron) -> bool:
    return any(not row.coefficients for row in irredundant.rows)


def table_of(irredundant: Polyhedron, method: str, obtained: str) -> FacetTable:
    """The table of a system that is known to be irredundant."""
    empty = _is_empty(irredundant)
    family = "contradiction" if empty else "facet"
    facets = [Facet(row, family) for row in irredundant.rows if not row.is_equation]
    return FacetTable(
        title=irredundant.name or "The polyhedron",
        variables=irredundant.variables,
        equations=[row for row in irredundant.rows if row.is_equation],
        count=0 if empty else len(facets),
        facets=facets,
        method=method,
        obtained=obtained,
        positional=irredundant.positional,
        notes=(*irredundant.notes, "the set is empty") if empty else irredundant.notes,
    )


def _with_fate_of_rows(table: FacetTable, system: Polyhedron, irredundant: Polyhedron) -> FacetTable:
    if _is_empty(irredundant):  # Its rows contradict each other, which does not make them redundant.
        return replace(table, redundant=())
    kept = {row.name: row for row in irredundant.rows}
    notes = list(table.notes)
    given = {row.name: row for row in system.rows}
    if implicit := [row.name for row in table.equations if not given[row.name].is_equation]:
        notes.append(f"these inequalities hold with equality, and are listed so: {abridged(implicit)}")
    return replace(table, redundant=tuple(name for name in given if name not in kept), notes=tuple(notes))


def facet_table(polyhedron: ModelLike, *, engine: str = "auto", timeout: float | None = None) -> FacetTable:
    """The facets of any polyhedron. A system loses its redundant rows by LP, and is never enumerated.

    The other rows keep their names. Of several rows for one facet, the first is kept.

    Args:
        polyhedron: A polyhedron or a model, whose integrality marks are relaxed.
        engine: What enumerates the facets of a set that is given by points.
        timeout: Seconds after which `LimitReached` is raised.

    Returns:
        A table with `count`, `equations`, `obtained`, `polyhedron()` and `save(path)`. It yields the
        facets, each with its `row`. For a system, `redundant` has the names of the dropped rows.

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
        if subject.generators is not None:
            rows = readable_rows(irredundant.rows, irredundant.variables)
            return table_of(irredundant.replace(rows=rows), "enumeration", by_engine(engine))
    table = table_of(irredundant, "lp", "by exact linear programming, with no enumeration")
    return _with_fate_of_rows(table, subject, irredundant)
