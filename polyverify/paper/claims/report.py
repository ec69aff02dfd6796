"""The verdicts for one size, as objects, JSON, text and HTML."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from polyverify.answers.verdict import Answer, Counterexample, Verdict
from polyverify.display.tables import Table
from polyverify.display.typeset import as_text

ONLY_ERRATA = (
    "Only errata were asked for, and the paper is false there as printed. "
    "The overall verdict and the exit code do not count a refuted erratum as a failure."
)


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
        return cls(
            data["verdict"],
            data["statement"],
            data["method"],
            data["reason"],
            tuple(data["trusts"]),
            witness,
            notes=tuple(data.get("notes", ())),
            id=data["id"],
            reference=data["reference"],
            erratum=data["erratum"],
        )


_Claim = TypeVar("_Claim", bound=ClaimVerdict)


def overall(claims: Iterable[ClaimVerdict]) -> Answer:
    """A refuted erratum is what we expect, so it is no failure."""
    labels = {claim.label for claim in claims}
    if "refuted" in labels:
        return "refuted"
    return "undecided" if "undecided" in labels else "holds"


def only_errata_refuted(claims: Sequence[ClaimVerdict]) -> bool:
    """Then an overall "holds" would rest on no claim of the corrected paper."""
    return all(claim.erratum for claim in claims) and any(claim.verdict == "refuted" for claim in claims)


def overall_json(claims: Sequence[ClaimVerdict]) -> dict[str, Any]:
    fields: dict[str, Any] = {"verdict": overall(claims)}
    if only_errata_refuted(claims):
        fields["only_errata_refuted"] = True
    return fields


class ClaimReport(Generic[_Claim]):
    """Index it by claim id. It is true if every claim holds, errata aside."""

    claims: tuple[_Claim, ...]

    @property
    def verdict(self) -> Answer:
        return overall(self.claims)

    @property
    def only_errata_refuted(self) -> bool:
        """Whether every claim asked for is an erratum, and some are refuted."""
        return only_errata_refuted(self.claims)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __iter__(self) -> Iterator[_Claim]:
        return iter(self.claims)

    def __getitem__(self, claim_id: str) -> _Claim:
        return {claim.id: claim for claim in self.claims}[claim_id]


@dataclass(frozen=True, repr=False)
class Verification(ClaimReport[ClaimVerdict]):
    """The verdicts for one size."""

    p: int
    q: int
    method: str
    note: str
    claims: tuple[ClaimVerdict, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "p": self.p,
            "q": self.q,
            **overall_json(self.claims),
            "method": self.method,
            "note": self.note,
            "claims": [claim.to_json() for claim in self.claims],
        }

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
        columns = ["claim", "paper", "verdict", "method", "how"]
        notes = [self.note, ONLY_ERRATA] if self.only_errata_refuted else [self.note]
        return Table(f"p = {self.p}, q = {self.q}", columns, lambda: rows, notes)

    def _trust_lines(self) -> list[str]:
        trusted: dict[str, list[str]] = {}
        for claim in self.claims:
            for item in claim.trusts:
                trusted.setdefault(item, []).append(claim.id)
        return [f"Trusted for {', '.join(ids)}: {item}." for item, ids in trusted.items()]

    def __repr__(self) -> str:
        lines = list(self.table().text())
        for claim in self.claims:
            if claim.counterexample:
                lines += ["", f"{claim.id}: {claim.counterexample}"]
        if trusts := self._trust_lines():
            lines += ["", *trusts]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return self.table()._repr_html_() + "".join(
            f"<br><small>{as_text(line)}</small>" for line in self._trust_lines()
        )
