"""What is a model's exact optimum? Is a row valid for its integer hull, and a facet?"""

from dataclasses import replace

from polyverify.errors import LimitReached
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike, as_model
from polyverify.formats.rounding import rounded_row_notes
from polyverify.formats.row_text import RowLike, as_row
from polyverify.programs.faces import FaceInquiry, FaceResult, unstarted_face
from polyverify.programs.optima import Solution, solved, unstarted_solution
from polyverify.programs.problem import Problem
from polyverify.runtime.limits import time_limit


def solve(
    model: ModelLike,
    *,
    relax: bool = False,
    all_integer: bool = False,
    conflict: bool = False,
    timeout: float | None = None,
) -> Solution:
    """The exact optimum of a linear or mixed-integer program, with a proof that the checker has accepted.

    Args:
        model: A model, with its objective and integrality marks. Without an objective, any point will do.
        relax: Ignore the marks, and solve the linear relaxation.
        all_integer: Take every variable as integer, whatever the model's marks.
        conflict: If the model is infeasible, find a minimal set of rows that is. Bounds are rows too.
        timeout: Seconds after which the status is "undecided".

    Returns:
        A solution, which is true if its `status` is "optimal" and not "infeasible", "unbounded" or
        "undecided". It has the exact `value` and `point`; for an integer program, the optimum of the
        `relaxation` and the `gap` to it; if unbounded, a `ray`; if undecided, the `lower` and `upper` bounds
        and the best `point` so far. A `conflict` is a list of names of rows, and `conflict_is_minimal` is
        True unless a limit came first. What does not apply is None. It also has `notes`, `trusts`,
        `to_json()` and `certificate()`.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> x, y = model.variable("x", binary=True), model.variable("y", binary=True)
        >>> model.add(2 * x + 2 * y <= 3)
        >>> model.maximize(3 * x + 2 * y)
        >>> solution = pv.solve(model)
        >>> solution.value, solution.point, solution.relaxation
        (3, {'x': 1, 'y': 0}, 4)
    """
    try:
        with time_limit(timeout):
            return solved(Problem(as_model(marked(model, all_integer, relax)), relax), conflict)
    except LimitReached as error:
        return unstarted_solution(error)


def face(
    model: ModelLike,
    row: RowLike,
    *,
    relax: bool = False,
    all_integer: bool = False,
    timeout: float | None = None,
) -> FaceResult:
    """Is the row valid for the model's integer hull, and is it a facet? The hull is never listed.

    Args:
        model: A model with integrality marks. Without any, the question is about the polyhedron itself.
        row: A row, ours or one of the model's own library; or text such as "x1 + 2 x2 <= 3"; or the name
            of one of the model's rows.
        relax: Ignore the marks, and ask about the linear relaxation.
        all_integer: Take every variable as integer, whatever the model's marks.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`, which holds if the row is a facet. It also has `valid`, the hull's
        `dimension`, the `face_dimension` (-1 is the empty set), and affinely independent `points` that span
        the face. If a valid row's face is too small, `equation` is a further one that holds on it. If the
        row is not valid, the counterexample has a point that violates it.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("knapsack")
        >>> x, y, z = (model.variable(name, binary=True) for name in "xyz")
        >>> model.add(3 * x + 3 * y + 4 * z <= 5)
        >>> cover = pv.face(model, "x + y <= 1")
        >>> cover.valid, cover.dimension, cover.face_dimension, str(cover.equation)
        (True, 3, 1, 'z = 0')
        >>> pv.face(model, x + y + z <= 1).verdict
        'holds'
    """
    try:
        with time_limit(timeout):
            problem = Problem(as_model(marked(model, all_integer, relax)), relax)
            given = as_row(row, problem.model)
            problem.notes += rounded_row_notes([given])
            result = FaceInquiry(problem, given).answer()
    except LimitReached as error:
        return unstarted_face(error)
    return replace(result, notes=tuple(problem.notes))
