"""Remark 1, Lemma 2 and Remark 3: identities for every path and every flow."""

from collections.abc import Callable, Iterable, Iterator

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.claims.paper_objects import PaperObjects, holds, not_checked, refuted
from polyverify.limits import check_deadline
from polyverify.orbitopes.definition import sorted_matrices
from polyverify.orbitopes.digraph import Arc, Digraph, Path, arc_names, path_of, vertical
from polyverify.orbitopes.formulations import y
from polyverify.orbitopes.grid import Cell
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.identities import Identities

MAX_PATH_NODES = 300_000
MAX_ERRATUM_ROWS = 100_000
Identity = tuple[str, Expression, Expression]


def _too_many_paths(graph: Digraph) -> bool:
    """Counts the paths into each node, row by row, and stops at the limit."""
    above, total = [2], 0
    for i in range(1, graph.p + 1):
        above = [1 + a + b for a, b in zip([*above, 0], [0, *above])][: graph.width(i) + 1]
        if (total := total + i * sum(above[1:])) > MAX_PATH_NODES:
            return True
    return False


def _paths(graph: Digraph) -> Iterator[tuple[Cell, Path]]:
    for i in range(1, graph.p + 1):
        for cell in graph.row(i):
            check_deadline()
            yield from ((cell, path) for path in graph.paths_to(cell))


def _arc_sets(graph: Digraph, leaving: Callable[[Cell, Path], set[Arc]]) -> Verdict:
    count = 0
    for count, (end, path) in enumerate(_paths(graph), start=1):  # noqa: B007
        for kind, left, right in (
            ("diagonal arcs in", set(graph.diagonal_in(path.nodes)), set(graph.diagonal_in(path.s_nodes))),
            ("vertical arcs out", leaving(end, path), set(graph.vertical_out(path.t_nodes))),
        ):
            if left != right:
                arc = min(left ^ right, key=lambda arc: arc.name)
                side = "left" if arc in left else "right"
                explanation = (
                    f"For the path {path}, the arc {Path(arc)} is among the {kind} on the {side} only."
                )
                return refuted(
                    "exhaustive", Counterexample("path", explanation, dict.fromkeys(arc_names(path.arcs), 1))
                )
    return holds("exhaustive", f"the arc sets agree for all {count} paths")


def path_arcs(s: PaperObjects) -> Verdict:
    if _too_many_paths(s.graph):
        return not_checked("there are too many paths to list")
    return _arc_sets(s.graph, lambda end, path: set(s.graph.vertical_out(path.nodes)) - {vertical(*end)})


def path_arcs_as_printed(s: PaperObjects) -> Verdict:
    # Paths come from the top rows first, so the search ends early at any size.
    return _arc_sets(s.graph, lambda _, path: set(s.graph.vertical_out(path.nodes[:-1])))


def _crossing(graph: Digraph, cell: Cell) -> Expression:
    return y(graph.arcs_in(graph.bar(*cell)))


def _cut_identities(graph: Digraph, as_printed: bool) -> Iterator[Identity]:
    for end, path in _paths(graph):
        start = path.nodes[0]
        if not isinstance(start, str) and start[1] in (0, start[0]):
            gained, lost = y(graph.diagonal_in(path.s_nodes)), y(graph.vertical_out(path.t_nodes))
            left = gained - lost if start[1] else 1 - lost if as_printed else 1 + gained - lost
            yield f"the path {path}", left, _crossing(graph, end)


def _differs(identity: Identity, flow: Sparse) -> Counterexample:
    what, left, right = identity
    values = [dot(side.form, flow | {ONE: 1}) for side in (left, right)]
    explanation = f"For {what} and this flow, the left side is {values[0]} and the right side is {values[1]}."
    return Counterexample("identity", explanation, flow, row=(left == right).named(""))


def _for_all_flows(s: PaperObjects, identities: Iterable[Identity]) -> Verdict:
    on_flows, count = Identities(s.flows), 0
    for count, identity in enumerate(identities, start=1):  # noqa: B007
        if (flow := on_flows.failing_point((identity[1] - identity[2]).form)) is not None:
            return refuted("linear algebra", _differs(identity, flow))
    return holds("linear algebra", f"all {count} identities follow from the equations of F")


def cuts(s: PaperObjects) -> Verdict:
    if _too_many_paths(s.graph):
        return not_checked("there are too many paths to list")
    return _for_all_flows(s, _cut_identities(s.graph, as_printed=False))


def cuts_as_printed(s: PaperObjects) -> Verdict:
    if s.p > MAX_ERRATUM_ROWS:
        return not_checked(f"a counterexample is written out up to p = {MAX_ERRATUM_ROWS:,}")
    # The flows along paths that branch in the top two rows are tried first, which works at any size.
    tops = sorted_matrices(min(s.p, 2), min(s.q, 2))
    flows: list[Sparse] = [
        dict.fromkeys(arc_names(path_of([*top, *[0] * (s.p - 2)]).arcs), 1) for top in tops
    ]
    for identity in _cut_identities(s.graph, as_printed=True):
        for flow in flows:
            if not (identity[1] == identity[2]).holds_at(flow):
                return refuted("counterexample", _differs(identity, flow))
    return _for_all_flows(s, _cut_identities(s.graph, as_printed=True))


def column_flow(s: PaperObjects) -> Verdict:
    graph = s.graph
    sides = ((cell, y(graph.diagonal_in(graph.column(*cell)))) for cell in graph.cells)
    return _for_all_flows(s, ((f"the cell {cell}", left, _crossing(graph, cell)) for cell, left in sides))
