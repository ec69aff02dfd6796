"""Remark 1, Lemma 2 and Remark 3, by listing every path. path_induction.py does without the list."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.paper.claims.paper_objects import PaperObjects, holds, not_checked, refuted
from polyverify.paper.orbitopes.definition import sorted_matrices
from polyverify.paper.orbitopes.digraph import Digraph, Path, arc_names, path_of, vertical
from polyverify.paper.orbitopes.formulations import y
from polyverify.paper.orbitopes.grid import Cell
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.identities import Identities
from polyverify.runtime.limits import check_deadline

MAX_PATH_NODES = 300_000
MAX_ERRATUM_ROWS = 100_000


class Identity(NamedTuple):
    """Two sides that should agree on every flow."""

    subject: str
    left: Expression
    right: Expression

    def fails_at(self, flow: Sparse) -> Counterexample:
        left, right = (dot(side.form, flow | {ONE: 1}) for side in (self.left, self.right))
        explanation = (
            f"For {self.subject} and this flow, the left side is {left} and the right side is {right}."
        )
        return Counterexample("identity", explanation, flow, row=(self.left == self.right).named(""))


def can_list_paths(graph: Digraph) -> bool:
    """Counts the paths into each node, row by row, and stops at the limit."""
    paths_into, nodes_on_paths = [2], 0
    for i in range(1, graph.p + 1):
        from_above, from_the_left = [*paths_into, 0], [0, *paths_into]
        paths_into = [1 + a + b for a, b in zip(from_above, from_the_left)][: graph.width(i) + 1]
        nodes_on_paths += i * sum(paths_into[1:])
        if nodes_on_paths > MAX_PATH_NODES:
            return False
    return True


def _all_paths(graph: Digraph) -> Iterator[tuple[Cell, Path]]:
    """With their ends, top rows first, so a search for an erratum ends early at any size."""
    for i in range(1, graph.p + 1):
        for cell in graph.row(i):
            check_deadline()
            for path in graph.paths_to(cell):
                yield cell, path


def differing_arc(graph: Digraph, end: Cell, path: Path, as_printed: bool = False) -> Counterexample | None:
    """An arc on one side only of an equation of Remark 1."""
    if as_printed:
        leaving = set(graph.vertical_out(path.nodes[:-1]))
    else:
        leaving = set(graph.vertical_out(path.nodes)) - {vertical(*end)}
    for kind, left, right in (
        ("diagonal arcs in", set(graph.diagonal_in(path.nodes)), set(graph.diagonal_in(path.s_nodes))),
        ("vertical arcs out", leaving, set(graph.vertical_out(path.t_nodes))),
    ):
        if left != right:
            arc = min(left ^ right, key=lambda arc: arc.name)
            side = "left" if arc in left else "right"
            explanation = f"For the path {path}, the arc {Path(arc)} is among the {kind} on the {side} only."
            return Counterexample("path", explanation, dict.fromkeys(arc_names(path.arcs), 1))
    return None


def path_arcs(paper: PaperObjects, as_printed: bool = False) -> Verdict:
    count = 0
    for end, path in _all_paths(paper.graph):
        if witness := differing_arc(paper.graph, end, path, as_printed):
            return refuted("exhaustive", witness)
        count += 1
    return holds("exhaustive", f"the arc sets agree for all {count} paths")


def path_arcs_as_printed(paper: PaperObjects) -> Verdict:
    return path_arcs(paper, as_printed=True)


def _through_bar(graph: Digraph, cell: Cell) -> Expression:
    return y(graph.arcs_in(graph.bar(*cell)))


def cut_identities(
    graph: Digraph, paths: Iterable[tuple[Cell, Path]], as_printed: bool = False
) -> Iterator[Identity]:
    """Lemma 2, for those of the paths that start on the diagonal or in column zero."""
    for end, path in paths:
        start = path.nodes[0]
        if isinstance(start, str) or start[1] not in (0, start[0]):
            continue
        gained, lost = y(graph.diagonal_in(path.s_nodes)), y(graph.vertical_out(path.t_nodes))
        if start[1]:
            left = gained - lost
        elif as_printed:
            left = 1 - lost
        else:
            left = 1 + gained - lost
        yield Identity(f"the path {path.briefly()}", left, _through_bar(graph, end))


def column_identity(graph: Digraph, cell: Cell) -> Identity:
    """Remark 3."""
    return Identity(f"the cell {cell}", y(graph.diagonal_in(graph.column(*cell))), _through_bar(graph, cell))


def for_all_flows(paper: PaperObjects, identities: Iterable[Identity]) -> Verdict:
    on_flows, count = Identities(paper.flows), 0
    for identity in identities:
        flow = on_flows.failing_point((identity.left - identity.right).form)
        if flow is not None:
            return refuted("linear algebra", identity.fails_at(flow))
        count += 1
    return holds("linear algebra", f"all {count} identities follow from the equations of F")


def cuts(paper: PaperObjects) -> Verdict:
    return for_all_flows(paper, cut_identities(paper.graph, _all_paths(paper.graph)))


def column_flow(paper: PaperObjects) -> Verdict:
    return for_all_flows(paper, (column_identity(paper.graph, cell) for cell in paper.graph.cells))


def _early_branching_flows(paper: PaperObjects) -> list[Sparse]:
    """The flows along those s-t-paths that go straight down from row 2."""
    tops = sorted_matrices(min(paper.p, 2), min(paper.q, 2))
    paths = dict.fromkeys(path_of([*top, *[0] * (paper.p - 2)]) for top in tops)
    return [dict.fromkeys(arc_names(path.arcs), 1) for path in paths]


def _is_flow(paper: PaperObjects, flow: Sparse) -> bool:
    """Where F is too large to write out, an s-t-path is a flow by definition."""
    return paper.too_many_cells or all(row.holds_at(flow) for row in paper.flows.rows)


def cuts_as_printed(paper: PaperObjects) -> Verdict:
    if paper.p > MAX_ERRATUM_ROWS:
        return not_checked(f"a counterexample is written out up to p = {MAX_ERRATUM_ROWS:,}")
    graph, flows = paper.graph, _early_branching_flows(paper)
    # Trying a few flows needs no linear algebra, so it works at any size.
    for identity in cut_identities(graph, _all_paths(graph), as_printed=True):
        for flow in flows:
            if not (identity.left == identity.right).holds_at(flow) and _is_flow(paper, flow):
                return refuted("counterexample", identity.fails_at(flow))
    return for_all_flows(paper, cut_identities(graph, _all_paths(graph), as_printed=True))
