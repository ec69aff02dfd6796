"""The steps that show a map to take one polyhedron one-to-one onto another."""

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, scaled, sparse
from polyverify.comparisons.containment import Proof, inside_proof, inverse_proof, round_trip_proof
from polyverify.comparisons.projections import PROJECTS
from polyverify.comparisons.setting import Comparison, Refuted
from polyverify.comparisons.verdicts import Relation
from polyverify.lp.interior import hull_and_centre
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import dense_form, hull_equations
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.polyhedron import Polyhedron


def _vanishing_forms(source: Polyhedron) -> list[Sparse] | None:
    """The equations of its affine hull, or None if it is empty."""
    if source.generators is None:
        hull = hull_and_centre(source)
        return hull[0] if hull else None
    if not source.generators.points:
        return None
    return [row.form() for row in hull_equations(source.variables, source.generators)]


def _collision(comparison: Comparison, vanishing: list[Sparse], engine: str) -> Refuted:
    """From a relative interior point, walk in a direction that the map does not see."""
    source, names = comparison.source, comparison.source.variables
    system = source if source.generators is None else source.facets(engine)
    hull = hull_and_centre(system)
    assert hull is not None
    normals = [dense_form(form, names)[1:] for form in [*vanishing, *comparison.mapping.forms.values()]]
    centre, direction = hull[1], sparse(names, linalg.kernel(normals, len(names))[0])
    forms_along = ((dot(row.form(), centre), dot(row.form(), direction)) for row in system.rows)
    step = min((ratio(slack, -slope) for slack, slope in forms_along if slope < 0), default=1)
    return comparison.collision(centre, combine([(1, centre), (step, direction)]))


def _inverse(comparison: Comparison, engine: str) -> AffineMap:
    """A map g with g(f(x)) = x on the source. Raises Refuted if f is not one-to-one there."""
    names, images = comparison.source.variables, comparison.mapping.forms
    if (vanishing := _vanishing_forms(comparison.source)) is None:
        return AffineMap(dict.fromkeys(names, 0))
    # Solve "form = 0" and "f_k(x) - y_k = 0" for x, with a column for each of x, y and 1.
    rows = []
    for output, form in [*((None, form) for form in vanishing), *images.items()]:
        on_x = [form.get(name, 0) for name in names]
        on_y = [-1 if name == output else 0 for name in images]
        rows.append(primitive([*on_x, *on_y, form.get(ONE, 0)]))
    solved = linalg.echelon(rows)
    if any(k not in solved for k in range(len(names))):
        raise _collision(comparison, vanishing, engine)
    inverse = {}
    for k, name in enumerate(names):
        rest = sparse([*images, ONE], solved[k][len(names) :])
        inverse[name] = Expression(scaled(ratio(-1, solved[k][k]), rest))
    return AffineMap(inverse)


def _proof(comparison: Comparison, engine: str) -> Proof:
    proof = {"inside": inside_proof(comparison, engine)}
    inverse = _inverse(comparison, engine)
    proof |= inverse_proof(comparison, inverse, engine)
    proof["one-to-one"] = round_trip_proof(comparison, comparison.source, inverse.after(comparison.mapping))
    return proof


def _on_generators(comparison: Comparison, engine: str) -> None:
    PROJECTS.on_generators(comparison, engine)
    _inverse(comparison, engine)


BIJECTION = Relation(
    kind="bijection",
    statement="the map takes {} one-to-one onto {}",
    proof=_proof,
    reason="an affine inverse was found, and each side is mapped into the other",
    on_generators=_on_generators,
)
