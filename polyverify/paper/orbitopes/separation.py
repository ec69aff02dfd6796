"""The shifted-column inequalities that a solver's point violates, in O(pq)."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from polyverify.errors import InputError
from polyverify.paper.orbitopes.grid import Cell, Grid, cell_name
from polyverify.paper.orbitopes.matrix import Array, exact_matrix
from polyverify.paper.orbitopes.rerouting import lightest_columns
from polyverify.paper.orbitopes.tracing import trace
from polyverify.polyhedra.expressions import Row


class Cut(NamedTuple):
    """The entries in `bar` add up to at most those in `shifted_column`. Indices count from 0."""

    bar: tuple[Cell, ...]
    shifted_column: tuple[Cell, ...]
    violation: float

    @property
    def coefficients(self) -> dict[Cell, int]:
        """The left side of the cut, whose right side is 0."""
        return dict.fromkeys(self.bar, 1) | dict.fromkeys(self.shifted_column, -1)

    @property
    def row(self) -> Row:
        """The cut in the paper's names x_i_j, which count from 1."""
        return Row(
            {cell_name("x", (i + 1, j + 1)): sign for (i, j), sign in self.coefficients.items()}, "<=", 0
        )


def _floats(point: Any) -> Array:
    try:
        x = np.asarray(point, dtype=float)
        if x.ndim == 2 and x.size and np.isfinite(x).all():
            return x
    except (TypeError, ValueError, OverflowError):
        pass
    try:  # The exact reader fills up a triangle, and says what is wrong with anything else.
        return np.array(exact_matrix(point).rows(), dtype=float)
    except OverflowError:
        raise InputError("an entry of the matrix is too large for a floating-point number") from None


def violated_cuts(point: Any, tolerance: float) -> list[Cut]:
    """The most violated SCI for each column, and a cut for each row with weight above the diagonal."""
    if not (isinstance(tolerance, Real) and tolerance >= 0):
        raise InputError(f"the tolerance must be a number from 0 up, not {tolerance!r}")
    x = _floats(point)
    p, width = x.shape
    cuts = _shifted_column_cuts(np.tril(x[:, :p]), tolerance)
    for i, weight in enumerate(np.triu(x, 1).sum(axis=1).tolist()):
        if weight > tolerance:
            cuts.append(Cut(tuple((i, j) for j in range(i + 1, width)), (), weight))
    return sorted(cuts, key=lambda cut: -cut.violation)


def _shifted_column_cuts(x: Array, tolerance: float) -> list[Cut]:
    grid = Grid(*x.shape)
    # Without the cap of 1, m is the weight of a true shifted column, and no trace ends in column zero.
    m = lightest_columns(x, np.inf)  # type: ignore[arg-type]
    from_the_left = m[:-1, :-2]
    enters_diagonally = from_the_left <= m[:-1, 1:-1] + x
    bars = x[:, ::-1].cumsum(axis=1)[:, ::-1]
    excess = np.tril(bars - from_the_left)
    cuts = []
    for j, i in enumerate(excess.argmax(axis=0).tolist()):
        if excess[i, j] > tolerance:  # Counted from 1, (i, j) is the cell up and to the left of the bar.
            column: list[Any] = trace(grid, enters_diagonally, (i, j)).s_nodes
            bar = tuple((i, k) for k in range(j, grid.width(i + 1)))
            cuts.append(Cut(bar, tuple((a - 1, b - 1) for a, b in column), float(excess[i, j])))
    return cuts
