"""The facets of a cone up to symmetry, by recursive adjacency decomposition.

The graph of the facets is connected. So start from one, and for one facet of each class find its ridges
and the facets across them. The class is then *treated*. Ridges are the facets of a facet: an engine lists
them if the facet is *light*, which means that it has few generators. Otherwise this search does, under the
stabiliser. Light facets go first, since closure.py often shows that the heavy ones need no treating.
A *bank* keeps the faces that are solved, because they recur under other facets.
See Bremner, Dutour Sikirić and Schürmann, Polyhedral representation conversion up to symmetries.
"""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from math import inf, log2

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.engines import backend
from polyverify.engines.cones import most_facets
from polyverify.runtime import progress
from polyverify.symmetry.classes.bank import Place, place_of
from polyverify.symmetry.classes.closure import Closure, FacetClass
from polyverify.symmetry.classes.journal import Journal, digest, matrix_digest, set_text
from polyverify.symmetry.classes.leaves import Leaf
from polyverify.symmetry.classes.pools import Pool
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone
from polyverify.symmetry.groups.orbits import Orbit, Orbits

FEW_FACETS = 2000
SMALL_GROUP = 16  # Below this order, an engine works on the whole cone beside the search.
MAX_DEPTH = 60
_MAX_SEPARATED = 50
# A light face has at most so many generators more than its rank, and fewer for each bit of its group's order.
_EXCESS, _EXCESS_PER_BIT, _LEAST_EXCESS = 26, 1.2, 4


def has_few_facets(size: int, rank: int) -> bool:
    return most_facets(size, rank) <= FEW_FACETS or rank <= 2


def suits_an_engine(size: int, rank: int, order: int) -> bool:
    """The more symmetry there is to use, the sooner a further decomposition pays."""
    excess = max(_LEAST_EXCESS, _EXCESS - _EXCESS_PER_BIT * log2(order))
    return size - rank <= excess or has_few_facets(size, rank)


class _Finished(Exception):
    """An engine has listed all facets for this search, which may be deep in a recursion by then."""


@dataclass
class Resources:
    """What all levels of a search share."""

    engine: str
    pool: Pool
    journal: Journal | None = None


