"""Every minimal face of a polyhedron holds an integer point; or some face holds none."""

from typing import Any

from .hyperflow import check_hyperflow
from .linear import ONE, Fact, add, combination, dot, require_follows
from .polyhedra import AS_DEFINED, Assumptions, Polyhedron
from .reading import Report, array, integer, quoted, record, require, step, table


def _by_generators(polyhedron: Polyhedron, proof: Any, assumptions: Assumptions) -> None:
    stand_in, weights = record(proof, "generators", "weights")
    members = polyhedron.as_generators(stand_in, assumptions).generators
    polyhedron.afford(members=len(members))
    for member, item in zip(members, array(weights, len(members))):
        if ONE in member:
            require(all(entry.denominator == 1 for entry in member.values()), "a point is fractional")
        polyhedron.require_member(member, item)


def _by_hyperflow(polyhedron: Polyhedron, proof: Any) -> None:
    implied, faces, nodes, expressions = record(proof, "implied", "faces", "nodes", "variables")
    others = table(implied).keys() | table(faces).keys()
    require(polyhedron.by_rows and others <= polyhedron.rows.keys(), "it names an unknown row")
    kept = {label: fact for label, fact in polyhedron.rows.items() if label not in others}
    for label, item in faces.items():
        with step(f"row {quoted(label)}"):  # The reverse of one side is valid, so the row cuts out a face.
            sides = polyhedron.rows[label].sides()
            side, multipliers = array(item, 2)
            reverse = add((-1, sides[integer(side, 0, len(sides) - 1)]))
            require_follows(Fact(reverse), combination(kept, multipliers))
    for label, items in implied.items():
        with step(f"row {quoted(label)}"):
            sides = polyhedron.rows[label].sides()
            for form, item in zip(sides, array(items, len(sides))):
                require_follows(Fact(form), combination(kept, item))
    check_hyperflow(polyhedron.variables, kept, {}, nodes, expressions)


def check_integral(statement: Any, proof: Any) -> Report:
    with step("the statement"):
        polyhedron = Polyhedron(record(statement, "kind", "polyhedron")[1])
    assumptions: Assumptions = []
    rules = ["non-negative combination"]
    with step("the proof"):
        if "generators" in table(proof):
            _by_generators(polyhedron, proof, assumptions)
        else:
            _by_hyperflow(polyhedron, proof)
            rules.append("the hyperflow rule")
    return Report([f"{AS_DEFINED} {polyhedron.name} is integral."], rules, tuple(assumptions))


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
    return Report([proved], ["non-negative combination"])


KINDS = {"integral": check_integral, "not-integral": check_not_integral}
