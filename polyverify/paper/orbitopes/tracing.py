"""The backward paths of Theorem 12's proof. For a point outside Q they find a violated row."""

from dataclasses import dataclass

from polyverify.paper.orbitopes.digraph import Node, Path, node_text
from polyverify.paper.orbitopes.grid import Cell, Grid
from polyverify.paper.orbitopes.inequalities import ROW_SUM, SCI, Inequality
from polyverify.paper.orbitopes.matrix import Array

CASES = {
    "column-zero": "the path starts in column zero, so all flow crosses the bar, and the row sum closes it",
    "diagonal": "the last arc is diagonal, and the SCI on this bar closes it",
    "vertical": "the last arc is vertical, and the SCI on the next bar closes it",
    "empty-bar": "the last arc is vertical and the next bar is empty, so nonnegativity closes it",
    "length-zero": "the path has no arc, and the saturated arc into the cell closes it",
}


@dataclass(frozen=True)
class Trace:
    """Why x(bar) <= y(bar) at `cell`: a residual path Γ, the proof's case, and the closing row."""

    cell: Cell
    path: Path
    case: str
    inequality: Inequality | None

    @property
    def s_nodes(self) -> list[Node]:
        return self.path.s_nodes

    @property
    def t_nodes(self) -> list[Node]:
        return self.path.t_nodes

    def __repr__(self) -> str:
        s, t = (" ".join(map(node_text, nodes)) or "none" for nodes in (self.s_nodes, self.t_nodes))
        closing = f" ({self.inequality.name})" if self.inequality else ""
        return f"{node_text(self.cell)}: Γ = {self.path}; S: {s}; T: {t}; {CASES[self.case]}{closing}"


def case_of(grid: Grid, cell: Cell, from_column_zero: bool, unsaturated: bool) -> str:
    i, j = cell
    if from_column_zero:
        return "column-zero"
    if unsaturated:
        return "diagonal"
    return "length-zero" if i == j else "vertical" if j < grid.width(i) else "empty-bar"


def trace(grid: Grid, unsaturated: Array, cell: Cell) -> Trace:
    """Walk back from `cell`, diagonally wherever the diagonal arc into (i,j) is unsaturated.

    The paper stops at the first node (k,k). Its arc is saturated for every x in Q; for other x
    the walk goes on, and that is what makes it a separation algorithm.
    """
    i, j = cell
    nodes, shifted = [cell], []
    while j > 0:
        if unsaturated[i - 1, j - 1]:
            j -= 1
        else:
            shifted.append((i, j))
            if i == j:
                break
        i -= 1
        nodes.append((i, j))
    case = case_of(grid, cell, j == 0, bool(unsaturated[cell[0] - 1, cell[1] - 1]))
    closing = {
        "column-zero": Inequality(ROW_SUM, (cell[0], 1)),
        "diagonal": Inequality(SCI, cell, tuple(shifted[::-1])),
        "vertical": Inequality(SCI, (cell[0], cell[1] + 1), tuple(shifted[:0:-1])),
    }
    return Trace(cell, Path(tuple(reversed(nodes))), case, closing.get(case))


def trace_forest(grid: Grid, unsaturated: Array) -> list[list[list[str]]]:
    """All traces in O(pq): for each cell, the arc by which its path enters it, and its case."""
    forest, from_zero = [], [True]
    for i, flags in enumerate(unsaturated.tolist(), start=1):
        above, from_zero, row = [*from_zero, False], [True], []
        for (_, j), diagonally in zip(grid.row(i), flags):
            from_zero.append(above[j - diagonally])
            arc = "diagonal" if diagonally else "vertical" if j < i else "none"
            row.append([arc, case_of(grid, (i, j), from_zero[j], diagonally)])
        forest.append(row)
    return forest
