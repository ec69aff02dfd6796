"""Whatever a user may pass where a polyhedron is wanted."""

from typing import Any

from polyverify.errors import InputError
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
