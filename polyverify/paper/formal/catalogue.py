"""The claims that have a theorem for all sizes, with their names in Coq."""

from collections.abc import Iterable
from typing import NamedTuple

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.paper.claims.catalogue import CLAIMS

# The sizes at which a printed statement is false, as the end of Statements.v gives them.
_FALSE_EXACTLY_IF = {
    "compact-as-printed": "p >= 2",
    "path-arcs-as-printed": "p >= 2",
    "cuts-as-printed": "p >= 2",
    "size-as-printed": "q = 1",
}


class FormalClaim(NamedTuple):
    """`module` is the Coq file that states it."""

    id: str
    reference: str
    statement: str
    module: str = "Statements"

    @property
    def theorem(self) -> str:
        return f"{self.id.replace('-', '_')}_theorem"

    @property
    def proposition(self) -> str:
        """The type that the theorem must have."""
        return f"{self.module}.{self.id.replace('-', '_')}_statement"

    @property
    def false_if(self) -> str | None:
        return _FALSE_EXACTLY_IF.get(self.id)

    @property
    def what_is_proved(self) -> str:
        if self.id == "compact-as-printed":
            return f"proved false under the paper's map if {self.false_if}, and true otherwise"
        if self.false_if:
            return f"proved false if {self.false_if}, and true otherwise"
        if self.id == "optimize":
            return "the recurrence is proved for all sizes; its running time is not"
        return "proved for all sizes"


FORMAL_CLAIMS = (
    *(FormalClaim(claim.id, claim.reference, claim.statement) for claim in CLAIMS if not claim.erratum),
    FormalClaim(
        "facet-rule", "Section 1, cited", "the rule lists exactly the facets of O<= and of O=", "FacetRule"
    ),
    *(FormalClaim(claim.id, claim.reference, claim.statement) for claim in CLAIMS if claim.erratum),
)


def chosen_formal_claims(ids: Iterable[str] | str | None) -> list[FormalClaim]:
    if ids is None:
        return list(FORMAL_CLAIMS)
    known = {claim.id: claim for claim in FORMAL_CLAIMS}
    names = ids if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
    wanted = dict.fromkeys(str(name).lower() for name in names)
    if not wanted:
        raise InputError(f"no claim was named: choose from {', '.join(known)}")
    for name in wanted:
        if name not in known:
            raise InputError(f"unknown claim {excerpt(name)}: choose from {', '.join(known)}")
    return [known[name] for name in wanted]
