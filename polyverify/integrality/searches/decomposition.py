"""The steps that take a system apart, and the way back from a part to the model's own variables."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, variables_in, variables_of
from polyverify.arithmetic.systems import System
from polyverify.certificates.encoding import encoded_point
from polyverify.integrality.searches.reductions import Reduction


class _Section(NamedTuple):
    """These variables were restricted to the face on which `cap` is 0."""

    variables: set[str]
    cap: Sparse


class Decomposition(Reduction):
    """A reduction with the checker's steps derive, substitute, split and cone."""

    def __init__(self, system: System[str]) -> None:
        super().__init__(system)
        self._taken, self._numbers = {*system.variables, *system.forms}, count(1)
        self._meanings: dict[str, Sparse] = {}  # of each copy or shifted variable, in the model's own
        self._sections: list[_Section] = []

    def _fresh(self, stem: str) -> str:
        return next(name for k in self._numbers if (name := f"{stem}.{k}") not in self._taken)

    def sum_of(self, multipliers: Sparse) -> Sparse:
        return combine((weight, self.forms[label]) for label, weight in multipliers.items())

    def derive(self, multipliers: Sparse) -> str:
        """Adds a combination of rows, and returns its label."""
        self.steps.append(["derive", label := self._fresh("derived"), vector_json(multipliers)])
        self._put(label, self.sum_of(multipliers))
        return label

    def substitute(self, shifts: dict[str, Sparse]) -> None:
        """Replaces each of these variables by itself plus its shift."""
        self.steps.append(["substitute", {name: vector_json(shift) for name, shift in shifts.items()}])
        for name, shift in shifts.items():
            self._meanings[name] = self.in_own_variables(combine([(1, {name: 1}), (-1, shift)]))
            if name in self.marked:
                self.marked.update(variables_in(shift))
        labels = dict.fromkeys(label for name in shifts for label in self.holders[name])
        for label, form in [(label, self._take(label)) for label in labels]:
            self._put(label, combine([(1, form), *((a, shifts[k]) for k, a in form.items() if k in shifts)]))

    def split(self, part: Iterable[str], simplex: list[Sparse]) -> list[str]:
        """Splits rows off along the simplex whose sides have these multipliers. Returns the part's rows."""
        multipliers = {self._fresh("side"): terms for terms in simplex}
        sides = {label: self.sum_of(terms) for label, terms in multipliers.items()}
        copies = {name: self._fresh(name) for name in variables_of(sides.values())}
        # Bounds go last, since each one that goes starts a search for the next best.
        labels = sorted(part, key=lambda label: len(self.forms[label].keys() - {ONE}) == 1)
        rows = {label: self._take(label) for label in labels}
        self.steps.append(["split", labels, copies, {k: vector_json(v) for k, v in multipliers.items()}])
        self.marked.update(copies, copies.values())
        self._meanings |= {copy: self.in_own_variables({name: 1}) for name, copy in copies.items()}
        for label, form in (rows | sides).items():
            self._put(label, {copies.get(name, name): value for name, value in form.items()})
        return [*rows, *sides]

    def cut_cone(self, block: list[str], cap: str, apex: Sparse, point: Sparse) -> None:
        """Goes over to the section by the bound `cap`, and puts that variable's value into the rows."""
        meanings = (self.in_own_variables({name: 1}) for name in self.variables(block))
        form = self._take(cap)
        self._sections.append(_Section(set(variables_of(meanings)), self.in_own_variables(form)))
        self.steps.append(["cone", cap, encoded_point(apex), encoded_point(point)])
        self.equations.add(cap)
        self._put(cap, form)
        [name] = variables_in(form)
        for label in [label for label in self.holders[name] if label != cap]:
            self.add_equation(label, ratio(-self.forms[label][name], form[name]), cap)
        self.peel(name)

    def in_own_variables(self, form: Sparse) -> Sparse:
        return combine((value, self._meanings.get(name, {name: 1})) for name, value in form.items())

    def exposing(self, tight: list[Sparse]) -> Sparse:
        """An objective for the model that is least where these rows of a part are tight."""
        forms = list(map(self.in_own_variables, tight))
        names = set(variables_of(forms))
        forms += [section.cap for section in self._sections if names <= section.variables]
        return combine((1, form) for form in forms)
