"""The split rule: a flat branching tree proves that a form is >= 0 at every integer point."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any, cast

from .linear import ONE, Fact, Form, add, dot, weighted
from .polyhedra import Polyhedron
from .reading import Number, Rejected, TooLarge, array, bounded, number, record, require, step, table

MAX_TERMS = 200_000_000
ON_FACE = ""  # the label of the equation that cuts out a face; no row can have it


def _common_denominator(values: Iterable[Number], most_bits: int) -> int:
    """Or 1, if that would be long. It only saves time: integers add up far faster than fractions."""
    common = 1
    for denominator in {value.denominator for value in values}:
        if (common := math.lcm(common, denominator)).bit_length() > most_bits:
            return 1
    return common


class _Row(Fact):
    """A fact that many leaves may cite."""

    @cached_property
    def _cleared(self) -> tuple[int, Form]:
        common = _common_denominator((entry for name, entry in self.form.items() if name != ONE), 128)
        return common, add((common, self.form))

    def times(self, weight: Number) -> tuple[Number, Form]:
        """A weight and a form with the product weight * self.form."""
        common, multiple = self._cleared
        return Fraction(weight, common) if weight % common else weight // common, multiple


class Region:
    """The points of a polyhedron that are integer in the marked variables, and where `face` is 0."""

    def __init__(self, polyhedron: Polyhedron, marked: set[str], face: Form | None = None) -> None:
        self.polyhedron, self._marked, self._face = polyhedron, marked, face
        self._rows: dict[str, _Row] = {}
        self._splits: dict[str, _Row] = {}  # the sides that lead to the present node, by depth
        self._lemmas: dict[str, _Row] = {}  # those that the present list has proved so far, by number
        # For a variable and a direction, True for "from below": its bounds, the best one last.
        self._bounds: defaultdict[tuple[str, bool], list[Number]] = defaultdict(list)
        self._terms = 0
        self._generator_terms = sum(len(generator) + 1 for generator in polyhedron.generators)
        for label, fact in (polyhedron.rows | ({} if face is None else {ON_FACE: Fact(face, True)})).items():
            self.admit(label, fact)

    def admit(self, label: str, row: Fact) -> None:
        """Lets later trees cite a row. It must be known to hold on the region."""
        self._rows[label] = _Row(*row)
        for side in row.sides():
            self._note_bound(side)

    def point(self, value: Any) -> Form:
        coordinates, weights = record(value, "point", "weights")
        point = self.polyhedron.point(coordinates)
        self.polyhedron.require_member(point, weights)
        require(all(point[name].denominator == 1 for name in self._marked & point.keys()), "it is fractional")
        require(self._face is None or dot(self._face, point) == 0, "it is not on the face")
        return point

    def require_valid(self, claim: Form, tree: Any) -> None:
        """Any lemmas come first, each with its own tree. They serve in this list alone."""
        nodes, position = array(tree), 0
        while position < len(nodes) and type(nodes[position]) is dict and "lemma" in nodes[position]:
            with step(f"node {position}"):
                lemma = self.polyhedron.form(record(nodes[position], "lemma")[0])
            position = self._prove(_Row(lemma), nodes, position + 1)
            self._lemmas[str(len(self._lemmas))] = _Row(lemma)
            self._note_bound(lemma)
        end = self._prove(_Row(claim), nodes, position)
        require(end == len(nodes), f"node {end}: the tree has ended before it")
        while self._lemmas:
            self._forget_bound(self._lemmas.popitem()[1].form)

    def _prove(self, claim: _Row, nodes: list[Any], start: int) -> int:
        """Checks the tree that starts here, and returns the position after it.

        The nodes stand in preorder: a split f, the subtree with f >= 0, the subtree with f <= -1.
        """
        turned: list[bool] = []  # for each split above: are we on its second side?
        for position in range(start, len(nodes)):
            try:
                require("lemma" not in table(node := nodes[position]), "a lemma stands inside a tree")
                if "split" in node:
                    self._enter(self._split(record(node, "split")[0]))
                    turned.append(False)
                    continue
                self._leaf(claim, *record({"lemmas": {}} | node, "claim", "rows", "splits", "lemmas"))
            except Rejected as error:
                raise Rejected(f"node {position}: {error}") from None
            while turned and turned[-1]:
                turned.pop()
                self._leave()
            if not turned:
                return position + 1
            turned[-1] = True
            self._enter(add((-1, self._leave()), (-1, {ONE: 1})))
        raise Rejected("a side of the tree is left open")

    def _split(self, value: Any) -> Form:
        form = self.polyhedron.form(value)
        require(form.keys() - {ONE} <= self._marked, "a split uses a variable that is not integer")
        require(all(entry.denominator == 1 for entry in form.values()), "a split has a fractional entry")
        return form

    def _enter(self, side: Form) -> None:
        self._splits[str(len(self._splits))] = _Row(side)
        self._note_bound(side)

    def _leave(self) -> Form:
        side = self._splits.popitem()[1].form
        self._forget_bound(side)
        return side

    def _forget_bound(self, side: Form) -> None:
        if key := _bounded_variable(side):
            self._bounds[key].pop()

    def _note_bound(self, side: Form) -> None:
        if key := _bounded_variable(side):
            name, from_below = key
            limits = [bounded(Fraction(-side.get(ONE, 0), side[name])), *self._bounds[key][-1:]]
            self._bounds[key].append(max(limits) if from_below else min(limits))

    def _leaf(self, claim: _Row, raw_weight: Any, rows: Any, splits: Any, lemmas: Any) -> None:
        """weight * claim = the combination + a rest, and the rest is >= 0, or > 0 if the weight is 0."""
        weight = number(raw_weight)
        cited = weighted(self._rows, rows) + weighted(self._splits, splits) + weighted(self._lemmas, lemmas)
        terms = cast("list[tuple[Number, _Row]]", cited)
        require(weight >= 0 and all(y >= 0 or fact.equation for y, fact in terms), "a multiplier is negative")
        self._terms += len(claim.form) + sum(len(fact.form) for _, fact in terms) + self._generator_terms
        if self._terms > MAX_TERMS:
            raise TooLarge(f"the leaves of branching trees are limited to {MAX_TERMS:,} terms")
        products = [claim.times(weight), *(fact.times(-y) for y, fact in terms)]
        scale = _common_denominator((y for y, _ in products), 4096)  # It is positive, so it changes no sign.
        rest = add(*((bounded(scale * y), form) for y, form in products))
        if self.polyhedron.by_rows:
            values = [self._least(rest)]
        else:
            generators = self.polyhedron.generators
            require(all(dot(rest, g) >= 0 for g in generators if ONE not in g), "the rest falls along a ray")
            values = [dot(rest, generator) for generator in generators if ONE in generator]
        require(all(v > 0 or (v == 0 and weight > 0) for v in values), "the multipliers do not close it")

    def _least(self, form: Form) -> Number:
        """A lower bound on the form, from the rows, lemmas and sides that have a single variable."""
        total = form.get(ONE, 0)
        for name, entry in form.items():
            if name != ONE:
                limits = self._bounds[name, entry > 0]
                require(limits, "the multipliers leave a variable that has no bound to take it up")
                if limits[-1]:
                    total = bounded(total + entry * limits[-1])
        return total


def _bounded_variable(side: Form) -> tuple[str, bool] | None:
    names = side.keys() - {ONE}
    return next((name, side[name] > 0) for name in names) if len(names) == 1 else None
