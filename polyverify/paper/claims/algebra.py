"""Lemma 5, and the size of the compact formulation."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise, product
from operator import mul, sub
from typing import Any

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.paper.claims.paper_objects import (
    PaperObjects,
    holds,
    not_checked,
    past_the_cell_limit,
    refuted,
)
from polyverify.polyhedra.expressions import Row
from polyverify.runtime.limits import check_deadline

MAX_LENGTH = 300
_EACH_LENGTH = 16
Numbers = Sequence[Any]  # or symbols


def _gap(x: Numbers, y: Numbers, alpha: Numbers, beta: Numbers) -> Any:
    """What Lemma 5 says is non-negative."""
    return sum(map(mul, beta, y)) - sum(map(mul, alpha, x))


def hypotheses(x: Numbers, y: Numbers, alpha: Numbers, beta: Numbers) -> dict[str, list[Any]]:
    """What Lemma 5 assumes to be non-negative."""
    x_tails, y_tails = accumulate(reversed(x)), accumulate(reversed(y))
    return {
        "x >= 0": list(x),
        "the tails of x are at most those of y": list(map(sub, y_tails, x_tails)),
        "beta_1 >= 0": [beta[0]],
        "beta rises": [later - earlier for earlier, later in pairwise(beta)],
        "alpha <= beta": list(map(sub, beta, alpha)),
    }


def nonnegative_products(x: Numbers, y: Numbers, alpha: Numbers, beta: Numbers) -> list[tuple[Any, Any]]:
    """The proof: pairs of hypotheses, whose products add up to the gap."""
    pairs, tail = [], 0
    for j in reversed(range(len(x))):
        tail = tail + y[j] - x[j]
        rise = beta[j] - beta[j - 1] if j else beta[0]
        pairs += [(beta[j] - alpha[j], x[j]), (rise, tail)]
    return pairs


def _names(n: int) -> list[str]:
    return [f"{stem}_{j}" for stem in ("x", "y", "alpha", "beta") for j in range(1, n + 1)]


def _sequences(values: Numbers) -> list[Numbers]:
    """x, y, alpha and beta, from their values in the order of `_names`."""
    n = len(values) // 4
    return [values[start : start + n] for start in range(0, 4 * n, n)]


def _flaw_in_proof(n: int) -> str | None:
    from sympy import ZZ, ring

    _, *symbols = ring(_names(n), ZZ)
    sequences = _sequences(symbols)
    assumed = set(chain.from_iterable(hypotheses(*sequences).values()))
    pairs = nonnegative_products(*sequences)
    for factor in chain.from_iterable(pairs):
        if factor not in assumed:
            return f"for n = {n}, the factor {factor} is no hypothesis"
    if rest := _gap(*sequences) - sum(left * right for left, right in pairs):
        return f"for n = {n}, the gap and the products differ by {rest}"
    return None


def _small_counterexample(n: int) -> Counterexample | None:
    for values in product((0, 1, -1), repeat=4 * n):
        sequences = _sequences(values)
        if _gap(*sequences) < 0 <= min(chain.from_iterable(hypotheses(*sequences).values())):
            explanation = f"These numbers satisfy the hypotheses for n = {n}, but not the inequality."
            return Counterexample("numbers", explanation, dict(zip(_names(n), values)))
    return None


def majorization(paper: PaperObjects) -> Verdict:
    if paper.q > MAX_LENGTH:
        return not_checked(f"the identity is expanded up to q = {MAX_LENGTH}")
    # A shorter sequence is a longer one padded with x = y = 0, so n = q covers those left out.
    for n in sorted({*range(1, min(paper.q, _EACH_LENGTH) + 1), paper.q}):
        check_deadline()
        if flaw := _flaw_in_proof(n):
            if witness := _small_counterexample(min(n, 2)):
                return refuted("counterexample", witness)
            return refuted("symbolic", Counterexample("identity", f"The lemma's identity is wrong: {flaw}."))
    reason = f"for n <= {paper.q}, the gap is a sum of products of the hypotheses"
    return holds("symbolic", reason, "sympy's polynomial arithmetic")


def _is_nonnegativity(row: Row) -> bool:
    return not row.is_equation and row.rhs == 0 and list(row.form().values()) == [1]


def _by_family(rows: list[Row]) -> str:
    """Such as "3 of (14), 5 of (19)", from names such as eq19_1."""
    families = Counter(row.name.partition("_")[0].removeprefix("eq") for row in rows)
    return ", ".join(f"{count} of ({family})" for family, count in sorted(families.items())) or "none"


def _within(reason: str, *limits: tuple[str, int, int]) -> Verdict:
    for what, count, most in limits:
        if count > most:
            explanation = f"Pcomp has {count} {what}, and the statement allows {most}."
            return refuted("count", Counterexample("count", explanation), reason)
    return holds("count", reason)


def size(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    pq, variables = paper.p * paper.q, len(paper.compact.variables)
    left_out = [row for row in paper.compact.rows if _is_nonnegativity(row)]
    counted = [row for row in paper.compact.rows if not _is_nonnegativity(row)]
    nonzeros = sum(len(row.coefficients) for row in counted)
    return _within(
        f"{variables} variables, {len(counted)} constraints, {nonzeros} nonzeros; pq = {pq}; "
        f"rows w >= 0 left out: {_by_family(left_out)}",
        ("variables", variables, 2 * pq),
        ("constraints", len(counted), 4 * pq - 1),
        ("nonzeros", nonzeros, 10 * pq - 1),
    )


def size_as_printed(paper: PaperObjects) -> Verdict:
    if paper.too_many_cells:
        return past_the_cell_limit()
    pq, variables = paper.p * paper.q, len(paper.compact.variables)
    return _within(f"{variables} variables; pq = {pq}", ("variables", variables, 2 * pq - 1))
