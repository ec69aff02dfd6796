"""The steps that show one polyhedron to be the image of another."""

from collections.abc import Iterator
from itertools import repeat

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.sparse import Sparse
from polyverify.comparisons.containment import (
    Proof,
    check_generators,
    generators_of,
    inside_proof,
    unmatched,
)
from polyverify.comparisons.elimination import Beyond, eliminated, has_few_vertices
from polyverify.comparisons.setting import Comparison
from polyverify.comparisons.verdicts import Relation
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Lift, Lifter, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting

_MAX_DENSE_ENTRIES = 4_000_000
_BLOCK_WORK, _BLOCK_WORK_PER_ROW = 200_000, 4_000
_MANY = 50  # generators; fewer do not repay importing NumPy and HiGHS


def _quick_preimages(comparison: Comparison, vectors: list[Sparse]) -> Iterator[Sparse | None]:
    source, mapping = comparison.source, comparison.mapping
    entries = (len(source.rows) + len(mapping.forms)) * (len(source.variables) + len(mapping.forms))
    if source.generators is not None or len(vectors) < _MANY or entries > _MAX_DENSE_ENTRIES:
        return repeat(None)
    from polyverify.polyhedra.preimages import preimages

    return preimages(source, mapping, vectors)


def lifting_proof(comparison: Comparison, engine: str) -> Proof:
    vectors, stand_in = generators_of(comparison.target, engine)
    lifter = Lifter(comparison.source, comparison.mapping, engine)
    lifts: list[Proof] = []
    with attempting(f"lifting the {len(vectors):,} generators of {comparison.names[1]}"):
        for vector, preimage in zip(vectors, _quick_preimages(comparison, vectors)):
            progress.doing(f"lifted {len(lifts):,} of {len(vectors):,} generators")
            lift = lifter.lift(vector) if preimage is None else Lift(preimage, {})
            if isinstance(lift, Row):
                raise comparison.missed(vectors[0], vector, lift)
            lifts.append({"preimage": vector_json(lift.preimage), "weights": vector_json(lift.weights)})
    return {"generators": stand_in, "lifts": lifts}


def _proof(comparison: Comparison, engine: str) -> Proof:
    """Elimination goes first where the target may have many vertices. It suits blocks whose rays are not
    many more than the target's rows, so these set its allowance."""
    source, target, inside = comparison.source, comparison.target, inside_proof(comparison, engine)
    if source.generators is None and not has_few_vertices(target):
        work = _BLOCK_WORK + _BLOCK_WORK_PER_ROW * len(target.rows)
        try:
            if found := eliminated(source, comparison.mapping, target, work):
                return {"inside": inside, "eliminated": found.proof, "enumerations": found.hints}
        except Beyond as beyond:
            raise comparison.missed(beyond.point, beyond.point, beyond.row) from None
    return {"inside": inside, "lifted": lifting_proof(comparison, engine)}


def _on_generators(comparison: Comparison, engine: str) -> None:
    check_generators(comparison, engine)
    source, target = comparison.source, comparison.target
    images = comparison.mapping.image(source.spanning_set(engine), source.variables)
    images = images._replace(points=tuple(dict.fromkeys(images.points)))
    oracle = Oracle(Polyhedron(target.variables, generators=images), engine)
    for start, vector in unmatched(target, engine, target.spanning_set(engine), images):
        if isinstance(row := oracle.weights(vector), Row):
            raise comparison.missed(start, vector, row)


PROJECTS = Relation(
    kind="projects",
    statement="{} projects onto {}",
    proof=_proof,
    reason="the image lies inside, and each generator of the target was lifted",
    on_generators=_on_generators,
)
