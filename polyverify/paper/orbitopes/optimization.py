"""Linear optimisation in O(pq), by a longest path (Theorem 4, Corollaries 7 and 9)."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from polyverify.arithmetic.rationals import Rational, exact, excerpt
from polyverify.errors import InputError
from polyverify.paper.orbitopes.decomposition import zero_one_matrix
from polyverify.paper.orbitopes.digraph import Digraph, Path, path_of
from polyverify.paper.orbitopes.matrix import Array, ExactMatrix, exact_matrix


def _arc_costs(graph: Digraph, costs: Mapping[str, Any]) -> dict[str, Rational]:
    if not isinstance(costs, Mapping):
        raise InputError("arc costs are a dict by arc name, such as {'y_d_0_0': 3}")
    known = {arc.name for arc in graph.arcs} if costs else set()
    exact_costs = {}
    for name, cost in costs.items():
        if name not in known:
            raise InputError(f"{excerpt(str(name))} is not an arc of D({graph.p},{graph.q}), such as y_d_0_0")
        try:
            exact_costs[name] = exact(cost)
        except InputError as error:
            raise InputError(f"the cost of {name}: {error}") from None
    return exact_costs


def arc_lengths(c: Array, partitioning: bool) -> tuple[Array, Array]:
    """The paper's c¹ and c²: the lengths of the diagonal and vertical arcs, by tail.

    A vertical arc in column j lets its row take the best of columns 1..j, or, when packing,
    none. That replaces Corollary 9's shift of each row by a large constant.
    """
    p, q = c.shape
    vertical = np.zeros_like(c, shape=(p + 1, q + 1))
    np.maximum.accumulate(c if partitioning else np.maximum(c, 0), axis=1, out=vertical[:p, 1:])
    return c.copy(), vertical


def longest_paths(diagonal: Array, vertical: Array, source: Any, partitioning: bool) -> Array:
    """The length of a longest path from s to each node. `source` is that of the arc out of s.

    The claim `optimize` runs this and `arc_lengths` on symbols, so both use only sums and maxima.
    """
    p, q = diagonal.shape
    longest = np.zeros_like(vertical)
    longest[0, 0] = source
    for i in range(1, p + 1):
        above, width, width_above = longest[i - 1], min(i, q), min(i - 1, q)
        down = above[: width_above + 1] + vertical[i - 1, : width_above + 1]
        longest[i, 0] = down[0]
        longest[i, 1 : width + 1] = above[:width] + diagonal[i - 1, :width]
        if partitioning and i > 1:
            longest[i, 1] = down[1]  # No path of P= stays in column zero.
        np.maximum(longest[i, 1 : width_above + 1], down[1:], out=longest[i, 1 : width_above + 1])
    return longest


class Optimum:
    """An optimal vertex with its value, and node potentials that bound every other point.

    `columns` holds the column of each row's 1, or 0 for none, and `x` is the same as a matrix.
    """

    def __init__(
        self,
        objective: Any,
        partitioning: bool = False,
        minimize: bool = False,
        arc_costs: Mapping[str, Any] | None = None,
    ) -> None:
        self.objective = exact_matrix(objective)
        self.partitioning, self.minimize = partitioning, minimize
        self.p, self.q = self.objective.values.shape
        graph = self.objective.graph
        self.arc_costs = _arc_costs(graph, arc_costs or {})
        if self.arc_costs:
            self.objective = ExactMatrix(self.objective.values.astype(object), self.objective.unit)
        sign = -1 if minimize else 1
        self._c = sign * self.objective.lower()
        self._diagonal, self._vertical = arc_lengths(self._c, partitioning)
        source: Rational = 0
        for arc in graph.arcs if self.arc_costs else []:
            cost = sign * self.objective.unit * self.arc_costs.get(arc.name, 0)
            if isinstance(arc.tail, str):
                source = cost
            else:
                (self._diagonal if arc.kind == "diagonal" else self._vertical)[arc.tail] += cost
        self._potentials = longest_paths(self._diagonal, self._vertical, source, partitioning)
        first = int(partitioning)
        totals = (self._potentials[-1] + self._vertical[-1])[first:]
        self.value = sign * self.objective.number(totals.max())
        self.columns = self._walk_back(first + int(totals.argmax()))

    def _walk_back(self, j: int) -> tuple[int, ...]:
        columns = []
        for i in range(self.p, 0, -1):
            if j < i and self._potentials[i, j] == self._potentials[i - 1, j] + self._vertical[i - 1, j]:
                best = int(self._c[i - 1, :j].argmax()) if j else 0
                columns.append(best + 1 if j and (self.partitioning or self._c[i - 1, best] > 0) else 0)
            else:
                columns.append(j)
                j -= 1
        return tuple(reversed(columns))

    @cached_property
    def x(self) -> list[list[int]]:
        return zero_one_matrix(self.columns, self.q)

    @property
    def path(self) -> Path:
        """The s-t-path whose incidence vector is the optimal y."""
        return path_of(self.columns)

    def potentials(self) -> list[list[Rational]]:
        """Row i: the longest paths to (i,0), (i,1), ... When partitioning, from (i,1) for i >= 1.

        A minimum is the negated maximum of the negated objective, and these belong to the latter.
        """
        graph = self.objective.graph
        rows = enumerate(self._potentials)
        return [
            self.objective.numbers(row[int(self.partitioning and i > 0) : graph.width(i) + 1])
            for i, row in rows
        ]
