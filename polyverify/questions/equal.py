"""Are two polyhedra the same set?"""

from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.questions.comparing.containment import Proof, check_generators, inside_proof, inverse_proof
from polyverify.questions.comparing.setting import Comparison
from polyverify.questions.comparing.verdicts import Question, answer
from polyverify.questions.deciding import Result


def _proof(comparison: Comparison, engine: str) -> Proof:
    assert comparison.inverse is not None
    inside = inside_proof(comparison, engine)
    return {"inside": inside, **inverse_proof(comparison, comparison.inverse, engine)}


def _on_generators(comparison: Comparison, engine: str) -> None:
    assert comparison.inverse is not None
    check_generators(comparison, engine)
    check_generators(comparison.reverse(comparison.inverse), engine)


EQUAL = Question(
    kind="equal",
    statement="{} equals {}",
    proof=_proof,
    reason="each side was shown to lie in the other",
    on_generators=_on_generators,
)


def are_equal(
    first: ModelLike,
    second: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Are two polyhedra the same set? Two systems are compared without any enumeration.

    Args:
        first: A polyhedron or a model, whose integrality marks are relaxed.
        second: Another, over the same variables.
        method: "enumeration" lists the vertices, and "certificate" avoids that where it can.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. A counterexample is a point of one side with a row of the other.

    Example:
        >>> import polyverify as pv
        >>> segment = pv.Polyhedron.from_points([(0,), (2,)])
        >>> pv.are_equal(segment, pv.Polyhedron.from_matrices([[1], [-1]], [2, 0])).verdict
        'holds'
    """
    comparison = Comparison.in_one_space(as_polyhedron(first), as_polyhedron(second))
    return answer(EQUAL, comparison, method, engine, confirm, timeout)
