"""A mixed model's slices: what is left of it once the integer variables have values."""

from collections.abc import Iterator, Sequence

from polyverify.arithmetic.rationals import Rational, ratio, simplest
from polyverify.arithmetic.sparse import ONE, Sparse, dot, primitive_form
from polyverify.polyhedra.conversion import FromRows
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.progress import doing

Direction = tuple[tuple[tuple[str, Rational], ...], bool]  # the continuous terms; whether it is an equation


class Slices:
    """For a model by rows, and values of its `integer` variables that are known to be feasible.

    >>> model = Polyhedron("xz", [Row({"x": 1}, ">=", 0), Row({"x": 1, "z": -3}, "<=", 0)])
    >>> Slices(model, ["z"]).generators([(0,), (1,)], "cdd", most=9).points
    ((0, 0), (0, 1), (3, 1))
    """

    def __init__(self, model: Polyhedron, integer: Sequence[str]) -> None:
        self._variables, self._integer = model.variables, integer
        marked = set(integer)
        self.continuous = [name for name in model.variables if name not in marked]
        # Of the rows that agree in the continuous variables, a slice needs only the tightest.
        self._parallel: dict[Direction, list[Sparse]] = {}
        for row in model.rows:
            form = primitive_form(row.form())
            if terms := primitive_form({name: form[name] for name in self.continuous if name in form}):
                first = next(iter(terms))
                factor = ratio(terms[first], form[first])
                rest = {name: simplest(factor * value) for name, value in form.items() if name not in terms}
                self._parallel.setdefault((tuple(terms.items()), row.is_equation), []).append(rest)

    def _constants(self, values: Sequence[int]) -> Coordinates:
        check_deadline()
        fixed = {ONE: 1, **dict(zip(self._integer, values))}
        return tuple(min(dot(rest, fixed) for rest in rests) for rests in self._parallel.values())

    def rows(self, values: Sequence[int]) -> Iterator[Row]:
        """Over the continuous variables."""
        for (terms, is_equation), constant in zip(self._parallel, self._constants(values)):
            yield Row.from_form(dict(terms) | {ONE: constant}, is_equation)

    def _whole(self, values: Sequence[int], rest: Coordinates) -> Coordinates:
        named = dict(zip([*self._integer, *self.continuous], [*values, *rest]))
        return tuple(named[name] for name in self._variables)

    def generators(self, assignments: Sequence[Sequence[int]], engine: str, most: int) -> Generators | None:
        """The vertices of each slice, or None past the `most`. All slices have the same rays and lines."""
        points: list[Coordinates] = []
        solved: dict[Coordinates, Generators] = {}
        for number, values in enumerate(assignments):
            doing(f"{len(points):,} vertices from {number:,} of {len(assignments):,} assignments")
            if (constants := self._constants(values)) not in solved:
                rows = list(self.rows(values))
                solved[constants] = FromRows(self.continuous, rows, engine, ordered=False).generators
            points += [self._whole(values, vertex) for vertex in solved[constants].points]
            if len(points) > most:
                return None
        _, rays, lines = next(iter(solved.values()), Generators())
        still = [0] * len(self._integer)
        directions = (tuple(self._whole(still, vector) for vector in vectors) for vectors in (rays, lines))
        return Generators(tuple(points), *directions)
