"""A mixed model's slices: what is left of it once the integer variables have values."""

from collections.abc import Iterator, Sequence

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, dot, primitive_form
from polyverify.polyhedra.conversion import FromRows
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.progress import doing

Direction = tuple[tuple[tuple[str, Rational], ...], str]  # the continuous terms, and the name of any equation


class Slices:
    """For a model by rows, and values of its `integer` variables that satisfy the rows with no others.

    >>> model = Polyhedron("xz", [Row({"x": 1}, ">=", 0), Row({"x": 1, "z": -3}, "<=", 0)])
    >>> Slices(model, ["z"]).generators([(0,), (1,)], "cdd", most=9).points
    ((0, 0), (0, 1), (3, 1))
    """

    def __init__(self, model: Polyhedron, integer: Sequence[str]) -> None:
        self._variables, self._integer = model.variables, integer
        marked = set(integer)
        self.continuous = [name for name in model.variables if name not in marked]
        # Of the inequalities that agree in the continuous variables, a slice needs only the tightest.
        # Each is held as the coefficients of (1, integer variables) over a denominator.
        self._parallel: dict[Direction, list[tuple[Sparse, int]]] = {}
        for row in model.rows:
            form = primitive_form(row.form())
            if terms := primitive_form({name: form[name] for name in self.continuous if name in form}):
                first = next(iter(terms))
                rest = (
                    {name: value for name, value in form.items() if name not in terms},
                    form[first] // terms[first],
                )
                direction = tuple(terms.items()), row.name if row.is_equation else ""
                self._parallel.setdefault(direction, []).append(rest)

    def _constants(self, values: Sequence[int]) -> Coordinates:
        check_deadline()
        fixed = {ONE: 1, **dict(zip(self._integer, values))}
        fixed = {name: value for name, value in fixed.items() if value}
        return tuple(
            min(ratio(dot(rest, fixed), k) for rest, k in rests) for rests in self._parallel.values()
        )

    def rows(self, values: Sequence[int]) -> Iterator[Row]:
        """Over the continuous variables."""
        return self._rows_with(self._constants(values))

    def _rows_with(self, constants: Coordinates) -> Iterator[Row]:
        for (terms, equation), constant in zip(self._parallel, constants):
            yield Row.from_form(dict(terms) | {ONE: constant}, bool(equation))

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
                rows = list(self._rows_with(constants))
                solved[constants] = FromRows(self.continuous, rows, engine, ordered=False).generators
            points += [self._whole(values, vertex) for vertex in solved[constants].points]
            if len(points) > most:
                return None
        _, rays, lines = next((found for found in solved.values() if found.points), Generators())
        still = [0] * len(self._integer)
        directions = (tuple(self._whole(still, vector) for vector in vectors) for vectors in (rays, lines))
        return Generators(tuple(points), *directions)
