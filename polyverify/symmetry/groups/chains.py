"""Permutation groups, held as stabiliser chains (Seress, Permutation Group Algorithms, chapter 4).

A permutation is an array g of images. It acts on a vector s over the same points as `s[g]`.

A level of the chain holds a permutation for each point of its base point's orbit, which is too much for an
orbit of many thousands. So the group may also act on *extra points*, numbered after its own. Each stands for
a set of points with a short orbit, such as the tours through one edge, and they are the first base points.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from random import Random

import numpy as np

from polyverify.arithmetic.integer_arrays import Array, type_for
from polyverify.errors import LimitReached
from polyverify.runtime.limits import check_deadline

MAX_POINTS = 50_000
MAX_TABLE = 10**8  # entries in a level of the chain, each of which takes about ten bytes in all
MANY_POINTS = 300  # Up to here the tables are small without extra points.
_LONGEST_SHORT_ORBIT, _ENOUGH_EXTRA_POINTS = 300, 100
_SIFTS_IN_A_ROW = 6  # Once so many random elements add nothing, the exact test takes over.


def inverted(permutation: Array) -> Array:
    result = np.empty_like(permutation)
    result[permutation] = np.arange(len(permutation))
    return result


def orbit_labels(degree: int, generators: Sequence[Array]) -> Array:
    """For each point, the least point of its orbit."""
    labels = np.arange(degree)
    while True:
        before = labels
        for generator in generators:
            labels = np.minimum(labels, labels[generator])
            labels[generator] = np.minimum(labels[generator], labels)
        labels = labels[labels]
        if np.array_equal(labels, before):
            return labels


def _short_orbit(mask: Array, generators: Sequence[Array]) -> tuple[list[bytes], list[list[int]]] | None:
    """The images of a set, and how each generator permutes them. None if they are many."""
    images, place = [mask], {mask.tobytes(): 0}
    moves: list[list[int]] = [[] for _ in generators]
    for image in images:
        for generator, move in zip(generators, moves):
            moved = np.empty_like(image)
            moved[generator] = image
            move.append(place.setdefault(moved.tobytes(), len(images)))
            if len(place) > len(images):
                images.append(moved)
        if len(images) > _LONGEST_SHORT_ORBIT:
            return None
    return list(place), moves


def _with_extra_points(generators: list[Array], sets: Iterable[Array]) -> list[Array]:
    """The generators, extended to those of the sets that have short orbits."""
    extended, degree = generators, len(generators[0])
    seen: set[bytes] = set()
    for mask in sets:
        check_deadline()
        if mask.tobytes() not in seen and (orbit := _short_orbit(mask, generators)):
            seen.update(orbit[0])
            extended = [np.concatenate([g, len(g) + np.array(move)]) for g, move in zip(extended, orbit[1])]
        if len(extended[0]) >= degree + _ENOUGH_EXTRA_POINTS:
            break
    return extended


def _random_elements(generators: Sequence[Array]) -> Iterator[Array]:
    """By the product replacement algorithm, the same on every run."""
    element = np.arange(len(generators[0]))
    pool, random = [*generators, element, element], Random(0)
    while True:
        for _ in range(3):
            first, second = random.sample(range(len(pool)), 2)
            pool[first] = pool[first][pool[second]]
            element = element[pool[first]]
        yield element


class Level:
    """The subgroup that fixes the earlier base points. Row j of `transversal` takes `base` to `orbit[j]`."""

    def __init__(self, degree: int, base: int) -> None:
        self.base = base
        self.generators: list[Array] = []
        self.transversal = np.arange(degree, dtype=np.promote_types(np.int16, type_for(degree)))[None]
        self.place = np.full(degree, -1)
        self.place[base] = 0

    @property
    def orbit(self) -> Array:
        return self.transversal[:, self.base]

    def extend(self, generators: Sequence[Array]) -> None:
        self.generators += generators
        blocks, size = [self.transversal], len(self.transversal)
        frontier, movers = self.transversal, generators
        while True:
            known = len(blocks)
            for generator in movers:
                targets = generator[frontier[:, self.base]]
                if len(fresh := np.flatnonzero(self.place[targets] < 0)):
                    self.place[targets[fresh]] = np.arange(size, size + len(fresh))
                    size += len(fresh)
                    if size * len(generator) > MAX_TABLE:
                        raise LimitReached(
                            f"the group's tables would have over {MAX_TABLE:,} entries: it moves one of "
                            f"{len(generator):,} points or rows to more than {size:,} others"
                        )
                    blocks.append(generator.astype(frontier.dtype)[frontier[fresh]])
            if len(blocks) == known:
                break
            frontier, movers = np.concatenate(blocks[known:]), self.generators
        if len(blocks) > 1:
            self.transversal = np.concatenate(blocks)
            self.__dict__.pop("inverses", None)

    @cached_property
    def inverses(self) -> Array:
        """The inverses of the rows of `transversal`."""
        inverses, points = (
            np.empty_like(self.transversal),
            np.arange(self.transversal.shape[1], dtype=self.transversal.dtype),
        )
        for inverse, row in zip(inverses, self.transversal):
            inverse[row] = points
        return inverses


class Group:
    """The group that some permutations generate.

    By the randomised Schreier-Sims algorithm. Chance decides only how long it takes: the chain is complete
    once its order reaches `order_bound`, or else once every Schreier generator sifts through it.
    That test follows only `known_base`, a set of points that no element but the identity fixes.
    Any of `sets` may become extra points. Only the permutations in `levels` show those.
    """

    def __init__(
        self,
        degree: int,
        generators: Sequence[Array],
        order_bound: int | None = None,
        known_base: Sequence[int] = (),
        sets: Iterable[Array] = (),
    ) -> None:
        self.degree = degree
        self.identity = np.arange(degree)
        self.generators = [np.asarray(g, dtype=np.intp) for g in generators if (g != self.identity).any()]
        self.levels: list[Level] = []
        if not self.generators:
            return
        extended = _with_extra_points(self.generators, sets if degree > MANY_POINTS else ())
        self._add_level(extended[0]).extend(extended)
        elements, sifted = _random_elements(extended), 0
        while self.order != order_bound and sifted < _SIFTS_IN_A_ROW:
            check_deadline()
            sifted = 0 if self._sift(next(elements)) else sifted + 1
        while (
            self.order != order_bound
            and (missing := self._missing_element(known_base or range(degree))) is not None
        ):
            self._sift(missing)

    @property
    def order(self) -> int:
        return prod(len(level.transversal) for level in self.levels)

    @cached_property
    def labels(self) -> Array:
        return orbit_labels(self.degree, self.generators)

    def sampled_images(self, points: Sequence[int], count: int) -> Array:
        """Where `count` elements take the points. They are uniform, and the same on every run."""
        images, random = np.tile(points, (count, 1)), Random(0)
        for level in reversed(self.levels):
            cosets = np.frombuffer(random.randbytes(4 * count), "<u4") % len(level.transversal)
            images = level.transversal[cosets[:, None], images]
        return images

    def least_in_coset(self, permutation: Array) -> Array:
        """The same one of all `permutation[g]` for g in the group, which must have no extra points."""
        for level in self.levels:
            permutation = permutation[level.transversal[permutation[level.orbit].argmin()]]
        return permutation

    def _add_level(self, mover: Array) -> Level:
        moved = np.flatnonzero(mover != np.arange(len(mover)))
        self.levels.append(Level(len(mover), int(moved[np.argmax(moved >= self.degree)])))
        return self.levels[-1]

    def _sift(self, element: Array) -> bool:
        """Sifts the element, and says whether the chain had to grow to hold it."""
        for depth, level in enumerate(self.levels):  # noqa: B007
            if (place := level.place[element[level.base]]) < 0:
                break
            element = inverted(level.transversal[place].astype(np.intp))[element]
        else:
            if np.array_equal(element[: self.degree], self.identity):
                return False
            depth = len(self.levels)
            self._add_level(element)
        for level in self.levels[1 : depth + 1]:
            level.extend([element])
        return True

    def _missing_element(self, known_base: Sequence[int]) -> Array | None:
        points = list(dict.fromkeys([*(level.base for level in self.levels), *known_base]))
        for depth, level in reversed(list(enumerate(self.levels))):
            followed = points[depth:]
            for generator in level.generators:
                check_deadline()
                images = generator[level.transversal[:, followed]]
                for column, deeper in enumerate(self.levels[depth:]):
                    places = deeper.place[images[:, column]]
                    images = deeper.inverses[places[:, None], images]
                if len(wrong := np.flatnonzero((images != followed).any(axis=1))):
                    missing: Array = generator[level.transversal[wrong[0]]]
                    return missing
        return None
