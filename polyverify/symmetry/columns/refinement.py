"""Colour refinement that can be undone, at a cost that depends only on the part that changes.

It splits cells until any two vertices of a cell have the same weights into every cell. The largest
piece of a split keeps its number and is not looked at again, as in Hopcroft's minimisation of automata.
Numbers depend on structure alone, so a symmetry maps the cells of one run onto those of its mirror run.
"""

from collections.abc import Collection, Iterable, Sequence
from copy import copy
from itertools import groupby
from operator import itemgetter
from typing import Any

from polyverify.runtime.limits import check_deadline


class Colouring:
    """`cells[colour[v]]` holds v. A cell was split off `parents[cell]`. `work` counts the edges visited."""

    def __init__(self, neighbours: list[dict[int, int]], kinds: Sequence[Any]) -> None:
        self._neighbours = neighbours
        numbers = {kind: number for number, kind in enumerate(sorted(set(kinds)))}
        self.colour = [numbers[kind] for kind in kinds]
        self.cells: list[set[int]] = [set() for _ in numbers]
        for vertex, number in enumerate(self.colour):
            self.cells[number].add(vertex)
        self.parents = list(numbers.values())
        self.work = 0
        self._refine(0)

    def twin(self) -> "Colouring":
        other = copy(self)
        other.colour, other.parents = list(self.colour), list(self.parents)
        other.cells = list(map(set, self.cells))
        return other

    def is_alone(self, vertex: int) -> bool:
        return len(self.cells[self.colour[vertex]]) == 1

    def distinguish(self, groups: Iterable[Collection[int]]) -> None:
        """Set each group apart from all other vertices, and refine."""
        start = len(self.cells)
        for group in groups:
            by_cell: dict[int, list[int]] = {}
            for vertex in group:
                by_cell.setdefault(self.colour[vertex], []).append(vertex)
            for number in sorted(by_cell):
                self._split(number, [by_cell[number]])
        self._refine(start)

    def undo(self, count: int) -> None:
        """Go back to when there were `count` cells."""
        colour, cells = self.colour, self.cells
        while len(cells) > count:
            cell, parent = cells.pop(), self.parents.pop()
            cells[parent] |= cell
            for vertex in cell:
                colour[vertex] = parent

    def _refine(self, position: int) -> None:
        colour, cells = self.colour, self.cells
        while position < len(cells):
            if position % 1024 == 0:
                check_deadline()
            weights = self._weights_into(cells[position])
            position += 1
            touched = [(colour[v], weight, v) for v, weight in weights.items() if len(cells[colour[v]]) > 1]
            if touched:
                touched.sort()
                self._split_by_weight(touched)

    def _weights_into(self, cell: set[int]) -> dict[int, int]:
        weights: dict[int, int] = {}
        for member in cell:
            edges = self._neighbours[member]
            self.work += len(edges)
            if len(cell) == 1:
                return edges
            for vertex, weight in edges.items():
                weights[vertex] = weights.get(vertex, 0) + weight
        return weights

    def _split_by_weight(self, touched: list[tuple[int, int, int]]) -> None:
        """`touched` is sorted, and holds the cell, the weight and the vertex."""
        cells = self.cells
        for number, group in groupby(touched, itemgetter(0)):
            entries = list(group)
            if len(entries) == 1:  # Nearly all splits in a swap are of this kind, so it pays to be direct.
                vertex = entries[0][2]
                cells[number].remove(vertex)
                self.colour[vertex] = len(cells)
                cells.append({vertex})
                self.parents.append(number)
            else:
                self._split(number, [[e[2] for e in piece] for _, piece in groupby(entries, itemgetter(1))])

    def _split(self, number: int, pieces: list[list[int]]) -> None:
        """Cut the cell into the pieces and the rest."""
        cell = self.cells[number]
        largest = max(pieces, key=len)
        if len(largest) > len(cell) - sum(map(len, pieces)):
            rest = list(cell.difference(*pieces))
            pieces = [piece for piece in (*pieces, rest) if piece and piece is not largest]
        for piece in pieces:
            cell.difference_update(piece)
            for vertex in piece:
                self.colour[vertex] = len(self.cells)
            self.cells.append(set(piece))
            self.parents.append(number)
