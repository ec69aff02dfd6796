"""Does an affine form vanish on a whole polyhedron?"""

from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled, sparse
from polyverify.engines.cones import echelon_constant_last
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron


class Identities:
    """Reduces forms modulo the given equations, and turns to an exact LP only if something is left."""

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._variables, self._oracle = polyhedron.variables, Oracle(polyhedron)
        names = (ONE, *polyhedron.variables)
        equations = [dense_form(row.form(), self._variables) for row in polyhedron.rows if row.is_equation]
        basis = echelon_constant_last(equations)
        self._equations = {names[k]: scaled(ratio(1, row[k]), sparse(names, row)) for k, row in basis.items()}

    def failing_point(self, form: Sparse) -> Sparse | None:
        pivots = form.keys() & self._equations.keys()
        explained = combine((form[name], self._equations[name]) for name in pivots)
        if not combine([(1, form), (-1, explained)]):
            return None
        for side in (form, scaled(-1, form)):
            found = self._oracle.multipliers(side)
            if isinstance(found, Escape):
                return {name: found.point.get(name, 0) for name in self._variables}
        return None
