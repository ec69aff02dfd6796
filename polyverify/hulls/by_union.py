"""The hull of a mixed model with few assignments, which is that of the union of its slices."""

from itertools import islice

from polyverify.arithmetic.sparse import ONE
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.listing import slice_vertices
from polyverify.integer.points.walk import Points
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.slices import Slices
from polyverify.polyhedra.unions import balas_formulation
from polyverify.runtime.routes import Route, race

MOST_MEMBERS, _MOST_CANDIDATES = 16, 64
_HEAD_START = 500_000  # for the vertices, which most often end at once


def few_assignments(subject: LatticeModel) -> list[tuple[int, ...]]:
    """All feasible assignments of a mixed model by rows; or none, if they are many."""
    if not subject.is_mixed or subject.given_points is not None or not isinstance(subject.box, dict):
        return []
    # This spares a model with many assignments a linear program for each.
    pure = [side for side in subject.system.sides() if side.keys() <= {ONE, *subject.box}]
    if next(islice(Points(pure, subject.box), _MOST_CANDIDATES, None), None) is not None:
        return []
    assignments = list(islice(subject.assignments(subject.box), MOST_MEMBERS + 1))
    return assignments if len(assignments) <= MOST_MEMBERS else []


def _projected_union(subject: LatticeModel, assignments: list[tuple[int, ...]]) -> tuple[Row, ...]:
    """The hull's equations and facets, just as an enumeration from the slices' vertices lists them."""
    slices, names = Slices(subject.relaxation, subject.integer), subject.variables
    members = [
        Polyhedron(
            names, [*slices.rows(values), *(Row({k: 1}, "==", v) for k, v in zip(subject.integer, values))]
        )
        for values in assignments
    ]
    # The other routes to an image pass through its vertices, as the rival of this one does already.
    formulation, routes = balas_formulation(names, members), ["block elimination"]
    return image_rows(formulation.rows, AffineMap.keeping(names), subject.engine, routes)


def rows_of_union(subject: LatticeModel, assignments: list[tuple[int, ...]]) -> tuple[Row, ...]:
    """By the slices' vertices, or by projecting Balas's formulation. They agree, so the clock may choose."""

    def enumerated() -> tuple[Row, ...]:
        hull = Polyhedron(subject.variables, generators=slice_vertices(subject, assignments))
        return hull.facets(subject.engine).rows

    projecting = Route("projecting the union", lambda: _projected_union(subject, assignments), _HEAD_START)
    rows = race([Route("listing the vertices at each assignment", enumerated)], background=projecting)
    assert rows is not None
    return Polyhedron(subject.variables, rows).rows
