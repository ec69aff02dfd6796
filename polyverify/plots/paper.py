"""The paper's five figures, drawn from their captions. The defaults are the paper's size."""

from polyverify.errors import InputError
from polyverify.paper.orbitopes.digraph import Digraph, Path, diagonal, path_of
from polyverify.paper.orbitopes.grid import Cell
from polyverify.plots.network import Network, Panels
from polyverify.plots.style import BLUE, GREEN, INK, ORANGE, VERMILION, Picture

MAX_P = 30
_PATH = r"the path $\Gamma$"


def _panels(graph: Digraph, *titles: str) -> Panels:
    panels = Panels(graph, titles, MAX_P)
    for panel in panels.panels:
        panel.arcs(graph.arcs)
    return panels


def _staircase(start: Cell, end: Cell) -> Path:
    """A path that spreads its diagonal arcs evenly."""
    rows, columns = end[0] - start[0], end[1] - start[1]
    return Path(
        tuple((start[0] + k, start[1] + (2 * k * columns + rows) // (2 * rows or 1)) for k in range(rows + 1))
    )


def _cells(path: Path) -> list[Cell]:
    return [node for node in path.nodes if not isinstance(node, str)]


def digraph(p: int = 8, q: int = 6) -> Picture:
    """Figure 1: the digraph, and a vertex of the packing orbitope with its s-t-path.

    Args:
        p: The number of rows, at most 30.
        q: The number of columns, at most p.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(digraph(4, 3).axes)
        2
    """
    graph = Digraph(p, q)
    panels = _panels(graph, f"The digraph $D_{{{p},{q}}}$", "A vertex and its $s$-$t$-path")
    left, right = panels.panels
    left.arcs((arc for arc in graph.arcs if arc.kind == "vertical"), INK, "vertical arc", 0.9)
    left.arcs((arc for arc in graph.arcs if arc.kind == "diagonal"), GREEN, "diagonal arc", 0.9)
    reached = [j for _, j in _cells(_staircase((0, 0), (p, max(1, min(q - 1, p - 3)))))]
    # On a vertical arc, a row takes an open column or none.
    columns = [j if j > reached[i - 1] else j // 2 for i, j in enumerate(reached) if i]
    right.arcs(path_of(columns).arcs, BLUE, "the path", 2.4)
    right.nodes([(i, j) for i, j in enumerate(columns, start=1) if j], ORANGE, "an entry 1", "s", scale=1.2)
    return panels.finished()


def path_sets(p: int = 8, q: int = 6) -> Picture:
    """Figure 2: a path with its node sets S and T.

    Args:
        p: The number of rows, at most 30.
        q: The number of columns, at most p.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(path_sets(4, 3).axes)
        2
    """
    graph = Digraph(p, q)
    path = _staircase((1, 1), (p, max(1, min(q - 1, p - 3), min(q, 2))))
    panels = _panels(graph, r"$S(\Gamma)$: not entered diagonally", r"$T(\Gamma)$: left diagonally")
    for panel in panels.panels:
        panel.arcs(path.arcs, BLUE, _PATH, 2.4)
    panels.panels[0].nodes(path.s_nodes, ORANGE, r"$S(\Gamma)$", "s", scale=1.2)
    panels.panels[1].nodes(path.t_nodes, GREEN, r"$T(\Gamma)$", "D", scale=1.1)
    return panels.finished()


def sci(p: int = 8, q: int = 6) -> Picture:
    """Figure 3: two shifted-column inequalities with the same bar.

    Args:
        p: The number of rows, at most 30.
        q: The number of columns, at most p.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(sci(4, 3).axes)
        2
    """
    graph = Digraph(p, q)
    if q < 3:
        raise InputError("no bar has two SCIs unless q >= 3")
    i, j = p, max(3, q - 1)
    bar = rf"\mathrm{{bar}}_{{{i},{j}}}"
    panels = _panels(graph, f"$x({bar}) \\leq x(S)$, a straight column", "The same bar, a shifted column")
    for panel, start in zip(panels.panels, (j - 1, 1)):
        path = _staircase((start, start), (i - 1, j - 1))
        panel.arcs(path.arcs, BLUE, _PATH, 1.8)
        panel.nodes(graph.bar(i, j), VERMILION, "$+1$: the bar", "P", scale=1.5)
        panel.nodes(path.s_nodes, BLUE, r"$-1$: $S = S(\Gamma)$", "s", scale=1.2)
    return panels.finished()


def _cut(panel: Network, path: Path) -> None:
    graph, nodes = panel.graph, _cells(path)
    bar = graph.bar(*nodes[-1])
    panel.shade(
        {(row, j): None for i, j in nodes + bar for row in range(j, i + 1)},
        "#E3F1FA",
        "$W$: in or above the path and the bar",
    )
    panel.shade(bar, INK, r"$\mathrm{bar}_{i,j}$", outline=True)
    panel.arcs(path.arcs, BLUE, _PATH, 2.4)
    panel.arcs(graph.diagonal_in(path.s_nodes), GREEN, r"enters: a diagonal arc into $S(\Gamma)$", 2)
    panel.arcs(
        graph.vertical_out(path.t_nodes),
        VERMILION,
        r"leaves: a vertical arc out of $T(\Gamma)$",
        2,
        dashed=True,
    )


def cuts(p: int = 8, q: int = 6) -> Picture:
    """Figure 4: the cuts of Lemma 2. On the right, the paper leaves out the entering arcs.

    Args:
        p: The number of rows, at most 30.
        q: The number of columns, at most p.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(cuts(4, 3).axes)
        2
    """
    graph = Digraph(p, q)
    i = max(1, p - 1)
    end = i, max(1, min(q - 2, i - 1))
    panels = _panels(
        graph,
        r"(1) enters $-$ leaves $= y(\mathrm{bar})$",
        r"(2) $1\, +$ enters $-$ leaves $= y(\mathrm{bar})$",
    )
    start = max(1, end[1] - 2)
    _cut(panels.panels[0], _staircase((start, start), end))
    _cut(panels.panels[1], _staircase((int(i > end[1] + 1), 0), end))
    return panels.finished()


def coefficients(p: int = 8, q: int = 6) -> Picture:
    """Figure 5: the coefficient vectors of (5) and (6), with the smaller side as +1.

    Args:
        p: The number of rows, at most 30.
        q: The number of columns, at most p.

    Returns:
        A matplotlib figure.

    Example:
        >>> len(coefficients(4, 3).axes)
        2
    """
    graph = Digraph(p, q)
    i = max(1, p - 2)
    j = max(1, graph.width(i) // 2)
    panels = _panels(graph, f"(5) for $(i,j) = ({i},{j})$", f"(6) for $(i,j) = ({i},{j})$")
    left, right = panels.panels
    left.arcs([diagonal(i - 1, j - 1)], VERMILION, "$+1$ on $y$", 2.4)
    left.nodes([(i, j)], BLUE, "$-1$ on $x$", "s", scale=1.2)
    right.arcs(graph.diagonal_in(graph.column(i, j)), BLUE, "$-1$ on $y$", 2.4, dashed=True)
    right.nodes(graph.bar(i, j), VERMILION, "$+1$ on $x$", "P", scale=1.5)
    return panels.finished()
