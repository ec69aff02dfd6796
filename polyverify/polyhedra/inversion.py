"""The inverse of an affine map on a polyhedron, or two points that show there is none."""

from polyverify.polyhedra import linalg
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.comparison import Comparison
from polyverify.polyhedra.conversion import dense_form, hull_equations
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.sparse import ONE, Sparse, combine, dot, scaled, sparse
from polyverify.rationals import primitive, ratio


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


def inverse_on_hull(comparison: Comparison, engine: str) -> AffineMap:
    """A map g with g(f(x)) = x on the source. Raises Refuted if f is not one-to-one there."""
    source, mapping = comparison.source, comparison.mapping
    names, outputs = source.variables, [*mapping.forms, ONE]
    if source.generators is None:
        vanishing = hull[0] if (hull := hull_and_centre(source)) else None
    else:
        generators = source.generators
        vanishing = [row.form() for row in hull_equations(names, generators)] if generators.points else None
    if vanishing is None:
        return AffineMap(dict.fromkeys(names, 0))
    # Solve "form = 0" and "f_k(x) - y_k = 0" for x, with a column for each of x, y and 1.
    rows = [
        primitive(
            [
                *(form.get(name, 0) for name in names),
                *(-(k == output) for k in outputs[:-1]),
                form.get(ONE, 0),
            ]
        )
        for output, form in [*((None, form) for form in vanishing), *mapping.forms.items()]
    ]
    solved = linalg.echelon(rows)
    if all(k in solved for k in range(len(names))):
        forms = (
            scaled(ratio(-1, solved[k][k]), sparse(outputs, solved[k][len(names) :]))
            for k in range(len(names))
        )
        return AffineMap(dict(zip(names, map(Expression, forms))))
    system = source if source.generators is None else source.facets(engine)
    hull = hull_and_centre(system)
    assert hull is not None
    unseen = linalg.kernel(
        [dense_form(form, names)[1:] for form in [*vanishing, *mapping.forms.values()]], len(names)
    )
    centre, direction = hull[1], sparse(names, unseen[0])
    forms_along = ((dot(row.form(), centre), dot(row.form(), direction)) for row in system.rows)
    step = min((ratio(slack, -slope) for slack, slope in forms_along if slope < 0), default=1)
    raise comparison.collision(centre, combine([(1, centre), (step, direction)]))
