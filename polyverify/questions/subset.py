"""Is one polyhedron contained in another?"""

from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.questions.comparing.containment import Proof, check_generators, inside_proof
from polyverify.questions.comparing.setting import Comparison
from polyverify.questions.comparing.verdicts import Question, answer
from polyverify.questions.deciding import Result


def _proof(comparison: Comparison, engine: str) -> Proof:
    return {"inside": inside_proof(comparison, engine)}


def _on_generators(comparison: Comparison, engine: str) -> None:
    check_generators(comparison, engine, both_enumerated=False)


SUBSET = Question(
    kind="subset",
    statement="{} is contained in {}",
    proof=_proof,
    reason="each row or generator was checked against the other side",
    on_generators=_on_generators,
    enumerates_target=False,
)


def is_subset(
    inner: ModelLike,
    outer: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Is the first polyhedron contained in the second?

    Args:
        inner: A polyhedron or a model, whose integrality marks are relaxed.
        outer: Another, over the same variables.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a point of `inner` with a row that it violates.

    Example:
        >>> import polyverify as pv
        >>> segment = pv.Polyhedron.from_points([(0,), (2,)])
        >>> pv.is_subset(segment, pv.Polyhedron.from_matrices([[1]], [1])).counterexample.point
        {'x1': 2}
    """
    comparison = Comparison.in_one_space(as_polyhedron(inner), as_polyhedron(outer))
    return answer(SUBSET, comparison, method, engine, confirm, timeout)
