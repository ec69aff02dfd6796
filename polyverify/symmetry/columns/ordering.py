"""The order of a matrix's rows. Any order is correct, but sorting says most about the first rows.

model   as the model lists its variables
weight  falling weight in the constraints: a node's degree, an item's size, a job's length
linked  next comes the row that shares the most constraints with those before it, and then by weight.
        In a colouring model this starts with a clique, whose colours the sorting fixes.
"""

import heapq
import math
from collections.abc import Iterator

from polyverify.symmetry.columns.detection import MatrixRow
from polyverify.symmetry.columns.graph import CONSTANT, ModelGraph

ORDERS = ("linked", "weight", "model")


def ordered(rows: list[MatrixRow], graph: ModelGraph, colour: list[int], order: str) -> list[MatrixRow]:
    if order == "model":
        return rows
    weights = _weights([row.cells[0] for row in rows], graph)
    # A row that must hold a 1 says more than one that may be empty.
    ranked = sorted(
        rows, key=lambda row: (row.covering is None, -weights[row.cells[0]], colour[row.cells[0]])
    )
    return ranked if order == "weight" else list(_linked(ranked, graph))


def _weights(cells: list[int], graph: ModelGraph) -> dict[int, float]:
    """The sum of a variable's coefficients, each as a share of the largest one in its inequality."""
    vertices = {vertex for cell in cells for vertex in graph.neighbours[cell]}
    largest = {
        vertex: max(abs(value) for key, value in graph.sides[vertex].items() if key != CONSTANT)
        for vertex in vertices
    }
    return {
        cell: math.fsum(abs(graph.sides[vertex][cell]) / largest[vertex] for vertex in graph.neighbours[cell])
        for cell in cells
    }


def _linked(ranked: list[MatrixRow], graph: ModelGraph) -> Iterator[MatrixRow]:
    waiting = {row.cells[0]: rank for rank, row in enumerate(ranked)}
    links = [0] * len(ranked)
    heap = [(row.covering is None, 0, rank) for rank, row in enumerate(ranked)]
    reached: set[int] = set()
    while heap:
        row = ranked[heapq.heappop(heap)[-1]]
        if waiting.pop(row.cells[0], None) is None:
            continue
        yield row
        for vertex in graph.neighbours[row.cells[0]].keys() - reached:
            reached.add(vertex)
            for rank in (waiting[cell] for cell in graph.neighbours[vertex] if cell in waiting):
                links[rank] += 1
                heapq.heappush(heap, (ranked[rank].covering is None, -links[rank], rank))
