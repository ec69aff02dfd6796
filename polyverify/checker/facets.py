"""A list of rows of the SCI system is exactly its facets."""

from fractions import Fraction
from math import lcm
from typing import Any

from .linear import COMBINATION, ONE, Fact, Form, combination, dot, require_follows
from .reading import (
    Report,
    TooLarge,
    array,
    bounded,
    flag,
    integer,
    record,
    require,
    step,
    table,
    text,
    vector,
)
from .systems import Rows, Systems, minus

MAX_P = 10


def listed_system(s: Systems, partitioning: bool) -> Rows:
    """Nonnegativity, the row sums, and every SCI by itself."""
    rows = {f"nonneg_{name}": Fact({name: 1}) for name in s.names("x")} | s.row_sums("row_sum", partitioning)
    # S(Γ) for the paths Γ from a node (l,l) to each cell: only a diagonal arc adds no node.
    ending: dict[tuple[int, int], set[tuple[tuple[int, int], ...]]] = {}
    for i, j in s.cells:
        before = ending.get((i - 1, j - 1), set())
        from_above = ending.get((i - 1, j), {()})  # With no node above, the path starts here.
        ending[i, j] = before | {(*column, (i, j)) for column in from_above}
        for column in sorted(before):
            name = f"sci_{i}_{j}_cols_" + "_".join(str(b) for _, b in column)
            rows[name] = Fact(minus({f"x_{a}_{b}": 1 for a, b in column}, s.bar(i, j)))
    return rows


def _point(value: Any, names: set[str]) -> Form:
    """A point as an integer vector with its denominator under ONE, which keeps every sign."""
    point, scale = vector(value, names) | {ONE: 1}, 1
    for entry in point.values():
        scale = lcm(scale, entry.denominator)
        bounded(Fraction(1, scale))
    return {name: int(entry * scale) for name, entry in point.items()}


def check(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        _, p, q, partitioning, listed = record(statement, "kind", "p", "q", "partitioning", "rows")
        if integer(p, 1, 10**18) > MAX_P:
            raise TooLarge(f"facet certificates are limited to p <= {MAX_P}")
        systems = Systems(p, integer(q, 1, p))
        names, rows = set(systems.names("x")), listed_system(systems, flag(partitioning))
        inequalities = [label for label, fact in rows.items() if not fact.equation]
        require(set(map(text, array(listed))) <= set(inequalities), "it lists an unknown inequality")
        require(len(set(listed)) == len(listed), "it lists a row twice")
    kept = {label: fact for label, fact in rows.items() if fact.equation or label in listed}
    unlisted = [label for label in inequalities if label not in kept]
    with step("the proof"):
        interior, needed, implied = record(proof, "interior", "needed", "implied")
        require(table(needed).keys() == set(listed), "each listed row needs one point")
        require(table(implied).keys() == set(unlisted), "each unlisted row needs its multipliers")
    with step("the interior point"):
        point = _point(interior, names)
        for fact in kept.values():
            slack = dot(fact.form, point)
            inside = slack == 0 if fact.equation else slack > 0
            require(inside, "it does not satisfy the equations, and every listed row strictly")
    for label in listed:
        with step(f"the point for {label}"):
            point = _point(needed[label], names)
            violated = [other for other, fact in kept.items() if not fact.holds_at(point)]
            require(violated == [label], "it does not violate that row alone")
    for label in unlisted:
        with step(f"the multipliers for {label}"):
            require_follows(rows[label], combination(kept, implied[label]))
    system = "the SCI system with row-sum equations" if partitioning else "the SCI polytope Q"
    proved = f"For p = {p} and q = {q}, the {len(listed)} listed rows are exactly the facets of {system}."
    return Report([proved], [COMBINATION])
