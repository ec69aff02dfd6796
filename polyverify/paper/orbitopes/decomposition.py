"""A point of the orbitope as a convex combination of sorted 0/1 matrices.

Think of a number θ in [0,1) as picking one matrix. Column j is open by row i exactly when
θ < w_ij. So row i has its 1 in column j on [w_{i-1,j}, w_ij), and what remains of x_ij fits
where column j or a later one is already open; inequality (6) says that there is room. Each row
changes its column O(q) times, which gives O(pq) matrices in O(pq) space.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby
from operator import itemgetter

from polyverify.arithmetic.rationals import Rational, ratio, rational_text, simplest
from polyverify.paper.orbitopes.matrix import Array, ExactMatrix

Piece = tuple[Rational, int]
_SHOWN = 30


def zero_one_matrix(columns: tuple[int, ...], q: int) -> list[list[int]]:
    rows = [[0] * q for _ in columns]
    for row, column in zip(rows, columns):
        if column:
            row[column - 1] = 1
    return rows


@dataclass(frozen=True)
class Decomposition:
    """For each row, consecutive pieces of [0,1): a length, and the column of the 1 (0 for none)."""

    pieces: list[list[Piece]]
    q: int

    def terms(self) -> Iterator[tuple[Rational, tuple[int, ...]]]:
        """Each weight, with its matrix as the column of each row's 1."""
        changes = sorted(
            (start, i, column)
            for i, row in enumerate(self.pieces)
            for start, (_, column) in zip(accumulate((length for length, _ in row), initial=0), row)
        )
        columns = [0] * len(self.pieces)
        previous: Rational = 0
        for start, group in groupby(changes, key=itemgetter(0)):
            if start:
                yield simplest(start - previous), tuple(columns)
            for _, i, column in group:
                columns[i] = column
            previous = start
        yield simplest(1 - previous), tuple(columns)

    def __iter__(self) -> Iterator[tuple[Rational, list[list[int]]]]:
        """Each weight, with its 0/1 matrix."""
        return ((weight, zero_one_matrix(columns, self.q)) for weight, columns in self.terms())

    def __repr__(self) -> str:
        shown = [
            f"{rational_text(weight)} × {columns}"
            for _, (weight, columns) in zip(range(_SHOWN + 1), self.terms())
        ]
        shown[_SHOWN:] = ["..."] * (len(shown) > _SHOWN)
        return "\n".join(["weight × (column of the 1 in each row, 0 for none)", *shown])


def _row_pieces(x: list[Rational], above: list[Rational], here: list[Rational]) -> list[Piece]:
    """`above` and `here` are w_{i-1,·} and w_{i,·} from column 0, with a trailing 0."""
    pieces: list[Piece] = []
    waiting = [(x[j - 1] - here[j] + above[j], j) for j in range(1, len(x) + 1)]

    def place(length: Rational, column: int) -> None:
        if pieces and pieces[-1][1] == column:
            length += pieces.pop()[0]
        if length:
            pieces.append((length, column))

    for j in range(len(x), -1, -1):
        room = above[j] - here[j + 1]
        while room and waiting:
            rest, column = waiting.pop()
            used = min(rest, room)
            place(used, column)
            room -= used
            if rest > used:
                waiting.append((rest - used, column))
        place(room, 0)
        if j:
            place(here[j] - above[j], j)
    return pieces


def decompose(point: ExactMatrix, w: Array) -> Decomposition:
    graph, x, levels = point.graph, point.lower().tolist(), w.tolist()
    rows = (_row_pieces(x[i - 1][: graph.width(i)], levels[i - 1], levels[i]) for i in range(1, graph.p + 1))
    pieces = [[(ratio(length, point.unit), column) for length, column in row] for row in rows]
    return Decomposition(pieces, point.values.shape[1])
