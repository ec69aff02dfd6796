"""Is a polyhedron integral? Is a model ideal: is its relaxation already the hull of its integer points?"""

from dataclasses import replace

from polyverify.certificates.deciding import Result, decide
from polyverify.certificates.remarks import model_notes, relaxation_notes
from polyverify.errors import InputError
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike, as_model, as_polyhedron
from polyverify.integrality.question import Question
from polyverify.integrality.routes import settle
from polyverify.polyhedra.polyhedron import Polyhedron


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


def is_ideal(
    model: ModelLike,
    *,
    all_integer: bool = False,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Is every vertex of the relaxation integer in the marked variables?

    With lines, each minimal face must hold such a point. The routes are those of `is_integral`.
    An invalid row can make a model ideal too: to test that added rows describe its hull, use `describes`.

    Args:
        model: A model with at least one integer variable. The continuous ones may take any values.
        all_integer: Take every variable as integer, whatever the model's marks.
        method: "enumeration" only lists the vertices. "certificate" never does, so it may be undecided.
        engine: What enumerates, where that is needed.
        confirm: Repeat any enumeration with a second engine.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`. Its `counterexample.point` is a vertex that shows it is not.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("a fixed charge")
        >>> flow, opened = model.variable("flow", lower=0), model.variable("open", binary=True)
        >>> model.add(flow <= 2.5 * opened)
        >>> pv.is_ideal(model).verdict, pv.is_integral(model).verdict
        ('holds', 'refuted')
    """
    question = Question(marked(model, all_integer), "ideal")
    if not question.marked:
        remedy = "mark them, give --all-integer (all_integer=True), or ask `integral` (is_integral)"
        raise InputError(f"{question.name} has no integer variables, so `ideal` would say nothing: {remedy}")
    return decide(
        question.statement,
        lambda engine: settle(Question(as_model(question.subject, engine), "ideal"), method, engine),
        notes=model_notes(question.subject, question.name),
        method=method,
        engine=engine,
        confirm=confirm,
        timeout=timeout,
    )
