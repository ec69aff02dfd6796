"""Where a face's facet stands in the bank, which holds one face from each class under the whole group."""

from typing import NamedTuple

import numpy as np

from polyverify.arithmetic.integer_arrays import Array
from polyverify.symmetry.groups.chains import inverted
from polyverify.symmetry.groups.orbits import Orbit, Orbits


class Place(NamedTuple):
    """The banked `face`, and the ways to read a slack on its generators as one on the facet's."""

    face: Orbit
    readings: list[Array]

    def ridges(self, slacks: Array) -> Array:
        """From a facet of `face` in each class, a ridge in each class under the smaller stabiliser."""
        return np.concatenate([slacks[:, reading] for reading in self.readings])


def place_of(facet: Orbit, parent: Orbit | None, faces: Orbits) -> Place:
    """For a facet of the face `parent`, or of the whole cone if that is None."""
    if parent is None:
        return Place(facet, [np.arange(len(facet.members))])
    mask = np.zeros(len(parent.mask), bool)
    mask[parent.members[facet.members]] = True
    face, element = faces.carried(mask)
    # The face's stabiliser may move the parent. Each image stands for a coset of the part that does not.
    moved_parent, cosets = parent.mask[element], [faces.group.identity]
    index = face.stabiliser_order * facet.size // parent.stabiliser_order
    seen = {moved_parent.tobytes()}
    for coset in cosets:
        if len(cosets) == index:
            break
        for candidate in (coset[generator] for generator in face.stabiliser):
            if (key := moved_parent[candidate].tobytes()) not in seen:
                seen.add(key)
                cosets.append(candidate)
    columns = np.argsort(element[face.members])
    return Place(face, [move[columns] for move in face.restricted(map(inverted, cosets))])
