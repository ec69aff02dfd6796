"""What a table keeps of the model that it speaks of, so that it can become a model again."""

from collections.abc import Sequence
from typing import Any

from polyverify.polyhedra.coordinates import point_of
from polyverify.polyhedra.generators import Coordinates
from polyverify.polyhedra.polyhedron import Polyhedron


def outline(model: Polyhedron) -> Polyhedron:
    """The model without its rows or points: its name, variables, marks, objective and remarks."""
    return model.replace(rows=(), generators=None, ordered=False)


def coordinates_of(point: Any, variables: Sequence[str]) -> Coordinates:
    """From a sequence, or from a dict in which the missing coordinates are 0."""
    values = point_of(point, variables)
    return tuple(values.get(name, 0) for name in variables)
