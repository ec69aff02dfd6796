"""The verdicts for many sizes, as objects, JSON, text and HTML."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from polyverify.answers.verdict import Answer
from polyverify.display.tables import Cell, Table
from polyverify.display.typeset import as_text
from polyverify.paper.claims.report import (
    ONLY_ERRATA,
    ClaimVerdict,
    Verification,
    only_errata_refuted,
    overall,
    overall_json,
)

_REFUTED_ERRATUM = "refuted (erratum)"


def _line(case: Verification) -> list[Cell]:
    corrected = [claim for claim in case if not claim.erratum]
    holding = [claim for claim in corrected if claim]
    errata = [claim.id.removesuffix("-as-printed") for claim in case if claim.label == _REFUTED_ERRATUM]
    verdict = _REFUTED_ERRATUM if case and case.only_errata_refuted else case.verdict
    return [case.p, case.q, case.method, verdict, f"{len(holding)}/{len(corrected)}", " ".join(errata)]


def _problems(case: Verification) -> Iterator[str]:
    ids_by_cause: dict[str, list[str]] = {}
    for claim in case:
        if claim.label in ("refuted", "undecided"):
            cause = f"{claim.verdict}: {claim.counterexample or claim.reason}"
            ids_by_cause.setdefault(cause, []).append(claim.id)
    for cause, ids in ids_by_cause.items():
        which = "all claims" if len(ids) == len(case.claims) > 1 else ", ".join(ids)
        yield f"({case.p},{case.q}) {which}: {cause}"


@dataclass(frozen=True, repr=False)
class Sweep:
    """Index it by (p, q). `reused` counts the cases that were found stored."""

    cases: tuple[Verification, ...]
    reused: int = 0

    def _claims(self) -> list[ClaimVerdict]:
        return [claim for case in self.cases for claim in case]

    @property
    def verdict(self) -> Answer:
        return overall(self._claims())

    @property
    def only_errata_refuted(self) -> bool:
        """Whether every claim asked for is an erratum, and some are refuted at some size."""
        return only_errata_refuted(self._claims())

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __iter__(self) -> Iterator[Verification]:
        return iter(self.cases)

    def __getitem__(self, size: tuple[int, int]) -> Verification:
        return {(case.p, case.q): case for case in self.cases}[size]

    def to_json(self) -> dict[str, Any]:
        return {**overall_json(self._claims()), "cases": [case.to_json() for case in self.cases]}

    def table(self) -> Table:
        """A line for each size."""
        columns = ["p", "q", "method", "verdict", "claims that hold", "refuted as printed"]
        return Table("", columns, lambda: map(_line, self.cases))

    def by_claim(self) -> Table:
        """For each claim, the number of sizes with each verdict."""
        verdicts: dict[tuple[str, str], list[str]] = {}
        for claim in self._claims():
            verdicts.setdefault((claim.id, claim.reference), []).append(claim.verdict)
        answers = ["holds", "refuted", "undecided"]
        rows: list[list[Cell]] = [[*key, *map(found.count, answers)] for key, found in verdicts.items()]
        return Table("", ["claim", "paper", *answers], lambda: rows)

    def _remarks(self) -> list[str]:
        remarks = [problem for case in self.cases for problem in _problems(case)]
        if self.only_errata_refuted:
            remarks.append(ONLY_ERRATA)
        return remarks

    def __repr__(self) -> str:
        return "\n".join([*self.table().text(), "", *self.by_claim().text(), *self._remarks()])

    def _repr_html_(self) -> str:
        remarks = "".join(f"<br><small>{as_text(remark)}</small>" for remark in self._remarks())
        return self.table()._repr_html_() + self.by_claim()._repr_html_() + remarks
