"""A polyhedron over named variables, given by rows or by generators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import ONE
from polyverify.arithmetic.systems import System
from polyverify.display.typeset import counted
from polyverify.engines import backend
from polyverify.errors import InputError
from polyverify.polyhedra import conversion
from polyverify.polyhedra.arrays import column_names
from polyverify.polyhedra.coordinates import hull_of, point_of, system_of
from polyverify.polyhedra.expressions import Objective, Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.naming import all_named, require_distinct, variable_names
from polyverify.polyhedra.showing import generators_latex, rows_latex
from polyverify.runtime.limits import time_limit


class Description(NamedTuple):
    """Counts for a polyhedron. With lines, `vertices` counts minimal faces; -1 is the empty set."""

    dimension: int
    vertices: int
    rays: int
    lines: int
    facets: int
    equations: int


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
        self.rows = all_named(list(rows))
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
        self._irredundant: tuple[Row, ...] | None = None
        require_distinct(self.variables, "variable")
        if generators is not None and self.rows:
            raise InputError("a polyhedron is given by rows or by generators, not both")
        known = set(self.variables)
        for row in (*self.rows, *self.integer_bounds):
            if not known.issuperset(row.coefficients):
                first = min(row.coefficients.keys() - known)
                raise InputError(f"row {row.name} uses the undeclared variable {first!r}")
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
        names, generators = hull_of(points, rays, lines, given)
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
        given = (column_names(a) or column_names(a_eq)) if variables is None else variable_names(variables)
        names, rows = system_of(a, b, a_eq, b_eq, given)
        return cls(names, rows, name=name, positional=given is None)

    @classmethod
    def from_sympy(cls, relations: Any, *, variables: Any = None, name: str = "") -> Polyhedron:
        """The solutions of linear sympy relations.

        Args:
            relations: A list of them, or a dict by row name.
            variables: Their symbols or names, in order. Default: those that occur.
            name: What verdicts call it.

        Returns:
            The polyhedron.

        Example:
            >>> from sympy.abc import x, y
            >>> Polyhedron.from_sympy({"budget": x + 2 * y <= 3}).rows
            (budget: x + 2 y <= 3,)
        """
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

    def add_rows(
        self, rows: Iterable[Row] | Row, name: str | None = None, *, timeout: float | None = None
    ) -> Polyhedron:
        """This polyhedron cut by further rows. It stays as it is itself.

        Args:
            rows: One row or several.
            name: Default: the old name, with how many rows were added.
            timeout: Seconds for enumerating the facets first, if the set is given by generators.

        Returns:
            A new polyhedron, with the same marks and objective.

        Example:
            >>> Polyhedron(["x"], [Row({"x": 1}, ">=", 0)], name="ray").add_rows(Row({"x": 1}, "<=", 1))
            <Polyhedron ray with 1 more row: 1 variables, 2 rows>
        """
        added = [rows] if isinstance(rows, Row) else list(rows)
        if name is None:
            name = self.name and f"{self.name} with {counted(len(added), 'more row')}"
        system = self if self.generators is None else self.facets(timeout=timeout)
        return system.replace(rows=[*system.rows, *added], name=name)

    def system(self) -> System[str]:
        """The rows in the form that the algorithms take.

        Returns:
            The `variables`, the `forms` by row name (each is >= 0 or = 0, and has its constant under ""),
            the names of the `equations`, and the `integer` variables.

        Example:
            >>> Polyhedron.from_matrices([[1, 2]], [3]).system().forms == {"r1": {"x1": -1, "x2": -2, "": 3}}
            True
        """
        if self.generators is not None:
            raise InputError("this polyhedron is given by generators: ask its facets() for a system of rows")
        forms = {row.name: row.form() for row in self.rows}
        return System(self.variables, forms, {row.name for row in self.rows if row.is_equation}, self.integer)

    def _converted(self, engine: str) -> conversion.FromRows | conversion.FromGenerators:
        if engine not in self._conversions:
            self._conversions[engine] = (
                conversion.FromRows(self.variables, self.rows, engine, self.ordered)
                if self.generators is None
                else conversion.FromGenerators(self.variables, self.generators, engine, self.ordered)
            )
        return self._conversions[engine]

    def vertices(self, engine: str = "auto", *, timeout: float | None = None) -> Generators:
        """The minimal V-representation, sorted. The engine runs once, and its result is kept.

        Args:
            engine: What enumerates: "auto", "cdd", "cddexec", "ppl", "normaliz" or "python".
            timeout: Seconds after which `LimitReached` is raised.

        Returns:
            The `points`, `rays` and `lines`, as tuples in the order of `variables`. With lines, there is
            a point for each minimal face. The empty set has no point.

        Example:
            >>> Polyhedron.from_matrices([[-1]], [-2]).vertices()
            Generators(points=((2,),), rays=((1,),), lines=())
        """
        with time_limit(timeout):
            if engine not in self._vertices:
                self._vertices[engine] = self._converted(engine).generators
        return self._vertices[engine]

    def spanning_set(self, engine: str = "auto", *, timeout: float | None = None) -> Generators:
        """Generators at the least cost: those given, redundant or not, and otherwise the vertices.

        Args:
            engine: What enumerates: "auto", "cdd", "cddexec", "ppl", "normaliz" or "python".
            timeout: Seconds after which `LimitReached` is raised.

        Returns:
            The `points`, `rays` and `lines`.

        Example:
            >>> Polyhedron.from_points([(0,), (1,), (2,)]).spanning_set().points
            ((0,), (1,), (2,))
        """
        return self.vertices(engine, timeout=timeout) if self.generators is None else self.generators

    def facets(self, engine: str = "auto", *, timeout: float | None = None) -> Polyhedron:
        """The same set by an irredundant system: independent equations, then a row for each facet.

        A system loses its redundant rows by LP, with no enumeration. The others keep their names, and
        one that holds with equality on the whole set becomes an equation.

        Args:
            engine: What enumerates the facets of a set that is given by generators.
            timeout: Seconds after which `LimitReached` is raised.

        Returns:
            A new polyhedron. The empty set has the one row 0 <= -1.

        Example:
            >>> Polyhedron.from_matrices([[1], [2], [-1]], [1, 5, 0]).facets().rows
            (r1: x1 <= 1, r3: x1 >= 0)
        """
        from polyverify.polyhedra.redundancy import irredundant_rows  # It imports FLINT.

        backend(engine)
        with time_limit(timeout):
            if self.generators is not None:
                return self.replace(rows=self._converted(engine).rows, generators=None)
            if self._irredundant is None:
                self._irredundant = irredundant_rows(self.rows, self.system())
        return self.replace(rows=self._irredundant)

    def face(
        self, equations: Sequence[Row], name: str, engine: str = "auto", *, timeout: float | None = None
    ) -> Polyhedron:
        """This system with further equations. If they cut out a face, it needs no enumeration of its own.

        Args:
            equations: The rows to add.
            name: What verdicts call the result.
            engine: What enumerates this polyhedron's vertices, from which the face takes its own.
            timeout: Seconds after which `LimitReached` is raised.

        Returns:
            A new polyhedron.

        Example:
            >>> segment = Polyhedron.from_matrices([[1], [-1]], [1, 0])
            >>> segment.face([Row({"x1": 1}, "==", 1)], "the end").vertices().points
            ((1,),)
        """
        with time_limit(timeout):
            face = self.add_rows(equations, name)
            points, rays, lines = self.vertices(engine)
        forms = [conversion.dense_form(row.form(), self.variables) for row in equations]
        slacks = linalg.products([primitive((1, *point)) for point in points], forms)
        one_sided = all(min(column) >= 0 or max(column) <= 0 for column in zip(*slacks))
        if one_sided and not rays and not lines and all(row.is_equation for row in equations):
            on_face = (point for point, slack in zip(points, slacks) if not any(slack))
            face._vertices[engine] = Generators(tuple(on_face))
        return face

    def describe(self, engine: str = "auto", *, timeout: float | None = None) -> Description:
        """The counts of both minimal representations, from one enumeration.

        Args:
            engine: What enumerates: "auto", "cdd", "cddexec", "ppl", "normaliz" or "python".
            timeout: Seconds after which `LimitReached` is raised.

        Returns:
            The `dimension`, and how many `vertices`, `rays`, `lines`, `facets` and `equations` there are.

        Example:
            >>> Polyhedron.from_points([(0, 0), (1, 1)]).describe()
            Description(dimension=1, vertices=2, rays=0, lines=0, facets=2, equations=1)
        """
        with time_limit(timeout):
            points, rays, lines = self.vertices(engine)
            if not points:
                return Description(-1, 0, 0, 0, 0, 0)
            rows = self._converted(engine).rows
        equations = sum(row.is_equation for row in rows)
        dimension = len(self.variables) - equations
        return Description(dimension, len(points), len(rays), len(lines), len(rows) - equations, equations)

    def violated_row(self, point: Any) -> Row | None:
        """The first of the given rows that a point violates.

        Args:
            point: Its coordinates in the order of `variables`, or a dict in which missing ones are 0.

        Returns:
            The row, or None if the point lies in the polyhedron.

        Example:
            >>> Polyhedron.from_matrices([[1, 2]], [3]).violated_row({"x2": 2})
            r1: x1 + 2 x2 <= 3
        """
        if self.generators is not None:
            raise InputError("this polyhedron is given by generators: ask its facets() for a violated row")
        values = point_of(point, self.variables)
        return next((row for row in self.rows if not row.holds_at(values)), None)

    def __repr__(self) -> str:
        title = f"Polyhedron {self.name}" if self.name else "Polyhedron"
        if self.generators is None:
            return f"<{title}: {len(self.variables)} variables, {len(self.rows)} rows>"
        return f"<{title}: {len(self.variables)} variables, {len(self.generators.points)} points>"

    def _repr_latex_(self) -> str:
        if self.generators is None:
            return rows_latex(self.rows)
        return generators_latex(self.variables, self.generators)


def already_converted(
    variables: Sequence[str], generators: Generators, engine: str, converted: conversion.FromGenerators
) -> Polyhedron:
    """The hull of the generators, for a caller that has had the engine enumerate its facets already."""
    hull = Polyhedron(variables, generators=generators)
    hull._conversions[engine] = converted
    return hull