class Decomposition:
    """A cone with its group and the bank of its faces. `height` is a slack that is positive everywhere."""

    def __init__(self, cone: Cone, group: Group, height: Array, resources: Resources, depth: int = 0) -> None:
        self.cone, self.height, self.resources, self.depth = cone, height, resources, depth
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
        if self.resources.journal:
            self.name = digest(within or self.resources.journal.question, self.name)
        search = _Search(self, self.whole, self.depth, announce)
        try:
            search.run()
        except _Finished as finished:
            if finished.args != (search,):
                raise
        return list(search.found.values())

    def leaf(self, face: Orbit) -> Leaf:
        rows = self.cone.face(face.mask).matrix.tolist()
        symmetries = [generator.tolist() for generator in face.restricted(face.stabiliser)]
        return Leaf(backend(self.resources.engine), rows, symmetries, face.stabiliser_order)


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
        self._pool, self._journal = top.resources.pool, top.resources.journal
        self._is_top = face is top.whole
        if self._is_top:
            self.cone, self._orbits = top.cone, top.orbits
        else:
            self.cone = top.cone.face(face.mask)
            # Its order may be less than the stabiliser's, since a reflection can fix a whole ridge.
            symmetries = face.restricted(face.stabiliser)
            sets = (level[face.mask] for level in top.cone.level_sets())
            self._orbits = Orbits(
                Group(self.cone.size, symmetries, face.stabiliser_order, self.cone.basis, sets)
            )
        self._name = digest(top.name, set_text(face.mask)) if self._journal else ""
        self.found: dict[Orbit, FacetClass] = {}
        self._treated: set[Orbit] = set()
        self._queue: list[tuple[int, bytes, Orbit]] = []
        self._open_count = 0  # of the facets in the queue's orbits
        self._normals: dict[bytes, Array] = {}
        self._running = 0
        self._complete = False
        self._closure = Closure(self.cone, self._orbits.group, self._rays_of)
        self._resume()

    def run(self, enough: float = inf) -> None:
        """Until the list is complete, or has `enough` classes. It can be called again."""
        size, rank, order = self.cone.size, self.cone.rank, self._orbits.group.order
        at_once = has_few_facets(size, rank)
        if self._depth:
            at_once = order == 1 or suits_an_engine(size, rank, order)
        # With little symmetry an engine is faster, but only the search gives classes before it ends. So both
        # run, and share the pool. They find the same classes, which the caller puts in a fixed order.
        racing = not self._depth and order < SMALL_GROUP
        if self._is_top and not self._complete and (at_once or racing):
            self._pool.submit(self._take_all, self._top.leaf(self._face))
            while at_once:
                self._collect()
        if not self.found:
            self._register([self.cone.first_facet(self._top.height[self._face.mask])[None]])
        capacity = 1 if racing else self._pool.capacity
        while not self._complete and len(self.found) < enough:
            self._step(capacity, racing)
        while self._running:
            self._collect()

    def _step(self, capacity: int, racing: bool) -> None:
        while self._queue and self._queue[0][2] in self._treated:
            self._pop()
        if not self._depth:
            progress.doing(f"{len(self.found):,} classes found, {len(self._treated):,} of them treated")
        # The graph stays connected without any rank - 2 facets (Balinski), so that few need no treating.
        complete_by_balinski = bool(self._treated) and self._open_count < self.cone.rank - 1
        if self._running and (complete_by_balinski or not self._queue or self._running >= capacity):
            self._collect()
        elif complete_by_balinski or not self._queue:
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
        # A simplex's ridges each miss one generator. In a race it goes to the pool all the same, since
        # waiting on the pool is how the search learns that the engine has finished.
        if size == self.cone.rank - 1 and not racing:
            self._cross(self._pop(), np.eye(size, dtype=np.int8))
            return
        light = self._depth >= MAX_DEPTH or suits_an_engine(size, self.cone.rank - 1, orbit.stabiliser_order)
        if self._running and not light:
            self._collect()
            return
        place = place_of(orbit, None if self._is_top else self._face, self._top.orbits)
        face = place.face
        if face in self._top.bank:
            self._cross(self._pop(), place.ridges(self._top.bank[face]))
        elif not light and self._try_closure():
            return
        elif light or (face.stabiliser_order == 1 and self._treated):
            self._pool.submit(partial(self._take_ridges, self._pop(), place), self._top.leaf(face))
            self._running += 1
        else:
            self._recurse(orbit, place)

    def _recurse(self, orbit: Orbit, place: Place) -> None:
        """Searches for the ridges, but pauses each time that their classes have doubled.

        The facets across them may be light, and treating those may complete the list without this one.
        """
        face = place.face
        search = self._top.paused.pop(face, None) or _Search(self._top, face, self._depth + 1)
        search.run(enough=2 * len(search.found))
        slacks = np.array([search.cone.slack(facet.normal) for facet in search.found.values()])
        if search._complete:
            self._top.bank[face] = slacks
        else:
            self._top.paused[face] = search
            self._register(self.cone.neighbours(self.found[orbit].normal, place.ridges(slacks)))

    def _collect(self) -> None:
        take, slacks = self._pool.outcome()
        take(slacks)

    def _take_all(self, slacks: Array) -> None:
        if self._orbits.group.order == 1:  # Each facet stands for itself, so its normal is at hand.
            normals = self.cone.normals(slacks[:, self.cone.basis])
            self._normals = dict(zip(map(bytes, slacks == 0), normals))
        self._record(None, self._register(batch == 0 for batch in batches(slacks, self.cone.size)))
        raise _Finished(self)

    def _take_ridges(self, orbit: Orbit, place: Place, slacks: Array) -> None:
        self._running -= 1
        if not self._is_top:  # A facet of the whole cone never recurs.
            self._top.bank[place.face] = slacks
        self._cross(orbit, place.ridges(slacks))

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

    def _rays_of(self, cone: Cone, group: Group, height: Array) -> list[Array]:
        smaller = Decomposition(cone, group, height, self._top.resources, self._depth + 1)
        return [facet.normal for facet in smaller.classes(within=self._name)]

    def _try_closure(self) -> bool:
        """Tests whether the heavy classes need treating. True if the list is complete, or has grown."""
        treated = [facet for orbit, facet in self.found.items() if orbit in self._treated]
        untreated = [facet for orbit, facet in self.found.items() if orbit not in self._treated]
        if (suspects := self._closure.suspects(treated, untreated)) is None:
            return False
        known = len(self.found)
        cuts = self._closure.separating_facets(suspects[:_MAX_SEPARATED]) if len(suspects) else ()
        # A suspect that a treated class cuts off is cleared, too.
        cutting = self._register(mask[None] for mask in cuts)
        self._complete = cutting <= self._treated and len(suspects) <= _MAX_SEPARATED
        return self._complete or len(self.found) > known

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
