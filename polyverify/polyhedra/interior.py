"""The affine hull and a relative interior point of a system, by LP."""

from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, scaled
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron


def hull_and_centre(system: Polyhedron) -> tuple[list[Sparse], Sparse] | None:
    """The forms that vanish on a system's solutions, and a point of its relative interior."""
    oracle = Oracle(system)
    if not isinstance(first := oracle.multipliers({ONE: -1}), Escape):
        return None
    vanishing, points = [], [first.point]
    for row in system.rows:
        form = row.form()
        if row.is_equation:
            vanishing.append(form)
        elif not any(dot(form, point) for point in points):
            if isinstance(found := oracle.multipliers(scaled(-1, form)), Escape):
                points.append(found.point)
            else:
                vanishing.append(form)
    return vanishing, combine((ratio(1, len(points)), point) for point in points)
