"""When two rows say the same: up to a positive factor, and up to the equations of an affine hull."""

from collections.abc import Iterable, Sequence

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.engines.cones import echelon_constant_last
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import dense_form
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.polyhedron import Polyhedron


class HalfSpaces:
    """The half-spaces of the affine space on which `equations` hold.

    >>> line = HalfSpaces("xy", [Row({"x": 1, "y": 1}, "==", 1)])
    >>> line.key(Row({"x": 2}, "<=", 2)) == line.key(Row({"y": 1}, ">=", 0))
    True
    """

    def __init__(self, variables: Sequence[str], equations: Iterable[Row]) -> None:
        self._variables = variables
        self.basis = echelon_constant_last([dense_form(row.form(), variables) for row in equations])

    def key(self, row: Row) -> Vector:
        """The same for two inequalities just if they define the same half-space."""
        return linalg.reduced(dense_form(row.form(), self._variables), self.basis)

    def is_tight(self, row: Row) -> bool:
        """Whether the row holds with equality on the whole affine space."""
        return not any(self.key(row))


def independent_rows(equations: Sequence[Row], variables: Sequence[str]) -> list[Row]:
    """Those that do not follow from earlier ones."""
    forms = [dense_form(row.form(), variables) for row in equations]
    return [equations[k] for k in linalg.independent(forms)]


def implicit_equations(system: Polyhedron, kept: Sequence[Row]) -> list[str]:
    """The system's inequalities that the equations in `kept` stand for, since they hold with equality."""
    equations = [row for row in kept if row.is_equation]
    inequalities = {row.name: row for row in system.rows if not row.is_equation}
    if inequalities.keys().isdisjoint(row.name for row in equations):
        return []
    half_spaces = HalfSpaces(system.variables, equations)
    return [name for name, row in inequalities.items() if row.coefficients and half_spaces.is_tight(row)]


def unneeded_rows(system: Polyhedron, kept: Sequence[Row]) -> tuple[str, ...]:
    """The names of the rows that can be deleted, where `kept` has those that a minimal description keeps.

    That description writes x <= 1 and x >= 1 as one equation, but the system needs them both.
    """
    needed = {*(row.name for row in kept), *implicit_equations(system, kept)}
    return tuple(row.name for row in system.rows if row.name not in needed)


def as_written(rows: Sequence[Row], source: Polyhedron, mapping: AffineMap) -> list[Row]:
    """The rows of the source's image, with the source's own in the place of those that say the same."""
    kept = {name for name, form in mapping.forms.items() if form == {name: 1}}
    own = [row for row in source.rows if row.coefficients and kept.issuperset(row.coefficients)]
    if not own:
        return list(rows)
    variables = list(mapping.forms)
    equations = [row for row in rows if row.is_equation]
    half_spaces = HalfSpaces(variables, equations)
    inequalities = {half_spaces.key(row): row for row in reversed(own) if not row.is_equation}
    candidates = [*(row for row in own if row.is_equation), *equations]
    chosen = independent_rows(candidates, variables) if equations else []
    chosen += [inequalities.get(half_spaces.key(row), row) for row in rows if not row.is_equation]
    given, names = set(map(id, own)), unused_names("r", source.rows)
    return [row if id(row) in given else row.named(next(names)) for row in chosen]
