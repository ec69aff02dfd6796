"""Generators of the integer hull by optimising, for models with many or infinitely many integer points.

Each facet of the hull of the points so far is either proved by an exact integer program, or moved out to
the optimum. A nonempty integer hull has the relaxation's rays and lines (Meyer, On the existence of
optimal solutions to integer and mixed-integer programming problems, 1974), so those are in from the start.
"""

from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.integer.program import Best, Empty, IntegerProgram
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.progress import doing


def _directions(subject: LatticeModel) -> Generators:
    """The recession cone of the relaxation."""
    if isinstance(subject.box, dict) and not subject.is_mixed:
        return Generators()
    rows = [Row(row.coefficients, row.relation, 0) for row in subject.relaxation.rows]
    return Polyhedron(subject.variables, rows).vertices(subject.engine)


def grown_hull(subject: LatticeModel) -> Polyhedron:
    """By generators. It has enumerated its facets already, and keeps them."""
    program, variables = IntegerProgram(subject.system), subject.variables
    if isinstance(start := program.find_point(), Empty):
        return Polyhedron(variables, generators=Generators())
    subject.has_enumerated = True
    directions, added = _directions(subject), [start]
    points: list[Coordinates] = []
    valid: set[frozenset[tuple[str, object]]] = set()
    while added:
        points += [tuple(point.get(name, 0) for name in variables) for point in added]
        hull = Polyhedron(variables, generators=directions._replace(points=tuple(points)))
        forms: list[Sparse] = [side for row in hull.facets(subject.engine).rows for side in row.sides()]
        added = []
        for form in forms:
            key = frozenset(form.items())
            if key in valid or any(dot(form, point) < 0 for point in reversed(added)):
                continue
            answer = program.minimize(form)
            assert isinstance(answer, Best)  # The form is >= 0 along every ray.
            if answer.value < 0:
                added.append(answer.point | {ONE: 1})
            else:
                valid.add(key)
            doing(f"{len(points) + len(added):,} points found, and {len(valid):,} inequalities proved")
    return hull
