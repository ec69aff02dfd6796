"""A polyhedron over named variables, given by rows or by generators."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import exact, primitive
from polyverify.arithmetic.sparse import ONE
from polyverify.display.typeset import counted, latex_name, latex_number
from polyverify.errors import InputError
from polyverify.polyhedra import conversion
from polyverify.polyhedra.arrays import column_names, coordinate_rows, right_hand_sides, row_names
from polyverify.polyhedra.expressions import Expression, Objective, Row
from polyverify.polyhedra.generators import Generators

_SHOWN = 40


class Description(NamedTuple):
    """Counts for a polyhedron. With lines, `vertices` counts minimal faces; -1 is the empty set."""

    dimension: int
    vertices: int
    rays: int
    lines: int
    facets: int
    equations: int


def default_names(count: int) -> list[str]:
    return [f"x{position}" for position in range(1, count + 1)]


def variable_names(variables: Any) -> list[str]:
    """Names from names, a model's variables or sympy symbols."""
    if isinstance(variables, str | Expression) or not isinstance(variables, Iterable):
        variables = [variables]
    for variable in (variables := list(variables)):
        is_variable = (
            isinstance(variable, Expression)
            and list(variable.form.values()) == [1]
            and ONE not in variable.form
        )
        if not (is_variable or isinstance(variable, str) or getattr(variable, "is_Symbol", False)):
            raise InputError(f"expected a variable or its name, not {variable!r}")
    return list(map(str, variables))


