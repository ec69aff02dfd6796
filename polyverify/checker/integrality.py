"""Every minimal face holds a point that is integer in the marked variables; or some face holds none.

Integral is ideal with every variable marked, so the two share their proofs.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from .hyperflow import check_hyperflow
from .linear import COMBINATION, ONE, Fact, add, dot
from .network import check_network
from .polyhedra import AS_DEFINED, Assumptions, Polyhedron
from .reading import Number, Rejected, Report, array, quoted, record, require, step, table, text
from .reduction import Reduction, require_face, require_implied

_RULES_OF_STEPS = {"split": "the gluing rule", "cone": "the cut cone rule"}


def _by_generators(polyhedron: Polyhedron, marked: set[str], proof: Any, assumptions: Assumptions) -> None:
    stand_in, weights = record(proof, "generators", "weights")
    members = polyhedron.as_generators(stand_in, assumptions).generators
    polyhedron.afford(members=len(members))
    for member, item in zip(members, array(weights, len(members))):
        if ONE in member:
            fractional = {name for name, entry in member.items() if entry.denominator != 1}
            require(not fractional & marked, "a point is fractional")
        polyhedron.require_member(member, item)


def _by_hyperflow(variables: list[str], rows: Mapping[str, Fact], marked: set[str], proof: Any) -> None:
    implied, faces, nodes, expressions = record(proof, "implied", "faces", "nodes", "variables")
    others = table(implied).keys() | table(faces).keys()
    require(others <= rows.keys(), "it names an unknown row")
    kept = {label: fact for label, fact in rows.items() if label not in others}
    for label, evidence in faces.items():
        with step(f"row {quoted(label)}"):
            require_face(rows[label], kept, evidence)
    for label, multipliers in implied.items():
        with step(f"row {quoted(label)}"):
            require_implied(rows[label], kept, multipliers)
    check_hyperflow(variables, kept, {}, nodes, expressions, continuous=set(variables) - marked)


def _spelled(value: Number) -> str:
    """By way of Decimal, since `str` refuses an integer of many digits."""
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def _as_polyhedron(variables: list[str], rows: Mapping[str, Fact]) -> Polyhedron:
    """A block, written as a certificate would hold it."""

    def written(label: str, row: Fact) -> dict[str, Any]:
        numbers = {name: _spelled(value) for name, value in row.form.items() if name != ONE}
        relation, rhs = "==" if row.equation else ">=", _spelled(-row.form.get(ONE, 0))
        return {"name": label, "coefficients": numbers, "relation": relation, "rhs": rhs}

    return Polyhedron(
        {"name": "a block", "variables": variables, "rows": [*map(written, rows, rows.values())]}
    )


def _check_block(
    rule: Any, rows: dict[str, Fact], marked: set[str], proof: Any, assumptions: Assumptions
) -> None:
    variables = sorted({name for row in rows.values() for name in row.form} - {ONE})
    if rule == "network":
        check_network(variables, rows, marked, proof)
    elif rule == "hyperflow":
        _by_hyperflow(variables, rows, marked, proof)
    elif rule == "enumeration":
        _by_generators(_as_polyhedron(variables, rows), marked, proof, assumptions)
    elif rule == "cone" and proof is None:  # Its one minimal face holds the origin.
        require(all(ONE not in row.form for row in rows.values()), "a row has a constant")
    elif rule == "continuous" and proof is None:
        require(not marked, "a variable must be integer")
    else:
        raise Rejected("expected one of the rules network, hyperflow, enumeration, cone and continuous")


def _by_blocks(polyhedron: Polyhedron, marked: set[str], proof: Any, assumptions: Assumptions) -> list[str]:
    """The steps leave a product of blocks, each of which is ideal by a rule. Returns the rules used."""
    steps, blocks = record(proof, "steps", "blocks")
    system, used, rules = Reduction(polyhedron.rows, marked), {ONE}, []
    for position, item in enumerate(array(steps), start=1):
        with step(f"step {position}"):
            system.apply(item)
    # A row without variables leaves the set as it is, or empty.
    left = {label: row for label, row in system.rows.items() if row.form.keys() - {ONE}}
    for position, block in enumerate(array(blocks), start=1):
        with step(f"block {position}"):
            rule, labels, evidence = record(block, "rule", "rows", "proof")
            rows = {label: left.pop(label) for label in array(labels) if text(label) in left}
            require(len(rows) == len(labels), "it names a row that is not left")
            names = {name for row in rows.values() for name in row.form} - {ONE}
            require(used.isdisjoint(names), "it shares a variable with an earlier block")
            used |= names
            _check_block(rule, rows, names & system.marked, evidence, assumptions)
            if rule in ("network", "hyperflow"):
                rules.append(f"the {rule} rule")
    require(not left, "a row is in no block")
    rules += [_RULES_OF_STEPS[item[0]] for item in steps if item[0] in _RULES_OF_STEPS]
    return ["the reduction steps", *sorted(set(rules))] if steps else sorted(set(rules))


def _proved(polyhedron: Polyhedron, marked: set[str], proof: Any, sentence: str) -> Report:
    assumptions: Assumptions = []
    rules = []
    with step("the proof"):
        require(polyhedron.by_rows or "generators" in table(proof), "a hull needs a proof by generators")
        if "generators" in table(proof):
            _by_generators(polyhedron, marked, proof, assumptions)
        elif "contradiction" in proof:
            polyhedron.require_valid({ONE: -1}, *record(proof, "contradiction"))
            sentence += " It is empty."
        elif "blocks" in proof:
            rules = _by_blocks(polyhedron, marked, proof, assumptions)
        else:
            _by_hyperflow(polyhedron.variables, polyhedron.rows, marked, proof)
            rules = ["the hyperflow rule"]
    return Report([f"{AS_DEFINED} {polyhedron.name} {sentence}"], [COMBINATION, *rules], tuple(assumptions))


def _model(statement: Any) -> tuple[Polyhedron, set[str], str]:
    """The polyhedron, its marked variables, and words that say which they are."""
    with step("the statement"):
        _, data, names = record(statement, "kind", "polyhedron", "integer")
        polyhedron = Polyhedron(data)
        marked = polyhedron.marked(names)
        require(marked, "no variable is marked as integer")
    return polyhedron, marked, polyhedron.with_marks(marked)


def check_integral(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        polyhedron = Polyhedron(record(statement, "kind", "polyhedron")[1])
    return _proved(polyhedron, polyhedron.known, proof, "is integral.")


def check_ideal(statement: Any, proof: Any) -> Report:
    polyhedron, marked, marks = _model(statement)
    return _proved(polyhedron, marked, proof, f"is ideal, {marks}.")


def check_not_integral(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        polyhedron = Polyhedron(record(statement, "kind", "polyhedron")[1])
    with step("the counterexample"):
        raw_point, weights, raw_form, multipliers = record(proof, "point", "weights", "form", "multipliers")
        point, form = polyhedron.point(raw_point), polyhedron.form(raw_form)
        polyhedron.require_member(point, weights)
        polyhedron.require_valid(form, multipliers)
        require(dot(form, point) == 0, "the row is not tight at the point")
        fractional = [name for name, value in form.items() if value.denominator != 1]
        require(fractional == [ONE], "the row must have integer coefficients and a fractional constant")
    proved = (
        f"{AS_DEFINED} {polyhedron.name} is not integral: the given point is on a face with no integer point."
    )
    return Report([proved], [COMBINATION])


def check_not_ideal(statement: Any, proof: Any) -> Report:
    """Two valid rows that are tight at the point cut out a face, on which their difference is zero."""
    polyhedron, marked, marks = _model(statement)
    with step("the counterexample"):
        raw_point, weights, raw_forms, multipliers = record(proof, "point", "weights", "forms", "multipliers")
        point, forms = polyhedron.point(raw_point), list(map(polyhedron.form, array(raw_forms, 2)))
        polyhedron.require_member(point, weights)
        for form, item in zip(forms, array(multipliers, 2)):
            polyhedron.require_valid(form, item)
            require(dot(form, point) == 0, "a row is not tight at the point")
        difference = add((1, forms[0]), (-1, forms[1]))
        require(difference.keys() - {ONE} <= marked, "the rows differ in a continuous variable")
        fractional = [name for name, value in difference.items() if value.denominator != 1]
        require(
            fractional == [ONE], "the difference must have integer coefficients and a fractional constant"
        )
    reason = "the given point is on a face with no point that is integer in those"
    return Report([f"{AS_DEFINED} {polyhedron.name} is not ideal, {marks}: {reason}."], [COMBINATION])


KINDS = {
    "integral": check_integral,
    "not-integral": check_not_integral,
    "ideal": check_ideal,
    "not-ideal": check_not_ideal,
}
