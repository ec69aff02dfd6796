"""What branch and bound needs of a system: its relaxation, a heuristic, forms to branch on."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from polyverify.arithmetic.rationals import absolute, ratio
from polyverify.arithmetic.sparse import ONE, Form, Sparse, combine, dot, scaled, variable_count, variables_in
from polyverify.arithmetic.systems import System
from polyverify.integer import unbounded
from polyverify.integer.lemmas import rounded_row
from polyverify.integer.trees import Lemma, Terms
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.runtime.limits import check_deadline

_PERTURBATION = Fraction(1, 2**20)


class Formulation:
    """A system with its relaxation, which lemmas tighten.

    Leaves may leave the variables' bounds uncited, as the checker allows, unless `uses_bounds` is false.
    """

    def __init__(self, system: System[Any], *, uses_bounds: bool = True) -> None:
        self.relaxation: LinearProgram[Any] = LinearProgram.of(system)
        self.integer, self.uses_bounds = system.integer, uses_bounds
        self.system = replace(system, forms={label: scaled(1, form) for label, form in system.forms.items()})
        self._equations = list(self.system.equation_forms().values())
        self._inequalities = list(self.system.inequality_forms().values())
        self.rounded_rows = list(self._rounded_rows())
        self.lemmas: dict[Lemma, None] = {}  # those that are in the relaxation now, in order
        self.assume(self.rounded_rows)

    def _rounded_rows(self) -> Iterator[Lemma]:
        known, seen = {ONE, *self.integer}, set()
        for label, form in self.system.forms.items():
            check_deadline()
            if form.keys() <= known and form.keys() - {ONE}:
                for sign in (1, -1) if label in self.system.equations else (1,):
                    if (lemma := rounded_row(label, form, sign)) and lemma.tree[0] not in seen:
                        seen.add(lemma.tree[0])
                        yield lemma

    def assume(self, lemmas: Iterable[Lemma]) -> None:
        """Puts the lemmas into the relaxation."""
        for lemma in lemmas:
            if lemma not in self.relaxation:
                self.relaxation.add(lemma, lemma.form)
            elif lemma not in self.lemmas:
                self.relaxation.switch(lemma, on=True)
            self.lemmas[lemma] = None

    def retract(self, lemmas: Collection[Lemma]) -> None:
        self.relaxation.set_aside(lemmas)
        for lemma in lemmas:
            del self.lemmas[lemma]

    def bound_lemmas(self) -> list[Lemma]:
        return [lemma for lemma in self.lemmas if variable_count(lemma.form) == 1]

    def propose(self, objective: Form, nodes: int = 1000) -> Sparse | None:
        """An exact point that HiGHS takes to be good. It may not be the best, and None proves nothing."""
        if (guess := self.relaxation.propose_integer(objective, self.integer, nodes)) is None:
            return None
        fixed: Sparse = {ONE: 1, **{name: round(guess[name]) for name in self.integer}}

        def rest(form: Form) -> Sparse:
            return {name: entry for name, entry in form.items() if name not in fixed} | {
                ONE: dot(form, fixed)
            }

        continuous = [name for name in self.relaxation.variables if name not in fixed]
        if not continuous:  # With no LP, a point is kept even if HiGHS has used up the time limit.
            return scaled(1, fixed) if all(dot(side, fixed) >= 0 for side in self.system.sides()) else None
        forms = {label: rest(form) for label, form in self.system.forms.items()}
        answer = LinearProgram(continuous, forms, self.system.equations).minimize(rest(objective))
        return scaled(1, fixed | answer.point) if isinstance(answer, Optimal | Unbounded) else None

    def is_integer(self, point: Sparse) -> bool:
        return all(point.get(name, 0).denominator == 1 for name in self.integer)

    @cached_property
    def fixed_forms(self) -> list[Terms]:
        """Integer forms that the equations hold constant. A fractional value shows that there is no point."""
        return unbounded.as_terms(unbounded.level_set(self._equations, set(self.integer)).constant_forms)

    def forms_across(self, point: Sparse) -> Iterator[Terms]:
        """Integer forms that take few values near the point, the most promising first."""
        tight = [form for form in self.system.forms.values() if not dot(form, point)]
        face = unbounded.level_set(tight, set(self.integer))
        yield from unbounded.as_terms(face.constant_forms)
        yield from reversed(unbounded.as_terms(face.coordinate_forms()))

    @cached_property
    def _recession(self) -> unbounded.Recession | None:
        return unbounded.recession(
            self.relaxation.variables, self._inequalities, self._equations, self.integer
        )

    def recession(self, objective: Form) -> unbounded.Recession | None:
        """The cone along which the objective stays the same, if integer variables move along it."""
        if not self._recession or objective.keys() <= {ONE}:
            return self._recession
        level = [*self._equations, objective]
        return unbounded.recession(self.relaxation.variables, self._inequalities, level, self.integer)

    def perturbed(self, objective: Form) -> Form:
        """The objective, made slightly cheaper towards each missing bound.

        Rounded multipliers for this one leave an error of the sign that the other bound can take up.
        """
        if self.relaxation.is_small:
            return objective
        sides: dict[str, set[bool]] = {}
        for form in (*self._inequalities, *(lemma.form for lemma in self.bound_lemmas())):
            if len(names := variables_in(form)) == 1:
                sides.setdefault(names[0], set()).add(form[names[0]] > 0)
        towards = {name: -1 if True in known else 1 for name, known in sides.items() if len(known) == 1}
        if not towards:
            return objective
        largest = max((absolute(entry) for name, entry in objective.items() if name != ONE), default=1)
        guide = combine(
            [(1, objective), (_PERTURBATION * max(min(largest, 1), ratio(largest, 1000)), towards)]
        )
        return guide if self.relaxation.propose(guide).status == "optimal" else objective
