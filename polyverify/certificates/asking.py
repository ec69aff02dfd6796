"""What all questions about a user's polyhedra share: options, limits, and the checker's last word."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from polyverify import checker
from polyverify.certificates.document import Certificate, checker_trust, our_errors
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.limits import time_limit
from polyverify.polyhedra.engines import ENGINES, backend, completeness, second_engine
from polyverify.polyhedra.verdict import Verdict

METHODS = ("enumeration", "certificate")


@dataclass(frozen=True, repr=False)
class Result(Verdict):
    """A verdict that can hand over its evidence."""

    evidence: Callable[[], Certificate] | None = None

    def certificate(self) -> Certificate:
        if self.evidence is None:
            raise InputError(f"there is no certificate for a verdict that is {self.verdict}: {self.reason}")
        return self.evidence()


def require_method(method: str | None, methods: tuple[str, ...] = METHODS) -> None:
    if method not in (None, *methods):
        raise InputError(f"unknown method {method!r}: choose from {', '.join(methods)}")


def checked(verdict: Verdict, certificate: Certificate, engine: str) -> Result:
    try:
        with our_errors():
            report = checker.check(certificate.data)
    except checker.Rejected as error:
        raise EngineError(f"the checker rejects the evidence for '{verdict.statement}' at {error}") from None
    trusts = (checker_trust(report), *[completeness(engine)] * bool(report.assumptions))
    return Result(**vars(replace(verdict, trusts=trusts)), evidence=lambda: certificate)


def ask(
    statement: str,
    decide: Callable[[str], Result],
    method: str | None = None,
    engine: str = "cdd",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Runs `decide` with the engine, and with the other one too if asked to confirm."""
    require_method(method)
    for name in [engine, *[second_engine(engine)] * confirm]:
        backend(name)
    try:
        with time_limit(timeout):
            result = decide(engine)
            if not confirm or completeness(engine) not in result.trusts:
                return result
            engines = f"{ENGINES[engine]} and {ENGINES[second_engine(engine)]}"
            if decide(second_engine(engine)).verdict != result.verdict:
                raise EngineError(f"{engines} disagree on whether {statement}")
            either = f"that one of the enumerations by {engines} is complete; both give this verdict"
            trusts = (either if trusted == completeness(engine) else trusted for trusted in result.trusts)
            return replace(result, trusts=tuple(trusts))
    except LimitReached as error:
        return Result("undecided", statement, method or "none finished", str(error))
