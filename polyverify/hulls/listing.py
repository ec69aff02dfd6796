"""Generators of the integer hull from a list of the integer points, where that is short enough."""

from collections.abc import Sequence
from itertools import islice

from polyverify.arithmetic.sparse import ONE, dot
from polyverify.errors import LimitReached
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.integer.points.box import Box
from polyverify.integer.points.outer import outer_points
from polyverify.polyhedra.conversion import FromRows
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.runtime.progress import doing

Point = tuple[int, ...]
MAX_VERTICES, MAX_COORDINATES = 1_000_000, 25_000_000
# Past so many, general integer points are better found by optimising, since few of them are vertices.
MOST_SEEN, MOST_KEPT, MOST_ASSIGNMENTS = 3_000_000, 50_000, 1000


def _most_vertices(subject: LatticeModel) -> int:
    return min(MAX_VERTICES, MAX_COORDINATES // max(1, len(subject.variables)))


def _too_many(subject: LatticeModel) -> LimitReached:
    most = f"{_most_vertices(subject):,} vertices"
    return LimitReached(
        f"a hull in {len(subject.variables)} variables is limited to {most}, and this has more"
    )


def _slices(subject: LatticeModel, assignments: Sequence[Point]) -> Generators:
    """The vertices for the continuous variables at each assignment. All have the same rays and lines."""
    continuous = [name for name in subject.variables if name not in subject.integer]
    forms = [(row.form(), row.is_equation) for row in subject.relaxation.rows]
    parts = [
        ({name: form[name] for name in continuous if name in form}, form, equal) for form, equal in forms
    ]
    parts = [part for part in parts if part[0]]
    points: list[Coordinates] = []
    solved: dict[Coordinates, Generators] = {}

    def whole(values: Sequence[int], rest: Coordinates) -> Coordinates:
        named = dict(zip([*subject.integer, *continuous], [*values, *rest]))
        return tuple(named[name] for name in subject.variables)

    for number, values in enumerate(assignments):
        doing(f"{len(points):,} vertices from {number:,} of {len(assignments):,} assignments")
        fixed = {ONE: 1, **dict(zip(subject.integer, values))}
        constants = tuple(dot(form, fixed) for _, form, _ in parts)
        if constants not in solved:
            rows = [Row.from_form(terms | {ONE: c}, equal) for (terms, _, equal), c in zip(parts, constants)]
            solved[constants] = FromRows(continuous, rows, subject.engine, ordered=False).generators
        points += [whole(values, vertex) for vertex in solved[constants].points]
        if len(points) > _most_vertices(subject):
            raise _too_many(subject)
    subject.has_enumerated = True
    _, rays, lines = next(iter(solved.values()), Generators())
    still = [0] * len(subject.integer)
    return Generators(tuple(points), *(tuple(whole(still, v) for v in vectors) for vectors in (rays, lines)))


def listed_generators(subject: LatticeModel, box: Box, last_resort: bool) -> Generators | None:
    """None if there are too many points. A `last_resort` is for 0/1 points, each of which is a vertex."""
    points, most = subject.assignments(box), _most_vertices(subject)
    if not last_resort:
        most = min(most, MOST_ASSIGNMENTS if subject.is_mixed else MOST_KEPT)
    if subject.is_mixed:
        if len(assignments := list(islice(points, most + 1))) <= most:
            return _slices(subject, assignments)
    elif (outer := outer_points(points, MOST_SEEN, most)) is not None:
        return Generators(tuple(outer))
    if last_resort:
        raise _too_many(subject)
    return None
