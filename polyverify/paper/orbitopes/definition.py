"""The orbitopes from their definition, which owes nothing to any formulation."""

from collections.abc import Iterator

from polyverify.arithmetic.rationals import rational_text
from polyverify.errors import LimitReached
from polyverify.paper.orbitopes.grid import Grid
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron

# Counting takes p·q additions of numbers with about p·log(q) digits.
_MAX_COUNTED_ROWS = 1000
MAX_ENUMERATED_VERTICES = 5000


def sorted_matrices(p: int, q: int, partitioning: bool = False) -> Iterator[tuple[int, ...]]:
    """The 0/1 matrices with lexicographically decreasing columns and at most (exactly) one 1 a row.

    Each is given by the column of each row's 1, or 0 for none.

    >>> list(sorted_matrices(2, 2))
    [(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]
    """
    Grid(p, q)
    # A column so far is a binary number, and comparing those is comparing lexicographically.
    pending: list[tuple[tuple[int, ...], list[int]]] = [((), [0] * q)]
    while pending:
        choices, columns = pending.pop()
        if len(choices) == p:
            yield choices
            continue
        for choice in range(q, 0 if partitioning else -1, -1):
            longer = [2 * column + (j == choice) for j, column in enumerate(columns, start=1)]
            if longer == sorted(longer, reverse=True):
                pending.append(((*choices, choice), longer))


def vertex_of(grid: Grid, columns: tuple[int, ...]) -> tuple[int, ...]:
    return tuple([1 if columns[i - 1] == j else 0 for i, j in grid.cells])


def orbitope(p: int, q: int, partitioning: bool = False) -> Polyhedron:
    """O≤ or O=, as the hull of the sorted matrices.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).

    Returns:
        A polyhedron given by all its vertices, over the variables `x_i_j`. It has no size limit.

    Example:
        >>> orbitope(3, 2)
        <Polyhedron O<=: 5 variables, 14 points>
    """
    grid = Grid(p, q)
    points = tuple(vertex_of(grid, columns) for columns in sorted_matrices(p, q, partitioning))
    # The hull is found fastest from the last matrix backward.
    points = points[::-1]
    name = "O=" if partitioning else "O<="
    return Polyhedron(grid.names("x"), generators=Generators(points), name=name, ordered=True)


def vertex_count(p: int, q: int, partitioning: bool = False) -> int:
    """The number of sorted matrices, without listing them.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).

    Returns:
        The count, for p up to 1,000.

    Example:
        >>> vertex_count(6, 6), vertex_count(6, 6, partitioning=True)
        (877, 203)
    """
    Grid(p, q)
    if partitioning and q == 1:
        return 1
    if p > _MAX_COUNTED_ROWS:
        raise LimitReached(
            f"vertices are counted up to p = {_MAX_COUNTED_ROWS}; there are at least 2^{p - 1}"
        )
    by_columns_used = [1] + [0] * q
    for _ in range(p):
        pairs = enumerate(zip(by_columns_used, [0, *by_columns_used]))
        by_columns_used = [(used + (not partitioning)) * same + fewer for used, (same, fewer) in pairs]
    return sum(by_columns_used)


def count_text(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"more than 10^{len(rational_text(count - 1)) - 1}"


def too_many_vertices(p: int, q: int, limit: int, partitioning: bool = False) -> str | None:
    """The number of vertices in words, if it is past `limit`."""
    try:
        count = vertex_count(p, q, partitioning)
    except LimitReached:
        return f"at least 2^{p - 1}"
    return count_text(count) if count > limit else None


def refuse_enumeration(
    p: int, q: int, limit: int = MAX_ENUMERATED_VERTICES, partitioning: bool = False
) -> None:
    if count := too_many_vertices(p, q, limit, partitioning):
        raise LimitReached(
            f"the orbitope for p = {p}, q = {q} has {count} vertices, past the limit of {limit:,} "
            "for enumeration; --force tries all the same"
        )
