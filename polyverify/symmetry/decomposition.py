"""The facets of a cone up to symmetry, by recursive adjacency decomposition.

The graph of the facets is connected. So start from one, and for one facet of each class find its ridges
and the facets across them. Ridges are the facets of a facet: an engine lists them if the facet has few
generators, and otherwise this search does, under the stabiliser. Light facets go first, since closure.py
often spares the heavy ones. A bank keeps the faces that are solved, which recur under other facets.
See Bremner, Dutour Sikirić and Schürmann, Polyhedral representation conversion up to symmetries.
"""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from math import comb, inf, log2

import numpy as np

from polyverify import progress
from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array
from polyverify.engines import backend
from polyverify.symmetry.closure import FacetClass, nothing_is_missing
from polyverify.symmetry.cones import Cone, batches
from polyverify.symmetry.groups import Group, inverted
from polyverify.symmetry.journal import Journal, digest, matrix_digest, set_text
from polyverify.symmetry.leaves import Leaf
from polyverify.symmetry.orbits import Orbit, Orbits
from polyverify.symmetry.pools import Pool

FEW_FACETS = 2000
SMALL_GROUP = 16
MAX_DEPTH = 60
_EXCESS, _EXCESS_PER_BIT, _LEAST_EXCESS = 26, 1.2, 4


def has_few_facets(size: int, rank: int) -> bool:
    """By McMullen's upper bound theorem."""
    low, high = (rank - 1) // 2, rank // 2
    return rank <= 2 or comb(size - high, low) + comb(size - low - 1, high - 1) <= FEW_FACETS


def suits_an_engine(size: int, rank: int, order: int) -> bool:
    """The more symmetry there is to use, the sooner a further decomposition pays."""
    excess = max(_LEAST_EXCESS, _EXCESS - _EXCESS_PER_BIT * log2(order))
    return order == 1 or size - rank <= excess or has_few_facets(size, rank)


@dataclass
class Means:
    """What all levels of a search share."""

    engine: str
    pool: Pool
    journal: Journal | None = None


class Decomposition:
    """A cone with its group and a positive slack, and the bank of its faces."""

    def __init__(self, cone: Cone, group: Group, height: Array, means: Means, depth: int = 0) -> None:
        self.cone, self.height, self.means, self.depth = cone, height, means, depth
        self.orbits = Orbits(group)
        self.bank: dict[Orbit, Array] = {}
        self.paused: dict[Orbit, _Search] = {}
        self.whole = Orbit(np.ones(cone.size, bool), group.generators, group.order, 1)

    @cached_property
    def name(self) -> str:
        return matrix_digest(self.cone.matrix)

    def classes(
        self, announce: Callable[[FacetClass], None] | None = None, within: str = ""
    ) -> list[FacetClass]:
        """All classes. Each is announced when it is found and confirmed."""
        if self.means.journal:
            self.name = digest(within or self.means.journal.question, self.name)
        search = _Search(self, self.whole, self.depth, announce)
        search.run()
        return list(search.found.values())

    def leaf(self, face: Orbit) -> Leaf:
        rows = self.cone.face(face.mask).matrix.tolist()
        symmetries = [generator.tolist() for generator in face.restricted(face.stabiliser)]
        return Leaf(backend(self.means.engine), rows, symmetries, face.stabiliser_order)


