"""Rows hold on a closure, as each is a combination of cuts that are derived round by round.

If they describe the integer hull as well, they are that closure. See docs/closures.md.
"""

from collections.abc import Callable
from typing import Any

from .linear import COMBINATION, ONE, Fact, Form, add, combination, require_follows
from .polyhedra import AS_DEFINED, Assumptions, Polyhedron
from .reading import Report, array, flag, integer, number, quoted, record, require, step, table, text

MAX_ROUNDS = 10**9
Facts = dict[str, Fact]


def _require_rounded(form: Form, facts: Facts, marked: set[str], cut: Any) -> None:
    """An integer form plus a constant is >= 0. It stays so at integer points if that is rounded down."""
    _, _, multipliers, raw_constant = record(cut, "row", "round", "multipliers", "unrounded")
    normal, constant = add((1, form), (-form.get(ONE, 0), {ONE: 1})), number(raw_constant)
    require(normal.keys() <= marked, "it has a variable that is not integer")
    require(all(entry.denominator == 1 for entry in normal.values()), "it has a fractional coefficient")
    require_follows(Fact(add((1, normal), (constant, {ONE: 1}))), combination(facts, multipliers))
    require(form.get(ONE, 0) >= constant // 1, "its constant is rounded too far")


def _require_split(form: Form, facts: Facts, marked: set[str], cut: Any) -> None:
    """The form is >= 0 where the variable is at most the bound, and where it is at least 1 more."""
    _, _, variable, raw_bound, *proofs = record(cut, "row", "round", "variable", "bound", "below", "above")
    bound = number(raw_bound)
    require(text(variable) in marked and bound.denominator == 1, "an integer point may lie between its sides")
    sides = {variable: -1, ONE: bound}, {variable: 1, ONE: -bound - 1}
    for name, side, proof in zip(("below", "above"), sides, proofs):
        with step(name):
            multipliers, weight = record(proof, "multipliers", "weight")
            require(number(weight) >= 0, "the side has a negative weight")
            known = add((1, combination(facts, multipliers).form), (number(weight), side))
            require_follows(Fact(form), Fact(known))


_RULES: dict[str, tuple[str, str, Callable[[Form, Facts, set[str], Any], None]]] = {
    "chvatal": ("Chvatal-Gomory", "rounding", _require_rounded),
    "lift-and-project": ("lift-and-project", "the split rule", _require_split),
}


def _system(data: Any, model: Polyhedron) -> Polyhedron:
    system = Polyhedron(data)
    require(
        system.by_rows and system.variables == model.variables, "expected rows over the model's variables"
    )
    return system


def _premises(model: Polyhedron, rows: Any) -> Facts:
    """The model's rows, or rows that hold at its generators."""
    require(model.by_rows == (rows is None), "they are given just if the model is given by generators")
    if rows is None:
        return dict(model.rows)
    facts = _system(rows, model).rows
    model.afford(forms=2 * len(facts))
    for fact in facts.values():
        for side in fact.sides():
            model.require_valid(side, {})
    return dict(facts)


def _with_cuts(model: Polyhedron, facts: Facts, marked: set[str], statement: Any, cuts: Any) -> Facts:
    """A cut cites only the premises and the cuts of earlier rounds."""
    rows = [table(cut).get("row") for cut in array(cuts)]
    claims = Polyhedron({"name": "the cuts", "variables": model.variables, "rows": rows}).rows
    latest: Facts = {}
    present = 1
    for (label, claim), cut in zip(claims.items(), cuts):
        with step(f"cut {quoted(label)}"):
            require(label not in facts and not claim.equation, "its name is taken, or it is an equation")
            if (own := integer(cut.get("round"), present, statement["rounds"])) > present:
                facts |= latest
                latest, present = {}, own
            _RULES[statement["rule"]][2](claim.form, facts, marked, cut)
            latest[label] = claim
    return facts | latest


def _require_members(model: Polyhedron, marked: set[str], generators: Any, weights: Any) -> None:
    hull = Polyhedron(generators)
    require(not hull.by_rows and hull.variables == model.variables, "they have the wrong representation")
    model.afford(members=len(hull.generators))
    for position, (member, item) in enumerate(zip(hull.generators, array(weights, len(hull.generators)))):
        with step(f"generator {position}"):
            model.require_member(member, item)
            is_whole = all(member[name].denominator == 1 for name in marked & member.keys())
            require(is_whole or ONE not in member, "it is fractional")


def check(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        keys = "kind", "polyhedron", "integer", "rule", "rounds", "ideal", "list"
        _, data, marks, rule, rounds, ideal, items = record(statement, *keys)
        model = Polyhedron(data)
        marked, listed = model.marked(marks), _system(items, model)
        require(text(rule) in _RULES, f"its rule must be one of {', '.join(_RULES)}")
        integer(rounds, 0, MAX_ROUNDS)
        fields = ["generators", "weights"] if flag(ideal) else []
    with step("the proof"):
        rows, cuts, multipliers, *members = record(proof, "rows", "cuts", "multipliers", *fields)
    with step("the model's rows"):
        facts = _premises(model, rows)
    with step("the cuts"):
        facts = _with_cuts(model, facts, marked, statement, cuts)
    sides = listed.sides()
    with step("the list"):
        for (label, side), item in zip(sides, array(multipliers, len(sides))):
            with step(f"row {quoted(label)}"):
                require_follows(Fact(side), combination(facts, item))
    title, rule_name, _ = _RULES[rule]
    subject = f"{model.name}, {model.with_marks(marked)}"
    closure = f"{title} closure of {subject}, after {rounds} round{'s' * (rounds != 1)}"
    assumptions: Assumptions = []
    if ideal:
        with step("the generators"):
            _require_members(model, marked, *members)
        assumptions.append((items, members[0]))
        proved = [
            f"{AS_DEFINED} the listed rows describe the {closure}.",
            f"That is its integer hull, so its rank is at most {rounds}.",
        ]
    else:
        proved = [f"{AS_DEFINED} each listed row holds on the {closure}. The list may be incomplete."]
    return Report(proved, [COMBINATION, rule_name], tuple(assumptions))


KINDS = {"closure": check}
