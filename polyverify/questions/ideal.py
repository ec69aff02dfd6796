"""Is a model ideal: is its relaxation already the hull of its mixed-integer points?"""

from polyverify.errors import InputError
from polyverify.formats.models import ModelLike, as_model, as_polyhedron
from polyverify.questions.deciding import Result, decide
from polyverify.questions.integrality.question import Question
from polyverify.questions.integrality.routes import settle
from polyverify.questions.remarks import model_notes


def is_ideal(
    model: ModelLike,
    *,
    method: str | None = None,
    engine: str = "auto",
    confirm: bool = False,
    timeout: float | None = None,
) -> Result:
    """Is every vertex of the relaxation integer in the marked variables?

    With lines, each minimal face must hold such a point. The routes are those of `is_integral`.

    Args:
        model: A model with at least one integer variable. The continuous ones may take any values.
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
    question = Question(as_polyhedron(model), "ideal")
    if not question.marked:
        remedy = "mark them, or ask `integral` (is_integral), for which every variable counts"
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
