"""Generators of the integer hull by optimising, for models with many or infinitely many integer points.

Each facet of the hull of the points so far is either proved by an exact integer program, or moved out to
the optimum. A nonempty integer hull has the relaxation's rays and lines (Meyer, On the existence of
optimal solutions to integer and mixed-integer programming problems, 1974), so those are in from the start.
"""

from polyverify.arithmetic.sparse import Sparse
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.integer.program import Best, Empty, IntegerProgram
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle_hull import OracleHull
from polyverify.polyhedra.polyhedron import Polyhedron, already_converted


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

    def violation(form: Sparse) -> Sparse | None:
        answer = program.minimize(form)
        assert isinstance(answer, Best)  # The form is >= 0 along every ray.
        return answer.point if answer.value < 0 else None

    known = _directions(subject)._replace(points=(tuple(start.get(name, 0) for name in variables),))
    hull = OracleHull(variables, violation, subject.engine, known)
    converted = hull.complete()
    return already_converted(variables, hull.generators, subject.engine, converted)
