"""What every question shares: its options, its time limit, its notes, and the checker's last word."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from polyverify import checker
from polyverify.answers.verdict import Verdict, vector_json
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.document import Certificate, checker_trust, our_errors
from polyverify.engines import ENGINES, backend, completeness, confirming_engines
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Escape
from polyverify.runtime.limits import attempting, check_deadline, recording_tries, time_limit

METHODS = ("enumeration", "certificate")


@dataclass(frozen=True, repr=False)
class Result(Verdict):
    """A verdict that can hand over its evidence.

    Costly evidence is worked out on demand, by a `partial` of a module's function, so that it pickles.
    """

    evidence: Certificate | partial[Certificate] | None = None

    def certificate(self, *, timeout: float | None = None) -> Certificate:
        """The proof or the counterexample, with this verdict's notes, for the checker to judge.

        Args:
            timeout: Seconds after which `LimitReached` is raised. After the method "enumeration" the
                certificate is only worked out here.

        Returns:
            The certificate.

        Example:
            >>> import polyverify as pv
            >>> segment = pv.Polyhedron.from_points([(0,), (2,)])
            >>> pv.is_subset(segment, segment).certificate().check().verdict
            'holds'
        """
        if self.evidence is None:
            raise InputError(f"there is no certificate for a verdict that is {self.verdict}: {self.reason}")
        from polyverify.certificates.orders import with_orders

        with time_limit(timeout):
            certificate = self.evidence if isinstance(self.evidence, Certificate) else self.evidence()
            certificate = Certificate(with_orders(certificate.data))
        return certificate.with_notes(self.notes)


AnyResult = TypeVar("AnyResult", bound=Result)


def require_method(method: str | None, methods: tuple[str, ...] = METHODS) -> None:
    if method not in (None, *methods):
        raise InputError(f"unknown method {method!r}: choose from {', '.join(methods)}")


def confirmed(answer: Sparse | Row | Escape) -> dict[str, str]:
    """An oracle's evidence for what is already known to be so, as a certificate holds it."""
    if not isinstance(answer, dict):
        raise EngineError("a counterexample does not stand up to its own check")
    return vector_json(answer)


def accepted(certificate: Certificate, statement: str, max_work: int | None = 0) -> checker.Report:
    """The checker's report on evidence of our own. That it rejects this is a fault, never a verdict.

    Unless work is allowed for it, no enumeration is repeated, and the report lists them as assumptions.
    """
    try:
        with our_errors(), attempting("checking the certificate"):
            return checker.check(certificate.data, max_work=max_work, interrupt=check_deadline)
    except checker.Rejected as error:
        raise EngineError(f"the checker rejects the evidence for '{statement}' at {error}") from None


def concluded(result: AnyResult, evidence: Certificate) -> AnyResult:
    """The result with evidence that rests on no enumeration, once the checker has accepted it."""
    return replace(result, evidence=evidence, trusts=(checker_trust(accepted(evidence, result.statement)),))


def checked(verdict: Verdict, certificate: Certificate, engine: str, *, repeat: bool = False) -> Result:
    """The verdict, once the checker has accepted its certificate, with what that trusts.

    With `repeat` the checker repeats the enumerations, which must be known to be quick. No engine is trusted.
    """
    report = accepted(certificate, verdict.statement, None if repeat else 0)
    trusts = [checker_trust(report)]
    if report.assumptions:
        trusts.append(completeness(engine))
    return Result(**vars(replace(verdict, trusts=tuple(trusts))), evidence=certificate)


def _confirm(result: Result, steps: Callable[[str], Result], engine: str, second: str) -> Result:
    engines = f"{ENGINES[engine]} and {ENGINES[second]}"
    with attempting(advice=f"leave out the confirmation by {ENGINES[second]}"):
        repeated = steps(second)
    if repeated.verdict != result.verdict:
        raise EngineError(f"{engines} disagree on whether {result.statement}")
    either = f"that one of the enumerations by {engines} is complete; both give this verdict"
    trusts = (either if trusted == completeness(engine) else trusted for trusted in result.trusts)
    return replace(result, trusts=tuple(trusts))


def decide(
    statement: str,
    steps: Callable[[str], Result],
    *,
    notes: Iterable[str] = (),
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Runs `steps` with the engine, and with another too if asked to confirm. A limit is "undecided"."""
    require_method(method)
    backend(engine)
    if confirm:
        engine, second = confirming_engines(engine)
    try:
        with time_limit(timeout), recording_tries():
            result = steps(engine)
            if confirm and completeness(engine) in result.trusts:
                result = _confirm(result, steps, engine, second)
    except LimitReached as error:
        result = Result("undecided", statement, method or "none finished", str(error))
    return replace(result, notes=tuple(dict.fromkeys([*notes, *result.notes])))
