"""That a map sends one polyhedron into another: by multipliers, or generator by generator."""

from collections.abc import Iterator
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.sparse import Sparse, combine
from polyverify.certificates.encoding import encoded_map, encoded_polyhedron
from polyverify.comparisons.setting import Comparison
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, tried

Proof = dict[str, Any]


def generators_of(polyhedron: Polyhedron, engine: str) -> tuple[list[Sparse], dict[str, Any] | None]:
    """Its generators, and the stand-in that a certificate must carry if they were enumerated."""
    generators = polyhedron.spanning_set(engine)
    vectors = list(generators.vectors(polyhedron.variables))
    if polyhedron.generators is not None:
        return vectors, None
    return vectors, encoded_polyhedron(
        Polyhedron(polyhedron.variables, generators=generators), "its generators"
    )


def _by_generators(comparison: Comparison, engine: str) -> Proof:
    vectors, stand_in = generators_of(comparison.source, engine)
    oracle = Oracle(comparison.target, engine)
    weights: list[dict[str, str]] = []
    for vector in vectors:
        progress.doing(f"tested {len(weights):,} of {len(vectors):,} generators")
        found = oracle.weights(comparison.mapping.push(vector))
        if isinstance(found, Row):
            raise comparison.outside(vectors[0], vector, found)
        weights.append(vector_json(found))
    return {"generators": stand_in, "weights": weights}


def _by_rows(comparison: Comparison, engine: str) -> Proof:
    given = comparison.target.generators is None
    system = comparison.target if given else comparison.target.facets(engine)
    oracle = Oracle(comparison.source)
    multipliers = []
    for done, row in enumerate(system.rows):
        progress.doing(f"derived {done:,} of {len(system.rows):,} rows")
        for side in row.sides():
            found = oracle.multipliers(comparison.mapping.pull(side))
            if isinstance(found, Escape):
                raise comparison.outside(found.point, found.point, row if given else row.named(""))
            multipliers.append(vector_json(found))
    return {"rows": None if given else encoded_polyhedron(system, "its facets"), "multipliers": multipliers}


def inside_proof(comparison: Comparison, engine: str) -> Proof:
    """That the source's image lies in the target. Raises Refuted if it does not."""
    source, target = comparison.source, comparison.target
    first, second = reversed(comparison.names) if comparison.backwards else comparison.names
    # Against a hull, one side must be enumerated. An extension is the larger of the two.
    enumerate_source = target.generators is not None and len(source.variables) <= len(target.variables)
    advice = f"give {second} by its rows, which needs no enumeration"
    with attempting(
        f"testing that {first} goes into {second}",
        advice if source.generators is None and target.generators is not None else "",
    ):
        if source.generators is not None or enumerate_source:
            proof = _by_generators(comparison, engine)
        else:
            proof = _by_rows(comparison, engine)
    tried(f"{first} was shown to go into {second}")
    return proof


def round_trip_proof(comparison: Comparison, polyhedron: Polyhedron, trip: AffineMap) -> dict[str, Any]:
    """That `trip` fixes each point. On the source it does by construction; on the target it may not."""
    oracle = Oracle(polyhedron)
    proof = {}
    for name, form in trip.forms.items():
        row = Row.from_form(combine([(1, form), (-1, {name: 1})]), equation=True)
        pair = []
        for side in row.sides():
            answer = oracle.multipliers(side) if side else {}
            if isinstance(answer, Escape):
                raise comparison.missed(answer.point, answer.point, row)
            pair.append(vector_json(answer))
        proof[name] = pair
    return proof


def inverse_proof(comparison: Comparison, inverse: AffineMap, engine: str) -> Proof:
    """That each point of the target is the image of the point of the source that `inverse` gives."""
    return {
        "inverse": encoded_map(inverse),
        "onto": round_trip_proof(comparison, comparison.target, comparison.mapping.after(inverse)),
        "back": inside_proof(comparison.reverse(inverse), engine),
    }


def unmatched(
    polyhedron: Polyhedron, engine: str, images: Generators, known: Generators
) -> Iterator[tuple[Sparse, Sparse]]:
    """Each generator whose image is not literally a known point, after some point to start from."""
    generators = polyhedron.spanning_set(engine)
    listed = set(known.points)
    points = [point for point, image in zip(generators.points, images.points) if image not in listed]
    vectors = generators._replace(points=(*generators.points[:1], *points)).vectors(polyhedron.variables)
    start = next(vectors, {})
    return ((start, vector) for vector in vectors)


def check_generators(comparison: Comparison, engine: str, both_enumerated: bool = True) -> None:
    """Raises Refuted unless the image of each generator of the source lies in the target."""
    source, target = comparison.source, comparison.target
    images = comparison.mapping.image(source.spanning_set(engine), source.variables)
    known = target.spanning_set(engine) if both_enumerated else Generators()
    oracle = Oracle(target, engine)
    for start, vector in unmatched(source, engine, images, known):
        if isinstance(row := oracle.weights(comparison.mapping.push(vector)), Row):
            raise comparison.outside(start, vector, row)
