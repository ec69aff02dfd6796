"""The rows that cuts are made from, and the lemmas that one row gives: rounded rows and implied bounds."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, absolute, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Form, scaled, variable_count, variables_in
from polyverify.arithmetic.systems import System
from polyverify.integer.trees import Leaf, Lemma, Side, Tree, rounded
from polyverify.runtime.limits import check_deadline, spend

_LARGEST = 10**15  # Longer numbers are of no use to a search in floating point.
_PROPAGATION_ROUNDS = 10
_BOUND_DENOMINATOR = 10**4


def _by_rounding(
    side: Side, rows: dict[Any, Rational], step: Rational, bounds: Iterable[Lemma] = ()
) -> Lemma:
    """The rows, and `step` times the opposite side, contradict the bounds."""
    return Lemma(side.form(), [*bounds, side, Leaf(1, {}, {0: 1}), Leaf(0, rows, {0: step})])


def rounded_row(label: Any, form: Form, sign: int = 1) -> Lemma | None:
    """For a row in integer variables: 2x + 2y <= 5 gives x + y <= 2. None if rounding gains nothing."""
    side, step = rounded(scaled(sign, form))
    return (
        None if side.constant * step == sign * form.get(ONE, 0) else _by_rounding(side, {label: sign}, step)
    )


class WholeRow(NamedTuple):
    """A row, scaled so that its entries are coprime integers."""

    form: dict[str, int]
    scale: Rational  # this form is the row's times this
    is_equation: bool
    has_integer_slack: bool


class KnownRows:
    """What holds at all integer points: the variables' `bounds`, and the other `rows` by label."""

    def __init__(self, system: System[Any], lemmas: Iterable[Lemma]) -> None:
        self.integer = set(system.integer)
        self.bounds = Bounds(integer=self.integer)
        self.rows: dict[Any, WholeRow] = {}
        for lemma in lemmas:
            self.add(lemma, lemma.form)
        for label, form in system.forms.items():
            self.add(label, form, label in system.equations)

    def add(self, label: Any, form: Form, is_equation: bool = False) -> None:
        if variable_count(form) == 1:
            for sign in (1, -1) if is_equation else (1,):
                # `bounds` rounds those of an integer variable, which the checker does only by a lemma.
                lemma = (
                    rounded_row(label, form, sign) if self.integer.issuperset(variables_in(form)) else None
                )
                self.bounds.add(lemma or label, scaled(sign, form))
        elif names := variables_in(form):
            whole = dict(zip(form, primitive(form.values())))
            scale = ratio(whole[names[0]], form[names[0]])
            if max(*map(abs, whole.values()), scale.numerator, scale.denominator) < _LARGEST:
                self.rows[label] = WholeRow(whole, scale, is_equation, self.integer.issuperset(names))

    def bound_lemmas(self, ends: Iterable[tuple[str, bool]]) -> list[Lemma]:
        """The lemmas behind these bounds, each given by its variable and by True for the lower one."""
        return [label for end in ends if isinstance(label := self.bounds.labels.get(end), Lemma)]

    def propagate(self) -> None:
        """Tightens the bounds by domain propagation, with a lemma for each new one."""
        sides = [
            (label, sign * row.scale, scaled(sign, row.form))
            for label, row in self.rows.items()
            for sign in ((1, -1) if row.is_equation else (1,))
        ]
        for _ in range(_PROPAGATION_ROUNDS):
            check_deadline()
            spend(sum(3 * len(form) for _, _, form in sides))
            if not sum(self._propagate_row(*side) for side in sides) or self.bounds.are_contradictory():
                return

    def _propagate_row(self, label: Any, multiplier: Rational, form: Form) -> bool:
        greatest, tightened = self.bounds.activity(form, greatest=True), False
        for name in greatest.unbounded[:1] or greatest.terms:
            if (rest := greatest.without(name)) is None:
                continue
            sign, step = (1 if form[name] > 0 else -1), absolute(form[name])
            if (constant := self._better_constant(name, sign, ratio(rest, step))) is None:
                continue
            used = self.bound_lemmas((other, form[other] < 0) for other in greatest.terms if other != name)
            if name in self.integer:
                lemma = _by_rounding(Side(((name, sign),), int(constant)), {label: multiplier}, step, used)
            else:
                tree: Tree = [*used, Leaf(step, {label: multiplier}, {})]
                lemma = Lemma(scaled(1, {name: sign, ONE: constant}), tree)
            self.bounds.add(lemma, lemma.form)
            tightened = True
        return tightened

    def _better_constant(self, name: str, sign: int, constant: Rational) -> Rational | None:
        """Of the bound sign * name + constant >= 0, made short, unless it gains too little."""
        if name in self.integer:
            constant = math.floor(constant)
        elif constant.denominator > _BOUND_DENOMINATOR:
            constant = ratio(math.ceil(constant * _BOUND_DENOMINATOR), _BOUND_DENOMINATOR)
        if absolute(constant) > 10**9:
            return None
        if (old := (self.bounds.lower if sign > 0 else self.bounds.upper).get(name)) is None:
            return constant
        gain = -sign * old - constant
        return constant if gain > 0 and (name in self.integer or 20 * gain > absolute(old)) else None
