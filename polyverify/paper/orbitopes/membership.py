"""Is a point in the orbitope? A flow if it is, and a violated inequality if it is not."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from polyverify.errors import InputError
from polyverify.paper.orbitopes.decomposition import Decomposition, decompose
from polyverify.paper.orbitopes.formulations import x as x_sum
from polyverify.paper.orbitopes.grid import Cell
from polyverify.paper.orbitopes.inequalities import NONNEGATIVITY
from polyverify.paper.orbitopes.matrix import Array, exact_matrix
from polyverify.paper.orbitopes.rerouting import Flow, Step, lightest_columns, rerouting_steps
from polyverify.paper.orbitopes.tracing import Trace, trace
from polyverify.polyhedra.expressions import Row


def _cell_of_largest(values: Array) -> Cell:
    i, j = np.unravel_index(values.argmax(), values.shape)
    return int(i) + 1, int(j) + 1


class Membership:
    """The answer for one point, in O(pq).

    `flow` is the y with (x,y) in P, or None. `inequality` is a row with <= that is valid for the
    orbitope and violated by the point, or None; `family` says what kind of row it is.
    """

    def __init__(self, point: Any, partitioning: bool = False) -> None:
        self.point = exact_matrix(point)
        self.partitioning = partitioning
        self.p, self.q = self.point.values.shape
        self._x = self.point.lower()
        self.violating_trace: Trace | None = None
        self.family, self.inequality = self._separate()
        self.member = self.inequality is None
        self.flow = self.rerouted_flow if self.member else None

    def _separate(self) -> tuple[str | None, Row | None]:
        x, unit, graph = self._x, self.point.unit, self.point.graph
        if (above := np.triu(self.point.values, 1) != 0).any():
            i, j = _cell_of_largest(above)
            sign = 1 if self.point.values[i - 1, j - 1] > 0 else -1
            return "zero above the diagonal", (sign * x_sum([(i, j)]) <= 0).named(f"zero_x_{i}_{j}")
        if x.min() < 0:
            i, j = _cell_of_largest(-x)
            return NONNEGATIVITY, (-x_sum([(i, j)]) <= 0).named(f"nonneg_x_{i}_{j}")
        bars = x[:, ::-1].cumsum(axis=1)[:, ::-1]
        if self.partitioning and bars[:, 0].min() < unit:
            i, _ = _cell_of_largest(-bars[:, :1])
            return "row sum", (-x_sum(graph.row(i)) <= -1).named(f"row_sum_{i}")
        excess = bars - self._m[1:, 1:-1]
        if excess.max() <= 0:
            return None, None
        self.violating_trace = self.trace(*_cell_of_largest(excess))
        closing = self.violating_trace.inequality
        assert closing is not None, "the other cases of the proof close for every x >= 0"
        return closing.family, closing.row(graph)

    @cached_property
    def _m(self) -> Array:
        if self._x.min() < 0:
            raise InputError("a point with a negative entry has no rerouted flow")
        return lightest_columns(self._x, self.point.unit)

    @cached_property
    def rerouted_flow(self) -> Flow:
        """The rerouted flow of any x >= 0. It satisfies (6) only if the point is in Q."""
        return Flow(self.point, self._m)

    @cached_property
    def unsaturated(self) -> Array:
        """For each cell, whether the diagonal arc into it has capacity left."""
        return np.asarray(self.rerouted_flow.diagonal < self._x, dtype=bool)

    def steps(self) -> Iterator[Step]:
        """The paper's rerouting, step by step."""
        return rerouting_steps(self.point)

    def trace(self, i: int, j: int) -> Trace:
        """The backward path from the cell (i,j), and the inequality that closes its case."""
        if (i, j) not in self.point.graph:
            raise InputError(f"({i},{j}) is not a cell on or below the diagonal")
        return trace(self.point.graph, self.unsaturated, (i, j))

    def traces(self) -> Iterator[Trace]:
        return (self.trace(*cell) for cell in self.point.graph.cells)

    def decomposition(self) -> Decomposition:
        """The point as a convex combination of sorted 0/1 matrices."""
        if not self.member:
            raise InputError(f"the point is not in the orbitope: it violates {self.inequality!r}")
        return decompose(self.point, self._m)

    def __bool__(self) -> bool:
        return self.member
