"""The facets of an integer hull, set against the model's own rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from polyverify.answers.facet_table import Facet, FacetTable
from polyverify.answers.verdict import row_json
from polyverify.polyhedra.expressions import Row


@dataclass(frozen=True, repr=False, kw_only=True)
class HullTable(FacetTable):
    """The `FacetTable` of an integer hull. Each facet's `new` says whether the model lacks it.

    Attributes:
        new_rows: What must be added to the model to make it ideal.
        new_equations: Those of `equations` that do not hold on the relaxation.
        redundant: The names of the model's rows that can all be deleted once `new_rows` are added.

    Example:
        >>> import polyverify as pv
        >>> pv.integer_hull(pv.Polyhedron.from_matrices([[-1], [2]], [0, 3])).new_rows
        [new_1: x1 <= 1]
    """

    new_equations: tuple[Row, ...] = ()

    @property
    def integer(self) -> tuple[str, ...]:
        return self.outline.integer if self.outline else ()

    @property
    def new_rows(self) -> list[Row]:
        """What must be added to the model to make it ideal."""
        return [facet.row for facet in self._all() if facet.new]

    def _equations(self) -> list[Facet]:
        new = {row.name for row in self.new_equations}
        return [Facet(row, "equation", new=row.name in new) for row in self.equations]

    def _all(self) -> Iterator[Facet]:
        return chain(self._equations(), self)

    def _columns(self) -> Sequence[str]:
        return ["name", "family", "new", "inequality"]

    def _headline(self) -> str:
        if not self.count and any(facet.family == "contradiction" for facet in self):
            return "empty"
        return f"{super()._headline()}, {len(self.new_rows) or 'none'} new"

    def _dropped(self) -> str:
        return "Not needed once the new rows are added" if self.new_rows else super()._dropped()

    def _head(self) -> dict[str, Any]:
        return super()._head() | {
            "integer": list(self.integer),
            "equations": [row_json(equation.row) | {"new": equation.new} for equation in self._equations()],
            "redundant": list(self.redundant or ()),
        }
