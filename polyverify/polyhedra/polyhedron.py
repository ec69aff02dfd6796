"""A polyhedron over named variables, given by rows or by generators."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from polyverify.errors import InputError
from polyverify.polyhedra import conversion, linalg
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.sparse import ONE
from polyverify.polyhedra.typeset import latex_name, latex_number
from polyverify.rationals import exact, primitive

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
    taken = {row.name for row in rows}
    named = []
    for number, row in enumerate(rows, start=1):
        name = f"r{number}"
        while name in taken:
            name += "_"
        named.append(row if row.name else row.named(name))
    _require_distinct((row.name for row in named), "row")
    return tuple(named)


def coordinate_rows(vectors: Any, width: int | None, what: str) -> tuple[Coordinates, ...]:
    """Any library's matrix as exact rows of equal length."""
    rows: list[Coordinates] = []
    vectors = () if vectors is None else getattr(vectors, "A", vectors)  # a numpy.matrix has only matrix rows
    for number, vector in enumerate(vectors.tolist() if hasattr(vectors, "rref") else vectors, start=1):
        if isinstance(vector, str | Mapping) or not isinstance(vector, Iterable):
            raise InputError(f"{what} {number} is not a sequence of numbers")
        try:
            rows.append(tuple(map(exact, vector)))
        except InputError as error:
            raise InputError(f"{what} {number}: {error}") from None
        width = len(rows[0]) if width is None else width
        if len(rows[-1]) != width:
            raise InputError(f"{what} {number} has {len(rows[-1])} entries, not {width}")
    return tuple(rows)


class Polyhedron:
    """The solutions of `rows`, or the hull of `generators`. Exactly one of the two is given.

    `positional` says that the names are stand-ins, so the variables match others by position.
    `ordered` says that the rows or points are in a good insertion order for the engines.
    `notes` are remarks from reading a file, such as relaxed integrality marks.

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
    ) -> None:
        self.variables = tuple(variables)
        self.rows = _all_named(list(rows))
        self.generators = generators
        self.name = name
        self.positional = positional
        self.ordered = ordered
        self.notes = tuple(notes)
        self._conversions: dict[str, conversion.FromRows | conversion.FromGenerators] = {}
        self._vertices: dict[str, Generators] = {}
        _require_distinct(self.variables, "variable")
        if generators is not None and self.rows:
            raise InputError("a polyhedron is given by rows or by generators, not both")
        known = set(self.variables)
        for row in self.rows:
            if unknown := row.coefficients.keys() - known:
                raise InputError(f"row {row.name} uses the undeclared variable {min(unknown)!r}")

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
        """conv(points) + cone(rays) + span(lines)."""
        names = None if variables is None else variable_names(variables)
        exact_points = coordinate_rows(points, None if names is None else len(names), "point")
        if names is None and not exact_points:
            raise InputError("without points, give the variables so that the dimension is known")
        names = default_names(len(exact_points[0])) if names is None else names
        directions = coordinate_rows(rays, len(names), "ray"), coordinate_rows(lines, len(names), "line")
        if any(directions) and not exact_points:
            raise InputError("rays and lines need a point to start from: add the origin for a cone")
        generators = Generators(exact_points, *directions)
        return cls(names, generators=generators, name=name, positional=variables is None)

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
        """{x : a x <= b, a_eq x = b_eq}."""
        names = None if variables is None else variable_names(variables)
        rows = []
        for matrix, sides, relation, what in ((a, b, "<=", "a"), (a_eq, b_eq, "==", "a_eq")):
            lefts = coordinate_rows(matrix, None if names is None else len(names), f"{what}: row")
            rights = (
                []
                if sides is None
                else list(getattr(sides, "flat", sides) if hasattr(sides, "ndim") else sides)
            )
            if len(lefts) != len(rights):
                raise InputError(f"{what} has {len(lefts)} rows but {len(rights)} right-hand sides")
            names = default_names(len(lefts[0])) if names is None and lefts else names
            rows += [Row(dict(zip(names or [], left)), relation, right) for left, right in zip(lefts, rights)]
        if names is None:
            raise InputError("without rows, give the variables so that the dimension is known")
        return cls(names, rows, name=name, positional=variables is None)

    @classmethod
    def from_sympy(cls, relations: Any, *, variables: Any = None, name: str = "") -> Polyhedron:
        """The solutions of linear sympy relations, given as a list or as a dict by row name."""
        from polyverify.polyhedra.symbolic import sympy_system

        return cls(*sympy_system(relations, variables), name=name)

    def with_rows(self, rows: Iterable[Row], name: str | None = None) -> Polyhedron:
        """The polyhedron that these rows describe over the same variables."""
        name = self.name if name is None else name
        return Polyhedron(self.variables, rows, name=name, positional=self.positional, ordered=self.ordered)

    def _converted(self, engine: str) -> conversion.FromRows | conversion.FromGenerators:
        if engine not in self._conversions:
            self._conversions[engine] = (
                conversion.FromRows(self.variables, self.rows, engine, self.ordered)
                if self.generators is None
                else conversion.FromGenerators(self.variables, self.generators, engine, self.ordered)
            )
        return self._conversions[engine]

    def vertices(self, engine: str = "cdd") -> Generators:
        """The minimal V-representation, sorted. The engine runs once, and its result is kept."""
        if engine not in self._vertices:
            self._vertices[engine] = self._converted(engine).generators
        return self._vertices[engine]

    def face(self, equations: Sequence[Row], name: str, engine: str = "cdd") -> Polyhedron:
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

    def facets(self, engine: str = "cdd") -> Polyhedron:
        """The same set by an irredundant system. Rows that were given keep their names."""
        return self.with_rows(self._converted(engine).rows)

    def spanning_set(self, engine: str = "cdd") -> Generators:
        """Generators, redundant or not, at the least cost."""
        return self.vertices(engine) if self.generators is None else self.generators

    def describe(self, engine: str = "cdd") -> Description:
        points, rays, lines = self.vertices(engine)
        if not points:
            return Description(-1, 0, 0, 0, 0, 0)
        rows = self._converted(engine).rows
        equations = sum(row.is_equation for row in rows)
        dimension = len(self.variables) - equations
        return Description(dimension, len(points), len(rays), len(lines), len(rows) - equations, equations)

    def violated_row(self, point: Mapping[str, Any] | Sequence[Any]) -> Row | None:
        """The first of the given rows that `point` violates. Coordinates missing from a dict are 0."""
        if self.generators is not None:
            raise InputError("this polyhedron is given by generators: ask its facets() for a violated row")
        if not isinstance(point, Mapping):
            point = dict(zip(self.variables, *coordinate_rows([point], len(self.variables), "point")))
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
