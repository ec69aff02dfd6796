"""The hyperflow rule: a system is integral if its slacks form a flow in an acyclic hypergraph."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

from .linear import ONE, Fact, Form, add, weighted
from .reading import Rejected, array, quoted, record, require, step


def _in_slacks(facts: Mapping[str, Fact], multipliers: Any) -> tuple[Form, Form]:
    """The form that the multipliers add up to, and their part on the inequalities."""
    terms = weighted(facts, multipliers)
    slacks = {
        label: weight for label, (weight, fact) in zip(multipliers, terms) if weight and not fact.equation
    }
    return add(*((weight, fact.form) for weight, fact in terms)), slacks


def _require_integers(slacks: Form) -> None:
    require(all(weight.denominator == 1 for weight in slacks.values()), "a slack's coefficient is no integer")


def check_hyperflow(
    variables: Sequence[str],
    rows: Mapping[str, Fact],
    sums: Mapping[str, Fact],
    nodes: Any,
    expressions: Any,
    continuous: Container[str] = (),
) -> None:
    """`sums` are combinations of the equations among `rows`, under further labels.

    Nothing is claimed of the values of the `continuous` variables.
    """
    facts = {**sums, **rows}
    has_tail: set[str] = set()
    for position, node in enumerate(array(nodes), start=1):
        with step(f"node {position}"):
            total, slacks = _in_slacks(facts, node)
            _require_integers(slacks)
            supply = total.pop(ONE, 0)
            require(not total, "the combination is not constant")
            require(supply >= 0 and supply.denominator == 1, "the supply is not an integer >= 0")
            tails = slacks.keys() - has_tail
            require(tails, "no slack has its tail here")
            for label, weight in slacks.items():
                in_order = weight == 1 if label in tails else weight < 0
                if not in_order:
                    raise Rejected(
                        f"{quoted(label)} must have +1 where it first occurs, and less than 0 after that"
                    )
            has_tail |= tails
    equations = sum(fact.equation for fact in rows.values())
    require(len(has_tail) == len(rows) - equations, "an inequality's slack is in no node")
    require(
        len(variables) - equations >= len(has_tail) - len(nodes),
        "the nodes leave more freedom than the system",
    )
    with step("the variables in terms of the slacks"):
        for name, expression in zip(variables, record(expressions, *variables), strict=True):
            total, slacks = _in_slacks(facts, expression)
            offset = total.pop(ONE, 0)
            require(total == {name: 1}, f"the combination is not {quoted(name)} plus a constant")
            if name not in continuous:
                _require_integers(slacks)
                require(offset.denominator == 1, f"the combination is not {quoted(name)} plus an integer")
