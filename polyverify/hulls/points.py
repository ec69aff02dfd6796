"""The table of a model's integer points, or the evidence that there are infinitely many."""

from functools import partial

from polyverify.answers.point_table import PointTable
from polyverify.answers.subject import outline
from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.display.typeset import counted
from polyverify.engines import completeness
from polyverify.errors import EngineError
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.lp.program import Unbounded

_SEARCH = "our own search, in exact arithmetic, which leaves no certificate"


def _corners(subject: LatticeModel) -> list[tuple[int, ...]] | None:
    """The given points, if they are corners of a unit cube. No other integer point lies between those."""
    generators, points = subject.model.generators, subject.given_points
    if generators is None or points is None or generators.rays or generators.lines:
        return None
    return sorted(set(points)) if all(max(axis) - min(axis) <= 1 for axis in zip(*points)) else None


def _confirmed(subject: LatticeModel, endless: Unbounded) -> tuple[Sparse, Sparse]:
    point, ray = endless
    inside = all(dot(form, vector) >= 0 for form in subject.system.sides() for vector in endless)
    whole = all(vector.get(name, 0).denominator == 1 for name in subject.integer for vector in endless)
    if not (inside and whole and point[ONE] == 1 and any(ray.get(name) for name in subject.integer)):
        raise EngineError("the evidence for infinitely many points does not stand up to its own check")
    names = subject.variables
    return {name: point.get(name, 0) for name in names}, {name: ray.get(name, 0) for name in names}


def point_table(subject: LatticeModel) -> PointTable:
    noun, notes = "integer point", subject.notes
    if subject.is_mixed:
        marked = counted(len(subject.integer), "integer variable")
        continuous = counted(len(subject.variables) - len(subject.integer), "continuous one")
        noun = "feasible assignment"
        notes += (f"these are the values of the {marked} for which the {continuous} can be chosen feasibly",)
    title = subject.model.name or "The model"
    positional = subject.model.positional and not subject.is_mixed
    table = partial(
        PointTable,
        title=title,
        noun=noun,
        variables=subject.integer,
        notes=notes,
        positional=positional,
        outline=None if subject.is_mixed else outline(subject.model),
    )
    if (corners := _corners(subject)) is not None:
        obtained = "from the given points, which are corners of a unit cube, and have no other between them"
        return table(points=corners, obtained=obtained)
    box = subject.box
    points = subject.assignments(box) if isinstance(box, dict) else None
    trusts = (completeness(subject.engine),) if subject.has_enumerated else ()
    if isinstance(box, Unbounded):
        point, ray = _confirmed(subject, box)
        obtained = "by exact integer programming; the point and the step are checked in every row"
        return table(points=(), obtained=obtained, trusts=trusts, point=point, ray=ray)
    if points is None:
        return table(points=(), obtained="from exact bounds on the variables", trusts=(_SEARCH, *trusts))
    obtained = "by a search that fixes one variable at a time, within exact bounds"
    return table(points=points, counter=points.count, obtained=obtained, trusts=(_SEARCH, *trusts))
