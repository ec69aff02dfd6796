"""Sorts subsets into a group's orbits, without listing any orbit. A subset is an array of booleans.

The search tree follows the stabiliser chain. On each level it moves the set by a coset of the highest
score, and it branches where cosets tie. The scores are invariant, so all sets of an orbit reach the same
few *leaf images*. One search finds them all together with the stabiliser, as in canonical labelling
(McKay, Practical graph isomorphism, 1981). After that, one path down the tree identifies any set of the
orbit. Scores only choose the path: two sets count as equivalent when group elements take both to the very
same image.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod
from random import Random

import numpy as np

from polyverify.arithmetic.integer_arrays import Array, row_keys
from polyverify.runtime.limits import check_deadline
from polyverify.symmetry.groups.chains import MANY_POINTS, Group, inverted, orbit_labels


@dataclass(eq=False)
class Orbit:
    """The orbit of the set `mask`, with generators and the order of that set's stabiliser."""

    mask: Array
    stabiliser: list[Array]
    stabiliser_order: int
    size: int

    @cached_property
    def members(self) -> Array:
        return np.flatnonzero(self.mask)

    def restricted(self, permutations: Iterable[Array]) -> list[Array]:
        """Elements of the stabiliser, as permutations of the set's own members."""
        place = np.cumsum(self.mask) - 1
        return [place[permutation[self.members]] for permutation in permutations]


def _orbits_through(points: Iterable[int], permutations: Sequence[list[int]]) -> set[int]:
    reached = set(points)
    waiting = list(reached)
    for point in waiting:
        for permutation in permutations:
            if (image := permutation[point]) not in reached:
                reached.add(image)
                waiting.append(image)
    return reached


def _weight_tables(group: Group) -> list[Array]:
    """For each level, what each point adds to each coset's score."""
    tables, random = [], Random(0)
    for depth, level in enumerate(group.levels):
        deeper = [
            generator for later in group.levels[depth + 1 : depth + 2] for generator in later.generators
        ]
        # Their sums stay below 2^24, up to which single precision holds every integer.
        weights = np.frombuffer(random.randbytes(4 * group.degree), "<u4") % (2**24 // group.degree)
        by_orbit = weights.astype(np.float32)[orbit_labels(len(level.place), deeper)[: group.degree]]
        tables.append(by_orbit[np.ascontiguousarray(level.inverses[:, : group.degree].T)])
    return tables


class _SearchTree:
    """All leaf images of one set, each with an element that leads there, and the set's stabiliser."""

    def __init__(self, group: Group, tables: list[Array], mask: Array) -> None:
        self._levels, self._tables, self._mask = group.levels, tables, mask
        self.reached: dict[Hashable, tuple[list[int], Array]] = {}
        self.stabiliser: list[list[int]] = []
        self._explore([], np.arange(len(group.levels[0].place)) if group.levels else group.identity)

    def _fixing(self, path: list[int]) -> list[list[int]]:
        return [element for element in self.stabiliser if all(element[point] == point for point in path)]

    def _explore(self, path: list[int], element: Array) -> int:
        """Returns the depth at which the search goes on. `path` holds the images of the base points."""
        depth, image = len(path), self._mask[element[: len(self._mask)]]
        if depth == len(self._levels):
            earlier_path, earlier = self.reached.setdefault(np.packbits(image).tobytes(), (path, element))
            if earlier_path is path:
                return depth
            self.stabiliser.append(element[inverted(earlier)].tolist())
            return next(k for k in range(depth) if path[k] != earlier_path[k])
        check_deadline()
        level, scores = self._levels[depth], self._tables[depth][image].sum(axis=0)
        cosets = np.flatnonzero(scores == scores.max())
        covered: set[int] = set()
        for coset, point in zip(cosets.tolist(), element[level.orbit[cosets]].tolist()):
            if point not in covered:
                if (resume := self._explore([*path, point], element[level.transversal[coset]])) < depth:
                    return resume
                covered = _orbits_through([*covered, point], self._fixing(path))
        return depth

    def stabiliser_order(self) -> int:
        path, _ = next(iter(self.reached.values()))
        return prod(
            len(_orbits_through([point], self._fixing(path[:depth]))) for depth, point in enumerate(path)
        )


class Orbits:
    """The orbits met so far."""

    def __init__(self, group: Group) -> None:
        self.group = group
        self._tables = _weight_tables(group)
        self._known: dict[Hashable, Orbit] = {}

    def greedy_images(self, masks: Array) -> Array:
        """A leaf image for each row, by taking the first best coset on each level."""
        if self.group.degree > MANY_POINTS:
            return np.array(list(map(self._greedy_image, masks)))
        starts = np.arange(len(masks))[:, None] * self.group.degree
        for level, table in zip(self.group.levels, self._tables):
            cosets = (masks.astype(np.float32) @ table).argmax(axis=1)
            masks = masks.take(level.transversal.take(cosets, axis=0) + starts)
        return masks

    def _greedy_image(self, mask: Array) -> Array:
        """The same by following the members, of which most sets have few."""
        members, image = np.flatnonzero(mask), np.zeros_like(mask)
        ones = np.ones(len(members), np.float32)
        for level, table in zip(self.group.levels, self._tables):
            members = level.inverses[(ones @ table.take(members, axis=0)).argmax()].take(members)
        image[members] = True
        return image

    def of(self, masks: Array) -> list[Orbit]:
        """The orbit of each row."""
        images = self.greedy_images(masks)
        return [self._known.get(key) or self._new(mask) for key, mask in zip(row_keys(images), images)]

    def _new(self, mask: Array) -> Orbit:
        if not self.group.levels:
            return self._known.setdefault(np.packbits(mask).tobytes(), Orbit(mask, [], 1, 1))
        tree = _SearchTree(self.group, self._tables, mask)
        _, to_image = tree.reached[max(tree.reached)]  # type: ignore[type-var]
        from_image, order = inverted(to_image), tree.stabiliser_order()
        to_image = to_image[: len(mask)]
        stabiliser = [from_image[np.array(element)[to_image]] for element in tree.stabiliser]
        orbit = Orbit(mask[to_image], stabiliser, order, self.group.order // order)
        self._known.update(dict.fromkeys(tree.reached, orbit))
        return orbit
