"""Whatever a user may pass where a polyhedron is wanted."""

from importlib import import_module
from typing import Any

from polyverify.errors import InputError
from polyverify.formats.porta.reader import BOUNDS_COUNTED, BOUNDS_LEFT_OUT
from polyverify.formats.rounding import rounding_notes
from polyverify.formats.text import at
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron

ModelLike = Polyhedron | Model | Any  # or another library's model, which we do not import to name it
_FOREIGN_CLASSES: dict[str, tuple[str, ...]] = {
    "pulp": ("LpProblem",),
    "pyomo": ("BlockData", "_BlockData"),
    "highspy": ("Highs", "HighsLp", "HighsModel"),
    "pyscipopt": ("Model",),
}
_FOREIGN_ROWS: dict[str, tuple[str, ...]] = {
    "pulp": ("LpConstraint",),
    "pyomo": ("RelationalExpression", "ConstraintData", "_ConstraintData"),
    "highspy": ("highs_linear_expression",),
    "pyscipopt": ("ExprCons",),
}
_FACETS_TRUSTED = "to add the bounds, the facets of the points were enumerated, and that list is trusted"


def _library_of(given: object, classes: dict[str, tuple[str, ...]]) -> str | None:
    for kind in type(given).__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in classes.get(library, ()):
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
    if (library := _library_of(model, _FOREIGN_CLASSES)) is None:
        wanted = "a Polyhedron, a Model, or a model of PuLP, Pyomo, highspy or PySCIPOpt"
        raise InputError(f"expected {wanted}, not {type(model).__name__}: read_polyhedron() reads a file")
    with at(f"the {library} model"):
        polyhedron: Polyhedron = import_module(f"polyverify.formats.libraries.from_{library}").convert(model)
    polyhedron.remarks += tuple(rounding_notes(polyhedron))
    return polyhedron


def foreign_row(row: object, model: Polyhedron) -> Row:
    """A constraint as another library writes it, such as PuLP's `x + y <= 1`."""
    if (library := _library_of(row, _FOREIGN_ROWS)) is None:
        raise InputError(f"expected a row, or text such as 'x + y <= 1', not {type(row).__name__}")
    with at(f"the {library} row"):
        converted: Row = import_module(f"polyverify.formats.libraries.from_{library}").convert_row(row, model)
    return converted


def model_remarks(polyhedron: Polyhedron) -> tuple[str, ...]:
    """The remarks of `as_model(polyhedron)`, which are known before any enumeration."""
    if not polyhedron.integer_bounds:
        return polyhedron.remarks
    remarks = (*(remark for remark in polyhedron.remarks if remark != BOUNDS_LEFT_OUT), BOUNDS_COUNTED)
    return remarks if polyhedron.generators is None else (*remarks, _FACETS_TRUSTED)


def as_model(model: ModelLike, engine: str = "auto") -> Polyhedron:
    """For the questions about integer points: PORTA's bounds are rows too.

    Points with such bounds are enumerated, so call this within the time limit.
    """
    polyhedron = as_polyhedron(model)
    if not polyhedron.integer_bounds:
        return polyhedron
    rows = polyhedron.rows if polyhedron.generators is None else polyhedron.facets(engine).rows
    taken = {row.name for row in rows}
    bounds = [row.named("") if row.name in taken else row for row in polyhedron.integer_bounds]
    return polyhedron.replace(
        rows=[*rows, *bounds], generators=None, integer_bounds=(), notes=model_remarks(polyhedron)
    )
