"""The verdicts for one size, as objects, JSON, text and HTML."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from polyverify.answers.verdict import Answer, Counterexample, Verdict
from polyverify.display.tables import Table
from polyverify.display.typeset import as_text


@dataclass(frozen=True, repr=False, kw_only=True)
class ClaimVerdict(Verdict):
    """An `erratum` is a statement as printed that is known to be false for some sizes."""

    id: str
    reference: str
    erratum: bool

    @property
    def label(self) -> str:
        return "refuted (erratum)" if self.erratum and self.verdict == "refuted" else self.verdict

    def to_json(self) -> dict[str, Any]:
        return {"id": self.id, **super().to_json(), "reference": self.reference, "erratum": self.erratum}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "ClaimVerdict":
        if data["verdict"] not in ("holds", "refuted", "undecided"):
            raise ValueError(f"unknown verdict {data['verdict']!r}")
        witness = Counterexample.from_json(data["counterexample"]) if "counterexample" in data else None
        words = {
            key: data[key]
            for key in ("verdict", "statement", "method", "reason", "id", "reference", "erratum")
        }
        return cls(**words, trusts=tuple(data["trusts"]), counterexample=witness)


def overall(claims: Iterable[ClaimVerdict]) -> Answer:
    """A refuted erratum is what we expect, so it is no failure."""
    labels = {claim.label for claim in claims}
    return "refuted" if "refuted" in labels else "undecided" if "undecided" in labels else "holds"


@dataclass(frozen=True, repr=False)
class Verification:
    """Index it by claim id. It is true if every claim holds, errata aside."""

    p: int
    q: int
    method: str
    note: str
    claims: tuple[ClaimVerdict, ...]

    @property
    def verdict(self) -> Answer:
        return overall(self.claims)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __iter__(self) -> Iterator[ClaimVerdict]:
        return iter(self.claims)

    def __getitem__(self, claim_id: str) -> ClaimVerdict:
        return {claim.id: claim for claim in self.claims}[claim_id]

    def to_json(self) -> dict[str, Any]:
        head = {"p": self.p, "q": self.q, "verdict": self.verdict, "method": self.method, "note": self.note}
        return {**head, "claims": [claim.to_json() for claim in self.claims]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Verification":
        return cls(
            data["p"],
            data["q"],
            data["method"],
            data["note"],
            tuple(map(ClaimVerdict.from_json, data["claims"])),
        )

    def table(self) -> Table:
        rows = [[claim.id, claim.reference, claim.label, claim.method, claim.reason] for claim in self.claims]
        return Table(
            f"p = {self.p}, q = {self.q}",
            ["claim", "paper", "verdict", "method", "how"],
            lambda: rows,
            [self.note],
        )

    def _trust_lines(self) -> list[str]:
        trusted: dict[str, list[str]] = {}
        for claim in self.claims:
            for item in claim.trusts:
                trusted.setdefault(item, []).append(claim.id)
        return [f"Trusted for {', '.join(ids)}: {item}." for item, ids in trusted.items()]

    def __repr__(self) -> str:
        witnesses = (f"\n{claim.id}: {claim.counterexample}" for claim in self.claims if claim.counterexample)
        trusts = self._trust_lines()
        return "\n".join([*self.table().text(), *witnesses, *[""] * bool(trusts), *trusts])

    def _repr_html_(self) -> str:
        return self.table()._repr_html_() + "".join(
            f"<br><small>{as_text(line)}</small>" for line in self._trust_lines()
        )
