"""Which integer points does a model have, and how many?"""

from functools import partial

from polyverify.answers.point_table import PointTable
from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.display.typeset import counted
from polyverify.engines import backend, completeness
from polyverify.errors import EngineError
from polyverify.formats.models import ModelLike
from polyverify.limits import attempting, recording_tries, time_limit
from polyverify.lp.program import Unbounded
from polyverify.questions.hulls.lattice_model import LatticeModel

_SEARCH = "our own search, in exact arithmetic, which leaves no certificate"


def _corners(subject: LatticeModel) -> list[tuple[int, ...]] | None:
    """The given points, if they are corners of a unit cube. No other integer point lies between those."""
    generators, points = subject.model.generators, subject.given_points
    if generators is None or points is None or generators.rays or generators.lines:
        return None
    return sorted(set(points)) if all(max(axis) - min(axis) <= 1 for axis in zip(*points)) else None


def _confirmed(subject: LatticeModel, endless: Unbounded) -> tuple[Sparse, Sparse]:
    point, ray = endless
    inside = all(dot(form, vector) >= 0 for form in subject.system.sides for vector in endless)
    whole = all(vector.get(name, 0).denominator == 1 for name in subject.integer for vector in endless)
    if not (inside and whole and point[ONE] == 1 and any(ray.get(name) for name in subject.integer)):
        raise EngineError("the evidence for infinitely many points does not stand up to its own check")
    names = subject.variables
    return {name: point.get(name, 0) for name in names}, {name: ray.get(name, 0) for name in names}


def _table(subject: LatticeModel) -> PointTable:
    noun, notes = "integer point", subject.notes
    if subject.is_mixed:
        marked = counted(len(subject.integer), "integer variable")
        continuous = counted(len(subject.variables) - len(subject.integer), "continuous one")
        noun = "feasible assignment"
        notes += (f"these are the values of the {marked} for which the {continuous} can be chosen feasibly",)
    title = subject.model.name or "The model"
    positional = subject.model.positional and not subject.is_mixed
    table = partial(PointTable, title, noun, subject.integer, notes=notes, positional=positional)
    if (corners := _corners(subject)) is not None:
        obtained = "from the given points, which are corners of a unit cube, and have no other between them"
        return table(corners, None, obtained, (), known_count=len(corners))
    box = subject.box
    points = subject.assignments(box) if isinstance(box, dict) else None
    trusts = (completeness(subject.engine),) if subject.has_enumerated else ()
    if isinstance(box, Unbounded):
        point, ray = _confirmed(subject, box)
        obtained = "by exact integer programming; the point and the step are checked in every row"
        return table((), None, obtained, trusts, point=point, ray=ray)
    if points is None:
        return table((), None, "from exact bounds on the variables", (_SEARCH, *trusts), known_count=0)
    obtained = "by a search that fixes one variable at a time, within exact bounds"
    return table(points, points.count, obtained, (_SEARCH, *trusts))


def integer_points(
    model: ModelLike, *, lazy: bool = False, engine: str = "auto", timeout: float | None = None
) -> PointTable:
    """A model's integer points: counted at once, and listed as you iterate, without being held.

    For a mixed model they are the feasible assignments of the marked variables. If no variable is
    marked, all count as integer.

    Args:
        model: A model or a polyhedron, by rows or by points.
        lazy: Do not count until `count` is asked for, so that the first points come sooner.
        engine: What enumerates, if the model is given by points or has continuous variables.
        timeout: Seconds after which `LimitReached` is raised. To limit the listing, use `time_limit`.

    Returns:
        A table with `count`, `variables`, `notes`, `trusts`, `polyhedron()` and `save(path)`. It yields
        each point's coordinates, in lexicographic order. If `count` is `math.inf`, it has a feasible
        `point` and a `ray`, which may be added to that again and again, and it cannot be iterated.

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
        table = _table(LatticeModel(model, engine))
        if not lazy and table.counter:
            with attempting("counting the integer points", "a longer timeout; or `solve`, for one point"):
                table.known_count = table.counter()
    return table
