"""Shows that no facet is missing while some classes are still untreated: usually the hardest ones.

A class is *treated* once all its neighbours are known. Let K be the cone of all known facets, which
contains the cone C in question. K and C agree on each treated facet, since K has all its ridges. So an
extreme ray of K outside C lies on untreated facets alone: it is an extreme ray of their own cone, and
strictly satisfies every treated facet. If no ray does, K = C. Balinski's criterion is the case in which
the untreated facets are too few to meet in a ray at all.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array
from polyverify.symmetry.cones import Cone, batches
from polyverify.symmetry.groups import Group
from polyverify.symmetry.orbits import Orbit

MAX_UNTREATED = 2000
_MAX_COMPARED = 200_000


class FacetClass(NamedTuple):
    orbit: Orbit
    normal: Array


# Given a cone, its group and a positive slack: the normal of one facet from each class.
Enumerate = Callable[[Cone, Group, Array], Iterable[Array]]


def nothing_is_missing(
    cone: Cone, group: Group, treated: Sequence[FacetClass], untreated: Sequence[FacetClass], rays: Enumerate
) -> bool:
    """False means only that it could not be shown more cheaply than by treating a further class."""
    count = sum(facet.orbit.size for facet in untreated)
    if not treated or count > MAX_UNTREATED:
        return False
    images = (
        batch for facet in untreated for batch in cone.images(cone.slack(facet.normal), group.generators)
    )
    rest = exact.integer_array(sorted(row for batch in images for row in batch.tolist()))
    if freedom := len(exact.kernel(rest)):
        return freedom > 1 or _share_a_generator(group, untreated)
    # The smaller cone stands in for a facet, so it must have fewer generators. That also ends the recursion.
    if count >= min(len(facet.orbit.members) for facet in untreated):
        return False
    place = {key: index for index, key in enumerate(exact.row_keys(rest))}
    moves = [[place[key] for key in exact.row_keys(cone.moved(rest, g))] for g in group.generators]
    centre = exact.product(np.ones(cone.size, np.int8), cone.coordinates[0])
    acting = Group(count, list(map(np.array, moves)), group.order)
    suspects = np.array(list(rays(Cone(rest), acting, exact.product(rest, centre))))
    return _all_cut_off(cone, group, treated, suspects)


def _share_a_generator(group: Group, facets: Sequence[FacetClass]) -> bool:
    """Then they lie in a proper face of the polar, whose removal leaves its graph connected."""
    missed = np.zeros(group.degree, bool)
    for facet in facets:
        missed[group.labels[~facet.orbit.mask]] = True
    return not missed[group.labels].all()


def _all_cut_off(cone: Cone, group: Group, treated: Sequence[FacetClass], suspects: Array) -> bool:
    """Whether each suspect lies on or beyond some treated facet. Small orbits cut off the most."""
    compared = 0
    for facet in sorted(treated, key=lambda facet: facet.orbit.size):
        for layer in cone.images(cone.slack(facet.normal), group.generators):
            for batch in batches(layer, len(suspects)):
                suspects = suspects[exact.product(suspects, batch.T).min(axis=1) > 0]
            compared += len(layer)
            if not len(suspects) or compared > _MAX_COMPARED:
                return not len(suspects)
    return False
