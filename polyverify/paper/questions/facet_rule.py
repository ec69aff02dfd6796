"""Certifies that the rule lists exactly the facets, with one exact LP for each row."""

from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_point
from polyverify.checker.facets import MAX_P
from polyverify.errors import EngineError, LimitReached
from polyverify.lp.interior import hull_and_centre
from polyverify.paper.orbitopes.facets import facets_by_rule
from polyverify.paper.orbitopes.grid import Grid
from polyverify.paper.orbitopes.inequalities import sci_polytope
from polyverify.polyhedra.oracle import Escape, Oracle


def certify_facets(p: int, q: int, partitioning: bool = False) -> Certificate:
    """A proof that the facet rule lists exactly the facets, for one size.

    Args:
        p: The number of rows, at most 10.
        q: The number of columns, at most p.
        partitioning: Exactly one 1 in each row (O=), not at most one (O<=).

    Returns:
        A certificate: for each listed row a point that violates it alone, and multipliers for each other
        row.

    Example:
        >>> certify_facets(4, 3).check().verdict
        'holds'
    """
    grid = Grid(p, q)
    if p > MAX_P:
        raise LimitReached(f"facet tables are certified up to p = {MAX_P}")
    listed = [inequality.name for inequality in facets_by_rule(grid, partitioning)]
    system = sci_polytope(p, q, partitioning)
    kept = system.with_rows(row for row in system.rows if row.is_equation or row.name in listed)
    oracle = Oracle(kept)
    hull = hull_and_centre(kept)
    proof: dict[str, Any] = {"interior": encoded_point(hull[1] if hull else {}), "needed": {}, "implied": {}}
    for row in (row for row in system.rows if not row.is_equation):
        if row.name in listed:
            answer = Oracle(kept.with_rows(other for other in kept.rows if other is not row)).multipliers(
                row.form()
            )
        else:
            answer = oracle.multipliers(row.form())
        if isinstance(answer, Escape) != (row.name in listed):
            raise EngineError(f"the facet rule is wrong about {row.name} for p = {p} and q = {q}")
        if isinstance(answer, Escape):
            proof["needed"][row.name] = encoded_point(answer.point)
        else:
            proof["implied"][row.name] = vector_json(answer)
    statement = {
        "kind": "facets",
        "p": grid.p,
        "q": grid.q,
        "partitioning": bool(partitioning),
        "rows": listed,
    }
    return Certificate.of(statement, proof)
