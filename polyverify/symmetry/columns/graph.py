"""A model as a graph on its variables and inequalities, whose automorphisms are its symmetries."""

import math
import random
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, primitive
from polyverify.arithmetic.sparse import ONE
from polyverify.runtime.limits import check_deadline

CONSTANT = -1  # the key of a side's constant; its other keys are variables, by number
Side = dict[int, int]  # an affine form that is >= 0, in coprime integers
_SIGNS = {">=": (1,), "<=": (-1,), "==": (1, -1)}


class Packing(NamedTuple):
    """Non-negative integer variables whose sum the inequality at `vertex` keeps at 1 or below."""

    vertex: int
    members: frozenset[int]


class ModelGraph:
    """Vertices are the variables, then the distinct inequalities. Bounds are not vertices but colours.

    Each of the `rows` is a label, coefficients, a relation and a right-hand side. An equation counts as two
    inequalities. `neighbours` have weights, which are equal exactly if the coefficients are.
    """

    def __init__(
        self,
        variables: Sequence[str],
        rows: Iterable[tuple[str, Mapping[str, Rational], str, Rational]],
        integer: Collection[str],
        objective: Mapping[str, Rational],
    ) -> None:
        self.variables = variables
        self.number = {name: position for position, name in enumerate(variables)}
        marked = set(integer)
        self.integer = [name in marked for name in variables]
        self.cost = [objective.get(name, 0) for name in variables]
        self._bounds = Bounds(integer=marked)
        self.sides: dict[int, Side] = {}
        self.labels: dict[int, str] = {}
        self._vertex_of: dict[frozenset[tuple[int, int]], int] = {}
        for label, coefficients, relation, rhs in rows:
            check_deadline()
            if len(coefficients) == 1:
                [(name, coefficient)] = coefficients.items()
                for sign in _SIGNS[relation]:
                    self._bounds.tighten(name, sign * coefficient, -sign * rhs)
            elif coefficients:
                self._add_sides(label, coefficients, relation, rhs)
        self.neighbours = self._weighted_edges()

    def _add_sides(
        self, label: str, coefficients: Mapping[str, Rational], relation: str, rhs: Rational
    ) -> None:
        keys = [*map(self.number.__getitem__, coefficients), CONSTANT]
        values = primitive([*coefficients.values(), -rhs])
        for sign in _SIGNS[relation]:
            side = {key: sign * value for key, value in zip(keys, values) if value}
            if (entries := frozenset(side.items())) not in self._vertex_of:
                vertex = self._vertex_of[entries] = len(self.variables) + len(self.sides)
                self.sides[vertex], self.labels[vertex] = side, label

    def _weighted_edges(self) -> list[dict[int, int]]:
        # Refinement adds weights up. Random ones keep different coefficients from having one sum.
        coefficients = sorted({value for side in self.sides.values() for value in side.values()})
        weight = dict(zip(coefficients, random.Random(0).sample(range(1, 2**30), len(coefficients))))
        neighbours: list[dict[int, int]] = [{} for _ in self.variables]
        for vertex, side in self.sides.items():
            edges = {variable: weight[value] for variable, value in side.items() if variable != CONSTANT}
            neighbours.append(edges)
            for variable, value in edges.items():
                neighbours[variable][vertex] = value
        return neighbours

    def kinds(self) -> list[tuple[Any, ...]]:
        """For each vertex, what a symmetry must keep besides the edges."""
        lower, upper = self._bounds.lower, self._bounds.upper
        of_variables = [
            (0, self.integer[v], self.cost[v], lower.get(name, -math.inf), upper.get(name, math.inf))
            for v, name in enumerate(self.variables)
        ]
        return of_variables + [(1, side.get(CONSTANT, 0), len(side)) for side in self.sides.values()]

    def is_nonnegative_integer(self, variable: int) -> bool:
        """Is it an integer from 0 up? In a packing row it is then binary, with or without a bound."""
        return self.integer[variable] and self._bounds.lower.get(self.variables[variable]) == 0

    def _greatest_activity(self, side: Side) -> Rational | None:
        form = {ONE if key == CONSTANT else self.variables[key]: value for key, value in side.items()}
        return self._bounds.activity(form, greatest=True).value

    def packings(self) -> Iterator[Packing]:
        """In each inequality, the variables of which any two units would violate it, given the bounds."""
        naturals = set(filter(self.is_nonnegative_integer, range(len(self.variables))))
        for vertex, side in self.sides.items():
            members = [variable for variable, value in side.items() if value < 0 and variable in naturals]
            if len(members) > 1 and (room := self._greatest_activity(side)) is not None:
                members = [variable for variable in members if room + 2 * side[variable] < 0]
                if len(members) > 1:
                    yield Packing(vertex, frozenset(members))

    def covering(self, members: Iterable[int]) -> int | None:
        """The inequality which says that these variables add up to at least 1."""
        return self._vertex_of.get(frozenset([(CONSTANT, -1), *((variable, 1) for variable in members)]))
