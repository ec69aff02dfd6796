"""The bank of heavy faces. It holds one of each kind up to linear isomorphism, with all its symmetries.

A face recurs under other facets, and often has many more symmetries than the cone's group gives it.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.symmetry.groups.automorphisms import canonical_form
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone

MAX_GENERATORS = 2000  # So many cannot pass the limits on a group's graph and tables.
MAX_COSETS = 1000


@dataclass(eq=False)
class Face:
    """A cone whose facets are wanted, up to `group`, and how far that has got."""

    cone: Cone
    group: Group
    is_banked: bool = False
    slacks: Array | None = None  # of at least one facet from each class, once all are known
    in_pool: bool = False
    was_tried: bool = False
    search: Any = field(default=None, repr=False)  # one that is paused


class Place(NamedTuple):
    """The face that stands for a facet. `bijections` take the facet's generators to the face's.

    There is one for each coset of the facet's stabiliser in the face's group.
    """

    face: Face
    bijections: list[Array]

    @classmethod
    def of_its_own(cls, cone: Cone, stabiliser: Group) -> "Place":
        return cls(Face(cone, stabiliser), [stabiliser.identity])

    def ridges(self, slacks: Array) -> Iterator[Array]:
        """Given a facet of `face` from each class: a ridge from each class of the facet's, in batches."""
        moves = np.array(self.bijections)
        for batch in batches(slacks, moves.size):
            images = batch[:, moves].reshape(-1, moves.shape[1])
            yield images[exact.distinct_rows(images == 0)]


def _bijections(first: Array, group: Group, stabiliser: Group) -> list[Array]:
    """The images of `first` under the group, but only one of those that differ by the stabiliser."""
    found, seen = [first], {stabiliser.least_in_coset(first).tobytes()}
    for bijection in found:
        for image in (generator[bijection] for generator in group.generators):
            if (key := stabiliser.least_in_coset(image).tobytes()) not in seen:
                seen.add(key)
                found.append(image)
    return found


class Bank:
    def __init__(self) -> None:
        self._faces: dict[Hashable, tuple[Face, Array]] = {}

    def __len__(self) -> int:
        return len(self._faces)

    def place(self, cone: Cone, symmetries: list[Array], order: int) -> Place:
        """For a facet with this cone, whose stabiliser has these generators and at most this order."""
        stabiliser = Group(cone.size, symmetries, order, cone.basis)
        key, ranking, generators = canonical_form(cone)
        if key not in self._faces:
            group = Group(cone.size, generators, known_base=cone.basis, sets=cone.level_sets())
            self._faces[key] = Face(cone, group, is_banked=True), ranking
        face, own_ranking = self._faces[key]
        if face.group.order > MAX_COSETS * stabiliser.order:
            return Place.of_its_own(cone, stabiliser)
        return Place(face, _bijections(own_ranking[np.argsort(ranking)], face.group, stabiliser))
