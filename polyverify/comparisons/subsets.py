"""The steps that show one polyhedron to lie in another, or to equal it."""

from polyverify.comparisons.containment import Proof, check_generators, inside_proof, inverse_proof
from polyverify.comparisons.setting import Comparison
from polyverify.comparisons.verdicts import Relation


def _subset_proof(comparison: Comparison, engine: str) -> Proof:
    return {"inside": inside_proof(comparison, engine)}


def _subset_on_generators(comparison: Comparison, engine: str) -> None:
    check_generators(comparison, engine, both_enumerated=False)


SUBSET = Relation(
    kind="subset",
    statement="{} is contained in {}",
    proof=_subset_proof,
    reason="each row or generator was checked against the other side",
    on_generators=_subset_on_generators,
    enumerates_target=False,
)


def _equal_proof(comparison: Comparison, engine: str) -> Proof:
    assert comparison.inverse is not None
    inside = inside_proof(comparison, engine)
    return {"inside": inside, **inverse_proof(comparison, comparison.inverse, engine)}


def _equal_on_generators(comparison: Comparison, engine: str) -> None:
    assert comparison.inverse is not None
    check_generators(comparison, engine)
    check_generators(comparison.reverse(comparison.inverse), engine)


EQUAL = Relation(
    kind="equal",
    statement="{} equals {}",
    proof=_equal_proof,
    reason="each side was shown to lie in the other",
    on_generators=_equal_on_generators,
)
