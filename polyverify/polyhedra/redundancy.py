"""The irredundant rows of a polyhedron that is given by rows."""

from collections.abc import Sequence

from polyverify.arithmetic.substitution import Substitution
from polyverify.arithmetic.systems import System
from polyverify.lp.interior import relative_interior
from polyverify.lp.redundancy import facets_among
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Row, as_equation


def irredundant_rows(rows: Sequence[Row], system: System[str]) -> tuple[Row, ...]:
    """Independent equations, then the first row for each facet: the rows that enumeration keeps too.

    `system` holds the forms of the `rows`, by name.
    """
    if (found := relative_interior(system)) is None:
        return (CONTRADICTION,)
    named = {row.name: row for row in rows}
    equations = [row for row in rows if row.is_equation]
    equations += [as_equation(named[name]) for name in found.tight]
    earlier = Substitution(row.form() for row in equations)
    independent = [row for row in equations if earlier.add(row.form())]
    return (*independent, *(named[name] for name in facets_among(found)))
