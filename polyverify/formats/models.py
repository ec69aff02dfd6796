"""Whatever a user may pass where a polyhedron is wanted."""

from typing import Any

from polyverify.errors import InputError
from polyverify.formats.porta import BOUNDS_COUNTED, BOUNDS_LEFT_OUT
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron

ModelLike = Polyhedron | Model | Any  # or another library's model, which we do not import to name it


def as_polyhedron(model: ModelLike) -> Polyhedron:
    if isinstance(model, Polyhedron):
        return model
    if isinstance(model, Model):
        return model.polyhedron()
    hint = "read_polyhedron() reads a file"
    raise InputError(f"expected a Polyhedron or a model, not {type(model).__name__}: {hint}")


def as_model(model: ModelLike) -> Polyhedron:
    """For the questions about integer points: PORTA's bounds are rows too."""
    polyhedron = as_polyhedron(model)
    if not polyhedron.integer_bounds:
        return polyhedron
    system = polyhedron if polyhedron.generators is None else polyhedron.facets()
    taken = {row.name for row in system.rows}
    bounds = [row.named("") if row.name in taken else row for row in polyhedron.integer_bounds]
    remarks = [remark for remark in polyhedron.remarks if remark != BOUNDS_LEFT_OUT]
    return system.replace(rows=[*system.rows, *bounds], integer_bounds=(), notes=[*remarks, BOUNDS_COUNTED])
