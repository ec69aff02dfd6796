"""The facets of a cone up to symmetry, by recursive adjacency decomposition.

The graph of the facets is connected. So start from one, and for one facet of each class find its ridges
and the facets across them. The class is then *treated*. Ridges are the facets of a facet: they are listed
at once if the facet is *light*, which means that it has few. Otherwise this search finds them, under the
facet's own symmetries. Light facets go first, since closure.py often shows that the heavy ones need no
treating. See Bremner, Dutour Sikirić and Schürmann, Polyhedral representation conversion up to symmetries.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.engines import backend
from polyverify.runtime import progress
from polyverify.symmetry.classes import bank, budgets
from polyverify.symmetry.classes.bank import Bank, Place
from polyverify.symmetry.classes.closure import Closure, FacetOrbit
from polyverify.symmetry.classes.journal import Journal, digest, matrix_digest, set_text
from polyverify.symmetry.classes.leaves import Leaf
from polyverify.symmetry.classes.pools import Pool
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone
from polyverify.symmetry.groups.orbits import Orbit, Orbits

SMALL_GROUP = 16  # Below this order, an engine works on the whole cone beside the search.
MAX_DEPTH = 60
_MAX_SEPARATED = 50
_FEW_BANKED = 4


class _Finished(Exception):
    """An engine has listed all facets for this search, which may be deep in a recursion by then."""


@dataclass
class Resources:
    """What all levels of a search share. With `vectorised`, our own routine takes the faces that it can."""

    engine: str
    pool: Pool
    journal: Journal | None = None
    vectorised: bool = False
    bank: Bank = field(default_factory=Bank)


class Decomposition:
    """The search for the facets of one cone. `height` is a slack that is positive everywhere."""

    def __init__(self, cone: Cone, group: Group, height: Array, resources: Resources, depth: int = 0) -> None:
        self.cone, self._group, self._height, self._depth = cone, group, height, depth
        self._resources, self._pool, self._journal = resources, resources.pool, resources.journal
        self._orbits = Orbits(group)
        self._announce: Callable[[FacetOrbit], None] | None = None
        self._name = self._family = ""  # in the journal: of its own steps, and the stem of its facets' names
        self._found: dict[Orbit, FacetOrbit] = {}
        self._treated: set[Orbit] = set()
        self._heavy: set[Orbit] = set()  # on which a quick trial has failed
        self._places: dict[tuple[Orbit, bool], Place] = {}
        self._queue: list[tuple[int, bytes, Orbit]] = []
        self._open_count = 0  # of the facets in the queue's orbits
        self._normals: dict[bytes, Array] = {}
        self._running = 0
        self._complete = self._racing = False
        self._closure = Closure(cone, group, self._rays_of)

    def classes(
        self, announce: Callable[[FacetOrbit], None] | None = None, within: str = ""
    ) -> list[FacetOrbit]:
        """All classes. Each is announced when it is found and confirmed."""
        self._announce = announce
        if self._journal:
            self._family = digest(within or self._journal.question, matrix_digest(self.cone.matrix))
            self._name = digest(self._family, set_text(np.ones(self.cone.size, bool)))
            self._resume(self._name)
        try:
            if not self._complete:
                self._offer_whole()
            self._run()
        except _Finished as finished:
            if finished.args != (self,):
                raise
        return list(self._found.values())

    def _leaf(self, rows: Array, symmetries: Sequence[Array], order: int, most_rays: float) -> Leaf:
        routine = backend(self._resources.engine)
        return Leaf(routine, rows.tolist(), [move.tolist() for move in symmetries], order, most_rays)

    def _offer_whole(self) -> None:
        """Gives the whole cone to the pool, where that is likely to be faster."""
        (size, rank), order = self.cone.matrix.shape, self._group.order
        leaf = partial(self._leaf, self.cone.matrix, self._group.generators, order)
        at_once, most_rays = budgets.has_few_facets(size, rank), 0.0
        if self._depth:
            most_rays = budgets.trial_rays(size, rank, order) if self._resources.vectorised else 0
            at_once = bool(most_rays) or order == 1 or budgets.suits_a_library(size, rank, order)
        # With little symmetry an engine is faster, but only the search gives classes before it ends. So both
        # run, and share the pool. They find the same classes, which the caller puts in a fixed order.
        self._racing = not self._depth and order < SMALL_GROUP
        if at_once or self._racing:
            self._pool.submit(self._take_all, leaf(most_rays))
            self._running += at_once
            self._wait()

    def _run(self, enough: float = inf) -> None:
        """Until the list is complete, or has `enough` classes. It can be called again."""
        if not self._found:
            self._register([self.cone.first_facet(self._height)[None]])
        while not self._complete and len(self._found) < enough:
            self._step()
        self._wait()

    def _step(self) -> None:
        while self._queue and self._queue[0][2] in self._treated:
            self._pop()
        if not self._depth:
            progress.doing(f"{len(self._found):,} classes found, {len(self._treated):,} of them treated")
        # The graph stays connected without any rank - 2 facets (Balinski), so that few need no treating.
        complete_by_balinski = bool(self._treated) and self._open_count < self.cone.rank - 1
        capacity = 1 if self._racing else self._pool.capacity
        if self._running and (complete_by_balinski or not self._queue or self._running >= capacity):
            self._collect()
        elif complete_by_balinski or not self._queue:
            self._complete = True
        elif not self._treat_if_light(self._queue[0][2]):
            self._advance_heavy(self._queue[0][2])

    def _enqueue(self, orbit: Orbit) -> None:
        heapq.heappush(self._queue, (len(orbit.members), orbit.mask.tobytes(), orbit))
        self._open_count += orbit.size

    def _pop(self) -> Orbit:
        orbit = heapq.heappop(self._queue)[2]
        self._open_count -= orbit.size
        return orbit

    def _treat_if_light(self, orbit: Orbit) -> bool:
        size, rank, order = len(orbit.members), self.cone.rank - 1, orbit.stabiliser_order
        most_rays = budgets.quick_rays(size, rank) if self._resources.vectorised else 0
        if self._depth >= MAX_DEPTH:
            most_rays = 0
        elif orbit in self._heavy or not (most_rays or budgets.suits_a_library(size, rank, order)):
            return False
        rows = self.cone.flattened(self._found[orbit].normal)[orbit.mask]
        # A simplex's ridges each miss one generator. In a race it goes to the pool all the same, since
        # waiting on the pool is how the search learns that the engine has finished.
        if size == rank and not self._racing:
            self._cross(self._pop(), [exact.inverse(rows)[0].T])
        else:
            leaf = self._leaf(rows, orbit.restricted(orbit.stabiliser), order, most_rays)
            self._submit(partial(self._take_ridges, self._pop()), leaf)
        return True

    def _advance_heavy(self, orbit: Orbit) -> None:
        """Takes one step towards treating it, or towards showing that there is no need."""
        size, rank = len(orbit.members), self.cone.rank - 1
        if self._running and (self._open_count < size or not self._treated):
            return self._collect()  # The test of closure has a chance, once all that runs has ended.
        if self._running and len(self._resources.bank) < _FEW_BANKED:
            return self._collect()  # BLISS would have to start a worker, which a small search never repays.
        if not self._running and self._try_closure():
            return None
        place = self._place(orbit)
        face, most_rays = place.face, 0.0
        if self._resources.vectorised and self._treated and not face.was_tried:
            most_rays = budgets.trial_rays(size, rank, face.group.order)
        if face.slacks is not None:
            self._cross(self._pop(), self._ridges(orbit, place, face.slacks))
        elif face.in_pool:
            self._collect()
        elif most_rays or (face.group.order == 1 and self._treated):
            face.in_pool = True
            leaf = self._leaf(face.cone.matrix, face.group.generators, face.group.order, most_rays)
            self._submit(partial(self._take_face, self._pop(), place), leaf)
        else:
            self._recurse(orbit, place)
        return None

    def _place(self, orbit: Orbit) -> Place:
        """Until a class is treated, a heavy facet only leads to lighter ones, and is not worth the bank."""
        banked = bool(self._treated) and len(orbit.members) <= bank.MAX_GENERATORS
        if (orbit, banked) not in self._places:
            cone = Cone(self.cone.flattened(self._found[orbit].normal)[orbit.mask])
            # They may generate less than the stabiliser's order, since a reflection can fix a whole facet.
            symmetries, order = orbit.restricted(orbit.stabiliser), orbit.stabiliser_order
            if banked:
                place = self._resources.bank.place(cone, symmetries, order)
            else:
                sets = (level[orbit.mask] for level in self.cone.level_sets())
                place = Place.of_its_own(cone, Group(cone.size, symmetries, order, cone.basis, sets))
            self._places[orbit, banked] = place
        return self._places[orbit, banked]

    def _search_of(self, orbit: Orbit, place: Place) -> "Decomposition":
        face = place.face
        height = np.empty_like(self._height, shape=face.cone.size)
        height[place.bijections[0]] = self._height[orbit.mask]
        search = Decomposition(face.cone, face.group, height, self._resources, self._depth + 1)
        if self._journal:
            search._name = digest(self._family, set_text(orbit.mask))
            # A step under the stabiliser holds under a larger group too, but not the other way round.
            if np.array_equal(place.bijections[0], face.group.identity):
                search._resume(search._name)
            if face.is_banked:
                search._name = digest(self._journal.question, "banked", matrix_digest(face.cone.matrix))
                search._resume(search._name)
            search._family = search._name
        return search

    def _recurse(self, orbit: Orbit, place: Place) -> None:
        """Searches for the ridges, but pauses each time that their classes have doubled.

        The facets across them may be light, and treating those may complete the list without this one.
        """
        face = place.face
        search = face.search = face.search or self._search_of(orbit, place)
        search._run(enough=2 * len(search._found))
        slacks = np.array([face.cone.slack(facet.normal) for facet in search._found.values()])
        if search._complete:
            face.slacks, face.search = slacks, None
        else:
            self._register(self._neighbours(orbit, self._ridges(orbit, place, slacks)))

    def _submit(self, take: Callable[[Array | None], None], leaf: Leaf) -> None:
        self._pool.submit(take, leaf)
        self._running += 1

    def _collect(self) -> None:
        take, normals = self._pool.outcome()
        take(normals)

    def _wait(self) -> None:
        while self._running:
            self._collect()

    def _take_all(self, normals: Array | None) -> None:
        if normals is None:
            self._running -= 1
            return
        parts = [exact.product(batch, self.cone.matrix.T) == 0 for batch in batches(normals, self.cone.size)]
        if self._group.order == 1:  # Each facet stands for itself, so its normal is at hand.
            self._normals = dict(zip(map(bytes, np.concatenate(parts)), normals))
        self._record(None, self._register(parts))
        raise _Finished(self)

    def _take_ridges(self, orbit: Orbit, normals: Array | None) -> None:
        self._running -= 1
        if normals is None:
            self._heavy.add(orbit)
            self._enqueue(orbit)
        else:
            self._cross(orbit, [normals])

    def _take_face(self, orbit: Orbit, place: Place, normals: Array | None) -> None:
        face = place.face
        face.in_pool, face.was_tried = False, True
        self._running -= 1
        if normals is None:
            self._enqueue(orbit)
        else:
            face.slacks, face.search = exact.coprime_rows(exact.product(normals, face.cone.matrix.T)), None
            self._cross(orbit, self._ridges(orbit, place, face.slacks))

    def _ridges(self, orbit: Orbit, place: Place, slacks: Array) -> Iterable[Array]:
        """The facet's ridges as normals, from the slacks of its place."""
        facet = Cone(self.cone.flattened(self._found[orbit].normal)[orbit.mask])
        return (facet.normals(ridges[:, facet.basis]) for ridges in place.ridges(slacks))

    def _neighbours(self, orbit: Orbit, ridges: Iterable[Array]) -> Iterable[Array]:
        return self.cone.neighbours(self._found[orbit].normal, ridges)

    def _cross(self, orbit: Orbit, ridges: Iterable[Array]) -> None:
        self._record(orbit.mask, self._register(self._neighbours(orbit, ridges)))
        self._treated.add(orbit)
        for banked in (False, True):
            self._places.pop((orbit, banked), None)

    def _register(self, facets: Iterable[Array]) -> set[Orbit]:
        met: set[Orbit] = set()
        for masks in facets:
            for orbit in dict.fromkeys(self._orbits.of(masks[exact.distinct_rows(masks)])):
                met.add(orbit)
                if orbit not in self._found:
                    self._admit(orbit)
        return met

    def _admit(self, orbit: Orbit) -> None:
        key = orbit.mask.tobytes()
        normal = self._normals[key] if key in self._normals else self.cone.facet_normal(orbit.mask)
        self._found[orbit] = FacetOrbit(orbit, normal)
        self._enqueue(orbit)
        if self._announce:
            self._announce(self._found[orbit])

    def _rays_of(self, cone: Cone, group: Group, height: Array) -> list[Array]:
        smaller = Decomposition(cone, group, height, self._resources, self._depth + 1)
        return [facet.normal for facet in smaller.classes(within=self._name)]

    def _try_closure(self) -> bool:
        """Tests whether the heavy classes need treating. True if the list is complete, or has grown."""
        treated = [facet for orbit, facet in self._found.items() if orbit in self._treated]
        untreated = [facet for orbit, facet in self._found.items() if orbit not in self._treated]
        if (suspects := self._closure.suspects(treated, untreated)) is None:
            return False
        known = len(self._found)
        cuts = self._closure.separating_facets(suspects[:_MAX_SEPARATED]) if len(suspects) else ()
        # A suspect that a treated class cuts off is cleared, too.
        cutting = self._register(mask[None] for mask in cuts)
        self._complete = cutting <= self._treated and len(suspects) <= _MAX_SEPARATED
        return self._complete or len(self._found) > known

    def _record(self, facet: Array | None, classes: set[Orbit]) -> None:
        if self._journal:
            self._journal.record(self._name, facet, (orbit.mask for orbit in classes))

    def _resume(self, name: str) -> None:
        for facet, classes in self._journal.steps(name, self.cone.size) if self._journal else ():
            self._register(batches(classes, self.cone.size))
            if facet is None:
                self._complete = True
            else:
                self._treated |= self._register([facet[None]])
