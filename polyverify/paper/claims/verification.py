"""Verifies the paper's claims for one size, by enumeration or by certificate."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from polyverify.answers.verdict import Verdict
from polyverify.certificates.deciding import require_method
from polyverify.engines import ENGINES, backend, paper_engine
from polyverify.errors import LimitReached
from polyverify.paper.claims.catalogue import Claim, chosen_claims
from polyverify.paper.claims.paper_objects import PaperObjects, holds, not_checked, unproved
from polyverify.paper.claims.report import ClaimVerdict, Verification
from polyverify.paper.orbitopes.definition import (
    MAX_ENUMERATED_VERTICES,
    refuse_enumeration,
    too_many_vertices,
)
from polyverify.paper.questions.theorems import prove
from polyverify.runtime.limits import check_deadline, time_limit
from polyverify.runtime.progress import doing

_ALL_SIZES = "For what is not checked here, `polyverify verify --all-sizes` has proofs for all p and q."


def labelled(claim: Claim, verdict: Verdict) -> ClaimVerdict:
    fields = vars(replace(verdict, statement=claim.statement))
    return ClaimVerdict(**fields, id=claim.id, reference=claim.reference, erratum=claim.erratum)


def _by_certificate(p: int, q: int) -> Verdict:
    try:
        certificate = prove(p, q)
    except LimitReached as error:
        check_deadline()
        return not_checked(str(error))
    checked = certificate.check()
    if not checked:
        return unproved("certificate", f"the proof was {checked.reason}")
    return holds("certificate", "the checker accepts the proof", *checked.trusts)


def _chosen_method(paper: PaperObjects, method: str | None, force: bool) -> tuple[str, str]:
    """The method, and a note that explains it."""
    if method == "certificate":
        return method, "By certificate."
    if not force:
        if method == "enumeration":
            refuse_enumeration(paper.p, paper.q)
        elif count := too_many_vertices(paper.p, paper.q, MAX_ENUMERATED_VERTICES):
            return "certificate", f"By certificate. The orbitope has {count} vertices, too many to enumerate."
    engine = "the engine python" if paper.engine == "python" else f"exact {ENGINES[paper.engine]}"
    return "enumeration", f"By enumeration, with {engine}."


def verify(
    p: int,
    q: int,
    claims: Iterable[str] | str | None = None,
    *,
    method: str | None = None,
    engine: str | None = None,
    timeout: float | None = None,
    force: bool = False,
) -> Verification:
    """Check the statements of Faenza and Kaibel's paper for one size.

    Args:
        p: The number of rows.
        q: The number of columns, at most p.
        claims: One claim id or several, as listed in docs/paper.md. The default is all 17.
        method: "enumeration" or "certificate". The default enumerates if the orbitope has at most
            5,000 vertices.
        engine: What enumerates: "cdd", "ppl", "normaliz", "python" or "auto". Default: "cdd" if installed.
        timeout: Seconds for all claims together. What it cuts off is undecided.
        force: Enumerate past the limit of size.

    Returns:
        A `Verification`. Index it by claim id, or iterate over its `claims`: each is a `Verdict` with an
        `id`, a `reference` and the flag `erratum`. It has `p`, `q`, `method`, `note`, `table()` and
        `to_json()`. Its `verdict` is "holds", and it is true, if every claim holds except for refuted
        errata. `only_errata_refuted` tells when that says nothing, as only errata were asked for.

    Example:
        >>> import polyverify as pv
        >>> result = pv.verify(3, 2, ["integral", "cuts-as-printed"])
        >>> result.verdict, result["integral"].verdict, result["cuts-as-printed"].verdict
        ('holds', 'holds', 'refuted')
    """
    paper, chosen = PaperObjects(p, q, paper_engine(engine)), chosen_claims(claims)
    require_method(method)
    backend(paper.engine)
    method, note = _chosen_method(paper, method, force)
    shared_proof = cache(_by_certificate)

    def decide(claim: Claim) -> Verdict:
        check_deadline()
        if method == "enumeration":
            return claim.check(paper)
        if not claim.certified:
            return (claim.direct or claim.check)(paper)
        verdict = shared_proof(paper.p, paper.q)
        return replace(verdict, trusts=verdict.trusts + claim.certificate_trusts) if verdict else verdict

    verdicts = []
    with time_limit(timeout):
        for claim in chosen:
            doing(f"checking {claim.id}")
            try:
                verdict = decide(claim)
            except (LimitReached, MemoryError) as error:
                verdict = unproved(method, str(error) or "the memory ran out")
            verdicts.append(labelled(claim, verdict))
    if any(verdict.method == "not checked" for verdict in verdicts):
        note += f" {_ALL_SIZES}"
    return Verification(paper.p, paper.q, method, note, tuple(verdicts))
