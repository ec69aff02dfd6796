"""The longest-path optimiser and the rerouting, against the complete lists of vertices."""

import random
from itertools import product
from operator import mul

import numpy as np

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.claims.paper_objects import PaperObjects, holds, not_checked, refuted
from polyverify.engines import completeness
from polyverify.limits import check_deadline
from polyverify.orbitopes.definition import too_many_vertices, vertex_of
from polyverify.orbitopes.digraph import Digraph
from polyverify.orbitopes.optimization import Optimum
from polyverify.orbitopes.rerouting import arc_flows, lightest_columns
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.comparing.containment import check_generators
from polyverify.questions.comparing.setting import Comparison, Refuted

MAX_OPTIMIZED_VERTICES = 120_000
_TEST_OBJECTIVES = 24


def _along_paths(graph: Digraph, partitioning: bool) -> set[tuple[int, ...]]:
    """What the arc lengths maximise over: column j on a diagonal arc into it, else any open one."""
    paths: list[tuple[int, list[range]]] = [(0, [])]
    for _ in range(graph.p):
        down = [(j, [*choices, range(int(partitioning), j + 1)]) for j, choices in paths]
        paths = down + [(j + 1, [*choices, range(j + 1, j + 2)]) for j, choices in paths if j < graph.q]
    return {vertex_of(graph, columns) for _, choices in paths for columns in product(*choices)}


def _beaten(s: PaperObjects, polytope: Polyhedron, partitioning: bool) -> Counterexample | None:
    graph, points = s.graph, polytope.spanning_set().points
    vertices, listed, rng = np.array(points, np.int64), set(points), random.Random(0)
    # A 0/1 point v is the only one that maximises 2v - 1, so any difference shows in a run.
    objectives = [
        [2 * entry - 1 for entry in v] for v in sorted(listed ^ _along_paths(graph, partitioning))[:1]
    ]
    objectives += [[rng.randint(-4, 4) for _ in graph.cells] for _ in range(_TEST_OBJECTIVES)]
    for objective in objectives:
        check_deadline()
        matrix = np.zeros((s.p, s.q), np.int64)
        matrix[np.tril_indices(s.p, m=s.q)] = objective
        found, best = Optimum(matrix, partitioning), int((vertices @ np.array(objective)).max())
        vertex = vertex_of(graph, found.columns)
        if not (vertex in listed and found.value == best == sum(map(mul, vertex, objective))):
            explanation = (
                f"With `point` as the objective, the algorithm returns `other` and the value {found.value}. "
                f"The maximum over {polytope.name} is {best}."
            )
            names = polytope.variables
            return Counterexample(
                "objective", explanation, dict(zip(names, objective)), dict(zip(names, vertex))
            )
    return None


def optimize(s: PaperObjects) -> Verdict:
    if count := too_many_vertices(s.p, s.q, MAX_OPTIMIZED_VERTICES):
        return not_checked(f"O<= has {count} vertices; `optimize` certifies each single answer")
    if witness := _beaten(s, s.packing, False) or _beaten(s, s.partitioning, True):
        return refuted("exhaustive", witness)
    reason = "the vertices are exactly the choices along paths that the arc lengths maximise over"
    return holds(
        "exhaustive",
        reason,
        f"the longest-path code, tested on {_TEST_OBJECTIVES} objectives for each orbitope",
    )


def lift(s: PaperObjects) -> Verdict:
    """m is concave in x, so (6) at the vertices of Q gives (6) on all of Q."""
    graph = s.graph
    points, rays, lines = s.sci.vertices(s.engine)
    # Two steps along an integer direction leave the unit cube, in which P lies.
    points += tuple(tuple(a + 2 * b for a, b in zip(points[0], ray)) for ray in rays + lines)
    x = np.zeros((s.p, s.q, len(points)), object)
    x[np.tril_indices(s.p, m=s.q)] = np.array(points, object).reshape(len(points), len(graph.cells)).T
    diagonal, vertical = arc_flows(lightest_columns(x, 1))
    flows = [
        [1] * len(points)
        if arc.tail == "s"
        else (diagonal if arc.kind == "diagonal" else vertical)[arc.tail].tolist()
        for arc in graph.arcs
    ]
    pairs = Generators(tuple(point + flow for point, flow in zip(points, zip(*flows))))
    lifted = Polyhedron(s.extension.variables, generators=pairs, name="Q with its rerouted flows")
    try:
        check_generators(Comparison.in_one_space(lifted, s.extension), s.engine)
    except Refuted as found:
        return refuted("enumeration", found.counterexample)
    if rays or lines:
        return not_checked("Q is unbounded, so its vertices do not settle the claim")
    reason = f"the rerouted flow lifts all {len(points)} vertices of Q, and w = m is concave in x"
    return holds("enumeration", reason, completeness(s.engine), "that the rerouting ends with w = m")
