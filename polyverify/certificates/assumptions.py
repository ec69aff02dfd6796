"""Settles by an engine what the checker still assumes: that an enumeration is complete."""

from polyverify.answers.verdict import Counterexample
from polyverify.arithmetic.sparse import beyond, dot
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron


def left_out(inner: Polyhedron, outer: Polyhedron, engine: str) -> Counterexample | None:
    """A point of `inner` that `outer` lacks, by an enumeration of our own."""
    vectors = list(inner.spanning_set(engine).vectors(inner.variables))
    oracle = Oracle(outer, engine)
    for vector in vectors:
        if isinstance(row := oracle.weights(vector), Row):
            side = min(row.sides(), key=lambda form: dot(form, vector))
            found = beyond(vectors[0], vector, side)
            point = {name: found.get(name, 0) for name in inner.variables}
            explanation = f"This point of {inner.name} violates a row that holds on {outer.name}."
            return Counterexample("outside", explanation, point, row=row)
    return None
