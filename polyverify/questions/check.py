"""Does a certificate prove its statement, and does that speak of my files?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from polyverify.certificates.document import Certificate, CheckVerdict
from polyverify.certificates.encoding import decoded_polyhedron
from polyverify.certificates.remarks import is_empty
from polyverify.checker import MAX_WORK
from polyverify.checker.reading import quoted
from polyverify.comparisons.originals import Differs, compare_with_originals
from polyverify.errors import LimitReached
from polyverify.formats.text import at
from polyverify.polyhedra.affine import MapLike
from polyverify.runtime.files import PathLike
from polyverify.runtime.limits import time_limit

_SAME_SUBJECT = "the certificate speaks of what it was checked against"
_VACUOUS_IF_EMPTY = dict.fromkeys(("integral", "ideal"), "polyhedron")
_VACUOUS_IF_EMPTY |= dict.fromkeys(
    ("subset", "equal", "projects", "bijection", "subset-on", "equal-on"), "source"
)


def _checked(
    certificate: Certificate | dict[str, Any] | PathLike, engine: str, max_work: int | None
) -> tuple[Certificate, CheckVerdict]:
    if isinstance(certificate, dict):
        certificate = Certificate(certificate)
    if isinstance(certificate, Certificate):
        return certificate, certificate.check(engine, max_work=max_work)
    loaded = Certificate.load(certificate)
    with at(certificate):
        return loaded, loaded.check(engine, max_work=max_work)


def _noting_emptiness(certificate: Certificate, verdict: CheckVerdict) -> CheckVerdict:
    """Its author may have kept quiet about that."""
    if not verdict or verdict.kind not in _VACUOUS_IF_EMPTY:
        return verdict
    data = certificate.data["statement"][_VACUOUS_IF_EMPTY[verdict.kind]]
    try:
        if not is_empty(decoded_polyhedron(data)):
            return verdict
        note = f"{quoted(data['name'])} is empty, so this holds vacuously"
    except LimitReached:
        note = f"whether {quoted(data['name'])} is empty was not settled"
    return replace(verdict, notes=(note, *verdict.notes))


def _against(
    certificate: Certificate,
    verdict: CheckVerdict,
    originals: Sequence[Any],
    mapping: MapLike | None,
    on: Any,
    engine: str,
    all_integer: bool,
) -> CheckVerdict:
    try:
        found = compare_with_originals(
            certificate.data["statement"], originals, mapping, engine, all_integer, on
        )
    except Differs as difference:
        reason = f"valid, but it speaks of something else: {difference.reason}"
        return CheckVerdict(
            "refuted", _SAME_SUBJECT, "comparison", reason, (), difference.witness, verdict.kind
        )
    except LimitReached as error:
        return CheckVerdict("undecided", _SAME_SUBJECT, "comparison", str(error), kind=verdict.kind)
    return replace(
        verdict,
        statement="\n".join([verdict.statement, *found.sentences]),
        trusts=tuple(dict.fromkeys([*verdict.trusts, *found.trusts])),
        notes=(*found.notes, *verdict.notes),
        relaxation=found.relaxation,
    )


def check(
    certificate: Certificate | dict[str, Any] | PathLike,
    engine: str = "auto",
    *,
    against: Any = None,
    mapping: MapLike | None = None,
    on: Any = None,
    all_integer: bool = False,
    timeout: float | None = None,
    max_work: int | None = MAX_WORK,
) -> CheckVerdict:
    """Check a certificate and, if you wish, that it speaks of your own models.

    Args:
        certificate: A certificate, its JSON document or its file.
        engine: What redoes an enumeration that takes the checker more than `max_work`. It is then trusted.
        against: A file, polyhedron or model, or a list of them in the order of the question. For the
            certificate of `lift` or `optimize`, a file or a list that holds the one matrix.
        mapping: The map that the certificate should speak of.
        on: The shared variables, or their stems, that it should compare two projections on.
        all_integer: Take every variable of the first model in `against` as integer, as the question did.
        timeout: Seconds after which an enumeration or a comparison is given up.
        max_work: The checker's units of work, of about a microsecond each, for repeating enumerations.
            None lifts the limit.

    Returns:
        A verdict, with the `kind` of the certificate. Its `statement` lists what is proved.
        "refuted" means that the certificate is rejected or speaks of something else. With `against`,
        `relaxation` says whether the statement leaves out a model's integrality marks.

    Example:
        >>> import polyverify as pv
        >>> even, odd = (pv.gallery.cycle_stable_sets(n)[0] for n in (4, 5))
        >>> certificate = pv.is_integral(odd).certificate()
        >>> pv.check(certificate, against=odd).kind, pv.check(certificate, against=even).verdict
        ('not-integral', 'refuted')
    """
    if against is not None and not isinstance(against, list | tuple):
        against = [against]
    with time_limit(timeout):
        loaded, verdict = _checked(certificate, engine, max_work)
        verdict = _noting_emptiness(loaded, verdict)
        if verdict and (against is not None or mapping is not None or on is not None):
            return _against(loaded, verdict, against or [], mapping, on, engine, all_integer)
    return verdict
