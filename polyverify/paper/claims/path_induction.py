"""Remark 1, Lemma 2 and Remark 3 in O(pq) steps, by induction over arcs. docs/paper.md has the argument.

Whether a node lies in S(Γ) or T(Γ) depends on the two arcs of Γ at that node. So what a further arc
adds to either side depends on it and on the arc before, and paths of up to two arcs show every case.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from polyverify.answers.verdict import Verdict
from polyverify.checker.systems import dense_nonzeros
from polyverify.checker.theorems import MAX_NONZEROS
from polyverify.paper.claims import paths
from polyverify.paper.claims.paper_objects import (
    PaperObjects,
    holds,
    not_checked,
    past_the_cell_limit,
    refuted,
    unproved,
)
from polyverify.paper.orbitopes.digraph import Arc, Digraph, Node, Path, node_text
from polyverify.paper.orbitopes.formulations import y
from polyverify.paper.orbitopes.grid import Cell
from polyverify.polyhedra.expressions import Expression, total
from polyverify.runtime.limits import check_deadline

METHOD = "induction"
_LOCAL = "that a node's place in S(Γ) and T(Γ) depends only on the arcs of Γ at that node"
# What must vanish on every flow for the induction to pass a node.
Step = tuple[Cell, Expression]


def _fails_at(node: Cell) -> Verdict:
    return unproved(METHOD, f"the induction fails at {node_text(node)}")


def path_arcs(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    graph, count = paper.graph, 0
    # Remark 1 is silent on paths that end in column zero, but longer paths begin with them.
    for end in [*graph.cells, *((i, 0) for i in range(graph.p + 1))]:
        check_deadline()
        for path in graph.paths_to(end, most_arcs=2):
            if witness := paths.differing_arc(graph, end, path):
                return refuted(METHOD, witness) if end in graph else _fails_at(end)
            count += 1
    return holds(METHOD, f"both sides grow alike along all {count} paths of up to two arcs", _LOCAL)


def _first_failure(paper: PaperObjects, steps: Iterable[Step]) -> Cell | None:
    """The first node whose step is neither 0 = 0 nor one of the equations of F."""
    equations = (row for row in paper.flows.rows if row.is_equation)
    known = {frozenset(side.items()) for row in equations for side in row.sides()}
    for node, rest in steps:
        check_deadline()
        if rest.form and frozenset(rest.form.items()) not in known:
            return node
    return None


def _irregular_bar(graph: Digraph) -> Cell | None:
    """The steps take each bar to be its first cell and the next bar."""
    for i in range(1, graph.p + 1):
        check_deadline()
        bar: list[Cell] = []
        for j in range(graph.width(i), 0, -1):
            bar.insert(0, (i, j))
            if graph.bar(i, j) != bar:
                return i, j
    return None


def _irregular_column(graph: Digraph) -> Cell | None:
    """The steps take each column to be the one above and its last cell."""
    for j in range(1, graph.q + 1):
        column: list[Cell] = []
        for i in range(j, graph.p + 1):
            check_deadline()
            column.append((i, j))
            if graph.column(i, j) != column:
                return i, j
    return None


def _refuted_near(paper: PaperObjects, node: Cell, identities: Iterable[paths.Identity]) -> Verdict:
    """A failed step is no counterexample, but one of the identities that it joins usually is."""
    verdict = paths.for_all_flows(paper, identities)
    return _fails_at(node) if verdict else verdict


def _cut_steps(graph: Digraph) -> Iterator[Step]:
    """Here a bar from column zero is the whole row of nodes, through which the flow is 1."""

    @lru_cache(maxsize=16 * (graph.q + 1))
    def net(*nodes: Node) -> Expression:
        path = Path(nodes)
        return y(graph.diagonal_in(path.s_nodes)) - y(graph.vertical_out(path.t_nodes))

    def growth(arc: Arc, *before: Node) -> Expression:
        """What the arc adds to the left side."""
        return net(*before, *arc) - net(*before, arc.tail)

    def into(i: int, columns: range) -> Expression:
        return total(y(graph.entering((i, j))) for j in columns)

    # The paths without an arc. One at (i,0) has the left side of the path that starts a row higher.
    yield (0, 0), 1 + net((0, 0)) - into(0, range(1))
    for k in range(1, graph.q + 1):
        yield (k, k), net((k, k)) - into(k, range(k, k + 1))
    for i in range(1, graph.p + 1):
        yield (i, 0), net((i, 0)) - net((i - 1, 0), (i, 0))

    # Each arc must add y(bar at its head) - y(bar at its tail). That has O(q) terms, so go through
    # a row's arcs from the right, and check only how it differs from the arc before.
    for i in range(graph.p):
        tail_column, head_column = graph.width(i) + 1, graph.width(i + 1) + 1
        previous = Expression.of()
        for j in range(graph.width(i), -1, -1):
            for arc in reversed(graph.leaving((i, j))):
                k = j + 1 if arc.kind == "diagonal" else j
                bars_grow = into(i + 1, range(k, head_column)) - into(i, range(j, tail_column))
                added = growth(arc)
                yield (i, j), added - previous - bars_grow
                for before in graph.entering((i, j)):
                    yield (i, j), growth(arc, before.tail) - added
                tail_column, head_column, previous = j, k, added


def _paths_near(graph: Digraph, node: Cell) -> Iterator[tuple[Cell, Path]]:
    """Paths of Lemma 2 whose last arcs lie at the node, or just below it."""
    i, j = node
    ends = [(i + down, j + right) for down in range(3) for right in range(2)]
    for end in filter(graph.__contains__, ends):
        for last_arcs in graph.paths_to(end, most_arcs=2):
            start = last_arcs.nodes[0]
            if not isinstance(start, str):
                row, column = start
                from_the_top = [(above, column) for above in range(column, row)]
                yield end, Path((*from_the_top, *last_arcs.nodes))


def cuts(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    graph = paper.graph
    if node := _irregular_bar(graph) or _first_failure(paper, _cut_steps(graph)):
        return _refuted_near(paper, node, paths.cut_identities(graph, _paths_near(graph, node)))
    return holds(METHOD, "each arc adds the same to both sides, by one equation of F", _LOCAL)


def _column_steps(graph: Digraph) -> Iterator[Step]:
    """The identity at (i,j), less those at (i-1,j) and (i,j+1), plus the one at (i-1,j+1)."""

    def into(cell: Cell, kind: str | None = None) -> Expression:
        return y(graph.arcs_in([cell], kind) if cell in graph else [])

    for i in range(1, graph.p + 1):
        for j in range(graph.width(i), 0, -1):
            left = into((i, j), "diagonal") - into((i, j + 1), "diagonal")
            right = into((i, j)) - into((i - 1, j))
            yield (i, j), left - right


def column_flow(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    if dense_nonzeros(paper.p, paper.q) > MAX_NONZEROS:
        return not_checked(f"the check is limited to {MAX_NONZEROS:,} entries in bars and columns")
    graph = paper.graph
    cell = _irregular_bar(graph) or _irregular_column(graph) or _first_failure(paper, _column_steps(graph))
    if cell:
        return _refuted_near(paper, cell, [paths.column_identity(graph, cell)])
    return holds(METHOD, "each cell's identity follows from its neighbours' by one equation of F")
