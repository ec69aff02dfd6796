"""An accepted certificate as a proof that a person can read. One file to a family of statements."""

from typing import Any

from polyverify.answers.verdict import Verdict
from polyverify.certificates.rendering import (
    closures,
    comparisons,
    cuts,
    descriptions,
    integrality,
    lists,
    matrices,
    programs,
    sorted_columns,
    theorems,
)
from polyverify.display.documents import Block, Heading, Line

_FAMILIES = (
    closures,
    comparisons,
    cuts,
    descriptions,
    integrality,
    lists,
    matrices,
    programs,
    sorted_columns,
    theorems,
)
RENDERERS = {kind: renderer for family in _FAMILIES for kind, renderer in family.RENDERERS.items()}


def proof_blocks(document: dict[str, Any], verdict: Verdict) -> list[Block]:
    statement = document["statement"]
    return [
        Heading("Statement"),
        *map(Line, verdict.statement.splitlines()),
        *(Line(f"Note: {note}") for note in verdict.notes),
        *RENDERERS[statement["kind"]](statement, document["proof"]),
        Heading("What this trusts"),
        *(Line(trusted[0].upper() + trusted[1:] + ".") for trusted in verdict.trusts),
    ]
