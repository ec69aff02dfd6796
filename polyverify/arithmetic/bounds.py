"""Bounds on variables, and a row's activity bounds: its least and its greatest value within them.

(Achterberg, Constraint Integer Programming, 2007, section 7.1.)
"""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Form, variable_count, variables_in
from polyverify.runtime.limits import check_deadline

_ROUNDS = 12  # Propagation may tighten the bounds a little for ever.


class Activity(NamedTuple):
    """One activity bound of a form. It is infinite if some term is `unbounded`."""

    finite: Rational  # the constant plus the extreme values of the `terms`
    terms: dict[str, Rational]
    unbounded: list[str]

    @property
    def value(self) -> Rational | None:
        return None if self.unbounded else self.finite

    def without(self, name: str) -> Rational | None:
        """The residual activity bound: that of the form less its term in this variable."""
        if self.unbounded:
            return self.finite if self.unbounded == [name] else None
        return self.finite - self.terms[name]


class Bounds:
    """The tightest bounds so far, rounded for the variables in `integer`.

    They start from those of the inequalities in `forms` that have one variable.

    >>> bounds = Bounds({"a": {"x": 1}, "b": {"x": -2, ONE: 5}}, integer="x")
    >>> bounds.upper, bounds.labels["x", False], bounds.activity({"x": -3, ONE: 1}, greatest=False).value
    ({'x': 2}, 'b', -5)
    """

    def __init__(self, forms: Mapping[Any, Form] | None = None, integer: Collection[str] = ()) -> None:
        self._integer = set(integer)
        self.lower: dict[str, Rational] = {}
        self.upper: dict[str, Rational] = {}
        self.labels: dict[tuple[str, bool], Any] = {}  # the row of each bound; True is for the lower
        for label, form in (forms or {}).items():
            self.add(label, form)

    def add(self, label: Any, form: Form) -> None:
        """Takes in form >= 0 if it has just one variable."""
        if variable_count(form) == 1:
            [name] = variables_in(form)
            if self.tighten(name, form[name], form.get(ONE, 0)):
                self.labels[name, form[name] > 0] = label

    def forget(self, name: str, is_lower: bool) -> None:
        del (self.lower if is_lower else self.upper)[name], self.labels[name, is_lower]

    def tighten(self, name: str, coefficient: Rational, constant: Rational) -> bool:
        """Takes in coefficient * name + constant >= 0, and says whether that is a tighter bound."""
        bound = -constant * coefficient if coefficient in (1, -1) else ratio(-constant, coefficient)
        is_lower = coefficient > 0
        if name in self._integer:
            bound = math.ceil(bound) if is_lower else math.floor(bound)
        known = self.lower if is_lower else self.upper
        if tighter := name not in known or (bound > known[name] if is_lower else bound < known[name]):
            known[name] = bound
        return tighter

    def activity(self, form: Form, greatest: bool) -> Activity:
        rising, falling = (self.upper, self.lower) if greatest else (self.lower, self.upper)
        terms, unbounded = {}, []
        for name, coefficient in form.items():
            if (bound := (rising if coefficient > 0 else falling).get(name)) is not None:
                terms[name] = coefficient * bound
            elif name != ONE:
                unbounded.append(name)
        return Activity(form.get(ONE, 0) + sum(terms.values()), terms, unbounded)

    def propagate(self, forms: Sequence[Form]) -> None:
        """Domain propagation: in form >= 0, each term is at least minus the greatest value of the rest."""
        for _ in range(_ROUNDS):
            check_deadline()
            if not sum(map(self._propagate_row, forms)) or self.are_contradictory():
                return

    def _propagate_row(self, form: Form) -> bool:
        greatest, tightened = self.activity(form, greatest=True), False
        for name in greatest.unbounded[:1] or greatest.terms:
            if (rest := greatest.without(name)) is not None:
                tightened |= self.tighten(name, form[name], rest)
        return tightened

    def are_contradictory(self) -> bool:
        return any(self.upper.get(name, low) < low for name, low in self.lower.items())
