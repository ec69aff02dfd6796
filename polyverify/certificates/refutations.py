"""Turns a counterexample into a proof that needs no engine to check."""

from typing import Any

from polyverify.certificates.encoding import encoded_point
from polyverify.errors import EngineError
from polyverify.polyhedra import linalg
from polyverify.polyhedra.comparison import Comparison
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.enumerated import lattice_forms
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.sparse import ONE, Sparse, combine, dot, sparse
from polyverify.polyhedra.verdict import Counterexample, vector_json
from polyverify.rationals import ratio


def confirmed(answer: Sparse | Row | Escape) -> dict[str, str]:
    if not isinstance(answer, dict):
        raise EngineError("a counterexample does not stand up to its own check")
    return vector_json(answer)


def _homogeneous(point: Sparse | None) -> Sparse:
    return combine([(1, {ONE: 1}), (1, point or {})])


def comparison_refutation(comparison: Comparison, witness: Counterexample) -> dict[str, Any]:
    source, target, mapping = Oracle(comparison.source), Oracle(comparison.target), comparison.mapping
    point = _homogeneous(witness.point)
    if witness.row is None:
        points = [point, _homogeneous(witness.other)]
        weights = [confirmed(source.weights(vector)) for vector in points]
        return {"kind": "collision", "points": list(map(encoded_point, points)), "weights": weights}
    outside = witness.kind == "outside"
    form = min(witness.row.sides(), key=lambda side: dot(side, mapping.push(point) if outside else point))
    return {
        "kind": witness.kind,
        "point": encoded_point(point),
        "weights": confirmed((source if outside else target).weights(point)),
        "form": vector_json(form),
        "multipliers": confirmed(
            target.multipliers(form) if outside else source.multipliers(mapping.pull(form))
        ),
    }


def integrality_refutation(polyhedron: Polyhedron, witness: Counterexample, engine: str) -> dict[str, Any]:
    """A valid row with integer coefficients and a fractional constant, tight at the witness.

    Write a fractional coordinate in terms of the tight rows and keep the multipliers' fractional
    parts, as for a Gomory cut.
    """
    names, point = polyhedron.variables, _homogeneous(witness.point)
    system = polyhedron if polyhedron.generators is None else polyhedron.facets(engine)
    tight = [row for row in system.rows if row.coefficients and dot(row.form(), point) == 0]
    rows = [sparse((ONE, *names), dense_form(row.form(), names)) for row in tight]
    fractional = next(
        f for f in lattice_forms(polyhedron, polyhedron.vertices(engine)) if dot(f, point).denominator != 1
    )
    solution = linalg.solve(
        [[form.get(name, 0) for form in (*rows, fractional)] for name in names], len(rows)
    )
    if solution is None:
        raise EngineError("the engine listed a point that is no vertex")
    parts = [value % 1 for value in solution]
    scales = (
        ratio(form[name], row.form()[name])
        for row, form in zip(tight, rows)
        for name in list(row.coefficients)[:1]
    )
    multipliers = {row.name: part * scale for row, part, scale in zip(tight, parts, scales) if part}
    return {
        "point": encoded_point(point),
        "weights": confirmed(Oracle(polyhedron).weights(point)),
        "form": vector_json(combine(zip(parts, rows))),
        "multipliers": vector_json(multipliers) if system is polyhedron else {},
    }
