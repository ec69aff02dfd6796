"""Verifies the paper's claims for one size, by enumeration or by certificate."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from polyverify.answers.verdict import Verdict
from polyverify.claims.catalogue import Claim, chosen_claims
from polyverify.claims.paper_objects import PaperObjects, holds, not_checked
from polyverify.claims.report import ClaimVerdict, Verification
from polyverify.engines import ENGINES, backend
from polyverify.errors import LimitReached
from polyverify.limits import check_deadline, time_limit
from polyverify.orbitopes.definition import MAX_ENUMERATED_VERTICES, refuse_enumeration, too_many_vertices
from polyverify.questions.deciding import require_method
from polyverify.questions.orbitope.theorems import prove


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
        # A proof with a gap refutes nothing.
        return Verdict("undecided", "", "certificate", f"the proof was {checked.reason}")
    return holds("certificate", "the checker accepts the proof", *checked.trusts)


def verify(
    p: int,
    q: int,
    claims: Iterable[str] | str | None = None,
    *,
    method: str | None = None,
    engine: str = "cdd",
    timeout: float | None = None,
    force: bool = False,
) -> Verification:
    """Check the paper's statements for one size: by enumeration if that is small, else by certificate.

    `force` enumerates past the size limit. What `timeout` cuts off is undecided.

    >>> verify(3, 2, ["integral", "sci"]).verdict
    'holds'
    """
    subject, chosen = PaperObjects(p, q, engine), chosen_claims(claims)
    p, q = subject.p, subject.q
    require_method(method)
    backend(engine)
    if method == "enumeration" and not force:
        refuse_enumeration(p, q)
    too_many = None if method or force else too_many_vertices(p, q, MAX_ENUMERATED_VERTICES)
    method = method or ("certificate" if too_many else "enumeration")
    note = f"By enumeration, with exact {ENGINES[engine]}." if method == "enumeration" else "By certificate."
    note += f" The orbitope has {too_many} vertices, too many to enumerate." if too_many else ""
    proof = cache(_by_certificate)

    def decide(claim: Claim) -> Verdict:
        try:
            check_deadline()
            if method == "enumeration":
                return claim.check(subject)
            return proof(p, q) if claim.certified else (claim.direct or claim.check)(subject)
        except (LimitReached, MemoryError) as error:
            return Verdict("undecided", "", method, str(error) or "the memory ran out")

    with time_limit(timeout):
        return Verification(p, q, method, note, tuple(labelled(claim, decide(claim)) for claim in chosen))
