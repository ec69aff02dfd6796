"""Verifies every size up to a bound."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polyverify.answers.verdict import Answer
from polyverify.claims.catalogue import chosen_claims
from polyverify.claims.report import Verification, overall
from polyverify.claims.sweeps.case import Case
from polyverify.claims.sweeps.runners import run_locally, run_on_cluster
from polyverify.claims.sweeps.store import Store, read_case
from polyverify.display.tables import Cell, Table
from polyverify.engines import backend
from polyverify.errors import InputError, LimitReached
from polyverify.files import PathLike
from polyverify.limits import require_seconds
from polyverify.orbitopes.definition import MAX_ENUMERATED_VERTICES, too_many_vertices, vertex_count
from polyverify.orbitopes.grid import Grid, positive_integer
from polyverify.questions.deciding import require_method

MAX_P = 300
DEFAULT_TIMEOUT, DEFAULT_MEMORY = 600.0, 4096


@dataclass(frozen=True, repr=False)
class Sweep:
    """Index it by (p, q). `reused` counts the cases that were found stored."""

    cases: tuple[Verification, ...]
    reused: int = 0

    @property
    def verdict(self) -> Answer:
        return overall(claim for case in self.cases for claim in case)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __iter__(self) -> Iterator[Verification]:
        return iter(self.cases)

    def __getitem__(self, size: tuple[int, int]) -> Verification:
        return {(case.p, case.q): case for case in self.cases}[size]

    def to_json(self) -> dict[str, Any]:
        return {"verdict": self.verdict, "cases": [case.to_json() for case in self.cases]}

    def table(self) -> Table:
        """A line for each size."""

        def line(case: Verification) -> list[Cell]:
            errata = (
                claim.id.removesuffix("-as-printed") for claim in case if claim.label == "refuted (erratum)"
            )
            claims = [claim for claim in case if not claim.erratum]
            return [
                case.p,
                case.q,
                case.method,
                case.verdict,
                f"{sum(map(bool, claims))}/{len(claims)}",
                " ".join(errata),
            ]

        columns = ["p", "q", "method", "verdict", "claims that hold", "refuted as printed"]
        return Table("", columns, lambda: map(line, self.cases))

    def by_claim(self) -> Table:
        """For each claim, the number of sizes with each verdict."""
        verdicts: dict[tuple[str, str], list[str]] = {}
        for claim in (claim for case in self.cases for claim in case):
            verdicts.setdefault((claim.id, claim.reference), []).append(claim.verdict)
        answers = ["holds", "refuted", "undecided"]
        rows: list[list[Cell]] = [[*key, *map(found.count, answers)] for key, found in verdicts.items()]
        return Table("", ["claim", "paper", *answers], lambda: rows)

    def _problems(self) -> Iterator[str]:
        for case in self.cases:
            failed: dict[str, list[str]] = {}
            for claim in (claim for claim in case if claim.label in ("refuted", "undecided")):
                failed.setdefault(f"{claim.verdict}: {claim.counterexample or claim.reason}", []).append(
                    claim.id
                )
            for why, ids in failed.items():
                which = "all claims" if len(ids) == len(case.claims) > 1 else ", ".join(ids)
                yield f"({case.p},{case.q}) {which}: {why}"

    def __repr__(self) -> str:
        return "\n".join([*self.table().text(), "", *self.by_claim().text(), *self._problems()])

    def _repr_html_(self) -> str:
        return self.table()._repr_html_() + self.by_claim()._repr_html_()


def _effort(case: Case) -> tuple[int, int]:
    """Any enumeration near its limit outlasts a certificate, so enumerations go first."""
    small = case.p < 20 and not too_many_vertices(case.p, case.q, MAX_ENUMERATED_VERTICES)
    enumerates = case.method != "certificate" and (small or case.force)
    return vertex_count(case.p, case.q) if enumerates else 0, Grid(case.p, case.q).cell_count


def sweep(
    max_p: int,
    claims: Iterable[str] | str | None = None,
    *,
    jobs: int | None = None,
    out: PathLike | None = None,
    method: str | None = None,
    engine: str = "cdd",
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = DEFAULT_MEMORY,
    scheduler: str | None = None,
    force: bool = False,
    progress: bool = False,
) -> Sweep:
    """Verify all 1 <= q <= p <= max_p, largest first. `timeout` (s) and `memory` (MB) are for each case.

    With `out`, each finished case is stored there at once, and a later call resumes.
    """
    from tqdm import tqdm

    if positive_integer(max_p, "the largest p") > MAX_P:
        raise LimitReached(f"a sweep is limited to p <= {MAX_P}")
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    jobs = cores if jobs is None else positive_integer(jobs, "the number of jobs")
    memory = None if memory is None else positive_integer(memory, "the memory limit")
    ids = [claim.id for claim in chosen_claims(claims)]
    require_method(method)
    backend(engine)
    require_seconds(timeout)
    sizes = [(p, q) for p in range(1, max_p + 1) for q in range(1, p + 1)]
    cases = [Case(p, q, ids, method, engine, force, timeout, memory) for p, q in sizes]
    store = None if out is None else Store(out)
    done = {case[:2]: result for case in cases if store and (result := store.get(case)) is not None}
    reused = len(done)
    waiting = sorted((case for case in cases if case[:2] not in done), key=_effort, reverse=True)
    runner = run_locally(waiting, jobs) if scheduler is None else run_on_cluster(waiting, scheduler)
    with closing(runner), tqdm(total=len(cases), initial=reused, unit="case", disable=not progress) as bar:
        for case, result in runner:
            done[case[:2]] = result
            if store:
                store.put(case, result)
            bar.update()
    return Sweep(tuple(done[size] for size in sizes), reused)


def load_sweep(folder: PathLike) -> Sweep:
    """Open the cases stored in a folder, whichever version of polyverify made them."""
    cases = [read_case(path)[1] for path in Path(folder).glob("case-*.json")]
    if not cases:
        raise InputError(f"{folder} holds no stored case")
    return Sweep(tuple(sorted(cases, key=lambda case: (case.p, case.q))), len(cases))
