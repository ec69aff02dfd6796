"""The proofs that one polyhedron lies in, equals or maps onto another: multipliers and lifts."""

from typing import Any

from polyverify.certificates.encoding import encoded_map, encoded_polyhedron
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.comparison import Comparison
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.inversion import inverse_on_hull
from polyverify.polyhedra.oracle import Escape, Lifter, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.sparse import Sparse, combine
from polyverify.polyhedra.verdict import vector_json


def _generators_of(polyhedron: Polyhedron, engine: str) -> tuple[list[Sparse], dict[str, Any] | None]:
    """Its generators, and the stand-in that a certificate must carry if they were enumerated."""
    generators = polyhedron.spanning_set(engine)
    vectors = list(generators.vectors(polyhedron.variables))
    if polyhedron.generators is not None:
        return vectors, None
    return vectors, encoded_polyhedron(
        Polyhedron(polyhedron.variables, generators=generators), "its generators"
    )


def _inside(comparison: Comparison, engine: str) -> dict[str, Any]:
    source, target, mapping = comparison.source, comparison.target, comparison.mapping
    # Against a hull, one side must be enumerated. An extension is the larger of the two.
    if source.generators is not None or (
        target.generators is not None and len(source.variables) <= len(target.variables)
    ):
        (vectors, stand_in), oracle, weights = _generators_of(source, engine), Oracle(target, engine), []
        for vector in vectors:
            if isinstance(found := oracle.weights(mapping.push(vector)), Row):
                raise comparison.outside(vectors[0], vector, found)
            weights.append(vector_json(found))
        return {"generators": stand_in, "weights": weights}
    system, oracle, multipliers = (
        target if target.generators is None else target.facets(engine),
        Oracle(source),
        [],
    )
    for row in system.rows:
        for side in row.sides():
            if isinstance(answer := oracle.multipliers(mapping.pull(side)), Escape):
                raise comparison.outside(
                    answer.point, answer.point, row if system is target else row.named("")
                )
            multipliers.append(vector_json(answer))
    return {
        "rows": None if system is target else encoded_polyhedron(system, "its facets"),
        "multipliers": multipliers,
    }


def _lifted(comparison: Comparison, engine: str) -> dict[str, Any]:
    vectors, stand_in = _generators_of(comparison.target, engine)
    lifter, lifts = Lifter(comparison.source, comparison.mapping, engine), []
    for vector in vectors:
        if isinstance(lift := lifter.lift(vector), Row):
            raise comparison.missed(vectors[0], vector, lift)
        lifts.append({"preimage": vector_json(lift.preimage), "weights": vector_json(lift.weights)})
    return {"generators": stand_in, "lifts": lifts}


def _round_trips(comparison: Comparison, polyhedron: Polyhedron, trip: AffineMap) -> dict[str, Any]:
    """That `trip` fixes each point. On the source it does by construction; on the target it may not."""
    oracle, proof = Oracle(polyhedron), {}
    for name, form in trip.forms.items():
        row, pair = Row.from_form(combine([(1, form), (-1, {name: 1})]), equation=True), []
        for side in row.sides():
            if isinstance(answer := oracle.multipliers(side) if side else {}, Escape):
                raise comparison.missed(answer.point, answer.point, row)
            pair.append(vector_json(answer))
        proof[name] = pair
    return proof


def comparison_proof(question: str, comparison: Comparison, engine: str) -> dict[str, Any]:
    """The proof of "subset", "equal", "projects" or "bijection". Raises Refuted if there is none."""
    proof: dict[str, Any] = {"inside": _inside(comparison, engine)}
    if question == "projects":
        proof["lifted"] = _lifted(comparison, engine)
    elif question != "subset":
        inverse = comparison.inverse or inverse_on_hull(comparison, engine)
        proof["inverse"] = encoded_map(inverse)
        proof["onto"] = _round_trips(comparison, comparison.target, comparison.mapping.after(inverse))
        proof["back"] = _inside(comparison.reverse(inverse), engine)
        if question == "bijection":
            proof["one-to-one"] = _round_trips(
                comparison, comparison.source, inverse.after(comparison.mapping)
            )
    return proof
