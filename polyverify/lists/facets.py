"""The table of a polyhedron's facets, with what became of its rows."""

from dataclasses import replace

from polyverify.answers.facet_table import Facet, FacetTable, abridged
from polyverify.answers.subject import outline
from polyverify.polyhedra.half_spaces import (
    implicit_equations,
    unneeded_rows,
)
from polyverify.polyhedra.polyhedron import Polyhedron


def _is_empty(irredundant: Polyhedron) -> bool:
    return any(not row.coefficients for row in irredundant.rows)


def table_of(irredundant: Polyhedron, method: str, obtained: str, trusted: str) -> FacetTable:
    """The table of a system that is known to be irredundant."""
    empty = _is_empty(irredundant)
    family = "contradiction" if empty else "facet"
    facets = [Facet(row, family) for row in irredundant.rows if not row.is_equation]
    return FacetTable(
        title=irredundant.name or "The polyhedron",
        variables=irredundant.variables,
        equations=[row for row in irredundant.rows if row.is_equation],
        count=0 if empty else len(facets),
        facets=facets,
        method=method,
        obtained=obtained,
        trusts=(trusted,),
        outline=outline(irredundant),
        positional=irredundant.positional,
        notes=(*irredundant.notes, "the set is empty") if empty else irredundant.notes,
    )


def with_fate_of_rows(table: FacetTable, system: Polyhedron, irredundant: Polyhedron) -> FacetTable:
    if _is_empty(irredundant):  # Its rows contradict each other, which does not make them redundant.
        return replace(table, redundant=())
    notes = list(table.notes)
    if implicit := implicit_equations(system, irredundant.rows):
        notes.append(f"these inequalities hold with equality, and are listed so: {abridged(implicit)}")
    return replace(table, redundant=unneeded_rows(system, irredundant.rows), notes=tuple(notes))
