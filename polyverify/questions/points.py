"""Which integer points does a model have, and how many?"""

from polyverify.answers.point_table import PointTable
from polyverify.engines import backend
from polyverify.formats.marks import marked
from polyverify.formats.models import ModelLike
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.points import point_table
from polyverify.runtime.limits import attempting, recording_tries, time_limit


def integer_points(
    model: ModelLike,
    *,
    lazy: bool = False,
    all_integer: bool = False,
    engine: str = "auto",
    timeout: float | None = None,
) -> PointTable:
    """A model's integer points: counted at once, and listed as you iterate, without being held.

    For a mixed model they are the feasible assignments of the marked variables. If no variable is
    marked, all count as integer.

    Args:
        model: A model or a polyhedron, by rows or by points.
        lazy: Do not count until `count` is asked for, so that the first points come sooner.
        all_integer: Take every variable as integer, whatever the model's marks.
        engine: What enumerates, if the model is given by points or has continuous variables.
        timeout: Seconds after which `LimitReached` is raised. To limit the listing, use `time_limit`.

    Returns:
        A `PointTable`. If its `count` is `math.inf`, it cannot be iterated.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("change for 20")
        >>> x = model.variables("x", (2, 5, 10), lower=0, integer=True)
        >>> model.add(2 * x[2] + 5 * x[5] + 10 * x[10] == 20)
        >>> points = pv.integer_points(model)
        >>> points.count, list(points)[:3]
        (6, [(0, 0, 2), (0, 2, 1), (0, 4, 0)])
    """
    backend(engine)
    with time_limit(timeout), recording_tries():
        table = point_table(LatticeModel(marked(model, all_integer), engine))
        if not lazy and table.counter:
            with attempting("counting the integer points", "a longer timeout; or `solve`, for one point"):
                table.count  # noqa: B018  (It is worked out once, here within the time limit.)
    return table
