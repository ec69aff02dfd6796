"""The acyclic digraph D_{p,q} of Section 2, and its paths."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from polyverify.paper.orbitopes.grid import Cell, Grid

Node = Cell | Literal["s", "t"]


class Arc(NamedTuple):
    tail: Node
    head: Node

    @property
    def kind(self) -> str:
        if isinstance(self.tail, str):
            return "source"
        if isinstance(self.head, str):
            return "sink"
        return "vertical" if self.head[1] == self.tail[1] else "diagonal"

    @property
    def name(self) -> str:
        """The arc's variable. `y_v_i_j` and `y_d_i_j` leave (i,j), and `y_t_j` leaves (p,j)."""
        if isinstance(self.tail, str):
            return "y_s"
        i, j = self.tail
        return f"y_t_{j}" if self.head == "t" else f"y_{self.kind[0]}_{i}_{j}"


def vertical(i: int, j: int) -> Arc:
    return Arc((i, j), (i + 1, j))


def diagonal(i: int, j: int) -> Arc:
    return Arc((i, j), (i + 1, j + 1))


def arc_names(arcs: Iterable[Arc]) -> list[str]:
    return [arc.name for arc in arcs]


@dataclass(frozen=True)
class Path:
    """A directed path Γ, by its nodes.

    >>> path = Path(((1, 1), (2, 1), (3, 2), (4, 2)))
    >>> path.s_nodes, path.t_nodes
    ([(1, 1), (2, 1), (4, 2)], [(2, 1)])
    """

    nodes: tuple[Node, ...]

    @property
    def arcs(self) -> list[Arc]:
        return [Arc(*pair) for pair in pairwise(self.nodes)]

    @property
    def s_nodes(self) -> list[Node]:
        """S(Γ): the nodes that Γ does not enter by a diagonal arc."""
        return [self.nodes[0], *(arc.head for arc in self.arcs if arc.kind != "diagonal")]

    @property
    def t_nodes(self) -> list[Node]:
        """T(Γ): the nodes that Γ leaves by a diagonal arc."""
        return [arc.tail for arc in self.arcs if arc.kind == "diagonal"]

    def __str__(self) -> str:
        return " -> ".join(node_text(node) for node in self.nodes)

    def briefly(self) -> str:
        """The path without the inner nodes of its long straight stretches, which its ends determine."""
        words = [node_text(self.nodes[0])]
        for _, stretch in groupby(self.arcs, key=lambda arc: arc.kind):
            heads = [node_text(arc.head) for arc in stretch]
            words += heads if len(heads) <= 3 else [heads[0], "...", heads[-1]]
        return " -> ".join(words)


def node_text(node: Node) -> str:
    return node if isinstance(node, str) else f"({node[0]},{node[1]})"


class Digraph(Grid):
    @cached_property
    def inner_nodes(self) -> list[Cell]:
        """All nodes but s and t, in a topological order."""
        return [(i, j) for i in range(self.p + 1) for j in range(self.width(i) + 1)]

    @cached_property
    def arcs(self) -> list[Arc]:
        return self.leaving("s") + [arc for node in self.inner_nodes for arc in self.leaving(node)]

    def leaving(self, node: Node) -> list[Arc]:
        if isinstance(node, str):
            return [Arc("s", (0, 0))] if node == "s" else []
        i, j = node
        if i == self.p:
            return [Arc(node, "t")]
        return [vertical(i, j), diagonal(i, j)] if j < self.q else [vertical(i, j)]

    def entering(self, node: Node) -> list[Arc]:
        if isinstance(node, str):
            return [Arc((self.p, j), "t") for j in range(self.q + 1)] if node == "t" else []
        i, j = node
        if i == 0:
            return [Arc("s", node)]
        if j == 0:
            return [vertical(i - 1, j)]
        return [vertical(i - 1, j), diagonal(i - 1, j - 1)] if j < i else [diagonal(i - 1, j - 1)]

    def arcs_in(self, nodes: Iterable[Node], kind: str | None = None) -> list[Arc]:
        """in(W): the arcs from outside W into W, of one kind or of all."""
        inside = dict.fromkeys(nodes)
        arcs = (arc for node in inside for arc in self.entering(node))
        return [arc for arc in arcs if arc.tail not in inside and kind in (None, arc.kind)]

    def arcs_out(self, nodes: Iterable[Node], kind: str | None = None) -> list[Arc]:
        inside = dict.fromkeys(nodes)
        arcs = (arc for node in inside for arc in self.leaving(node))
        return [arc for arc in arcs if arc.head not in inside and kind in (None, arc.kind)]

    def diagonal_in(self, nodes: Iterable[Node]) -> list[Arc]:
        return self.arcs_in(nodes, "diagonal")

    def vertical_out(self, nodes: Iterable[Node]) -> list[Arc]:
        return self.arcs_out(nodes, "vertical")

    def paths_to(self, end: Node, most_arcs: float = math.inf) -> Iterator[Path]:
        """Every directed path that ends in `end`, the one of length zero too."""
        pending: list[tuple[Node, ...]] = [(end,)]
        while pending:
            nodes = pending.pop()
            yield Path(nodes)
            if len(nodes) <= most_arcs:
                pending += [(arc.tail, *nodes) for arc in self.entering(nodes[0])]


def path_of(columns: Iterable[int]) -> Path:
    """The s-t-path of a sorted matrix, given the column of each row's 1 (0 for none)."""
    nodes = [(0, 0)]
    for i, column in enumerate(columns, start=1):
        nodes.append((i, max(nodes[-1][1], column)))
    return Path(("s", *nodes, "t"))
