"""Both sides of a polytope by class: the given vectors by their orbits, the others by a search."""

from functools import cached_property
from typing import Any

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array
from polyverify.arithmetic.linalg import Vector, coprime
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparsest import Sparsifier, complexity, rarer_terms
from polyverify.symmetry.classes.closure import FacetOrbit
from polyverify.symmetry.classes.frames import Frame
from polyverify.symmetry.groups.automorphisms import group_of
from polyverify.symmetry.groups.chains import Group
from polyverify.symmetry.groups.cones import Cone
from polyverify.symmetry.groups.orbits import Orbits

_SAMPLED, _COMPARED, _SPARSIFIED = 3000, 30, 3


class Classifier:
    """A frame with a group. `found` holds the classes of the other side that are known so far."""

    def __init__(self, frame: Frame, symmetries: list[Array]) -> None:
        self.frame, self._symmetries = frame, symmetries
        self.found: list[FacetOrbit] = []

    def __getstate__(self) -> dict[str, Any]:
        """The tables are large, and quick to rebuild."""
        return {"frame": self.frame, "_symmetries": self._symmetries, "found": self.found}

    @cached_property
    def group(self) -> Group:
        return group_of(self.frame.cone, self._symmetries)

    @cached_property
    def _divisors(self) -> Array:
        """For each vector, the greatest common divisor of its orbit. Dividing by it keeps the symmetries."""
        matrix, labels = self.frame.cone.matrix, self.group.labels
        divisors = np.zeros(len(matrix), matrix.dtype)
        np.gcd.at(divisors, labels, np.gcd.reduce(matrix, axis=1))
        by_vector: Array = divisors[labels]
        return by_vector

    @cached_property
    def cone(self) -> Cone:
        return Cone(exact.narrowed(self.frame.cone.matrix // self._divisors[:, None]))

    @property
    def height(self) -> Array:
        """A positive slack on `cone`."""
        values = exact.product(self.frame.array, exact.integer_array(self.frame.inner))
        return exact.integer_array(primitive(map(ratio, values.tolist(), self._divisors.tolist())))

    def given_orbits(self) -> list[Array]:
        labels = self.group.labels
        order = np.argsort(labels, kind="stable")
        return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)

    def incidences(self) -> Array:
        """For each given vector, how many of the other side it meets. `found` must be complete."""
        labels = self.group.labels
        sizes = np.bincount(labels, minlength=len(labels)).astype(object)
        totals = np.zeros(len(labels), object)
        for found in self.found:
            np.add.at(totals, labels[found.orbit.members], found.orbit.size)
        counts: Array = totals[labels] // sizes[labels]
        return counts

    @cached_property
    def _sample(self) -> Array:
        return self.group.sampled_images(self.cone.basis, min(_SAMPLED, 8 * self.group.order))

    @cached_property
    def _sparsifiers(self) -> tuple[Sparsifier, Sparsifier]:
        equations = self.frame.equations if self.frame.of_points else []
        return Sparsifier(equations, effort=2), Sparsifier(equations)

    def readable(self, found: FacetOrbit, careful: bool) -> Vector:
        """A member of the class with few and small entries, from a sample that is larger if `careful`."""
        sparsest = self._sparsifiers[0 if careful else 1]
        if found.orbit.size == 1:
            return sparsest(tuple(exact.product(found.normal, self.frame.basis).tolist()))
        on_basis = self.cone.slack(found.normal)[self._sample if careful else self._sample[:_COMPARED]]
        members = exact.product(self.cone.normals(on_basis[exact.distinct_rows(on_basis)]), self.frame.basis)
        positive, negative = (members[:, 1:] > 0).sum(axis=1), (members[:, 1:] < 0).sum(axis=1)
        fewest = np.argsort(positive + negative + np.minimum(positive, negative), kind="stable")
        best = sorted(map(coprime, exact.vectors_of(members[fewest[: 10 * _COMPARED]])), key=complexity)
        shortest = min(map(sparsest, best[: _SPARSIFIED if careful else 1]), key=complexity)
        if careful and rarer_terms(shortest):  # Readers know an inequality by its form with one sign.
            return sparsest.of_one_sign([shortest, *best[:_SPARSIFIED]]) or shortest
        return shortest

    @cached_property
    def _orbits(self) -> tuple[Orbits, dict[Any, int]]:
        orbits = Orbits(self.group)
        own = [orbits.of(found.orbit.mask[None])[0] for found in self.found]
        return orbits, {orbit: index for index, orbit in enumerate(own)}

    def index_of(self, mask: Array) -> int | None:
        """Which of `found` holds the member that meets just these given vectors."""
        orbits, indices = self._orbits
        return indices.get(orbits.of(mask[None])[0])
