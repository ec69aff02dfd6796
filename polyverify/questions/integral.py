"""Is a polyhedron integral?"""

from dataclasses import replace

from polyverify.answers.verdict import Verdict
from polyverify.formats.models import ModelLike, as_polyhedron
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions.deciding import Result, decide
from polyverify.questions.integrality.enumeration import examine_vertices
from polyverify.questions.integrality.question import Question
from polyverify.questions.integrality.routes import settle
from polyverify.questions.remarks import relaxation_notes


def by_enumeration(polyhedron: Polyhedron, engine: str) -> Verdict:
    """The verdict from the list of minimal faces alone, without a certificate."""
    return examine_vertices(Question(polyhedron, "integral"), engine)[0]


def _pointing_to_ideal(result: Result, model: Polyhedron) -> Result:
    """A model's author seldom minds that a continuous variable is fractional."""
    point = result.counterexample and result.counterexample.point
    if not point or not model.integer or any(point[name].denominator != 1 for name in model.integer):
        return result
    hint = (
        "only continuous variables are fractional here; `ideal` (is_ideal) asks about the marked ones alone"
    )
    return replace(result, notes=(*result.notes, hint))


def is_integral(
    polyhedron: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Does every minimal face hold an integer point? Without lines, these faces are the vertices.

    It looks for a network matrix, a hyperflow, and a fractional vertex by linear programming.
    It lists the vertices only if all of that fails, or if the system is tiny.

    Args:
        polyhedron: A polyhedron or a model. Every variable counts, marked as integer or not; see `is_ideal`.
        method: "enumeration" only lists the vertices. "certificate" never does, so it may be undecided.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. Its `counterexample.point` is a fractional vertex.

    Example:
        >>> import polyverify as pv
        >>> pv.is_integral(pv.Polyhedron.from_matrices([[-1], [2]], [0, 1])).counterexample.point
        {'x1': Fraction(1, 2)}
    """
    question = Question(as_polyhedron(polyhedron), "integral")
    result = decide(
        question.statement,
        lambda engine: settle(question, method, engine),
        notes=relaxation_notes(question.subject, question.name),
        method=method,
        engine=engine,
        confirm=confirm,
        timeout=timeout,
    )
    return _pointing_to_ideal(result, question.subject)
