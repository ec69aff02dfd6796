"""The proofs and refutations of integrality, in words."""

from collections.abc import Iterator
from typing import Any

from polyverify.arithmetic.sparse import combine, scaled
from polyverify.certificates.encoding import decoded_vector
from polyverify.certificates.rendering.parts import (
    MAX_LINES,
    Renderer,
    all_cited,
    cited,
    polyhedron_blocks,
    some,
    stand_in_blocks,
    validity,
    variable_list,
    weighted,
)
from polyverify.display.documents import Block, Heading, Line, Name, NameList, Point
from polyverify.polyhedra.expressions import Row


def subject_blocks(statement: dict[str, Any]) -> Iterator[Block]:
    yield from polyhedron_blocks(statement["polyhedron"])
    if "integer" in statement:
        yield variable_list("Its integer variables", list(dict.fromkeys(statement["integer"])))


def _hyperflow(proof: dict[str, Any], plus: str) -> Iterator[Block]:
    yield Line("The slacks of each node's rows add up to a constant, its supply.")
    yield from some(Line(f"node {k}: {weighted(node)}") for k, node in enumerate(proof["nodes"], start=1))
    yield from some(
        Line(Name(name), f"is {weighted(terms)}, plus {plus}") for name, terms in proof["variables"].items()
    )
    yield from some(Line(f"{cited(name)} follows from the other rows") for name in proof["implied"])
    yield from some(
        Line(f"{cited(name)} cuts out a face, as its reverse is valid") for name in proof["faces"]
    )


def _network(proof: dict[str, Any]) -> Iterator[Block]:
    factors, units = decoded_vector(proof["factors"]), decoded_vector(proof["units"])
    yield from some(
        Line(f"Multiply {cited(k)} by {proof['factors'][k]}.") for k in factors if factors[k] != 1
    )
    yield from some(
        Line("Measure", Name(name), f"in units of {proof['units'][name]}.")
        for name in units
        if units[name] != 1
    )
    paths = "each row" if proof["transposed"] else "each variable's column, bounds aside,"
    yield Line(f"The constants are integers, and {paths} is a path in this tree:")
    yield from some(
        Line(Name(name) if proof["transposed"] else cited(name), f"leads from node {tail} to node {head}")
        for head, (name, tail) in enumerate(proof["tree"], start=1)
    )
    yield Line("So the matrix is totally unimodular.")


def _shifts(shifts: dict[str, Any]) -> Iterator[Row | str]:
    for name, shift in list(shifts.items())[:MAX_LINES]:
        primed = scaled(-1, decoded_vector(shift)) | {name: 1, f"{name}'": -1}
        yield Row.from_form(primed, equation=True)
        yield ";"
    yield "and so on; then drop the primes." if len(shifts) > MAX_LINES else "then drop the primes."


def _step(step: list[Any]) -> Line:
    match step:
        case ["implied", label, sides]:
            return Line(f"Drop {cited(label)}: it follows from {'; and '.join(map(weighted, sides))}.")
        case ["face", label, [_, terms]]:
            return Line(f"Drop {cited(label)}: it cuts out a face, as its reverse is {weighted(terms)}.")
        case ["restate", label, factor, terms]:
            return Line(f"Replace {cited(label)} by {weighted({label: factor} | terms)}.")
        case ["derive", label, terms]:
            return Line(f"Add the row {cited(label)}, which is {weighted(terms)}.")
        case ["substitute", shifts]:
            return Line("Change the coordinates. Write", *_shifts(shifts))
        case ["split", labels, copies, simplex]:
            sides = "; ".join(f"{cited(label)} is {weighted(terms)}" for label, terms in simplex.items())
            return Line(
                f"Split off the rows {all_cited(labels)}. They are glued to the rest along",
                NameList(tuple(copies)),
                "and get the copies",
                NameList(tuple(copies.values())),
                f"in the simplex with these sides: {sides}.",
            )
        case ["cone", label, apex, point]:
            return Line(
                f"Make {cited(label)} an equation. The other rows of its block are a cone with its apex at",
                Point(decoded_vector(apex)),
                "and the section holds",
                Point(decoded_vector(point)),
            )
    return Line("Peel off", Name(step[1]), "and keep only that its limits are in order.")


def _blocks(proof: dict[str, Any]) -> Iterator[Block]:
    if proof["steps"]:
        yield Heading("Simplifying the system")
        yield from some(map(_step, proof["steps"]))
    if not proof["blocks"]:
        yield Line("No row that is left has a variable.")
    for position, block in enumerate(proof["blocks"][:20], start=1):
        yield Heading(f"Block {position} of {len(proof['blocks'])}: {block['rule']}")
        yield Line(f"Its rows: {all_cited(block['rows'])}")
        if block["rule"] == "network":
            yield from _network(block["proof"])
        elif block["rule"] == "hyperflow":
            yield from _hyperflow(block["proof"], "a constant")
        elif block["rule"] == "enumeration":
            yield from stand_in_blocks(block["proof"])
            yield Line("Every generating point lies in the block, and is integer where it has to be.")
        elif block["rule"] == "cone":
            yield Line("No row has a constant, so the origin lies in every face.")
        else:
            yield Line("None of its variables has to be integer.")
    if proof["blocks"][20:]:
        yield Line("The certificate holds the other blocks.")


def _holds(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from subject_blocks(statement)
    ideal = "integer" in statement
    if "generators" in proof:
        yield from stand_in_blocks(proof)
        point = "a point with integer marked variables" if ideal else "an integer point"
        yield Line(f"Every generating point is {point} of the polyhedron.")
    elif "contradiction" in proof:
        yield Line(f"It is empty: {weighted(proof['contradiction'])} is a negative constant.")
    elif "blocks" in proof:
        yield from _blocks(proof)
    else:
        yield Heading("The hyperflow")
        yield from _hyperflow(proof, "a constant" if ideal else "an integer")


def _counterexample(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from subject_blocks(statement)
    yield Heading("The counterexample")
    yield Line("The point", Point(decoded_vector(proof["point"])))


def _not_integral(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from _counterexample(statement, proof)
    role = f"is tight there and at no integer point, and is valid by {validity(proof['multipliers'])}."
    yield Line("The row", Row.from_form(decoded_vector(proof["form"])), role)


def _not_ideal(statement: dict[str, Any], proof: dict[str, Any]) -> Iterator[Block]:
    yield from _counterexample(statement, proof)
    first, second = forms = list(map(decoded_vector, proof["forms"]))
    for form, multipliers in zip(forms, proof["multipliers"]):
        yield Line(
            "The row", Row.from_form(form), f"is tight there, and is valid by {validity(multipliers)}."
        )
    difference = Row.from_form(combine([(1, first), (-1, second)]), equation=True)
    yield Line("On the face where both are tight,", difference, "holds, which no integers satisfy.")


RENDERERS: dict[str, Renderer] = {
    "integral": _holds,
    "ideal": _holds,
    "not-integral": _not_integral,
    "not-ideal": _not_ideal,
}
