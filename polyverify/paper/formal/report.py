"""The verdicts for all sizes, as objects, JSON, text and HTML."""

from dataclasses import dataclass
from typing import Any

from polyverify.display.tables import Table
from polyverify.display.typeset import as_text
from polyverify.paper.claims.report import (
    ONLY_ERRATA,
    ClaimReport,
    ClaimVerdict,
    overall_json,
)


@dataclass(frozen=True, repr=False, kw_only=True)
class TheoremVerdict(ClaimVerdict):
    """`theorem` is a name in Theorems.v, and `axioms` are those that Coq lists for its accepted proof."""

    theorem: str
    axioms: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {**super().to_json(), "theorem": self.theorem, "axioms": list(self.axioms)}


def _ids_by_text(pairs: list[tuple[str, str]]) -> dict[str, list[str]]:
    ids: dict[str, list[str]] = {}
    for text, claim_id in pairs:
        ids.setdefault(text, []).append(claim_id)
    return ids


@dataclass(frozen=True, repr=False)
class AllSizesVerification(ClaimReport[TheoremVerdict]):
    """The verdicts for all sizes."""

    claims: tuple[TheoremVerdict, ...]
    coq_version: str | None

    def to_json(self) -> dict[str, Any]:
        claims = [claim.to_json() for claim in self.claims]
        return {**overall_json(self.claims), "coq_version": self.coq_version, "claims": claims}

    def table(self) -> Table:
        rows = []
        for claim in self.claims:
            how = claim.method if claim.verdict == "undecided" else claim.reason
            rows.append([claim.id, claim.reference, claim.label, claim.theorem, how])
        columns = ["claim", "paper", "verdict", "theorem", "how"]
        notes = [ONLY_ERRATA] if self.only_errata_refuted else []
        return Table("All p >= q >= 1", columns, lambda: rows, notes)

    def remarks(self) -> list[str]:
        """What the verdicts trust, and why any claim is undecided. Each is said once."""
        decided = [claim for claim in self.claims if claim.verdict != "undecided"]
        trusted = [(item, claim.id) for claim in decided for item in claim.trusts]
        reasons = [(claim.reason, claim.id) for claim in self.claims if claim.verdict == "undecided"]
        lines = [f"Trusted{self._scope(ids)}: {item}." for item, ids in _ids_by_text(trusted).items()]
        return lines + [f"Undecided{self._scope(ids)}: {why}." for why, ids in _ids_by_text(reasons).items()]

    def _scope(self, ids: list[str]) -> str:
        others = [claim.id for claim in self.claims if claim.id not in ids]
        if not others:
            return ""
        return f" for all but {', '.join(others)}" if len(others) < len(ids) else f" for {', '.join(ids)}"

    def __repr__(self) -> str:
        return "\n".join([*self.table().text(), "", *self.remarks()])

    def _repr_html_(self) -> str:
        remarks = "".join(f"<br><small>{as_text(line)}</small>" for line in self.remarks())
        return self.table()._repr_html_() + remarks
