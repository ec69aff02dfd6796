"""The given side of a polytope, its vertices or its facets, in a form that every affine symmetry permutes.

A vector is a constant followed by coefficients, or a positive weight followed by a multiple of a point.
Whatever is redundant would hide symmetries, and so would a row that is scaled unlike its images.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import lcm

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, scaled, sparse
from polyverify.engines.cones import double_description, echelon_constant_last
from polyverify.errors import InputError, LimitReached
from polyverify.lp.program import Infeasible, LinearProgram, Optimal
from polyverify.runtime.limits import check_deadline, time_limit
from polyverify.symmetry.groups.automorphisms import column_symmetries, linear_symmetries
from polyverify.symmetry.groups.chains import MAX_POINTS, orbit_labels
from polyverify.symmetry.groups.cones import Cone

UNBOUNDED = "classes are defined for polytopes, and this set is unbounded: bound it, or list it without them"
_LP_SECONDS_PER_ENTRY, _WORKER_START_SECONDS = 2e-6, 0.2


@dataclass
class Frame:
    """`vectors` are the vertices, or else the facets, which are then meant modulo `equations`.

    `sources` has each one's position in the input. `inner` is a point or a form that is positive on all.
    """

    of_points: bool
    vectors: list[Vector]
    sources: list[int]
    equations: list[Vector]
    inner: Vector

    @cached_property
    def array(self) -> Array:
        return exact.integer_array(self.vectors)

    @cached_property
    def basis(self) -> Array:
        """Of the space in which the other side is sought."""
        width = len(self.inner)
        if self.of_points:
            return np.eye(width, dtype=np.int8)[exact.independent_columns(self.array)]
        return exact.integer_array(linalg.kernel(self.equations, width))

    @cached_property
    def cone(self) -> Cone:
        return Cone(exact.narrowed(exact.product(self.array, self.basis.T)))

    @cached_property
    def _modulus(self) -> dict[int, Vector]:
        return {} if self.of_points else echelon_constant_last(self.equations)

    @cached_property
    def _places(self) -> dict[Vector, int]:
        return {linalg.reduced(vector, self._modulus): k for k, vector in enumerate(self.vectors)}

    def place(self, vector: Vector) -> int | None:
        """Which of `vectors` this is, however it is written."""
        return self._places.get(linalg.reduced(vector, self._modulus))

    def affine_symmetries(self) -> list[Array]:
        if self.of_points:
            return linear_symmetries(self.cone)
        # A linear map of the rows is affine if it keeps the constant function 1.
        with_one = Cone(np.concatenate([self.cone.matrix, self.basis.T[:1]]))
        return [generator[:-1] for generator in linear_symmetries(with_one, fixed=self.cone.size)]

    def variable_symmetries(self) -> list[Array]:
        rows = self.array
        if self.equations and not self.of_points:
            # The one way to write a row that favours no variable is orthogonal to the equations.
            weights, _ = exact.inverse(exact.product(self.basis, self.basis.T))
            rows = exact.product(exact.product(self.cone.matrix, weights), self.basis)
        return column_symmetries(exact.coprime_rows(rows))

    def evident_orbits(self) -> list[list[int]]:
        """The orbits under the symmetries that show before anything is dropped or scaled."""
        size = len(self.vectors)
        orbits: dict[int, list[int]] = {}
        labels = orbit_labels(size, self.affine_symmetries() if size <= MAX_POINTS else [])
        for index, label in enumerate(labels.tolist()):
            orbits.setdefault(label, []).append(index)
        return list(orbits.values())


def _times(factor: Rational, vector: Vector) -> Vector:
    return vector if factor == 1 else tuple(int(factor * entry) for entry in vector)


def _is_redundant(program: LinearProgram[int], orbit: list[int], form: Sparse) -> bool:
    """Whether the other rows imply the orbit's first, in which case the whole orbit leaves the program."""
    program.switch(orbit[0], on=False)
    least = program.minimize(form)
    redundant = isinstance(least, Optimal) and least.value >= 0
    for label in orbit:
        program.switch(label, on=not redundant)
    return redundant


