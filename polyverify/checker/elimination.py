"""Block elimination: a point has a preimage if it obeys each combination of rows that has no hidden variable.

This is Farkas' lemma. Rows that share no hidden variable never need combining, so each block has a cone of
multipliers of its own, whose enumeration the checker repeats. See docs/certificates.md.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from .linear import ONE, Fact, Form, add, combination, require_follows
from .polyhedra import Assumptions, Polyhedron
from .reading import array, quoted, record, require, step, table
from .wording import number_text


class SplitRow(NamedTuple):
    """hidden + shown is >= 0, or = 0. `shown` is a form on the image, and has the constant."""

    hidden: Form
    shown: Form
    equation: bool


def split_rows(rows: Iterable[Fact], f: Mapping[str, Form]) -> list[SplitRow]:
    """The rows, and then an equation for each output of the map that is not just a variable of its own."""
    renamed, defined = {ONE: ONE}, []
    for output, form in f.items():
        if output == ONE:
            continue
        if list(form.values()) == [1] and form.keys().isdisjoint(renamed):
            renamed[next(iter(form))] = output
        else:
            defined.append(output)

    def split(form: Form, equation: bool, more: Form) -> SplitRow:
        shown = {renamed[name]: entry for name, entry in form.items() if name in renamed}
        return SplitRow({name: x for name, x in form.items() if name not in renamed}, shown | more, equation)

    return [split(*fact, {}) for fact in rows] + [split(f[name], True, {name: -1}) for name in defined]


def blocks(rows: list[SplitRow]) -> list[list[SplitRow]]:
    """The rows that hidden variables connect, in their order, and the blocks in that of their first rows."""
    users: dict[str, list[int]] = {}
    for position, row in enumerate(rows):
        for name in row.hidden:
            users.setdefault(name, []).append(position)
    found = []
    for start, row in enumerate(rows):
        if not users.keys().isdisjoint(row.hidden):
            members, waiting = {start}, [start]
            while waiting:
                reached = {k for name in rows[waiting.pop()].hidden for k in users.pop(name, ())} - members
                members |= reached
                waiting += reached
            found.append([rows[k] for k in sorted(members)])
    return found


def cone_of(block: list[SplitRow], number: int) -> dict[str, Any]:
    """The multipliers under which the hidden variables cancel, as a polyhedron with a variable per row."""
    columns: dict[str, dict[str, str]] = {}
    for k, row in enumerate(block):
        for name, entry in row.hidden.items():
            columns.setdefault(name, {})[str(k)] = number_text(entry)
    conditions = [({str(k): "1"}, ">=") for k, row in enumerate(block) if not row.equation]
    conditions += [(column, "==") for column in columns.values()]
    return {
        "name": f"the multipliers of block {number}",
        "variables": [str(k) for k in range(len(block))],
        "rows": [
            {"name": f"r{k}", "coefficients": terms, "relation": relation, "rhs": 0}
            for k, (terms, relation) in enumerate(conditions)
        ],
    }


def listed_cone(cone: dict[str, Any], listed: Any) -> dict[str, Any]:
    rays, lines = record(listed, "rays", "lines")
    head = {"name": f"the list of {cone['name']}", "variables": cone["variables"]}
    return head | {"points": [{}], "rays": rays, "lines": lines}


def combined(block: list[SplitRow], listed: Polyhedron) -> list[Form]:
    """What each ray gives, then each line, and then each negated line."""
    directions = listed.generators[1:]
    return [add(*((weight, block[int(k)].shown) for k, weight in ray.items())) for ray in directions]


def plain_sides(rows: list[SplitRow]) -> list[Form]:
    """Those of the rows that have no hidden variable."""
    return [side for row in rows if not row.hidden for side in Fact(row.shown, row.equation).sides()]


def _needed_rows(source: Polyhedron, implied: Any) -> list[Fact]:
    needed = {label: fact for label, fact in source.rows.items() if label not in table(implied)}
    for label, multipliers in table(implied).items():
        with step(f"row {quoted(label)}"):
            require(label in source.rows and not source.rows[label].equation, "it is no inequality")
            require_follows(source.rows[label], combination(needed, multipliers))
    return list(needed.values())


def require_eliminated(
    source: Polyhedron, f: Mapping[str, Form], inner: Polyhedron, proof: Any, assumptions: Assumptions
) -> None:
    """At each point of `inner`, the variables that are the map's outputs are an image of the source."""
    implied, cones, multipliers = record(proof, "implied", "cones", "multipliers")
    require(source.by_rows, "elimination needs rows")
    rows = split_rows(_needed_rows(source, implied), f)
    forms, parts = plain_sides(rows), blocks(rows)
    for number, (block, listed) in enumerate(zip(parts, array(cones, len(parts))), start=1):
        with step(f"block {number}"):
            cone = cone_of(block, number)
            hull = Polyhedron(listed_cone(cone, listed))
            forms += combined(block, hull)
            assumptions.append((cone, hull.data))
    inner.afford(forms=len(forms))
    for position, (form, item) in enumerate(zip(forms, array(multipliers, len(forms)))):
        with step(f"combination {position}"):
            inner.require_valid(form, item)
