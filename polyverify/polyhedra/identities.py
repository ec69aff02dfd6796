"""Does an affine form vanish on a whole polyhedron?"""

from polyverify.arithmetic.sparse import Sparse, scaled
from polyverify.arithmetic.substitution import Substitution
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron


class Identities:
    """Reduces forms modulo the given equations, and turns to an exact LP only if something is left."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._variables, self._oracle = polyhedron.variables, Oracle(polyhedron)
        equations = [row.form() for row in polyhedron.rows if row.is_equation]
        self._equations = Substitution(equations)
        for form in equations:
            self._equations.add(form)

    def failing_point(self, form: Sparse) -> Sparse | None:
        if not any(self._equations.reduced(form).values()):
            return None
        for side in (form, scaled(-1, form)):
            found = self._oracle.multipliers(side)
            if isinstance(found, Escape):
                return {name: found.point.get(name, 0) for name in self._variables}
        return None
