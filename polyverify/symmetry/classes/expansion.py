"""All extreme rays of a symmetric cone, from one of each class."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparse import ONE, sparse
from polyverify.errors import EngineError, LimitReached
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.runtime.processes import cores
from polyverify.symmetry.classes.closure import FacetOrbit
from polyverify.symmetry.classes.decomposition import Decomposition, Resources
from polyverify.symmetry.classes.leaves import leaf_engine
from polyverify.symmetry.classes.pools import workers
from polyverify.symmetry.groups.automorphisms import group_of, linear_symmetries
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone

LEAST_ORDER = 48
MAX_ENTRIES = 300_000_000


@dataclass
class RayClasses:
    """Stands in for a `DoubleDescription`, without the table of all slacks.

    The rays are the facets of `cone`, whose generators are the inequalities at `sources`, in `basis`.
    """

    cone: Cone
    group: Group
    classes: list[FacetOrbit]
    basis: Array
    lines: list[Vector]
    sources: list[int]
    vanishing: list[int]

    @cached_property
    def _normals(self) -> Array:
        count = sum(found.orbit.size for found in self.classes)
        if count * self.basis.shape[1] > MAX_ENTRIES:
            raise LimitReached(
                f"there are {count:,} to list, which is too many: --classes lists one of each kind"
            )
        slacks = (self.cone.slack(found.normal) for found in self.classes)
        images = [batch for slack in slacks for batch in self.cone.images(slack, self.group.generators)]
        if sum(map(len, images)) != count:
            raise EngineError("the classes do not have the sizes that their stabilisers imply")
        return np.concatenate([self.cone.normals(batch) for batch in images])

    @cached_property
    def rays(self) -> list[Vector]:
        return sorted(exact.vectors_of(exact.coprime_rows(exact.product(self._normals, self.basis))))

    def essential(self, count: int) -> tuple[list[int], list[int]]:
        """The first inequality for each facet, and those that are equations."""
        facets = []
        for label in set(self.group.labels.tolist()):
            parts = batches(self._normals, self.cone.rank)
            tight = np.concatenate(
                [part[exact.product(part, self.cone.matrix[label]) == 0] for part in parts]
            )
            if len(exact.kernel(tight)) == 1:
                facets += [self.sources[k] for k in np.flatnonzero(self.group.labels == label)]
        return sorted(facets), self.vanishing


def _height(cone: Cone, group: Group) -> Array | None:
    """A slack that is positive on all generators, if there is one.

    Its average over the group is positive too, so the LP needs only one row for each orbit.
    """
    if cone.matrix[:, 0].min() > 0:
        return cone.matrix[:, 0]
    labels, names = group.labels.tolist(), list(map(str, range(cone.rank)))
    sums = {label: exact.product(group.labels == label, cone.matrix).tolist() for label in set(labels)}
    forms = {label: {**sparse(names, total), ONE: -1} for label, total in sums.items()}
    if not isinstance(answer := LinearProgram(names, forms).minimize({}), Optimal):
        return None
    point, sizes = [answer.point.get(name, 0) for name in names], np.bincount(labels).tolist()
    means = {label: ratio(sum(x * y for x, y in zip(sums[label], point)), sizes[label]) for label in sums}
    return exact.integer_array(primitive(means[label] for label in labels))


def ray_classes(rows: Sequence[Vector], basis: Sequence[Vector], lines: list[Vector]) -> RayClasses | None:
    """For the pointed cone {v : rows·v >= 0}. None if its group is small, or it has implicit equations."""
    first: dict[Vector, int] = {}
    for index, row in enumerate(rows):
        if any(row):
            first.setdefault(linalg.coprime(row), index)
    sources = [first[key] for key in sorted(first)]
    cone = Cone(exact.integer_array([rows[k] for k in sources]))
    group = group_of(cone, linear_symmetries(cone))
    if group.order < LEAST_ORDER or (height := _height(cone, group)) is None:
        return None
    with workers(max(1, cores() // 2)) as pool:  # The other cores are left to the engines.
        classes = Decomposition(cone, group, height, Resources(leaf_engine("auto"), pool)).classes()
    vanishing = [index for index, row in enumerate(rows) if not any(row)]
    return RayClasses(cone, group, classes, exact.integer_array(basis), lines, sources, vanishing)
