"""Whatever a user may pass where a polyhedron is wanted."""

from importlib import import_module
from typing import Any

from polyverify.errors import InputError
from polyverify.formats.porta.reader import BOUNDS_COUNTED, BOUNDS_LEFT_OUT
from polyverify.formats.rounding import rounding_notes
from polyverify.formats.text import at
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron

ModelLike = Polyhedron | Model | Any  # or another library's model, which we do not import to name it
_FOREIGN_CLASSES = {
    "pulp": ("LpProblem",),
    "pyomo": ("BlockData", "_BlockData"),
    "highspy": ("Highs", "HighsLp", "HighsModel"),
    "pyscipopt": ("Model",),
}


def _library_of(model: object) -> str | None:
    for kind in type(model).__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in _FOREIGN_CLASSES.get(library, ()):
            return library
    return None


def as_polyhedron(model: ModelLike) -> Polyhedron:
    """A model as the polyhedron that every question sees: the way to look at it, or to add rows to it.

    A float means the decimal that it prints as. Anything nonlinear, and SOS, indicator and
    semi-continuous conditions, are refused.

    Args:
        model: A `Polyhedron`, a `Model`, a PuLP `LpProblem`, a Pyomo model, a highspy `Highs` or
            `HighsLp`, or a PySCIPOpt `Model`.

    Returns:
        Its relaxation, with its names, its `integer` marks and its `objective`. Bounds are the rows
        `lower_NAME` and `upper_NAME`.

    Example:
        >>> import highspy
        >>> solver = highspy.Highs()
        >>> solver.silent()
        >>> x = solver.addIntegral(ub=2.5, name="x")
        >>> as_polyhedron(solver).rows, as_polyhedron(solver).integer
        ((lower_x: x >= 0, upper_x: x <= 5/2), ('x',))
    """
    if isinstance(model, Polyhedron):
        return model
    if isinstance(model, Model):
        return model.polyhedron()
    if (library := _library_of(model)) is None:
        wanted = "a Polyhedron, a Model, or a model of PuLP, Pyomo, highspy or PySCIPOpt"
        raise InputError(f"expected {wanted}, not {type(model).__name__}: read_polyhedron() reads a file")
    with at(f"the {library} model"):
        polyhedron: Polyhedron = import_module(f"polyverify.formats.libraries.from_{library}").convert(model)
    polyhedron.remarks += tuple(rounding_notes(polyhedron))
    return polyhedron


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
