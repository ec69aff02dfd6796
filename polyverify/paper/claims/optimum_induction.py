"""The longest-path optimiser is right for every objective, by induction over arcs.

Its own code runs on symbols. Let the node (i,j) stand for the sorted matrices of i rows with j nonzero
columns. If the arcs out of each node offer just the rows that keep those sorted, and each node takes the
best of the arcs into it, then the length at a node is the best value of its matrices.
"""

from collections import defaultdict
from typing import NamedTuple

from polyverify.paper.claims.max_plus import BestEntry, BestSum, symbols
from polyverify.paper.orbitopes import optimization
from polyverify.paper.orbitopes.digraph import Digraph, diagonal, node_text, vertical
from polyverify.paper.orbitopes.grid import Cell
from polyverify.runtime.limits import check_deadline

# By the column of the next node, the columns that may take the next row's 1, as bits. Bit 0 is no 1.
Moves = dict[int, int]


class Flaw(NamedTuple):
    """Why the induction fails, and the nodes whose arcs are in doubt."""

    reason: str
    tails: list[Cell]


def sorted_moves(q: int, used: int, partitioning: bool) -> Moves:
    """From the definition: the rows that may follow a sorted matrix with `used` nonzero columns.

    Its nonzero columns differ, and only ties matter to a comparison, so one such matrix speaks for all.
    """
    as_numbers = {j: max(used + 1 - j, 0) for j in range(1, q + 1)}
    moves: Moves = defaultdict(int)
    if not partitioning:
        moves[used] |= 1
    for j in range(1, q + 1):
        if j == 1 or 2 * as_numbers[j - 1] >= 2 * as_numbers[j] + 1:
            moves[max(used, j)] |= 1 << j
    return moves


def _usable_nodes(graph: Digraph, partitioning: bool) -> list[Cell]:
    """A matrix with a 1 in every row has a nonzero column."""
    return [(i, j) for i, j in graph.inner_nodes if j or not i or not partitioning]


def offered_moves(graph: Digraph, partitioning: bool) -> dict[Cell, Moves]:
    """For each node above the last row, the entries of which `arc_lengths` takes the maximum on its arcs."""
    objective = symbols(graph.p, graph.q, lambda i, j: BestEntry(i, 1 << (j + 1)))
    diagonal_lengths, vertical_lengths = optimization.arc_lengths(objective, partitioning)
    offered: dict[Cell, Moves] = defaultdict(dict)
    for i, j in _usable_nodes(graph, partitioning):
        check_deadline()
        for arc in graph.leaving((i, j)):
            if isinstance(arc.head, str) or (partitioning and arc.head[1] == 0):
                continue
            length = (diagonal_lengths if arc.kind == "diagonal" else vertical_lengths)[i, j]
            if length == 0:
                length = BestEntry(i, 1)
            if not isinstance(length, BestEntry) or length.row != i:
                raise TypeError("an arc's length is no maximum within its row")
            offered[i, j][arc.head[1]] = length.columns
    return offered


def _flaw_in_lengths(graph: Digraph, partitioning: bool) -> Flaw | None:
    offered = offered_moves(graph, partitioning)
    allowed = [sorted_moves(graph.q, used, partitioning) for used in range(graph.q + 1)]
    for i, j in _usable_nodes(graph, partitioning):
        if i < graph.p and offered[i, j] != allowed[j]:
            return Flaw(f"the arcs out of {node_text((i, j))} do not offer just the sorted rows", [(i, j)])
    return None


def _flaw_in_recurrence(graph: Digraph, partitioning: bool) -> Flaw | None:
    diagonal_lengths = symbols(graph.p, graph.q, lambda i, j: diagonal(i, j).name)
    vertical_lengths = symbols(graph.p + 1, graph.q + 1, lambda i, j: vertical(i, j).name)
    longest = optimization.longest_paths(diagonal_lengths, vertical_lengths, "y_s", partitioning)
    if longest[0, 0] != "y_s":
        return Flaw("the paths do not start with the arc out of s", [(0, 0)])
    nodes = _usable_nodes(graph, partitioning)
    arcs_into: dict[object, dict[Cell, str]] = defaultdict(dict)
    for tail in nodes:
        for arc in graph.leaving(tail):
            arcs_into[arc.head][tail] = arc.name
    for node in nodes[1:]:
        check_deadline()
        wanted = {(longest[tail], name) for tail, name in arcs_into[node].items()}
        if not isinstance(longest[node], BestSum) or longest[node].sums != wanted:
            return Flaw(f"{node_text(node)} does not take the best of its arcs", list(arcs_into[node]))
    return None


def first_flaw(graph: Digraph, partitioning: bool) -> Flaw | None:
    try:
        return _flaw_in_lengths(graph, partitioning) or _flaw_in_recurrence(graph, partitioning)
    except TypeError:
        return Flaw("the optimiser's code does not run on symbols", [])
