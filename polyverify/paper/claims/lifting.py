"""Theorem 12, against the complete list of the vertices of Q."""

import numpy as np

from polyverify.answers.verdict import Verdict
from polyverify.comparisons.containment import check_generators
from polyverify.comparisons.setting import Comparison, Refuted
from polyverify.engines import completeness
from polyverify.paper.claims.paper_objects import PaperObjects, holds, refuted, unproved
from polyverify.paper.orbitopes.digraph import Digraph
from polyverify.paper.orbitopes.rerouting import arc_flows, lightest_columns
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron

ENDS_WITH_M = "that the rerouting ends with w = m"
_BETWEEN_VERTICES = "that w = m is concave in x, and is a flow with (5) for every x >= 0"


def _with_rerouted_flows(graph: Digraph, points: tuple[Coordinates, ...]) -> tuple[Coordinates, ...]:
    """Each x as the pair (x,y) with w = m."""
    x = np.zeros((graph.p, graph.q, len(points)), object)
    by_point = np.array(points, object).reshape(len(points), len(graph.cells))
    x[np.tril_indices(graph.p, m=graph.q)] = by_point.T
    diagonal, vertical = arc_flows(lightest_columns(x, 1))
    by_arc = []
    for arc in graph.arcs:
        if arc.kind == "source":
            by_arc.append([1] * len(points))
        else:
            amounts = diagonal if arc.kind == "diagonal" else vertical
            by_arc.append(amounts[arc.tail].tolist())
    return tuple(point + flow for point, flow in zip(points, zip(*by_arc)))


def lift(paper: PaperObjects) -> Verdict:
    """m is concave in x, so (6) at the vertices of Q gives (6) on all of Q."""
    points, rays, lines = paper.sci.vertices(paper.engine)
    # Two steps along an integer direction leave the unit cube, in which P lies.
    points += tuple(tuple(a + 2 * b for a, b in zip(points[0], ray)) for ray in rays + lines)
    pairs = Generators(_with_rerouted_flows(paper.graph, points))
    lifted = Polyhedron(paper.extension.variables, generators=pairs, name="Q with its rerouted flows")
    try:
        check_generators(Comparison.in_one_space(lifted, paper.extension), paper.engine)
    except Refuted as found:
        return refuted("enumeration", found.counterexample)
    if rays or lines:
        return unproved("enumeration", "Q is unbounded, so its vertices do not settle the claim")
    reason = f"the rerouted flow lifts all {len(points)} vertices of Q"
    return holds("enumeration", reason, completeness(paper.engine), ENDS_WITH_M, _BETWEEN_VERTICES)
