"""The flow of Theorem 12, by the paper's procedure and in closed form."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from polyverify.arithmetic.rationals import Rational, simplest
from polyverify.errors import InputError, LimitReached
from polyverify.paper.orbitopes.digraph import Arc, diagonal, vertical
from polyverify.paper.orbitopes.grid import Cell
from polyverify.paper.orbitopes.matrix import Array, ExactMatrix

MAX_STEPWISE_CELLS = 2500


class Step(NamedTuple):
    """`theta` units move onto the diagonal arc into `cell`, which leaves `flow`."""

    cell: Cell
    theta: Rational
    flow: dict[str, Rational]


def initial_flow(point: ExactMatrix) -> dict[str, Rational]:
    """One unit down column zero."""
    flow: dict[str, Rational] = {arc.name: 0 for arc in point.graph.arcs}
    return flow | {arc.name: 1 for arc in [Arc("s", (0, 0)), *_down_from(0, 0, point.graph.p)]}


def _down_from(i: int, j: int, p: int) -> list[Arc]:
    return [*(vertical(row, j) for row in range(i, p)), Arc((p, j), "t")]


def rerouting_steps(point: ExactMatrix) -> Iterator[Step]:
    """The paper's procedure: mend condition (20) at the least j, then the least i."""
    graph, x = point.graph, point.rows()
    if graph.cell_count > MAX_STEPWISE_CELLS:
        raise LimitReached(
            f"each step holds a whole flow, so steps are limited to {MAX_STEPWISE_CELLS} cells"
        )
    if any(x[i - 1][j - 1] < 0 for i, j in graph.cells):
        raise InputError("rerouting takes the entries as capacities, so none may be negative")
    y = initial_flow(point)
    for i, j in sorted(graph.cells, key=lambda cell: cell[::-1]):
        theta = min(y[vertical(i - 1, j - 1).name], x[i - 1][j - 1] - y[diagonal(i - 1, j - 1).name])
        if theta > 0:
            for arc in _down_from(i - 1, j - 1, graph.p):
                y[arc.name] = simplest(y[arc.name] - theta)
            for arc in [diagonal(i - 1, j - 1), *_down_from(i, j, graph.p)]:
                y[arc.name] = simplest(y[arc.name] + theta)
            yield Step((i, j), theta, dict(y))


def lightest_columns(x: Array, unit: int) -> Array:
    """m[i,j] = min(m[i-1,j-1], m[i-1,j] + x_ij), with m[i,0] = 1 and 0 above the diagonal.

    It is the weight of the lightest shifted column that ends in (i,j), capped at 1, and the
    rerouting ends with w = m. `x` is lower-triangular. One spare column of zeros follows.
    A third axis holds many points at once.
    """
    p, q, *batch = x.shape
    m = np.zeros((p + 1, q + 2, *batch), x.dtype)
    m[:, 0] = unit
    for i in range(1, p + 1):
        width = min(i, q)
        np.minimum(m[i - 1, :width], m[i - 1, 1 : width + 1] + x[i - 1, :width], out=m[i, 1 : width + 1])
    return m


def arc_flows(m: Array) -> tuple[Array, Array]:
    """The flow with w = m on the diagonal and the vertical arcs, by tail. Row p leads to t."""
    return m[1:, 1:-1] - m[:-1, 1:-1], m[:, :-1] - np.vstack([m[1:, 1:], m[-1:, 1:]])


class Flow(Mapping[str, Rational]):
    """The rerouted flow by arc name. The values sit in arrays, and become fractions on demand."""

    def __init__(self, point: ExactMatrix, m: Array) -> None:
        self._point, self._graph = point, point.graph
        self.diagonal, self.vertical = arc_flows(m)

    def __getitem__(self, name: str) -> Rational:
        if name == "y_s":
            return 1
        match = re.fullmatch(r"y_(?:([vd])_(\d+)|t)_(\d+)", name)
        if match:
            i, j = int(match[2] or self._graph.p), int(match[3])
            if i <= self._graph.p and j <= self._graph.width(i):
                for arc in self._graph.leaving((i, j)):
                    if arc.name == name:
                        return self._point.number((self.diagonal if match[1] == "d" else self.vertical)[i, j])
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return (arc.name for arc in self._graph.arcs)

    def __len__(self) -> int:
        return 2 * self._graph.cell_count + self._graph.p + 2

    def __repr__(self) -> str:
        return (
            f"<flow on {len(self)} arcs>" if len(self) > 200 else repr({k: v for k, v in self.items() if v})
        )
