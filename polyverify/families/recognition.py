"""Names the family of each facet of a hull that the model or a given family has a row for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from polyverify.answers.class_table import ClassTable, FacetClass
from polyverify.answers.hull_table import HullTable
from polyverify.arithmetic.linalg import Vector
from polyverify.errors import LimitReached
from polyverify.families.roster import FamiliesLike, Roster
from polyverify.families.separation import Separation
from polyverify.families.validity import Prover
from polyverify.formats.row_files import STAND_IN_NAME, family_of
from polyverify.hulls.by_class import HullForClasses
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.half_spaces import HalfSpaces
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.programs.problem import Problem

Table = TypeVar("Table", bound=HullTable)


def _own_family(row: Row) -> str:
    return "" if STAND_IN_NAME.fullmatch(row.name) else family_of(row.name)


def _separate(roster: Roster, model: Polyhedron, targets: Sequence[Row]) -> None:
    """Adds to the roster what the separation routines return beyond these rows."""
    if roster.separators:
        prover = Prover(problem := Problem(model, relax=False), problem.program())
        Separation(roster, model, [], lambda row: isinstance(prover.prove(row), list)).aim_at(targets)


def _recognised(roster: Roster, model: Polyhedron, half_spaces: HalfSpaces) -> dict[Vector, tuple[str, Row]]:
    """The first family with each inequality. The model's come first, apart from its unnamed rows."""
    named = [(_own_family(row), row) for row in model.rows]
    named += [(member.family, member.row) for member in roster.members]
    found: dict[Vector, tuple[str, Row]] = {}
    for family, row in named:
        if family and not row.is_equation:
            found.setdefault(half_spaces.key(row), (family, row))
    return found


def with_families(table: Table, roster: Roster, model: Polyhedron) -> Table:
    if not table.count:
        return table
    _separate(roster, model, [*table.equations, *(facet.row for facet in table)])
    half_spaces = HalfSpaces(table.variables, table.equations)
    known, own = _recognised(roster, model, half_spaces), {row.name for row in model.rows}
    facets = []
    for facet in table:
        family = known.get(half_spaces.key(facet.row), (facet.family,))[0]
        if not facet.new and facet.row.name in own:
            family = _own_family(facet.row) or family  # Of several such rows, it is the one shown.
        facets.append(facet._replace(family=family))
    return replace(table, facets=facets, notes=(*table.notes, *roster.notes))


def _classes_with_families(
    table: ClassTable[FacetClass], roster: Roster, model: Polyhedron
) -> ClassTable[FacetClass]:
    families: dict[str, dict[str, int]] = {kind.name: {} for kind in table}
    try:
        _separate(roster, model, [*table.equations, *(kind.row for kind in table)] if table.complete else [])
    except LimitReached as limit:
        table = replace(table, notes=(*table.notes, f"separation was cut short, since {limit}"))
    half_spaces = HalfSpaces(table.variables, table.equations)
    for family, row in _recognised(roster, model, half_spaces).values() if table.classes else ():
        try:
            if kind := table.class_of(row):
                families[kind.name][family] = families[kind.name].get(family, 0) + 1
        except LimitReached:
            if table.complete:  # Otherwise the row is in a class that the search did not reach.
                raise
    return replace(table, families=families, notes=(*table.notes, *roster.notes))


class NamedClasses(HullForClasses):
    """Its finished table also says which families each class holds."""

    def __init__(self, model: Polyhedron, families: FamiliesLike, engine: str) -> None:
        roster = Roster(families, model)  # A slip in these should cost no time.
        super().__init__(model, engine)
        self._roster = roster.over(self._subject.model)

    def finished(self, table: ClassTable[FacetClass]) -> ClassTable[FacetClass]:
        return _classes_with_families(super().finished(table), self._roster, self._subject.model)
