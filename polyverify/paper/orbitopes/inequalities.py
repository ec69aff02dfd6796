"""The rows of the SCI system, and the polytope Q that they describe."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from math import comb

from polyverify.paper.orbitopes.formulations import row_sum_equations, x
from polyverify.paper.orbitopes.grid import Cell, Grid
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron

NONNEGATIVITY, ROW_SUM, SCI = "nonnegativity", "row sum", "SCI"


@dataclass(frozen=True)
class Inequality:
    """x_ij >= 0; the sum of row i is at most 1; or x(bar_ij) <= x(shifted column)."""

    family: str
    cell: Cell
    shifted_column: tuple[Cell, ...] = ()

    @property
    def name(self) -> str:
        """An SCI is named by its bar, then by the matrix column of each node of S."""
        i, j = self.cell
        if self.family == SCI:
            return f"sci_{i}_{j}_cols_" + "_".join(str(column) for _, column in self.shifted_column)
        return f"row_sum_{i}" if self.family == ROW_SUM else f"nonneg_x_{i}_{j}"

    def row(self, grid: Grid) -> Row:
        if self.family == NONNEGATIVITY:
            return (x([self.cell]) >= 0).named(self.name)
        bound = x(list(self.shifted_column)) if self.family == SCI else 1
        return (x(grid.bar(*self.cell)) <= bound).named(self.name)


def shifted_column(columns: tuple[int, ...]) -> tuple[Cell, ...]:
    """S(Γ) has one node on each diagonal that Γ visits: its k-th node lies k below the main one."""
    return tuple((column + k, column) for k, column in enumerate(columns))


def shifted_columns(i: int, j: int) -> Iterator[tuple[Cell, ...]]:
    """The distinct sets S(Γ) of the paths from a node (l,l), l >= 1, to (i-1, j-1).

    >>> list(shifted_columns(3, 3))
    [((1, 1),), ((2, 2),)]
    """
    return map(shifted_column, combinations_with_replacement(range(1, j), i - j + 1))


def sci_count(p: int, q: int) -> int:
    return sum(comb(p, j - 1) - 1 for j in range(2, q + 1))


def sci_system(grid: Grid) -> Iterator[Inequality]:
    """All rows of Q, from the last cell backward. At (7,7), other insertion orders take minutes."""
    for i, j in reversed(grid.cells):
        yield Inequality(NONNEGATIVITY, (i, j))
        if j == 1:
            yield Inequality(ROW_SUM, (i, j))
        yield from (Inequality(SCI, (i, j), column) for column in shifted_columns(i, j))


def sci_polytope(p: int, q: int, partitioning: bool = False) -> Polyhedron:
    """Q, or the SCI system with row-sum equations."""
    grid, model = Grid(p, q), Model("Q=" if partitioning else "Q")
    model.variables("x", grid.cells)
    for row in row_sum_equations(grid) if partitioning else []:
        model.add(row)
    for inequality in sci_system(grid):
        if not (partitioning and inequality.family == ROW_SUM):
            model.add(inequality.row(grid))
    return model.polyhedron(ordered=True)
