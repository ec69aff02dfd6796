"""Verifies the paper's claims for all p and q, by having Coq check the proofs."""

import tempfile
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from polyverify.errors import EngineError, LimitReached
from polyverify.paper.formal import coq
from polyverify.paper.formal.assumptions import ALLOWED_AXIOMS, inquiry, printed_assumptions
from polyverify.paper.formal.catalogue import FormalClaim, chosen_formal_claims
from polyverify.paper.formal.report import AllSizesVerification, TheoremVerdict
from polyverify.runtime.limits import time_limit
from polyverify.runtime.progress import show_progress

SOURCES = Path(__file__).parent


def _undecided(claim: FormalClaim, reason: str) -> TheoremVerdict:
    return TheoremVerdict(
        "undecided",
        claim.statement,
        "not proved",
        reason,
        id=claim.id,
        reference=claim.reference,
        erratum=claim.false_if is not None,
        theorem=claim.theorem,
    )


def _proved(claim: FormalClaim, axioms: Sequence[str], version: str) -> TheoremVerdict:
    trusts = [
        f"the kernel of Coq {version}",
        "that polyverify/paper/formal/Statements.v says what is claimed",
    ]
    if claim.module != "Statements":
        trusts.append(f"that polyverify/paper/formal/{claim.module}.v says what is claimed")
    if axioms:
        names = ", ".join(name.partition(".")[2] for name in axioms)
        trusts.append(f"the standard library's axioms for the reals ({names})")
    return replace(
        _undecided(claim, ""),
        verdict="refuted" if claim.false_if else "holds",
        method="Coq proof",
        reason=claim.what_is_proved,
        trusts=tuple(trusts),
        axioms=tuple(axioms),
    )


def _advice(failure: str, version: str) -> str:
    if "logical path Reals" in failure:  # From Rocq 9 on, the standard library is a package of its own.
        return f"; {coq.INSTALL}"
    if ".".join(version.split(".")[:2]) in coq.TESTED_VERSIONS:
        return ""
    return f"; the proofs are known to compile with the versions {', '.join(coq.TESTED_VERSIONS)}"


def _judged(claim: FormalClaim, outcome: coq.Outcome, version: str) -> TheoremVerdict:
    """A proof that fails does not make its claim false, so any failure leaves the claim undecided."""
    if outcome.failure:
        return _undecided(
            claim, f"Coq {version} rejects the proof ({outcome.failure}){_advice(outcome.failure, version)}"
        )
    assumptions = printed_assumptions(outcome.output)
    if assumptions is None:
        return _undecided(claim, f"Coq {version} printed no list of the proof's assumptions")
    if further := [name for name in assumptions if name not in ALLOWED_AXIOMS]:
        return _undecided(claim, f"the proof assumes what is not proved: {', '.join(further)}")
    return _proved(claim, sorted(assumptions), version)


def verify_in(folder: Path, claims: Sequence[FormalClaim]) -> AllSizesVerification:
    """Builds the proofs in an empty folder, and judges each claim's theorem."""
    version = None
    try:
        version = coq.version(folder)
        modules = coq.copy_sources(SOURCES, folder)
        inquiries = {f"Check_{claim.theorem}": claim for claim in claims}
        for name, claim in inquiries.items():
            (folder / f"{name}.v").write_text(inquiry(claim), encoding="utf-8")
        outcomes = coq.compile_modules(folder, [*modules, *inquiries])
        verdicts = [_judged(claim, outcomes[name], version) for name, claim in inquiries.items()]
    except (LimitReached, EngineError) as error:
        verdicts = [_undecided(claim, str(error)) for claim in claims]
    return AllSizesVerification(tuple(verdicts), version)


def verify_all_sizes(
    claims: Iterable[str] | str | None = None, *, timeout: float | None = None, progress: bool = False
) -> AllSizesVerification:
    """Check the paper's statements for all p >= q >= 1, by compiling their Coq proofs in a scratch folder.

    This needs Coq or Rocq. Without it every claim is undecided, and the reason says how to install it.

    Args:
        claims: One claim id or several: those of `verify`, and "facet-rule". The default is all.
        timeout: Seconds after which every claim is "undecided".
        progress: Say on standard error which files are being compiled.

    Returns:
        The verdicts, with `verdict`, `claims`, `coq_version`, `table()` and `to_json()`. The result is true
        if every claim holds; a refuted erratum does not count against it. Index it by claim id for one
        verdict, which also has `theorem` and `axioms`.

    Example:
        >>> import polyverify as pv
        >>> result = pv.verify_all_sizes("sci", timeout=0.001)  # too short to finish
        >>> result.verdict, result["sci"].theorem
        ('undecided', 'sci_theorem')
    """
    chosen = chosen_formal_claims(claims)
    with (
        time_limit(timeout),
        show_progress() if progress else nullcontext(),
        tempfile.TemporaryDirectory(prefix="polyverify-coq-") as scratch,
    ):
        return verify_in(Path(scratch), chosen)
