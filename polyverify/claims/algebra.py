"""Lemma 5, and the size of the compact formulation."""

from collections.abc import Sequence
from typing import Any

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.checker.theorems import MAX_CELLS
from polyverify.claims.paper_objects import PaperObjects, holds, not_checked, refuted
from polyverify.limits import check_deadline
from polyverify.polyhedra.expressions import Row

MAX_LENGTH = 300
_EACH_LENGTH = 16


def nonnegative_products(
    x: Sequence[Any], y: Sequence[Any], alpha: Sequence[Any], beta: Sequence[Any]
) -> list[tuple[Any, Any]]:
    """Pairs of factors, each >= 0 by one of the lemma's hypotheses."""
    pairs, tail = [], 0
    for j in reversed(range(len(x))):
        tail = tail + y[j] - x[j]
        pairs += [(beta[j] - alpha[j], x[j]), (beta[j] - (beta[j - 1] if j else 0), tail)]
    return pairs


def majorization(s: PaperObjects) -> Verdict:
    if s.q > MAX_LENGTH:
        return not_checked(f"the identity is expanded up to q = {MAX_LENGTH}")
    from sympy import ZZ, ring

    # A shorter sequence is a longer one padded with x = y = 0, so n = q covers those left out.
    for n in sorted({*range(1, min(s.q, _EACH_LENGTH) + 1), s.q}):
        check_deadline()
        _, *symbols = ring(
            [f"{stem}_{j}" for stem in ("x", "y", "alpha", "beta") for j in range(1, n + 1)], ZZ
        )
        x, y, alpha, beta = (symbols[k * n : (k + 1) * n] for k in range(4))
        gap = sum(beta[j] * y[j] - alpha[j] * x[j] for j in range(n))
        if rest := gap - sum(left * right for left, right in nonnegative_products(x, y, alpha, beta)):
            return refuted(
                "symbolic", Counterexample("identity", f"For n = {n}, the two sides differ by {rest}.")
            )
    reason = f"for n <= {s.q}, the gap is a sum of products of the hypotheses"
    return holds("symbolic", reason, "sympy's polynomial arithmetic")


def _is_nonnegativity(row: Row) -> bool:
    form = row.form()
    return list(form.values()) == [1] and row.rhs == 0


def _size(s: PaperObjects, most_variables: int) -> Verdict:
    if s.graph.cell_count > MAX_CELLS:
        return not_checked(f"the system is written out up to {MAX_CELLS:,} cells")
    rows, pq = [row for row in s.compact.rows if not _is_nonnegativity(row)], s.p * s.q
    counts = {"variables": len(s.compact.variables), "constraints": len(rows)}
    counts["nonzeros"] = sum(len(row.coefficients) for row in rows)
    reason = ", ".join(f"{count} {what}" for what, count in counts.items()) + f"; pq = {pq}"
    for (what, count), most in zip(counts.items(), (most_variables, 4 * pq - 1, 10 * pq - 1)):
        if count > most:
            explanation = f"Pcomp has {count} {what}, and the statement allows {most}."
            return refuted("count", Counterexample("count", explanation), reason)
    return holds("count", reason)


def size(s: PaperObjects) -> Verdict:
    return _size(s, 2 * s.p * s.q)


def size_as_printed(s: PaperObjects) -> Verdict:
    return _size(s, 2 * s.p * s.q - 1)
