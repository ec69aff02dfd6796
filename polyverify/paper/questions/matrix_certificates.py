"""What the certificates of `lift` and `optimize` have in common."""

from typing import Any

from polyverify.checker.reading import MAX_DIGITS
from polyverify.errors import LimitReached
from polyverify.paper.orbitopes.membership import Membership
from polyverify.paper.orbitopes.optimization import Optimum


def statement_head(kind: str, answer: Membership | Optimum) -> dict[str, Any]:
    return {"kind": kind, "p": answer.p, "q": answer.q, "partitioning": bool(answer.partitioning)}


def within_digit_limit(rows: list[list[str]]) -> list[list[str]]:
    long_numbers = (text for row in rows for text in row if len(text) > MAX_DIGITS)
    if any(len(part) > MAX_DIGITS for text in long_numbers for part in text.split("/")):
        raise LimitReached(
            f"the proof needs numbers of more than {MAX_DIGITS:,} digits, a certificate's limit"
        )
    return rows


def orbitope_name(answer: Membership | Optimum, latex: bool = False) -> str:
    sign = "=" if answer.partitioning else r"\le" if latex else "<="
    return (
        rf"\mathrm{{O}}^{{{sign}}}_{{{answer.p},{answer.q}}}" if latex else f"O{sign}({answer.p},{answer.q})"
    )
