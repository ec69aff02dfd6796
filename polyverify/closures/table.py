"""The facets of a closure, set against the model's own rows, each new one with its derivation."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from polyverify.answers.facet_table import Facet
from polyverify.answers.hull_table import HullTable
from polyverify.answers.verdict import row_json
from polyverify.display.typeset import counted
from polyverify.polyhedra.expressions import Row

_CHECKED = "the checker, which has accepted the derivation of each row"


@dataclass(frozen=True, repr=False, kw_only=True)
class ClosureTable(HullTable):
    """The `HullTable` of a closure. Its `new_rows` are what the rounds add to the model.

    Attributes:
        kind: "chvatal" or "lift-and-project".
        rounds: How many rounds changed the set.
        ideal: Whether the result is the integer hull.
        stalled: Whether a round was seen to change nothing, though the result is not ideal.
        rank: The least number of rounds that make the model ideal, or None if these rounds do not.
        derivations: For the name of each new row, how it follows from the model's rows and the `cuts`.
        cuts: The cuts that derivations cite, each with its own, by round.

    Example:
        >>> import polyverify as pv
        >>> table = pv.closure(pv.Polyhedron.from_matrices([[-1], [2]], [0, 3]))
        >>> table.rank, table.new_rows, table.derivations["new_1"]["multipliers"]
        (1, [new_1: x1 <= 1], {'r2': '1/2'})
    """

    kind: str
    rounds: int
    ideal: bool
    stalled: bool = False
    derivations: dict[str, Any]
    cuts: Sequence[dict[str, Any]]
    relaxation: Sequence[Row] | None = None  # the rows that are cited, if the model is given by points

    @property
    def rank(self) -> int | None:
        return self.rounds if self.ideal else None

    def certified(self, *, timeout: float | None = None) -> Self:
        """The same table once the checker has accepted its certificate.

        That shows a closure to be complete only if it is ideal, and never shows that fewer rounds fail.
        """
        table = super().certified(timeout=timeout)
        if not self.ideal:
            return replace(table, trusts=(_CHECKED, *self.trusts))
        minimal = f"for the list being minimal{' and for fewer rounds not sufficing' * bool(self.rounds)}"
        return replace(
            table,
            trusts=(
                f"{_CHECKED}, and that the rows describe the integer hull",
                f"{minimal}: polyverify's own routines and its engines",
            ),
        )

    def _headline(self) -> str:
        if self.ideal:
            outcome = f"ideal, so the rank is {self.rounds}"
        else:
            outcome = f"not ideal after {counted(self.rounds, 'round')}" + ", nor after more" * self.stalled
        return f"{super()._headline()}; {outcome}"

    def _with_derivation(self, facet: Facet, fields: dict[str, Any]) -> dict[str, Any]:
        return fields | {"derivation": self.derivations[facet.row.name]} if facet.new else fields

    def _head(self) -> dict[str, Any]:
        head = super()._head()
        return head | {
            "equations": list(map(self._with_derivation, self._equations(), head["equations"])),
            "kind": self.kind,
            "rounds": self.rounds,
            "ideal": self.ideal,
            "rank": self.rank,
            "stalled": self.stalled,
            "relaxation": None if self.relaxation is None else list(map(row_json, self.relaxation)),
            "cuts": list(self.cuts),
        }

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "facets", (self._with_derivation(facet, facet.to_json()) for facet in self)