def _require_distinct(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        if not isinstance(name, str) or not name or not name.isprintable():
            raise InputError(f"a {what}'s name must be printable text, not {name!r}")
        if count > 1:
            raise InputError(f"the {what} name {name!r} is used {count} times")


def _all_named(rows: Sequence[Row]) -> tuple[Row, ...]:
    for row in rows:
        if not isinstance(row, Row):
            raise InputError(f"{row!r} is not a row: compare expressions, or use Row()")
    taken = {row.name for row in rows}
    named = []
    for number, row in enumerate(rows, start=1):
        name = f"r{number}"
        while name in taken:
            name += "_"
        named.append(row if row.name else row.named(name))
    _require_distinct((row.name for row in named), "row")
    return tuple(named)


class Polyhedron:
    """The solutions of `rows`, or the hull of `generators`. Exactly one of the two is given.

    Args:
        variables: The names of the coordinates.
        rows: Constraints on them. Those without a name get one.
        generators: Points, rays and lines; `from_points` builds them.
        name: What verdicts call it.
        positional: The variables' names are stand-ins, so they match others by position.
        ordered: The rows or points are in a good insertion order for the engines.
        notes: Remarks from reading a file, which travel with each verdict.
        integer: The variables that are marked as integer. The set itself is always the relaxation.
        objective: What `solve` optimises; `Model.minimize` and the readers set it.
        integer_bounds: Rows that only the questions about integer points add, such as PORTA's bounds.

    Example:
        >>> triangle = Polyhedron.from_points([(0, 0), (2, 0), (0, 1)], variables=["x", "y"])
        >>> triangle.facets().rows
        (r1: y >= 0, r2: x >= 0, r3: x + 2 y <= 2)
    """

    def __init__(
        self,
        variables: Iterable[str],
        rows: Iterable[Row] = (),
        *,
        generators: Generators | None = None,
        name: str = "",
        positional: bool = False,
        ordered: bool = False,
        notes: Iterable[str] = (),
        integer: Iterable[str] = (),
        objective: Objective | None = None,
        integer_bounds: Iterable[Row] = (),
    ) -> None:
        self.variables = tuple(variables)
        self.rows = _all_named(list(rows))
        self.generators = generators
        self.name = name
        self.positional = positional
        self.ordered = ordered
        self.remarks = tuple(notes)
        marked = set(variable_names(integer))
        self.integer = tuple(name for name in self.variables if name in marked)
        self.objective = objective
        self.integer_bounds: tuple[Row, ...] = tuple(integer_bounds)
        self._conversions: dict[str, conversion.FromRows | conversion.FromGenerators] = {}
        self._vertices: dict[str, Generators] = {}
        _require_distinct(self.variables, "variable")
        if generators is not None and self.rows:
            raise InputError("a polyhedron is given by rows or by generators, not both")
        known = set(self.variables)
        for row in (*self.rows, *self.integer_bounds):
            if unknown := row.coefficients.keys() - known:
                raise InputError(f"row {row.name} uses the undeclared variable {min(unknown)!r}")
        if unknown := marked - known:
            raise InputError(f"the undeclared variable {min(unknown)!r} is marked as integer")
        if objective and (unknown := objective.form.keys() - known - {ONE}):
            raise InputError(f"the objective uses the undeclared variable {min(unknown)!r}")

    @property
    def notes(self) -> tuple[str, ...]:
        """What a verdict on this set must mention: the reader's `remarks`, and that marks are relaxed."""
        if not self.integer:
            return self.remarks
        return (*self.remarks, f"the integrality marks on {len(self.integer)} variable(s) are relaxed")

    @notes.setter
    def notes(self, notes: Iterable[str]) -> None:
        derived = self.notes[len(self.remarks) :]
        self.remarks = tuple(note for note in notes if note not in derived)

    @classmethod
    def from_points(
        cls,
        points: Any,
        rays: Any = (),
        lines: Any = (),
        *,
        variables: Any = None,
        name: str = "",
    ) -> Polyhedron:
        """conv(points) + cone(rays) + span(lines).

        Args:
            points: A matrix with a point in each row: lists, or from NumPy, pandas, sympy or flint.
            rays: Likewise.
            lines: Likewise.
            variables: Their names. Default: a data frame's column names, or `x1`, `x2`, ... by position.
            name: What verdicts call it.

        Returns:
            The polyhedron.

        Example:
            >>> Polyhedron.from_points([(0, 0), (1, 0)], rays=[(0, 1)]).describe().facets
            3
        """
        given = column_names(points) if variables is None else variable_names(variables)
        exact_points = coordinate_rows(points, given, "point")
        if given is None and not exact_points:
            raise InputError("without points, give the variables so that the dimension is known")
        names = default_names(len(exact_points[0])) if given is None else given
        directions = coordinate_rows(rays, names, "ray"), coordinate_rows(lines, names, "line")
        if any(directions) and not exact_points:
            raise InputError("rays and lines need a point to start from: add the origin for a cone")
        generators = Generators(exact_points, *directions)
        return cls(names, generators=generators, name=name, positional=given is None)

    @classmethod
    def from_matrices(
        cls,
        a: Any = (),
        b: Any = (),
        a_eq: Any = (),
        b_eq: Any = (),
        *,
        variables: Any = None,
        name: str = "",
    ) -> Polyhedron:
        """{x : a x <= b, a_eq x = b_eq}.

        Args:
            a: A matrix: lists, or from NumPy, SciPy, pandas, sympy or flint.
                A data frame's index names the rows.
            b: Its right-hand sides.
            a_eq: The matrix of the equations.
            b_eq: Their right-hand sides.
            variables: Their names. Default: a data frame's column names, or `x1`, `x2`, ... by position.
            name: What verdicts call it.

        Returns:
            The polyhedron.

        Example:
            >>> Polyhedron.from_matrices([[1, 2]], [3], variables=["u", "v"]).rows
            (r1: u + 2 v <= 3,)
        """
        given = column_names(a) or column_names(a_eq) if variables is None else variable_names(variables)
        names, rows = given, []
        for matrix, sides, relation, what in ((a, b, "<=", "a"), (a_eq, b_eq, "==", "a_eq")):
            lefts, labels = coordinate_rows(matrix, names, f"{what}: row"), row_names(matrix)
            rights = right_hand_sides(sides, labels)
            if len(lefts) != len(rights):
                raise InputError(f"{what} has {len(lefts)} rows but {len(rights)} right-hand sides")
            if names is None and lefts:
                names = default_names(len(lefts[0]))
            for left, right, label in zip(lefts, rights, labels or repeat("")):
                rows.append(Row(dict(zip(names or [], left)), relation, right, label))
        if names is None:
            raise InputError("without rows, give the variables so that the dimension is known")
        return cls(names, rows, name=name, positional=given is None)

    @classmethod
    def from_sympy(cls, relations: Any, *, variables: Any = None, name: str = "") -> Polyhedron:
        """The solutions of linear sympy relations, given as a list or as a dict by row name."""
        from polyverify.polyhedra.symbolic import sympy_system

        return cls(*sympy_system(relations, variables), name=name)

    def replace(self, **changes: Any) -> Polyhedron:
        """A copy in which the given arguments of the constructor differ."""
        arguments: dict[str, Any] = {
            "variables": self.variables,
            "rows": self.rows,
            "generators": self.generators,
            "name": self.name,
            "positional": self.positional,
            "ordered": self.ordered,
            "notes": self.remarks,
            "integer": self.integer,
            "objective": self.objective,
            "integer_bounds": self.integer_bounds,
        }
        return Polyhedron(**arguments | changes)

    def with_rows(self, rows: Iterable[Row], name: str | None = None) -> Polyhedron:
        """The polyhedron of these rows ALONE, over the same variables. To add a cut, use `add_rows`.

        Args:
            rows: They replace all present rows, bounds included.
            name: Default: the old name, and then a note tells each verdict that rows were dropped.

        Returns:
            A new polyhedron, with the same marks and objective.

        Example:
            >>> Polyhedron(["x"], [Row({"x": 1}, ">=", 0)]).with_rows([Row({"x": 1}, "<=", 1)]).rows
            (r1: x <= 1,)
        """
        other = self.replace(rows=rows, generators=None, name=self.name if name is None else name)
        if name is None and self.name:
            kept = {row.name: row for row in other.rows}
            if dropped := sum(kept.get(row.name) != row for row in self.rows):
                other.remarks += (f"with_rows dropped or changed {dropped} of its {len(self.rows)} rows",)
            elif self.generators is not None:
                other.remarks += ("with_rows replaced its points by rows",)
        return other

    def add_rows(self, rows: Iterable[Row] | Row, name: str | None = None) -> Polyhedron:
        """This polyhedron cut by further rows. It stays as it is itself.

        Args:
            rows: One row or several.
            name: Default: the old name, with how many rows were added.

        Returns:
            A new polyhedron, with the same marks and objective.

        Example:
            >>> Polyhedron(["x"], [Row({"x": 1}, ">=", 0)], name="ray").add_rows(Row({"x": 1}, "<=", 1))
            <Polyhedron ray with 1 more row: 1 variables, 2 rows>
        """
        added = [rows] if isinstance(rows, Row) else list(rows)
        if name is None:
            name = self.name and f"{self.name} with {counted(len(added), 'more row')}"
        system = self if self.generators is None else self.facets()
        return system.replace(rows=[*system.rows, *added], name=name)

    def _converted(self, engine: str) -> conversion.FromRows | conversion.FromGenerators:
        if engine not in self._conversions:
            self._conversions[engine] = (
                conversion.FromRows(self.variables, self.rows, engine, self.ordered)
                if self.generators is None
                else conversion.FromGenerators(self.variables, self.generators, engine, self.ordered)
            )
        return self._conversions[engine]

    def vertices(self, engine: str = "auto") -> Generators:
        """The minimal V-representation, sorted. The engine runs once, and its result is kept."""
        if engine not in self._vertices:
            self._vertices[engine] = self._converted(engine).generators
        return self._vertices[engine]

    def face(self, equations: Sequence[Row], name: str, engine: str = "auto") -> Polyhedron:
        """This system with further equations. If they cut out a face, it needs no new enumeration."""
        face = self.with_rows([*self.rows, *equations], name)
        points, rays, lines = self.vertices(engine)
        forms = [conversion.dense_form(row.form(), self.variables) for row in equations]
        slacks = linalg.products([primitive((1, *point)) for point in points], forms)
        one_sided = all(min(column) >= 0 or max(column) <= 0 for column in zip(*slacks))
        if one_sided and not rays and not lines:
            face._vertices[engine] = Generators(
                tuple(v for v, slack in zip(points, slacks) if not any(slack))
            )
        return face

    def facets(self, engine: str = "auto") -> Polyhedron:
        """The same set by an irredundant system. Rows that were given keep their names."""
        return self.replace(rows=self._converted(engine).rows, generators=None)

    def spanning_set(self, engine: str = "auto") -> Generators:
        """Generators, redundant or not, at the least cost."""
        return self.vertices(engine) if self.generators is None else self.generators

    def describe(self, engine: str = "auto") -> Description:
        points, rays, lines = self.vertices(engine)
        if not points:
            return Description(-1, 0, 0, 0, 0, 0)
        rows = self._converted(engine).rows
        equations = sum(row.is_equation for row in rows)
        dimension = len(self.variables) - equations
        return Description(dimension, len(points), len(rays), len(lines), len(rows) - equations, equations)

    def violated_row(self, point: Any) -> Row | None:
        """The first of the given rows that `point` violates. Coordinates missing from a dict are 0."""
        if self.generators is not None:
            raise InputError("this polyhedron is given by generators: ask its facets() for a violated row")
        if hasattr(point, "iloc") and set(point.index) & set(self.variables):
            point = dict(point.items())
        if not isinstance(point, Mapping):
            point = dict(zip(self.variables, *coordinate_rows([point], self.variables, "point")))
        if unknown := point.keys() - set(self.variables):
            raise InputError(f"the point has a coordinate {unknown.pop()!r}, which is no variable")
        values = {name: exact(value) for name, value in point.items()}
        return next((row for row in self.rows if not row.holds_at(values)), None)

    def __repr__(self) -> str:
        size = (
            f"{len(self.rows)} rows" if self.generators is None else f"{len(self.generators.points)} points"
        )
        return f"<Polyhedron{' ' * bool(self.name)}{self.name}: {len(self.variables)} variables, {size}>"

    def _repr_latex_(self) -> str:
        if self.generators is None:
            lines = [rf"{row.latex()} & {latex_name(row.name)}" for row in self.rows] or [r"\text{no rows} &"]
        else:
            lines = ["(" + ", ".join(map(latex_name, self.variables)) + ") &"] + [
                "(" + ", ".join(map(latex_number, vector)) + rf") & \text{{{kind}}}"
                for kind, vectors in zip(("point", "ray", "line"), self.generators)
                for vector in vectors
            ]
        if len(lines) > _SHOWN:
            lines[_SHOWN:] = [rf"\vdots & \text{{{len(lines) - _SHOWN} more}}"]
        return r"$$\begin{array}{ll}" + r" \\ ".join(lines) + r"\end{array}$$"


def require_polyhedra(*arguments: object) -> None:
    for argument in arguments:
        if not isinstance(argument, Polyhedron):
            hint = "call .polyhedron() on a Model, or read_polyhedron() on a file name"
            raise InputError(f"expected a Polyhedron, not {type(argument).__name__}: {hint}")
