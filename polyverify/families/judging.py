"""What each of many rows is for one integer hull. All of them share its points and its dimension."""

from collections.abc import Iterable
from functools import cached_property
from typing import Literal

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, sparse
from polyverify.families.orbits import Permutation, orbits, symmetries
from polyverify.families.validity import Prover
from polyverify.integer.dimension import AffineHull
from polyverify.polyhedra.conversion import dense_form, homogenized, hull_equations
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators, both_ways
from polyverify.polyhedra.half_spaces import HalfSpaces
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.programs.oracle import IntegerOracle
from polyverify.programs.problem import Problem
from polyverify.runtime.limits import attempting, check_deadline
from polyverify.runtime.progress import doing

# An "equation" holds with equality on the whole hull. A "lower" face is any other that is no facet.
Standing = Literal["invalid", "facet", "lower", "equation"]
_FEW_ROWS = 100  # Against a list of generators, so few are tested sooner than the symmetries are found.


class Judge:
    """With the hull's `generators` it evaluates each row at them. Without, it asks the oracle of `face`."""

    def __init__(self, model: Polyhedron, generators: Generators | None) -> None:
        self._model, self._generators, self._variables = model, generators, model.variables
        self._standings: dict[Vector, Standing] = {}
        lines: list[Vector] = []
        self.tests = 0
        if generators is None:
            self._oracle = IntegerOracle(Problem(model, relax=False))
            self._prover = Prover(self._oracle.problem, self._oracle.program)
            span = self._oracle.hull()
            self.equations = [Row.from_form(equation.form, True) for equation in span.equations]
            known = [dense_form(point, self._variables) for point in span.points]
        else:
            self.equations = hull_equations(self._variables, generators)
            known, lines = homogenized(generators)
        self.dimension = len(self._variables) - len(self.equations) if any(v[0] for v in known) else -1
        self.half_spaces = HalfSpaces(self._variables, self.equations)
        known += both_ways(lines)
        self._known = exact.integer_array(known)

    @cached_property
    def moves(self) -> list[Permutation]:
        return symmetries(self._model, self._generators)

    def orbits(self, keys: Iterable[Vector]) -> list[list[Vector]]:
        return orbits(keys, self.moves, self.half_spaces.basis)

    def known_standing(self, row: Row) -> Standing | None:
        if self.dimension < 0:
            return "lower"
        if not any(key := self.half_spaces.key(row)):
            return "equation"
        return "invalid" if row.is_equation else self._standings.get(key)

    def judge(self, rows: Iterable[Row]) -> None:
        """Tests one row of each orbit."""
        rows = sorted(rows, key=lambda row: len(row.coefficients))  # The short ones help to prove the long.
        waiting = {self.half_spaces.key(row): row for row in rows if self.known_standing(row) is None}
        is_quick = len(waiting) <= (1 if self._generators is None else _FEW_ROWS)
        groups = [[key] for key in waiting] if is_quick else self.orbits(waiting)
        with attempting("judging the rows"):
            for number, group in enumerate(groups):
                check_deadline()
                doing(f"{number:,} of {len(groups):,} rows or orbits are judged")
                self._standings |= dict.fromkeys(group, self._tested(waiting[group[0]]))
                self.tests += 1

    def is_valid(self, row: Row) -> bool:
        self.judge([row])
        return self.known_standing(row) != "invalid"

    def _tested(self, row: Row) -> Standing:
        slacks = exact.product(self._known, exact.integer_array(dense_form(row.form(), self._variables)))
        if slacks.min() < 0:
            return "invalid"
        if self._generators is None and isinstance(found := self._prover.prove(row), dict):
            self._keep([found])
            return "invalid"
        tight = self._known[slacks == 0]
        rank = len(exact.independent_columns(tight)) if tight[:, 0].any() else 0
        if rank < self.dimension and self._generators is None:
            rank = self._face_rank(row.form(), exact.vectors_of(tight))
        return "facet" if 0 < rank == self.dimension else "lower"

    def _face_rank(self, form: Sparse, tight: list[Vector]) -> int:
        equations = [*(row.form() for row in self.equations), form]
        face = AffineHull(self._oracle.problem.program(form), self._variables, equations, [])
        for point in tight:
            face.offer(sparse((ONE, *self._variables), (ratio(entry, point[0]) for entry in point)))
        offered = len(face.points)
        face.complete()
        self._keep(face.points[offered:])
        return len(face.points)

    def _keep(self, points: list[Sparse]) -> None:
        if points:
            more = exact.integer_array([dense_form(point, self._variables) for point in points])
            self._known = np.concatenate([self._known, more])
