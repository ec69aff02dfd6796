"""Looks for a symmetry that exchanges given variables and moves little else, and confirms it exactly.

This is individualisation and refinement (McKay and Piperno, Practical graph isomorphism, II, 2014), without
backtracking. Two colourings are refined in step, with the exchanged variables mirrored. Where their
cells differ, a symmetry must map the left cell onto the right one; everything else may stay in place.
The search can miss a symmetry, but what it returns is one.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

from polyverify.symmetry.columns.graph import ModelGraph
from polyverify.symmetry.columns.refinement import Colouring

Swap = dict[int, int]  # an involution of the graph, on the vertices that it moves
_GUESSES = 8  # for the partner of a vertex that refinement leaves open


class SwapSearch:
    def __init__(self, graph: ModelGraph) -> None:
        self._neighbours = graph.neighbours
        self._kinds = graph.kinds()
        self.colouring = Colouring(graph.neighbours, self._kinds)
        self._mirror = self.colouring.twin()

    def keep(self, groups: Sequence[Collection[int]]) -> None:
        """From here on, a swap must map each group onto itself."""
        self.colouring.distinguish(groups)
        self._mirror.distinguish(groups)

    @contextmanager
    def trial(self) -> Iterator[None]:
        """Whatever is kept inside the block is released at its end."""
        count = len(self.colouring.cells)
        yield
        self._undo(count)

    def swap(self, pairs: Sequence[tuple[int, int]]) -> Swap | None:
        """A symmetry that is its own inverse and exchanges each pair."""
        start = len(self.colouring.cells)
        with self.trial():
            if not self._exchange(pairs):
                return None
            # Equal items, or a symmetric graph, leave a choice. Guessing comes last, as it may move too much.
            for settle in (self._hold_neighbours, self._guess_partner):
                for vertex in self._open_vertices(start):
                    settle(vertex)
            swap = self._differences(start)
        exchanges_pairs = all(swap.get(u) == v for u, v in pairs)
        return swap if exchanges_pairs and self.is_symmetry(swap) else None

    def is_symmetry(self, swap: Swap) -> bool:
        """Exactly: it keeps marks, costs, bounds, right-hand sides and every coefficient."""
        for u, v in swap.items():
            if swap.get(v) != u or self._kinds[u] != self._kinds[v]:
                return False
            if u < v:
                image = {swap.get(vertex, vertex): weight for vertex, weight in self._neighbours[u].items()}
                if image != self._neighbours[v]:
                    return False
        return True

    def _undo(self, count: int) -> None:
        self.colouring.undo(count)
        self._mirror.undo(count)

    def _exchange(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Refine both colourings, unless they fall out of step."""
        left, right, start = self.colouring, self._mirror, len(self.colouring.cells)
        if not all(self._may_exchange(u, v) for u, v in pairs):
            return False
        left.distinguish([vertex] for u, v in pairs for vertex in (u, v))
        right.distinguish([vertex] for u, v in pairs for vertex in (v, u))
        same_sizes = list(map(len, left.cells[start:])) == list(map(len, right.cells[start:]))
        if same_sizes and left.parents[start:] == right.parents[start:]:
            return True
        self._undo(start)
        return False

    def _may_exchange(self, u: int, v: int) -> bool:
        left, right = self.colouring.colour, self._mirror.colour
        return left[u] == right[v] and left[v] == right[u]

    def _is_open(self, vertex: int) -> bool:
        """Whether the swap must move this vertex, and refinement has not yet shown where to."""
        left, right = self.colouring, self._mirror
        here, there = left.colour[vertex], right.colour[vertex]
        return here != there and len(left.cells[here]) + len(right.cells[there]) > 2

    def _open_vertices(self, position: int) -> Iterator[int]:
        cells = self.colouring.cells
        while position < len(cells):
            yield from filter(self._is_open, tuple(cells[position]))
            position += 1

    def _hold_neighbours(self, vertex: int) -> None:
        """Leave in place what can stay, such as an item's packing row, or the other columns."""
        for other in self._neighbours[vertex]:
            if (
                not self.colouring.is_alone(other)
                and self._exchange([(other, other)])
                and not self._is_open(vertex)
            ):
                return

    def _guess_partner(self, u: int) -> None:
        partners = (v for v in self._mirror.cells[self.colouring.colour[u]] if self._may_exchange(u, v))
        for v in list(islice(partners, _GUESSES)):
            if self._exchange([(u, v)]):
                return

    def _differences(self, start: int) -> Swap:
        swap: Swap = {}
        for left, right in zip(self.colouring.cells[start:], self._mirror.cells[start:]):
            if len(left) == 1 and left != right:
                [u], [v] = left, right
                swap[u], swap[v] = v, u
        return swap
