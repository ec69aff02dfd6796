"""Generators of the integer hull from a list of the integer points, where that is short enough."""

from collections.abc import Sequence
from itertools import islice

from polyverify.errors import LimitReached
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.integer.points.box import Box
from polyverify.integer.points.outer import outer_points
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.slices import Slices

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


def slice_vertices(subject: LatticeModel, assignments: Sequence[Point]) -> Generators:
    slices = Slices(subject.relaxation, subject.integer)
    if (generators := slices.generators(assignments, subject.engine, _most_vertices(subject))) is None:
        raise _too_many(subject)
    subject.has_enumerated = True
    return generators


def listed_generators(subject: LatticeModel, box: Box, last_resort: bool) -> Generators | None:
    """None if there are too many points. A `last_resort` is for 0/1 points, each of which is a vertex."""
    points, most = subject.assignments(box), _most_vertices(subject)
    if not last_resort:
        most = min(most, MOST_ASSIGNMENTS if subject.is_mixed else MOST_KEPT)
    if subject.is_mixed:
        if len(assignments := list(islice(points, most + 1))) <= most:
            return slice_vertices(subject, assignments)
    elif (outer := outer_points(points, MOST_SEEN, most)) is not None:
        return Generators(tuple(outer))
    if last_resort:
        raise _too_many(subject)
    return None
