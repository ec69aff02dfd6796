"""The given side of a polytope, its vertices or its facets, in a form that every affine symmetry permutes.

A vector is a constant followed by coefficients, or a positive weight followed by a multiple of a point.
Whatever is redundant would hide symmetries, and so would a row that is scaled unlike its images.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import lcm

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, scaled, sparse
from polyverify.arithmetic.systems import System
from polyverify.engines.cones import double_description, echelon_constant_last
from polyverify.errors import InputError
from polyverify.lp.interior import relative_interior
from polyverify.lp.program import LinearProgram, Optimal
from polyverify.lp.redundancy import implying_multipliers
from polyverify.runtime.routes import Route, race
from polyverify.symmetry.groups.automorphisms import column_symmetries, linear_symmetries
from polyverify.symmetry.groups.chains import MAX_POINTS, orbit_labels
from polyverify.symmetry.groups.cones import Cone

UNBOUNDED = "classes are defined for polytopes, and this set is unbounded: bound it, or list it without them"
_LP_WORK_PER_ENTRY, _WORKER_START = 2, 200_000  # in about microseconds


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
        """Of the space that holds the facets, if `vectors` are vertices, and otherwise the vertices."""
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

    def visible_orbits(self) -> list[list[int]]:
        """The orbits under the symmetries of the vectors as they are, before any is dropped or scaled."""
        size = len(self.vectors)
        orbits: dict[int, list[int]] = {}
        labels = orbit_labels(size, self.affine_symmetries() if size <= MAX_POINTS else [])
        for index, label in enumerate(labels.tolist()):
            orbits.setdefault(label, []).append(index)
        return list(orbits.values())


def _times(factor: Rational, vector: Vector) -> Vector:
    return vector if factor == 1 else tuple(int(factor * entry) for entry in vector)


def _drop_if_redundant(program: LinearProgram[int], orbit: list[int], form: Sparse) -> bool:
    """One LP, for the `form` of its first row, settles a whole orbit."""
    program.switch(orbit[0], on=False)
    redundant = implying_multipliers(program, form) is not None
    for label in orbit:
        program.switch(label, on=not redundant)
    return redundant


def _extreme_by_lp(rows: list[Vector], orbits: list[list[int]]) -> list[int]:
    names = list(map(str, range(len(rows[0]))))
    forms = dict(enumerate(sparse(names, row) for row in rows))
    program = LinearProgram(names, forms)
    return sorted(
        k for orbit in orbits if not _drop_if_redundant(program, orbit, forms[orbit[0]]) for k in orbit
    )


def _extreme_by_engine(rows: list[Vector], engine: str) -> list[int]:
    return double_description(rows, [], len(rows[0]), engine, ordered=False).essential(len(rows))[0]


def _vertices_among(frame: Frame, engine: str) -> list[int]:
    size, rank = frame.cone.matrix.shape
    if all(len(set(column)) <= 2 for column in zip(*frame.vectors)):  # the corners of a box
        return list(range(size))
    orbits, rows = frame.visible_orbits(), list(map(linalg.coprime, exact.vectors_of(frame.cone.matrix)))
    work = len(orbits) * size * rank * _LP_WORK_PER_ENTRY
    # An engine may try for as long as the LPs should take. They get ample time, since they are sure to end.
    routes = [Route("an LP for each orbit", partial(_extreme_by_lp, rows, orbits), 100 * work)]
    if work > _WORKER_START:
        routes.insert(0, Route("listing the facets", partial(_extreme_by_engine, rows, engine), work))
    vertices = race(routes)
    assert vertices is not None
    return vertices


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


def _largest_slack(program: LinearProgram[int], form: Sparse) -> Rational:
    if not isinstance(answer := program.minimize(scaled(-1, form)), Optimal):
        raise InputError(UNBOUNDED)
    return -answer.value


def frame_of_rows(inequalities: Sequence[Vector], equations: Sequence[Vector], width: int) -> Frame | None:
    """None for the empty set. A single point comes back as a frame of points."""
    names = [ONE, *map(str, range(1, width))]
    forms = {k: sparse(names, row) for k, row in enumerate([*inequalities, *equations])}
    stated = range(len(inequalities), len(forms))
    if (interior := relative_interior(System(names[1:], forms, stated))) is None:
        return None
    centre = interior.point()
    inner = primitive(centre.get(name, 0) for name in names)
    hull = echelon_constant_last([*equations, *(inequalities[k] for k in interior.tight)])
    if len(hull) == width - 1:
        return frame_of_points([inner], "auto")
    if linalg.kernel([row[1:] for row in (*inequalities, *equations)], width - 1):
        raise InputError(UNBOUNDED)
    sources = sorted(interior.forms, key=lambda k: linalg.reduced(inequalities[k], hull))
    equal = [*interior.tight, *stated]
    program = LinearProgram(names[1:], {k: forms[k] for k in sorted([*sources, *equal])}, equal)
    candidates = Frame(False, [inequalities[k] for k in sources], sources, [*hull.values()], inner)
    widths: dict[int, Rational] = {}
    for orbit in candidates.visible_orbits():
        labels = [sources[k] for k in orbit]
        if not _drop_if_redundant(program, labels, forms[labels[0]]):
            widths |= dict.fromkeys(labels, _largest_slack(program, forms[labels[0]]))
    # Each row is scaled to have the same largest slack, which no affine map changes.
    common = lcm(*(value.numerator for value in widths.values()))
    sources = [k for k in sources if k in widths]
    vectors = [_times(ratio(common, widths[k]), inequalities[k]) for k in sources]
    return Frame(False, vectors, sources, [*hull.values()], inner)
