"""Whatever a user may pass where a polyhedron is wanted."""

from importlib import import_module
from typing import Any, Literal

from polyverify.display.listing import Listing
from polyverify.errors import InputError
from polyverify.formats.libraries.building import Builder
from polyverify.formats.libraries.unsupported import advice_for
from polyverify.formats.porta.reader import BOUNDS_COUNTED, BOUNDS_LEFT_OUT
from polyverify.formats.rounding import FLOATS_AS_FRACTIONS, float_notes, rounding_notes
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
    "gurobipy": ("Model",),
}
_FOREIGN_ROWS: dict[str, tuple[str, ...]] = {
    "pulp": ("LpConstraint", "LpAffineExpression"),
    "pyomo": ("RelationalExpression", "ConstraintData", "_ConstraintData"),
    "highspy": ("highs_linear_expression",),
    "pyscipopt": ("ExprCons",),
    "gurobipy": ("TempConstr", "Constr"),
}
_FACETS_TRUSTED = "to add the bounds, the facets of the points were enumerated, and that list is trusted"


def _library_of(given: object, classes: dict[str, tuple[str, ...]]) -> str | None:
    for kind in type(given).__mro__:
        library = kind.__module__.partition(".")[0]
        if kind.__name__ in classes.get(library, ()):
            return library
    return None


def _converter(library: str) -> Any:
    return import_module(f"polyverify.formats.libraries.from_{library}")


def _type_name(given: object) -> str:
    """With its package, since many libraries call a class `Model`."""
    package = type(given).__module__.partition(".")[0]
    return type(given).__name__ + ("" if package in ("builtins", "polyverify") else f" (from {package})")


def is_model(given: object) -> bool:
    """Whether it is a polyhedron, a table or a model, ours or another library's."""
    if isinstance(given, Polyhedron | Model | Listing):
        return True
    return bool(_library_of(given, _FOREIGN_CLASSES) or advice_for(given))


def as_polyhedron(model: ModelLike, *, floats: Literal["decimal", "fraction"] = "decimal") -> Polyhedron:
    """A model as the polyhedron that every question sees: the way to look at it, or to add rows to it.

    Anything nonlinear, and SOS, indicator and semi-continuous conditions, are refused.

    Args:
        model: A `Polyhedron`, a `Model`, a table, a PuLP `LpProblem`, a Pyomo model, a highspy `Highs` or
            `HighsLp`, or a `Model` of PySCIPOpt or gurobipy.
        floats: How the floats in another library's model are read. With "decimal", each is the decimal
            that it prints as. With "fraction", it is the simplest fraction that rounds to it, so that
            `n / 3` has the coefficient 1/3.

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
        >>> _ = solver.addConstr(x * (1 / 3) <= 0.5, "third")
        >>> as_polyhedron(solver, floats="fraction").rows[0]
        third: 1/3 x <= 1/2
    """
    if floats not in ("decimal", "fraction"):
        raise InputError(f'floats is "decimal" or "fraction", not {floats!r}')
    as_fractions = floats == "fraction"
    if as_fractions and isinstance(model, Polyhedron | Model | Listing):
        raise InputError(
            "floats= is for other libraries' models; this one holds exact numbers, and no floats"
        )
    if isinstance(model, Polyhedron):
        return model
    if isinstance(model, Model | Listing):
        own: Polyhedron = model.polyhedron()
        return own
    if (library := _library_of(model, _FOREIGN_CLASSES)) is None:
        wanted = "a Polyhedron, a Model, or a model of PuLP, Pyomo, highspy, PySCIPOpt or gurobipy"
        refusal = f"expected {wanted}, not {_type_name(model)}: read_polyhedron() reads a file"
        raise InputError(advice_for(model) or refusal)
    builder = Builder(as_fractions)
    with at(f"the {library} model"):
        polyhedron: Polyhedron = _converter(library).convert(model, builder)
    notes = float_notes(builder.floats, as_fractions)
    if as_fractions or not notes:  # Otherwise both would speak of the same numbers.
        notes += rounding_notes(polyhedron)
    polyhedron.remarks += tuple(notes)
    return polyhedron


def foreign_row(row: object, model: Polyhedron) -> Row:
    """A constraint as another library writes it, such as PuLP's `x + y <= 1`.

    Its floats are read as the model's were.
    """
    if (library := _library_of(row, _FOREIGN_ROWS)) is None:
        raise InputError(f"expected a row, or text such as 'x + y <= 1', not {_type_name(row)}")
    builder = Builder(fractions=FLOATS_AS_FRACTIONS in model.remarks)
    with at(f"the {library} row"):
        _converter(library).add_constraint(row, model, builder)
        return builder.single_row()


def model_remarks(polyhedron: Polyhedron) -> tuple[str, ...]:
    """The remarks that `as_model(polyhedron)` will have, without the enumeration that it may need."""
    if not polyhedron.integer_bounds:
        return polyhedron.remarks
    remarks = (*(remark for remark in polyhedron.remarks if remark != BOUNDS_LEFT_OUT), BOUNDS_COUNTED)
    return remarks if polyhedron.generators is None else (*remarks, _FACETS_TRUSTED)


def as_model(model: ModelLike, engine: str = "auto") -> Polyhedron:
    """The polyhedron for a question about integer points, with a PORTA file's integer bounds added as rows.

    If it is given by points, its facets are enumerated first, so call this within the time limit.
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
