"""Affine forms, and the first rule: a non-negative combination of true rows is true."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from .reading import Number, Rejected, bounded, number, require, table

ONE = ""  # the key of a form's constant
COMBINATION = "non-negative combination"  # the rule's name in a report
Form = dict[str, Number]


class Fact(NamedTuple):
    """The statement form >= 0, or form = 0."""

    form: Form
    equation: bool = False

    def sides(self) -> list[Form]:
        return [self.form, add((-1, self.form))] if self.equation else [self.form]

    def holds_at(self, vector: Form) -> bool:
        value = dot(self.form, vector)
        return value == 0 if self.equation else value >= 0


def add(*terms: tuple[Number, Form]) -> Form:
    """The sum of weight * form, without zero entries."""
    total: Form = {}
    for weight, form in terms:
        for name, value in form.items():
            if entry := total.get(name, 0) + weight * value:
                total[name] = entry if type(entry) is int else bounded(entry)
            else:
                total.pop(name, None)
    return total


def dot(form: Form, vector: Form) -> Number:
    """A form's value at a point, which has 1 under ONE, or along a direction, which has 0."""
    total: Number = 0
    for name in form.keys() & vector.keys():
        total += form[name] * vector[name]
        if type(total) is not int:
            total = bounded(total)
    return total


def weighted(facts: Mapping[str, Fact], multipliers: Any) -> list[tuple[Number, Fact]]:
    for label in table(multipliers):
        if label not in facts:
            raise Rejected(f"it cites {label!r:.60}, which is not known here")
    return [(number(weight), facts[label]) for label, weight in multipliers.items()]


def combination(facts: Mapping[str, Fact], multipliers: Any) -> Fact:
    terms = weighted(facts, multipliers)
    require(
        all(weight >= 0 or fact.equation for weight, fact in terms), "an inequality has a negative multiplier"
    )
    return Fact(
        add(*((weight, fact.form) for weight, fact in terms)), all(fact.equation for _, fact in terms)
    )


def require_follows(claim: Fact, known: Fact) -> None:
    """`claim` is `known`, or weaker by a constant, or `known` is a contradiction."""
    if claim.equation:
        require(known.equation and known.form == claim.form, "the combination is not the claimed equation")
        return
    contradiction = known.form.keys() == {ONE} and known.form[ONE] < 0
    if known.form != claim.form and not contradiction:
        rest = add((1, claim.form), (-1, known.form))
        weaker = rest.keys() <= {ONE} and rest.get(ONE, 0) >= 0
        require(weaker, "the combination does not give the claimed row")