def _vertices_among(frame: Frame, engine: str) -> list[int]:
    size, rank = frame.cone.matrix.shape
    if all(len(set(column)) <= 2 for column in zip(*frame.vectors)):  # the corners of a box
        return list(range(size))
    orbits, rows = frame.evident_orbits(), exact.vectors_of(frame.cone.matrix)
    # An engine may try for as long as the LPs would take.
    if (seconds := len(orbits) * size * rank * _LP_SECONDS_PER_ENTRY) > _WORKER_START_SECONDS:
        with suppress(LimitReached), time_limit(seconds):
            return double_description(list(map(linalg.coprime, rows)), [], rank, engine, False).essential(
                size
            )[0]
        check_deadline()
    names = list(map(str, range(rank)))
    forms = dict(enumerate(sparse(names, linalg.coprime(row)) for row in rows))
    program = LinearProgram(names, forms)
    return sorted(k for orbit in orbits if not _is_redundant(program, orbit, forms[orbit[0]]) for k in orbit)


def frame_of_points(points: Sequence[Vector], engine: str) -> Frame:
    """From at least one point, each in coprime integers."""

    def of(sources: list[int]) -> Frame:
        weight = lcm(*(points[k][0] for k in sources))
        return Frame(True, [_times(weight // points[k][0], points[k]) for k in sources], sources, [], one)

    one = (1,) + (0,) * (len(points[0]) - 1)
    first_place = {point: k for k, point in reversed(list(enumerate(points)))}
    everything = of([first_place[point] for point in sorted(first_place)])
    frame = of([everything.sources[k] for k in _vertices_among(everything, engine)])
    frame.equations = list(echelon_constant_last(exact.vectors_of(exact.kernel(frame.array))).values())
    return frame


def _farthest(program: LinearProgram[int], form: Sparse) -> Optimal:
    if not isinstance(answer := program.minimize(scaled(-1, form)), Optimal):
        raise InputError(UNBOUNDED)
    return answer


def _inner_point(program: LinearProgram[int], forms: Sequence[Sparse]) -> Sparse:
    """A homogeneous point at which only the rows that are always tight are tight."""
    points, tight = [], list(forms)
    while True:
        points.append(_farthest(program, combine((1, form) for form in tight)).point)
        still_tight = [form for form in tight if not dot(form, points[-1])]
        if len(still_tight) in (0, len(tight)):
            return combine((1, point) for point in points)
        tight = still_tight


def frame_of_rows(inequalities: Sequence[Vector], equations: Sequence[Vector], width: int) -> Frame | None:
    """None for the empty set. A single point comes back as a frame of points."""
    names = [ONE, *map(str, range(1, width))]
    forms = [sparse(names, row) for row in (*inequalities, *equations)]
    program = LinearProgram(names[1:], dict(enumerate(forms)), range(len(inequalities), len(forms)))
    if isinstance(program.minimize({}), Infeasible):
        return None
    centre = _inner_point(program, forms[: len(inequalities)])
    inner = primitive(centre.get(name, 0) for name in names)
    flat = echelon_constant_last(
        [row for row, form in zip((*inequalities, *equations), forms) if not dot(form, centre)]
    )
    if len(flat) == width - 1:
        return frame_of_points([inner], "auto")
    if linalg.kernel([row[1:] for row in (*inequalities, *equations)], width - 1):
        raise InputError(UNBOUNDED)
    distinct: dict[Vector, int] = {}
    for k, row in enumerate(inequalities):
        key = linalg.reduced(row, flat)
        if any(key[1:]) and distinct.setdefault(key, k) != k:
            program.switch(k, on=False)
    sources = [distinct[key] for key in sorted(distinct)]
    widths: dict[int, Rational] = {}
    for orbit in Frame(
        False, [inequalities[k] for k in sources], sources, [*flat.values()], inner
    ).evident_orbits():
        labels = [sources[k] for k in orbit]
        if not _is_redundant(program, labels, forms[labels[0]]):
            widths |= dict.fromkeys(labels, -_farthest(program, forms[labels[0]]).value)
    # Each row is scaled to have the same largest slack, which no affine map changes.
    common = lcm(*(value.numerator for value in widths.values()))
    sources = [k for k in sources if k in widths]
    vectors = [_times(ratio(common, widths[k]), inequalities[k]) for k in sources]
    return Frame(False, vectors, sources, [*flat.values()], inner)
