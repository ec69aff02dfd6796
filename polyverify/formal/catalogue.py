"""The claims that have a theorem for all sizes, with their names in Coq."""

from collections.abc import Iterable
from typing import NamedTuple

from polyverify.claims.catalogue import chosen_claims

# The sizes at which a printed statement is false, as the end of Statements.v gives them.
FALSE_EXACTLY_IF = {
    "compact-as-printed": "p >= 2",
    "path-arcs-as-printed": "p >= 2",
    "cuts-as-printed": "p >= 2",
    "size-as-printed": "q = 1",
}


class FormalClaim(NamedTuple):
    id: str
    reference: str
    statement: str

    @property
    def theorem(self) -> str:
        return f"{self.id.replace('-', '_')}_theorem"

    @property
    def proposition(self) -> str:
        """The type that the theorem must have."""
        return f"Statements.{self.id.replace('-', '_')}_statement"


def chosen_formal_claims(ids: Iterable[str] | str | None) -> list[FormalClaim]:
    return [FormalClaim(claim.id, claim.reference, claim.statement) for claim in chosen_claims(ids)]
