"""Checks certificates. It uses the standard library only, and nothing else of polyverify.

Copy this folder anywhere and run `python -m checker CERTIFICATE`. The format and the rules are
specified in docs/certificates.md and docs/rules.md. Reading order: reading, linear, then any of
points; systems, derivation, hyperflow, theorems; facets; formulations.
"""

from typing import Any

from . import facets, formulations, points, theorems
from .reading import Rejected, Report, TooLarge, Unreadable, load, record, step

__all__ = ["FORMAT", "VERSION", "Rejected", "Report", "TooLarge", "Unreadable", "check", "load"]

FORMAT = "polyverify-certificate"
VERSION = 1
_KINDS = {"theorems": theorems.check, "facets": facets.check, **points.KINDS, **formulations.KINDS}


def check(document: Any) -> Report:
    """Return what the document proves, or raise Rejected, Unreadable or TooLarge."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Unreadable(f'this is not a certificate: it has no "format": "{FORMAT}"')
    if type(document.get("version")) is not int or document["version"] != VERSION:
        raise Unreadable(f"the version is {document.get('version')!r:.40}, and this checker reads {VERSION}")
    with step("the certificate"):
        _, _, statement, proof = record(document, "format", "version", "statement", "proof")
    kind = statement.get("kind") if isinstance(statement, dict) else None
    if not isinstance(kind, str) or kind not in _KINDS:
        raise Rejected(f"the statement: its kind must be one of {', '.join(_KINDS)}")
    return _KINDS[kind](statement, proof)
