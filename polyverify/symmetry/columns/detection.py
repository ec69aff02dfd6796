"""From swaps to matrices with interchangeable columns.

Variables of one colour in one packing row are the seed of a matrix. The swaps of the first with each of the
others show which further packing rows move with them. Once a matrix is taken, its entries are frozen:
no later swap may move them, so sorting a later matrix leaves the earlier ones sorted.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polyverify.runtime.limits import check_deadline
from polyverify.runtime.progress import doing
from polyverify.symmetry.columns.graph import ModelGraph, Packing
from polyverify.symmetry.columns.swaps import Swap, SwapSearch

# The search visits at most so many edges. It matters where much looks alike and little is symmetric.
WORK_AT_LEAST, WORK_PER_NONZERO = 1_000_000, 40
Column = tuple[int, ...]


class MatrixRow(NamedTuple):
    """Its variables, and the inequalities that bound their sum by 1 from above and perhaps from below."""

    cells: tuple[int, ...]
    packing: int
    covering: int | None


class Matrix(NamedTuple):
    """`swaps[k]` exchanges the first column with the one k + 1 places after it, and keeps the others."""

    rows: list[MatrixRow]
    swaps: list[Swap]

    @property
    def partitioning(self) -> bool:
        return all(row.covering is not None for row in self.rows)


class Detection:
    """Collects `matrices`, in the order in which they can be sorted."""

    def __init__(self, graph: ModelGraph) -> None:
        self.graph, self.matrices = graph, list[Matrix]()
        self.gave_up = False
        self._search = SwapSearch(graph)
        self._colouring = self._search.colouring
        self.colour = list(self._colouring.colour)  # as it is before anything is set apart
        self._packings = list(graph.packings())
        self._packings_of: list[list[Packing]] = [[] for _ in graph.neighbours]
        for packing in self._packings:
            for member in packing.members:
                self._packings_of[member].append(packing)
        nonzeros = sum(map(len, graph.sides.values()))
        self._most_work = self._colouring.work + WORK_AT_LEAST + WORK_PER_NONZERO * nonzeros
        self._taken: set[int] = set()
        self._to_freeze: list[int] = []

    def find_all(self) -> None:
        for seed in self._seeds():
            if self._is_out_of_work():
                return
            for columns in self._same_colour([(member,) for member in sorted(seed.members - self._taken)]):
                with self._search.trial():
                    self._search.keep([[seed.vertex]])
                    _, swaps = self._interchangeable(columns, len(seed.members))
                if swaps:
                    self._take(list(self._rows_moved_by(swaps, columns[0][0])), swaps)

    def find_in(self, rows: Sequence[Sequence[int]]) -> None:
        """The groups of interchangeable columns of one matrix, each of whose rows has a packing."""
        self._search.keep(rows)
        for columns in self._same_colour(list(zip(*rows))):
            chosen, swaps = self._interchangeable(columns, None)
            if swaps:
                self._take([row for cells in zip(*chosen) if (row := self.matrix_row(cells))], swaps)

    def matrix_row(self, cells: Sequence[int]) -> MatrixRow | None:
        for packing in self._packings_of[cells[0]]:
            if packing.members.issuperset(cells):
                return MatrixRow(tuple(cells), packing.vertex, self.graph.covering(cells))
        return None

    def _is_out_of_work(self) -> bool:
        check_deadline()
        self.gave_up = self._colouring.work > self._most_work
        return self.gave_up

    def _seeds(self) -> list[Packing]:
        """The alike parts of the packings. Matrices can exclude each other, so the likely best are first:
        assignments, then wide rows, then rows that do not overlap their like as a graph's edges do."""
        packings, ranked = self._packings, []
        overlaps = Counter((member, self.colour[p.vertex]) for p in packings for member in p.members)
        for packing in packings:
            parts: dict[tuple[int, int], list[int]] = {}
            for member, weight in self.graph.neighbours[packing.vertex].items():
                if member in packing.members:
                    parts.setdefault((self.colour[member], weight), []).append(member)
            if len(parts) < len(packing.members):
                optional = self.graph.covering(packing.members) is None
                for key, part in parts.items():
                    if len(part) > 1:
                        rank = (optional, -len(part), overlaps[part[0], self.colour[packing.vertex]], key)
                        ranked.append((rank, packing.vertex, part))
        return [Packing(vertex, frozenset(part)) for _, vertex, part in sorted(ranked)]

    def _same_colour(self, columns: list[Column]) -> Iterator[list[Column]]:
        """Each column that is still free, followed by the later ones that look like it."""
        colour = self._colouring.colour
        for position, first in enumerate(columns[:-1]):
            if first[0] in self._taken:
                continue
            # Freezing costs a refinement, so it waits until there is a further matrix to look for.
            self._search.keep([[cell] for cell in self._to_freeze])
            self._to_freeze.clear()
            if not self._colouring.is_alone(first[0]) and not self._is_out_of_work():
                alike = [column for column in columns[position:] if colour[column[0]] == colour[first[0]]]
                if len(alike) > 1:
                    yield alike

    def _interchangeable(self, columns: list[Column], width: int | None) -> tuple[list[Column], list[Swap]]:
        """Those of the columns that can be permuted freely with the first, and the swaps that do it."""
        swaps: dict[int, Swap] = {}
        for position, column in enumerate(columns[1:], start=1):
            doing(f"{len(self.matrices)} matrices found; trying column {position + 1} of {len(columns)}")
            if self._is_out_of_work():
                break
            if swap := self._search.swap(list(zip(columns[0], column))):
                if width and not swaps:
                    self._keep_rows_of(swap, width)
                swaps[position] = swap
        chosen = _compatible_swaps(columns, swaps)
        return [columns[0], *(columns[k] for k in chosen)], [swaps[k] for k in chosen]

    def _keep_rows_of(self, swap: Swap, width: int) -> None:
        """The first swap shows the matrix's rows. With those in place, the others involve no choice."""
        packings = {
            packing
            for u, v in swap.items()
            for packing in self._packings_of[u]
            if v in packing.members and len(packing.members) >= width and packing.vertex not in swap
        }
        self._search.keep([[vertex] for vertex in sorted(packing.vertex for packing in packings)])

    def _rows_moved_by(self, swaps: list[Swap], corner: int) -> Iterator[MatrixRow]:
        times_moved = Counter(vertex for swap in swaps for vertex in swap)
        firsts = swaps[0] if len(swaps) > 1 else self._first_column(swaps[0], corner)
        for first in sorted(firsts):
            if times_moved[first] == len(swaps) and self._packings_of[first]:
                others = [swap[first] for swap in swaps]
                if all(times_moved[cell] == 1 for cell in others) and (
                    row := self.matrix_row([first, *others])
                ):
                    yield row

    def _first_column(self, swap: Swap, corner: int) -> set[int]:
        """One vertex of each pair that the swap exchanges, to be the first of two columns.

        Any choice is correct. Following the graph's edges gives the column that the modeller meant.
        """
        half: set[int] = set()
        for root in (corner, *sorted(swap)):
            reached = [root]
            for vertex in reached:
                if vertex not in half and swap[vertex] not in half:
                    half.add(vertex)
                    reached += (other for other in self.graph.neighbours[vertex] if other in swap)
        return half

    def _take(self, rows: list[MatrixRow], swaps: list[Swap]) -> None:
        self.matrices.append(Matrix(rows, swaps))
        cells = [cell for row in rows for cell in row.cells]
        self._taken.update(cells)
        self._to_freeze += cells


def _compatible_swaps(columns: list[Column], swaps: dict[int, Swap]) -> list[int]:
    """Swaps that leave each other's columns alone. Small ones go first: machines before whole racks."""
    position_of = {cell: position for position, column in enumerate(columns) for cell in column}
    chosen: set[int] = set()
    disturbed: set[int] = set()
    for position in sorted(swaps, key=lambda position: len(swaps[position])):
        moved = {position_of[vertex] for vertex in swaps[position] if vertex in position_of}
        if position not in disturbed and chosen.isdisjoint(moved):
            chosen.add(position)
            disturbed |= moved
    return sorted(chosen)
