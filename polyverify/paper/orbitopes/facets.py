"""The facets of the orbitopes: by the rule of Kaibel and Pfetsch, and by naming a hull's facets."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

from polyverify.arithmetic import linalg
from polyverify.engines.cones import echelon_constant_last
from polyverify.errors import EngineError, LimitReached
from polyverify.paper.orbitopes.definition import orbitope
from polyverify.paper.orbitopes.grid import Grid
from polyverify.paper.orbitopes.inequalities import (
    NONNEGATIVITY,
    ROW_SUM,
    SCI,
    Inequality,
    sci_system,
    shifted_column,
)
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.expressions import Row

MAX_COUNT_DIGITS = 500_000


def facets_by_rule(grid: Grid, partitioning: bool = False) -> Iterator[Inequality]:
    """Streams the facets: nonnegativity, row sums, then SCIs.

    Deleting row 1 and column 1 turns O= into the O≤ of one size less, whose row sums become
    x_i1 >= 0. So both rules are one, with `first` as the first column that takes part.
    """
    first = 2 if partitioning else 1
    if grid.q < first:
        return
    for i in range(first, grid.p + 1):
        yield from (Inequality(NONNEGATIVITY, (i, j)) for _, j in grid.row(i) if j < i or j == grid.q)
    if not partitioning:
        yield from (Inequality(ROW_SUM, (i, 1)) for i in range(1, grid.p + 1))
    for i in range(first, grid.p + 1):
        for _, j in grid.bar(i, first + 1):
            if i == j:
                yield Inequality(SCI, (i, j), ((i - 1, i - 1),))
                continue
            for columns in combinations_with_replacement(range(first, j), i - j):
                yield Inequality(SCI, (i, j), shifted_column((columns[0], *columns)))


def facet_count(p: int, q: int, partitioning: bool = False) -> int:
    """The number of facets, without listing them.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).

    Returns:
        The count that the facet rule gives.

    Example:
        >>> facet_count(6, 6), facet_count(6, 6, partitioning=True)
        (53, 31)
    """
    grid = Grid(p, q)
    p, q = grid.p, grid.q
    if partitioning:
        return facet_count(p - 1, q - 1) if q > 1 else 0
    # The bars of column j carry C(p-1, j-1) facets. Sum the shorter end of that row of binomials.
    terms = min(q, p - q)
    digits = 0.302 * (p if 2 * q > p else min(p, q * p.bit_length()))
    if digits > MAX_COUNT_DIGITS or digits * terms > MAX_COUNT_DIGITS * 10_000:
        raise LimitReached(f"the number of facets has up to {digits:,.0f} digits, too many to work out")
    binomial, partial_sum = 1, 0
    for k in range(terms):
        partial_sum += binomial
        binomial = binomial * (p - 1 - k) // (k + 1)
    shifted: int = (partial_sum if terms == q else 2 ** (p - 1) - partial_sum) - 1
    return grid.cell_count - (q - 1) + p + shifted


def facets_by_enumeration(grid: Grid, partitioning: bool, engine: str) -> list[Inequality]:
    """The hull's facets, each matched modulo the hull's equations with a row of the SCI system."""
    hull = orbitope(grid.p, grid.q, partitioning).facets(engine)
    equations = echelon_constant_last(
        [dense_form(row.form(), hull.variables) for row in hull.rows if row.is_equation]
    )

    def key(row: Row) -> linalg.Vector:
        return linalg.reduced(dense_form(row.form(), hull.variables), equations)

    # Where several rows give one facet of O=, the rule's name is preferred.
    names: dict[linalg.Vector, Inequality] = {}
    for inequality in [*facets_by_rule(grid, partitioning), *sci_system(grid)]:
        names.setdefault(key(inequality.row(grid)), inequality)
    found = {key(row): row for row in hull.rows if not row.is_equation}
    for unnamed in found.keys() - names.keys():
        raise EngineError(f"the facet {found[unnamed]} is no row of the SCI system")
    return [inequality for vector, inequality in names.items() if vector in found]
