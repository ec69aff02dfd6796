"""Checks certificates. It uses the standard library only, and nothing else of polyverify.

Copy this folder anywhere and run `python -m checker CERTIFICATE`. The format and the rules are
specified in docs/certificates.md and the pages that it names.

Read `reading` and `linear` first, and then the line for your kind of statement:

    a point or an objective      matrices
    the paper's theorems         systems, derivation, hyperflow, theorems; facets
    two polyhedra                polyhedra, comparisons, elimination
    integral or ideal            polyhedra, hyperflow, network, reduction, integrality
    an optimum or a face         polyhedra, branching, programs
    a cut, a strengthened row    polyhedra, branching, programs, cuts
    a closure                    polyhedra, closures
    families of rows             polyhedra, branching, integrality, cuts, descriptions
    a list of vertices, facets   polyhedra, comparisons, branching, lists
    a model with sorted columns  polyhedra, interchange, sorted_columns

Where a proof rests on a complete list, `enumeration` and `covering` repeat the enumeration.
"""

from collections.abc import Callable
from typing import Any

from . import (
    closures,
    comparisons,
    cuts,
    descriptions,
    facets,
    integrality,
    lists,
    matrices,
    programs,
    sorted_columns,
    theorems,
)
from .covering import MAX_WORK, Work, still_assumed
from .reading import Rejected, Report, TooLarge, Unreadable, array, load, record, step, text

__all__ = ["FORMAT", "MAX_WORK", "VERSION", "Rejected", "Report", "TooLarge", "Unreadable", "check", "load"]

FORMAT = "polyverify-certificate"
VERSION = 1
_KINDS: dict[str, Callable[[Any, Any], Report]] = {
    "theorems": theorems.check,
    "facets": facets.check,
    **matrices.KINDS,
    **comparisons.KINDS,
    **integrality.KINDS,
    **lists.KINDS,
    **programs.KINDS,
    **cuts.KINDS,
    **closures.KINDS,
    **descriptions.KINDS,
    **sorted_columns.KINDS,
}


def check(
    document: Any, *, max_work: int | None = MAX_WORK, interrupt: Callable[[], object] | None = None
) -> Report:
    """What the document proves. Raises Rejected, Unreadable or TooLarge.

    Args:
        document: A certificate's JSON value.
        max_work: The units of work, of about a microsecond each, for repeating enumerations.
            None lifts the limit.
        interrupt: It is called now and then during an enumeration, and may raise to stop the check.

    Returns:
        A report: the sentences `proved`, what it `trusts`, the `assumptions` that the work did not
        reach, and the author's unchecked `notes`.

    Example:
        >>> import polyverify as pv
        >>> check(pv.prove(2, 2).data).proved[0]
        'For p = 2 and q = 2, P is integral.'
    """
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Unreadable(f'this is not a certificate: it has no "format": "{FORMAT}"')
    if type(document.get("version")) is not int or document["version"] != VERSION:
        raise Unreadable(f"the version is {document.get('version')!r:.40}, and this checker reads {VERSION}")
    with step("the certificate"):
        required = {key: value for key, value in document.items() if key not in ("notes", "enumerations")}
        _, _, statement, proof = record(required, "format", "version", "statement", "proof")
        notes = tuple(text(note) for note in array(document.get("notes", [])))
    kind = statement.get("kind") if isinstance(statement, dict) else None
    if not isinstance(kind, str) or kind not in _KINDS:
        raise Rejected(f"the statement: its kind must be one of {', '.join(_KINDS)}")
    report = _KINDS[kind](statement, proof)
    with step("the orders of enumeration"):
        count = len(report.assumptions)
        hints = array(document.get("enumerations", [None] * count), count)
    left = still_assumed(report.assumptions, hints, Work(max_work, interrupt))
    rules = ["the double description method"] if len(left) < count else []
    return Report(report.proved, [*report.trusts, *rules], tuple(left), notes)
