"""Looks a face up in the bank of solved faces, which holds one from each orbit of the whole group."""

from typing import NamedTuple

import numpy as np

from polyverify.arithmetic.integer_arrays import Array
from polyverify.symmetry.groups.chains import inverted
from polyverify.symmetry.groups.orbits import Orbit, Orbits


class Place(NamedTuple):
    """The `face` in the bank that is equivalent to a facet, and the bijections of their generators.

    There is one bijection for each coset of the facet's stabiliser in the face's, which may be larger.
    """

    face: Orbit
    bijections: list[Array]

    def ridges(self, slacks: Array) -> Array:
        """Given one facet of `face` from each class: at least one ridge from each class of the facet's."""
        return np.concatenate([slacks[:, bijection] for bijection in self.bijections])


def place_of(facet: Orbit, parent: Orbit | None, faces: Orbits) -> Place:
    """For a facet of the face `parent`, or of the whole cone if that is None."""
    if parent is None:
        return Place(facet, [np.arange(len(facet.members))])
    mask = np.zeros(len(parent.mask), bool)
    mask[parent.members[facet.members]] = True
    face, element = faces.transporter(mask)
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
