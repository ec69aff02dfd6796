"""Exact integer programming: optima, points and proofs of validity for one mixed-integer system."""

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Form, Sparse, beyond, dot, primitive_form, scaled
from polyverify.integer.blocks import independent_blocks
from polyverify.integer.cut_rounds import CutRounds
from polyverify.integer.formulation import Formulation
from polyverify.integer.search import Search
from polyverify.integer.trees import Lemma, Tree
from polyverify.lp.program import Bound, Optimal, Unbounded


class Best(NamedTuple):
    value: Rational
    point: Sparse  # homogeneous, with 1 under ONE
    tree: Tree  # proves that objective - value >= 0


class Empty(NamedTuple):
    tree: Tree  # proves that -1 >= 0


class IntegerProgram(Formulation):
    """The points of a system at which the marked variables are integers.

    Every answer is exact. A search that is too long raises LimitReached; `search` then has its bounds.

    >>> from polyverify.arithmetic.systems import System
    >>> forms = {"cap": {"x": -2, "y": -2, ONE: 5}, "x": {"x": 1}, "y": {"y": 1}}
    >>> program = IntegerProgram(System("xy", forms, integer="xy"))
    >>> program.minimize({"x": -3, "y": -2}).value
    -6
    >>> program.violation({"x": -1, ONE: 1})
    {'': 1, 'x': 2}
    """

    search: Search | None = None

    def minimize(self, objective: Form) -> Best | Empty | Unbounded:
        """The optimum; or that there is no point; or an integer point and an integer ray."""
        self.search = None
        relaxed, start = self.relaxation.minimize(objective), None
        # Without a first point to bound it, a search along a ray might never end.
        if isinstance(relaxed, Unbounded) or (isinstance(relaxed, Optimal) and self._recession):
            if isinstance(found := self.find_point(), Empty):
                return found
            if isinstance(relaxed, Unbounded):
                return Unbounded(found, primitive_form(relaxed.ray))
            start = found
        self.search = search = Search(self, objective, relaxed)
        search.offer(start)
        self._run(search, objective, stop_at_first=False)
        if search.best is None or isinstance(search.cutoff, float):
            return Empty(search.tree())
        return Best(search.cutoff, search.best, search.tree())

    def find_point(self) -> Sparse | Empty:
        return Empty(found) if isinstance(found := self.violation({ONE: -1}), list) else found

    def violation(self, form: Form) -> Sparse | Tree:
        """A point at which the form is negative, or the proof that there is none."""
        relaxed = self.relaxation.minimize(form)
        if isinstance(relaxed, Unbounded):
            if isinstance(start := self.find_point(), Empty):
                return start.tree
            return beyond(start, primitive_form(relaxed.ray), form)
        search = Search(self, form, relaxed)
        search.lower_cutoff(0)
        self._run(search, form, stop_at_first=True)
        return search.best or search.tree()

    def proofs(self, forms: Iterable[Form]) -> list[Tree] | Sparse:
        """A proof that each form is >= 0, or the first `violation` of one."""
        trees = []
        for form in forms:
            if isinstance(found := self.violation(form), dict):
                return found
            trees.append(found)
        return trees

    def _run(self, search: Search, objective: Form, stop_at_first: bool) -> None:
        """Plain branching first, which gives the shortest proofs. Then blocks or cuts."""
        if search.begin(stop_at_first):
            return
        if not self.uses_bounds:
            search.finish(stop_at_first)
        elif self._blocks:
            self._solve_blocks(search, objective)
        else:
            try:
                if self._cut_rounds.run(objective, search.enough):
                    search.restart()
                else:
                    self._drop_cuts()
                search.finish(stop_at_first)
            finally:  # The cuts would slow down the next search, which may be an easy one.
                self._drop_cuts()

    def _drop_cuts(self) -> None:
        self.retract(self.lemmas.keys() - set(self.rounded_rows))

    @cached_property
    def _cut_rounds(self) -> CutRounds:
        return CutRounds(self)

    @cached_property
    def _blocks(self) -> list["IntegerProgram"]:
        return list(map(IntegerProgram, independent_blocks(self.system)))

    def _solve_blocks(self, search: Search, objective: Form) -> None:
        """Each block's optimum is a lemma, and their sum is the bound. In one tree, their sizes multiply."""
        point: Sparse = {}
        lemmas: dict[Lemma, Rational] = {}
        for block in self._blocks:
            share = {name: objective[name] for name in block.system.variables if objective.get(name)}
            answer = block.minimize(share)
            if isinstance(answer, Empty):
                return search.replace_tree(Bound(math.inf, 0, {Lemma({ONE: -1}, answer.tree): 1}))
            assert isinstance(answer, Best)  # since the whole relaxation is bounded
            point |= answer.point
            if share:
                lemmas[Lemma(scaled(1, share | {ONE: -answer.value}), answer.tree)] = 1
        search.offer(point)
        search.replace_tree(Bound(dot(objective, point), 1, lemmas))
