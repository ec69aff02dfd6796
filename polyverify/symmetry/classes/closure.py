"""Shows that no facet is missing while some classes are still untreated: usually the hardest ones.

A class is *treated* once all its neighbours are known. Let K be the cone of all known facets, which
contains the cone C in question. K and C agree on each treated facet, since K has all its ridges. So an
extreme ray of K outside C lies on untreated facets alone: it is an extreme ray of their own cone, and
strictly satisfies every treated facet. If no ray does, K = C; if one does, an LP finds a missing facet.
Balinski's criterion is the case in which the untreated facets are too few to meet in a ray at all.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import ONE, combine, sparse
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone
from polyverify.symmetry.groups.orbits import Orbit

MAX_UNTREATED = 2000
_MAX_COMPARED = 200_000


class FacetOrbit(NamedTuple):
    orbit: Orbit
    normal: Array


# Given a cone, its group and a positive slack: the normal of one facet from each class.
Enumerate = Callable[[Cone, Group, Array], Iterable[Array]]


class Closure:
    """The test for one cone, which is asked again as more classes are found and treated."""

    def __init__(self, cone: Cone, group: Group, rays: Enumerate) -> None:
        self._cone, self._group, self._rays = cone, group, rays
        # For the last untreated classes: the rays of their cone that no treated class has cut off yet.
        self._untreated: set[Orbit] = set()
        self._compared: set[Orbit] = set()
        self._suspects: Array | None = None

    def suspects(self, treated: Sequence[FacetOrbit], untreated: Sequence[FacetOrbit]) -> Array | None:
        """One ray of each class that may show a facet to be missing. None if listing them would not pay."""
        if not treated:
            return None
        if self._untreated != (orbits := {facet.orbit for facet in untreated}):
            self._suspects = self._rays_on(untreated)
            self._untreated, self._compared = orbits, set()
        if self._suspects is not None:
            fresh = [facet for facet in treated if facet.orbit not in self._compared]
            self._compared.update(facet.orbit for facet in fresh)
            self._suspects = self._strictly_inside(fresh, self._suspects)
        return self._suspects

    def _images(self, facet: FacetOrbit) -> Iterator[Array]:
        return self._cone.images(self._cone.slack(facet.normal), self._group.generators)

    def _rays_on(self, facets: Sequence[FacetOrbit]) -> Array | None:
        """The extreme rays of the cone of these classes alone, as weights on the basis."""
        cone, group, none = self._cone, self._group, np.zeros((0, self._cone.rank), np.int8)
        if self._share_a_generator(facets):
            return none
        if (count := sum(facet.orbit.size for facet in facets)) > MAX_UNTREATED:
            return None
        layers = (layer for facet in facets for layer in self._images(facet))
        rows = exact.integer_array(sorted(row for layer in layers for row in layer.tolist()))
        if len(lines := exact.kernel(rows)):
            return none if len(lines) > 1 else np.concatenate([lines, -lines])
        # Their cone stands in for a facet, so it must have fewer generators. That also ends the recursion.
        if count >= min(len(facet.orbit.members) for facet in facets):
            return None
        place = {key: index for index, key in enumerate(exact.row_keys(rows))}
        moves = [[place[key] for key in exact.row_keys(cone.moved(rows, g))] for g in group.generators]
        centre = exact.product(np.ones(cone.size, np.int8), cone.coordinates[0])
        acting = Group(count, list(map(np.array, moves)), group.order)
        return np.array(list(self._rays(Cone(rows), acting, exact.product(rows, centre))))

    def _share_a_generator(self, facets: Sequence[FacetOrbit]) -> bool:
        """If so, they lie in a proper face of the polar, whose graph stays connected without that face."""
        labels, missed = self._group.labels, np.zeros(self._cone.size, bool)
        for facet in facets:
            missed[labels[~facet.orbit.mask]] = True
        return not missed[labels].all()

    def _strictly_inside(self, facets: Sequence[FacetOrbit], suspects: Array) -> Array:
        """The suspects that these classes do not cut off or touch.

        Small orbits go first, as they cut off most. Giving up early only leaves more for `separating_facets`.
        """
        compared = 0
        for facet in sorted(facets, key=lambda facet: facet.orbit.size):
            for layer in self._images(facet):
                if not len(suspects) or compared > _MAX_COMPARED:
                    return suspects
                for batch in batches(layer, len(suspects)):
                    suspects = suspects[exact.product(suspects, batch.T).min(axis=1) > 0]
                compared += len(layer)
        return suspects

    def separating_facets(self, suspects: Array) -> Iterator[Array]:
        """A facet that cuts off each suspect, unless that is in the cone: a vertex of the polar, by LP."""
        from polyverify.lp.program import LinearProgram, Optimal

        cone, names = self._cone, list(map(str, range(self._cone.rank)))
        forms = [sparse(names, row) for row in cone.matrix.tolist()]
        total = {**combine((1, form) for form in forms), ONE: -cone.size}
        program = LinearProgram(names, dict(enumerate([*forms, total])), [cone.size])
        for ray in exact.product(suspects, cone.matrix[cone.basis]).tolist():
            answer = program.minimize(sparse(names, ray))
            assert isinstance(answer, Optimal)
            if answer.value < 0:
                normal = primitive(answer.point.get(name, 0) for name in names)
                yield cone.slack(exact.integer_array(normal)) == 0
