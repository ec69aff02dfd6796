"""Both minimal representations of a polyhedron, from one run of an engine."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import Rational, primitive
from polyverify.arithmetic.sparse import ONE, sparse
from polyverify.engines.cones import echelon_constant_last
from polyverify.polyhedra.expressions import Row, as_equation
from polyverify.polyhedra.generators import Generators, dehomogenized
from polyverify.symmetry.classes.shortcut import described

CONTRADICTION = Row({}, "<=", -1, "infeasible")


def dense_form(form: Mapping[str, Rational], variables: Sequence[str]) -> Vector:
    """Coprime integers: the constant, then the coefficients."""
    return primitive(form.get(name, 0) for name in (ONE, *variables))


def row_of(vector: Vector, variables: Sequence[str], equation: bool = False) -> Row:
    if equation:
        return Row(sparse(variables, vector[1:]), "==", -vector[0])
    terms = zip(variables, vector[1:], strict=True)
    return Row({name: -entry for name, entry in terms if entry}, "<=", vector[0])


def coprime_row(form: Mapping[str, Rational], variables: Sequence[str]) -> Row:
    """The inequality form >= 0, written with <= and in coprime integers."""
    return row_of(dense_form(form, variables), variables)


def homogenized(generators: Generators) -> tuple[list[Vector], list[Vector]]:
    """The rays and lines of the cone over a polyhedron."""
    rays = [primitive((1, *point)) for point in generators.points]
    rays += [primitive((0, *ray)) for ray in generators.rays]
    return rays, [primitive((0, *line)) for line in generators.lines]


def hull_equations(variables: Sequence[str], generators: Generators) -> list[Row]:
    """The affine hull, by linear algebra alone."""
    rays, lines = homogenized(generators)
    basis = echelon_constant_last(linalg.kernel(rays + lines, len(variables) + 1))
    return [row_of(vector, variables, equation=True) for vector in basis.values()]


class FromRows:
    def __init__(self, variables: Sequence[str], rows: Sequence[Row], engine: str, ordered: bool) -> None:
        self._variables = variables
        self._equations = [row for row in rows if row.is_equation]
        # 1 >= 0 comes first, so that a row which only bounds the face at infinity is no facet.
        self._inequalities = [Row({}, "<=", 1), *(row for row in rows if not row.is_equation)]
        self._cone = described(
            self._dense(self._inequalities), self._dense(self._equations), len(variables) + 1, engine, ordered
        )
        self.generators = dehomogenized(self._cone.rays, self._cone.lines)

    def _dense(self, rows: Sequence[Row]) -> list[Vector]:
        return [dense_form(row.form(), self._variables) for row in rows]

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        if not self.generators.points:
            return (CONTRADICTION,)
        facets, tight = self._cone.essential(len(self._inequalities))
        equations = self._equations + [as_equation(self._inequalities[index]) for index in tight]
        independent = linalg.independent(self._dense(equations))
        return (*(equations[k] for k in independent), *(self._inequalities[k] for k in facets if k))


class FromGenerators:
    def __init__(self, variables: Sequence[str], generators: Generators, engine: str, ordered: bool) -> None:
        self._variables = variables
        self._rays, self._lines = homogenized(generators)
        self._point_count = len(generators.points)
        if generators.points:
            self._cone = described(self._rays, self._lines, len(variables) + 1, engine, ordered)

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        if not self._point_count:
            return (CONTRADICTION,)
        facets = self._cone.rays
        points, directions = self._rays[: self._point_count], self._rays[self._point_count :]
        if directions or len(facets) == 1:
            # The face at infinity holds every direction, and touches no point.
            rates = zip(facets, linalg.products(facets, directions))
            facets = [ray for ray, rate in rates if any(rate) or 0 in linalg.products([ray], points)[0]]
        equations = [row_of(line, self._variables, equation=True) for line in self._cone.lines]
        return (*equations, *(row_of(facet, self._variables) for facet in facets))

    @cached_property
    def generators(self) -> Generators:
        if not self._point_count:
            return Generators()
        extreme, two_way = self._cone.essential(len(self._rays))
        lines = echelon_constant_last(self._lines + [self._rays[index] for index in two_way])
        return dehomogenized([linalg.reduced(self._rays[index], lines) for index in extreme], lines.values())
