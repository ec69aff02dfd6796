"""The facets of an integer hull, set against the model's own rows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from polyverify.answers.facet_table import Facet, FacetTable
from polyverify.answers.verdict import row_json
from polyverify.display.tables import Table, json_lines
from polyverify.polyhedra.expressions import Objective, Row
from polyverify.polyhedra.polyhedron import Polyhedron


@dataclass(frozen=True, repr=False)
class HullTable(FacetTable):
    """Each facet's `new` says whether the model lacks it."""

    new_equations: tuple[Row, ...] = ()  # those of `equations` that do not hold on the relaxation
    trusts: tuple[str, ...] = ()
    integer: tuple[str, ...] = ()
    objective: Objective | None = None

    @property
    def new_rows(self) -> list[Row]:
        """What must be added to the model to make it ideal."""
        return [facet.row for facet in self._all() if facet.new]

    def _equations(self) -> list[Facet]:
        new = {row.name for row in self.new_equations}
        return [Facet(row, "equation", new=row.name in new) for row in self.equations]

    def _all(self) -> Iterator[Facet]:
        return chain(self._equations(), self)

    def _columns(self) -> list[str]:
        return ["name", "family", "new", "inequality"]

    def table(self) -> Table:
        table = super().table()
        obtained, *rest = table.notes
        remarks = [obtained, *(f"Trusts {trusted}." for trusted in self.trusts), *rest]
        if any(facet.family == "contradiction" for facet in self):
            return replace(table, title=f"{self.title}: empty", notes=remarks)
        return replace(table, title=f"{table.title}, {len(self.new_rows) or 'none'} new", notes=remarks)

    def json(self) -> Iterator[str]:
        head = {
            "method": self.method,
            "obtained": self.obtained,
            "trusts": list(self.trusts),
            "count": self.count,
            "variables": list(self.variables),
            "integer": list(self.integer),
            "equations": [row_json(equation.row) | {"new": equation.new} for equation in self._equations()],
            "redundant": list(self.redundant or ()),
            "notes": list(self.notes),
        }
        return json_lines(head, "facets", map(Facet.to_json, self))

    def polyhedron(self) -> Polyhedron:
        """The hull as a model, with the marks and the objective."""
        name = self.title[:1].lower() + self.title[1:]
        return super().polyhedron().replace(name=name, integer=self.integer, objective=self.objective)
