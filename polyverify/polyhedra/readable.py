"""Computed facets, written as people would write them."""

from collections.abc import Sequence

from polyverify.arithmetic.sparsest import Sparsifier
from polyverify.polyhedra.conversion import dense_form, row_of
from polyverify.polyhedra.expressions import Row
from polyverify.runtime.limits import attempting, check_deadline


def readable_rows(rows: Sequence[Row], variables: Sequence[str]) -> list[Row]:
    """The same rows in the same order, with each inequality as sparse as the equations let us make it."""
    equations = [dense_form(row.form(), variables) for row in rows if row.is_equation]
    if not equations:
        return list(rows)
    sparsest, readable = Sparsifier(equations), []
    with attempting("writing the facets in their sparsest form"):
        for row in rows:
            check_deadline()
            if not row.is_equation:
                row = row_of(sparsest(dense_form(row.form(), variables)), variables).named(row.name)
            readable.append(row)
    return readable
