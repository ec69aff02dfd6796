"""Which facet of the integer hull cuts off this point? Which one strengthens this row?"""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from polyverify.arithmetic.rationals import positive_integer
from polyverify.errors import LimitReached
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike, as_model
from polyverify.formats.rounding import rounded_row_notes
from polyverify.formats.row_text import RowLike, as_row
from polyverify.formats.solutions import PointLike, as_point
from polyverify.polyhedra.readable import variables_named
from polyverify.programs.cut_results import CutResult, StrengthenResult
from polyverify.programs.problem import Problem
from polyverify.programs.rounds import cut_rounds, one_cut, undecided_cut
from polyverify.programs.strengthening import Strengthening, undecided_strengthening
from polyverify.runtime.limits import time_limit

_ROUNDING = (
    "the violation is tiny, so it may come from rounding: a number is taken as it is written, "
    "and 0.333333 is not 1/3"
)


def cut(
    model: ModelLike,
    point: PointLike | None = None,
    *,
    rounds: int | None = None,
    relax: bool = False,
    all_integer: bool = False,
    timeout: float | None = None,
) -> CutResult:
    """A facet of the integer hull that cuts off a point, or the proof that there is none.

    Neither points nor facets are listed.

    Args:
        model: A model with integrality marks. Without any, the question is about the polyhedron itself.
        point: A dict by name, numbers in the order of the variables, or a solver's solution file. What it
            leaves out is 0. The default is the relaxation's optimum.
        rounds: Add the cut to the relaxation and cut off the new optimum, until there are so many cuts.
        relax: Ignore the marks, and ask about the linear relaxation.
        all_integer: Take every variable as integer, whatever the model's marks.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`, which holds for either answer: `member` says which it is. A point
        outside gets a `row`, its `violation`, and the model's `violated_rows`. The row is a `facet` unless
        the hull is empty or the point has `violated_equations`. A member gets its `combination` of points
        and its `rays`, each with a weight. Each of the `rounds` has a `row` and the `bound` after it, and
        `plots.bounds` draws them.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> x, y = model.variable("x", binary=True), model.variable("y", binary=True)
        >>> model.add(2 * x + 2 * y <= 3)
        >>> found = pv.cut(model, {"x": 1, "y": 0.5})
        >>> found.member, str(found.row), found.violation
        (False, 'x + y <= 1', Fraction(1, 2))
        >>> pv.cut(model, {"x": 0.5, "y": 0.5}).member
        True
    """
    count = None if rounds is None else positive_integer(rounds, "the number of rounds")
    try:
        with time_limit(timeout):
            problem = Problem(as_model(marked(model, all_integer, relax)), relax)
            given = None if point is None else as_point(point, problem.model.variables)
            result = one_cut(problem, given) if count is None else cut_rounds(problem, given, count)
    except LimitReached as error:
        return undecided_cut(error)
    is_tiny = given is not None and 0 < (result.violation or 0) < Fraction(1, 10**5)
    return replace(result, notes=(*problem.notes, *[_ROUNDING] * is_tiny))


def strengthen(
    model: ModelLike,
    row: RowLike,
    order: Iterable[Any] | None = None,
    *,
    relax: bool = False,
    all_integer: bool = False,
    timeout: float | None = None,
) -> StrengthenResult:
    """From a valid row to a facet of the integer hull that contains its face.

    The variables that the row lacks are lifted one after another, up from a lower bound or down from an
    upper one. If that gives no facet, the row is rotated about its face until it is one.

    Args:
        model: A model with integrality marks. Without any, the question is about the polyhedron itself.
        row: A row, ours or one of the model's own library; or text such as "x1 + 2 x2 <= 3"; or the name
            of one of the model's rows.
        order: The variables to lift first, or their names or stems. The others follow in the model's order.
        relax: Ignore the marks, and ask about the linear relaxation.
        all_integer: Take every variable as integer, whatever the model's marks.
        timeout: Seconds after which the answer is "undecided".

    Returns:
        A verdict with `certificate()`, which holds if a `facet` was found. That is `row`, in coprime
        integers. The steps are `moved` for a row that was tight nowhere, `lifted` and `rotations`. It is
        refuted if the row is not `valid`, with a point that violates it, or if the row is an equation of
        the hull, or if the hull is empty.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("knapsack")
        >>> x, y, z = (model.variable(name, binary=True) for name in "xyz")
        >>> model.add(3 * x + 3 * y + 4 * z <= 5)
        >>> print(pv.strengthen(model, x + y <= 1).row)
        x + y + z <= 1
    """
    try:
        with time_limit(timeout):
            problem = Problem(as_model(marked(model, all_integer, relax)), relax)
            if isinstance(order, list | tuple):  # Other libraries' variables have names too.
                order = [getattr(variable, "name", variable) for variable in order]
            names = [] if order is None else variables_named(order, problem.model.variables)
            given = as_row(row, problem.model)
            problem.notes += rounded_row_notes([given])
            result = Strengthening(problem, given, names).answer()
    except LimitReached as error:
        return undecided_strengthening(error)
    return replace(result, notes=tuple(problem.notes))
