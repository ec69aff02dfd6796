"""Corollaries 7 and 9. The induction proves them; runs on single objectives can only refute them."""

import random
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.paper.claims.optimum_induction import first_flaw, offered_moves
from polyverify.paper.claims.paper_objects import PaperObjects, holds, past_the_cell_limit, refuted, unproved
from polyverify.paper.orbitopes.definition import too_many_vertices, vertex_of
from polyverify.paper.orbitopes.digraph import Digraph
from polyverify.paper.orbitopes.grid import Cell
from polyverify.paper.orbitopes.matrix import Array
from polyverify.paper.orbitopes.optimization import Optimum
from polyverify.runtime.limits import check_deadline

MAX_OPTIMIZED_VERTICES = 120_000
_MOST_TESTS, _TESTED_CELLS = 24, 80_000
Integers = tuple[int, ...]


class _Orbitope(NamedTuple):
    """What a run is judged by: the maximum of an objective, and whether columns give a vertex."""

    partitioning: bool
    maximum: Callable[[Array], int]
    has: Callable[[Integers], bool]

    @property
    def name(self) -> str:
        return "O=" if self.partitioning else "O<="


def _test_count(graph: Digraph) -> int:
    return min(_MOST_TESTS, _TESTED_CELLS // graph.cell_count)


def _random_objectives(graph: Digraph) -> Iterator[Integers]:
    rng = random.Random(0)
    for _ in range(_test_count(graph)):
        yield tuple(rng.choices(range(-4, 5), k=graph.cell_count))


def _singling_out(vertex: Integers) -> Integers:
    """A 0/1 point v is the only one that maximises 2v - 1."""
    return tuple(2 * entry - 1 for entry in vertex)


def _objectives_through(graph: Digraph, tails: list[Cell]) -> Iterator[Integers]:
    """Each singles out a matrix that passes one of the nodes, and goes on with one choice of row."""
    for i, j in tails:
        above = [min(row, j) for row in range(1, i + 1)]
        for choice in range(graph.width(i + 1) + 1):
            below = [1] * (graph.p - i - 1)
            yield _singling_out(vertex_of(graph, (*above, choice, *below)))


def _beaten(graph: Digraph, orbitope: _Orbitope, objectives: Iterable[Integers]) -> Counterexample | None:
    for objective in objectives:
        check_deadline()
        matrix = np.zeros((graph.p, graph.q), np.int64)
        matrix[np.tril_indices(graph.p, m=graph.q)] = objective
        found, best = Optimum(matrix, orbitope.partitioning), orbitope.maximum(matrix)
        attained = sum(int(matrix[i, j - 1]) for i, j in enumerate(found.columns) if j)
        if not (orbitope.has(found.columns) and found.value == best == attained):
            explanation = (
                f"With `point` as the objective, the algorithm returns `other` and the value {found.value}. "
                f"The maximum over {orbitope.name} is {best}."
            )
            names, vertex = graph.names("x"), vertex_of(graph, found.columns)
            return Counterexample(
                "objective", explanation, dict(zip(names, objective)), dict(zip(names, vertex))
            )
    return None


def _unless_proved(graph: Digraph, orbitope: _Orbitope, method: str) -> Verdict | None:
    flaw = first_flaw(graph, orbitope.partitioning)
    aimed = _objectives_through(graph, flaw.tails if flaw else [])
    if witness := _beaten(graph, orbitope, chain(aimed, _random_objectives(graph))):
        return refuted(method, witness)
    return unproved(method, flaw.reason) if flaw else None


def _walk_back(graph: Digraph) -> str:
    tests = f"tested on {_test_count(graph)} objectives for each orbitope"
    return f"the code that reads the objective and walks back along a longest path, {tests}"


def _is_sorted(partitioning: bool, columns: Integers) -> bool:
    used_before = accumulate(columns, max, initial=0)
    return all(int(partitioning) <= j <= used + 1 for j, used in zip(columns, used_before))


def _best_sorted(partitioning: bool, matrix: Array) -> int:
    """Row by row, the best value for each number of nonzero columns. It shares no code with Optimum."""
    best = {0: 0}
    for row in matrix.tolist():
        repeating = dict(enumerate(accumulate(row, max), start=1))
        if not partitioning:
            repeating = {0: 0} | {used: max(gain, 0) for used, gain in repeating.items()}
        longer = {used + 1: value + row[used] for used, value in best.items() if used < len(row)}
        for used in best.keys() & repeating.keys():
            value = best[used] + repeating[used]
            longer[used] = max(value, longer.get(used, value))
        best = longer
    return max(best.values())


def by_induction(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    for partitioning in (False, True):
        orbitope = _Orbitope(
            partitioning, partial(_best_sorted, partitioning), partial(_is_sorted, partitioning)
        )
        if (failure := _unless_proved(paper.graph, orbitope, "induction")) is not None:
            return failure
    reason = "run on symbols, each node takes the best of just the rows that keep a matrix sorted"
    trusted = "that the rows which may follow a sorted matrix depend only on its number of nonzero columns"
    return holds("induction", reason, trusted, _walk_back(paper.graph))


def _along_paths(graph: Digraph, partitioning: bool) -> set[Integers]:
    """The matrices that the arc lengths maximise over."""
    offered = offered_moves(graph, partitioning)
    matrices: list[tuple[int, Integers]] = [(0, ())]
    for i in range(graph.p):
        longer = []
        for used, columns in matrices:
            for head, bits in offered[i, used].items():
                longer += [(head, (*columns, j)) for j in range(graph.q + 1) if bits >> j & 1]
        matrices = longer
    return {vertex_of(graph, columns) for _, columns in matrices}


def _listed_orbitope(graph: Digraph, listed: set[Integers], partitioning: bool) -> _Orbitope:
    vertices, cells = np.array(list(listed), np.int64), np.tril_indices(graph.p, m=graph.q)
    return _Orbitope(
        partitioning,
        maximum=lambda matrix: int((vertices @ matrix[cells]).max()),
        has=lambda columns: vertex_of(graph, columns) in listed,
    )


def by_enumeration(paper: PaperObjects) -> Verdict:
    if too_many_vertices(paper.p, paper.q, MAX_OPTIMIZED_VERTICES):
        return by_induction(paper)
    graph = paper.graph
    for partitioning, polytope in ((False, paper.packing), (True, paper.partitioning)):
        listed = {tuple(map(int, point)) for point in polytope.spanning_set().points}
        orbitope = _listed_orbitope(graph, listed, partitioning)
        if (failure := _unless_proved(graph, orbitope, "exhaustive")) is not None:
            return failure
        if differing := listed ^ _along_paths(graph, partitioning):
            if witness := _beaten(graph, orbitope, [_singling_out(min(differing))]):
                return refuted("exhaustive", witness)
            return unproved("exhaustive", f"the choices along paths are not the vertices of {orbitope.name}")
    reason = "the vertices are exactly the choices along paths that the arc lengths maximise over"
    return holds("exhaustive", reason, _walk_back(graph))