class _Search:
    """The search for the facets of one face, under its stabiliser in the whole group."""

    def __init__(
        self,
        top: Decomposition,
        face: Orbit,
        depth: int,
        announce: Callable[[FacetClass], None] | None = None,
    ) -> None:
        self._top, self._face, self._depth, self._announce = top, face, depth, announce
        self._pool, self._journal = top.means.pool, top.means.journal
        self._is_top = face is top.whole
        if self._is_top:
            self.cone, self._orbits = top.cone, top.orbits
        else:
            self.cone = top.cone.face(face.mask)
            # Its order may be less than the stabiliser's, since a reflection can fix a whole ridge.
            symmetries = face.restricted(face.stabiliser)
            self._orbits = Orbits(Group(self.cone.size, symmetries, face.stabiliser_order, self.cone.basis))
        self._name = digest(top.name, set_text(face.mask)) if self._journal else ""
        self.found: dict[Orbit, FacetClass] = {}
        self._treated: set[Orbit] = set()
        self._queue: list[tuple[int, bytes, Orbit]] = []
        self._open_count = 0  # of the facets in the queue's orbits
        self._normals: dict[bytes, Array] = {}
        self._running = 0
        self._complete = False
        self._not_closed = (0, 0)  # How many classes were found and treated when closure last failed.
        self._resume()

    def run(self, enough: float = inf) -> None:
        """Until the list is complete, or has `enough` classes. It can be called again."""
        size, rank, order = self.cone.size, self.cone.rank, self._orbits.group.order
        at_once = has_few_facets(size, rank) or (self._depth > 0 and suits_an_engine(size, rank, order))
        # With little symmetry an engine is the faster, but it has nothing to show until it ends. So both run.
        racing = not self._depth and order < SMALL_GROUP
        if self._is_top and not self._complete and (at_once or racing):
            self._pool.submit(None, self._top.leaf(self._face))
            while at_once and not self._complete:
                self._collect()
        if not self.found:
            self._register([self.cone.first_facet(self._top.height[self._face.mask])[None]])
        capacity = 1 if racing else self._pool.capacity
        while not self._complete and len(self.found) < enough:
            self._step(capacity, racing)
        while self._running and not self._complete:
            self._collect()

    def _step(self, capacity: int, racing: bool) -> None:
        while self._queue and self._queue[0][2] in self._treated:
            self._pop()
        if not self._depth:
            progress.doing(f"{len(self.found):,} classes found, {len(self._treated):,} of them treated")
        balinski = bool(self._treated) and self._open_count < self.cone.rank - 1
        if self._running and (balinski or not self._queue or self._running >= capacity):
            self._collect()
        elif balinski or not self._queue:
            self._complete = True
        else:
            self._treat_lightest(racing)

    def _pop(self) -> Orbit:
        orbit = heapq.heappop(self._queue)[2]
        self._open_count -= orbit.size
        return orbit

    def _treat_lightest(self, racing: bool) -> None:
        orbit = self._queue[0][2]
        size = len(orbit.members)
        if size == self.cone.rank - 1:  # A simplex's ridges each miss one generator.
            self._cross(self._pop(), np.eye(size, dtype=np.int8))
            return
        if not (light := racing or self._depth >= MAX_DEPTH or self._is_light(orbit)) and self._running:
            self._collect()
            return
        face, element = self._in_bank(orbit)
        if face in self._top.bank:
            self._cross(self._pop(), self._ridges(orbit, face, element, self._top.bank[face]))
        elif light:
            self._pool.submit((self._pop(), face, element), self._top.leaf(face))
            self._running += 1
        elif self._nothing_is_missing():
            self._complete = True
        else:
            self._recurse(orbit, face, element)

    def _recurse(self, orbit: Orbit, face: Orbit, element: Array) -> None:
        """Pauses whenever the ridges have doubled: a light facet beyond one may make the rest needless."""
        search = self._top.paused.pop(face, None) or _Search(self._top, face, self._depth + 1)
        search.run(enough=2 * len(search.found))
        slacks = np.array([search.cone.slack(facet.normal) for facet in search.found.values()])
        if search._complete:
            self._top.bank[face] = slacks
        else:
            self._top.paused[face] = search
            ridges = self._ridges(orbit, face, element, slacks)
            self._register(self.cone.neighbours(self.found[orbit].normal, ridges))

    def _is_light(self, orbit: Orbit) -> bool:
        return suits_an_engine(len(orbit.members), self.cone.rank - 1, orbit.stabiliser_order)

    def _in_bank(self, orbit: Orbit) -> tuple[Orbit, Array]:
        """The facet's class among all faces, and an element that takes the facet to that class's own."""
        if self._is_top:
            return orbit, self._orbits.group.identity
        mask = np.zeros(self._top.cone.size, bool)
        mask[self._face.members[orbit.members]] = True
        return self._top.orbits.carried(mask)

    def _ridges(self, orbit: Orbit, face: Orbit, element: Array, slacks: Array) -> Array:
        """The banked facets of `face` on the generators of `orbit`, whose stabiliser may be smaller."""
        if self._is_top:
            return slacks
        # One coset of the smaller stabiliser for each image of the face that this search is about.
        parent, cosets = self._face.mask[element], [np.arange(len(element))]
        seen = {parent.tobytes()}
        index = face.stabiliser_order * orbit.size // self._face.stabiliser_order
        for coset in cosets:
            if len(cosets) == index:
                break
            for moved in (coset[generator] for generator in face.stabiliser):
                if (key := parent[moved].tobytes()) not in seen:
                    seen.add(key)
                    cosets.append(moved)
        columns = np.argsort(element[face.members])
        return np.concatenate([slacks[:, move[columns]] for move in face.restricted(map(inverted, cosets))])

    def _collect(self) -> None:
        label, slacks = self._pool.outcome()
        if label is None:
            if self._orbits.group.order == 1:  # Each facet stands for itself, so its normal is at hand.
                normals = self.cone.normals(slacks[:, self.cone.basis])
                self._normals = dict(zip(map(bytes, slacks == 0), normals))
            self._record(None, self._register(batch == 0 for batch in batches(slacks, self.cone.size)))
            self._complete = True
            return
        self._running -= 1
        orbit, face, element = label
        if not self._is_top:  # A facet of the whole cone never recurs.
            self._top.bank[face] = slacks
        self._cross(orbit, self._ridges(orbit, face, element, slacks))

    def _cross(self, orbit: Orbit, ridges: Array) -> None:
        self._record(orbit.mask, self._register(self.cone.neighbours(self.found[orbit].normal, ridges)))
        self._treated.add(orbit)

    def _register(self, facets: Iterable[Array]) -> set[Orbit]:
        met: set[Orbit] = set()
        for masks in facets:
            for orbit in dict.fromkeys(self._orbits.of(masks[exact.distinct_rows(masks)])):
                met.add(orbit)
                if orbit not in self.found:
                    self._admit(orbit)
        return met

    def _admit(self, orbit: Orbit) -> None:
        key = orbit.mask.tobytes()
        normal = self._normals[key] if key in self._normals else self.cone.facet_normal(orbit.mask)
        self.found[orbit] = FacetClass(orbit, normal)
        heapq.heappush(self._queue, (len(orbit.members), key, orbit))
        self._open_count += orbit.size
        if self._announce:
            self._announce(self.found[orbit])

    def _nothing_is_missing(self) -> bool:
        def rays(cone: Cone, group: Group, height: Array) -> list[Array]:
            smaller = Decomposition(cone, group, height, self._top.means, self._depth + 1)
            return [facet.normal for facet in smaller.classes(within=self._name)]

        if self._not_closed == (state := (len(self.found), len(self._treated))):
            return False
        self._not_closed = state
        treated = [facet for orbit, facet in self.found.items() if orbit in self._treated]
        untreated = [facet for orbit, facet in self.found.items() if orbit not in self._treated]
        return nothing_is_missing(self.cone, self._orbits.group, treated, untreated, rays)

    def _record(self, facet: Array | None, classes: set[Orbit]) -> None:
        if self._journal:
            self._journal.record(self._name, facet, (orbit.mask for orbit in classes))

    def _resume(self) -> None:
        for facet, classes in self._journal.steps(self._name, self.cone.size) if self._journal else ():
            self._register(batches(classes, self.cone.size))
            if facet is None:
                self._complete = True
            else:
                self._treated |= self._register([facet[None]])
