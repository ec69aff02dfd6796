"""A model's rows, with further ones, are its integer hull; or they are not. See docs/families.md."""

from typing import Any

from .branching import Region
from .cuts import check_cut
from .integrality import check_ideal, check_not_ideal
from .linear import COMBINATION
from .polyhedra import AS_DEFINED, Polyhedron
from .reading import Report, array, quoted, record, require, step, text
from .wording import row_text


class _Description:
    """The model, and the further `rows`."""

    def __init__(self, statement: Any) -> None:
        with step("the statement"):
            _, data, integer, rows = record(statement, "kind", "polyhedron", "integer", "rows")
            model = Polyhedron(data)
            require(model.by_rows, "the model must be given by rows")
            marked = model.marked(integer)
            both = Polyhedron(data | {"rows": data["rows"] + array(rows)})
            self.rows = {label: row for label, row in both.rows.items() if label not in model.rows}
        self.region = Region(model, marked)
        self.of_model = {"kind": None, "polyhedron": data, "integer": integer}
        self.subject = (
            f"{AS_DEFINED} the rows of {model.name}, {model.with_marks(marked)}, "
            f"and the {len(rows)} further row{'s' * (len(rows) != 1)}"
        )


def with_rows(statement: Any, labels: list[str]) -> dict[str, Any]:
    """The statement that `ideal` would make of the model with these of the further rows."""
    model, named = statement["polyhedron"], {row["name"]: row for row in statement["rows"]}
    joined = model | {"rows": model["rows"] + [named[label] for label in labels]}
    return {"kind": None, "polyhedron": joined, "integer": statement["integer"]}


def check_describes(statement: Any, proof: Any) -> Report:
    """Valid rows keep the integer points, and an ideal system is the hull of its integer points."""
    given = _Description(statement)
    with step("the validity"):
        trees, needed, ideal = record(proof, "trees", "needed", "ideal")
        waiting = iter(array(trees, sum(len(row.sides()) for row in given.rows.values())))
        for label, row in given.rows.items():
            with step(f"row {quoted(label)}"):
                for side in row.sides():
                    given.region.require_valid(side, next(waiting))
            given.region.admit(label, row)
    with step("the needed rows"):
        require(set(map(text, array(needed))) <= given.rows.keys(), "it names none of the further rows")
    report = check_ideal(with_rows(statement, needed), ideal)
    rules = list(dict.fromkeys([COMBINATION, "the split rule", *report.trusts]))
    return Report([f"{given.subject} describe its integer hull."], rules, report.assumptions)


def check_cuts_off(statement: Any, proof: Any) -> Report:
    given = _Description(statement)
    with step("the point"):
        label, member = record(proof, "row", "member")
        require(text(label) in given.rows, "it names none of the further rows")
        require(not given.rows[label].holds_at(given.region.point(member)), "it satisfies the row")
    row = next(row for row in statement["rows"] if row["name"] == label)
    reason = f"row {quoted(label)}, {row_text(row)}, cuts off an integer point"
    return Report([f"{given.subject} do not describe its integer hull: {reason}."], [COMBINATION])


def check_falls_short(statement: Any, proof: Any) -> Report:
    """An integer hull is ideal, and these rows are not. A cut at the same point shows what they lack."""
    given = _Description(statement)
    with step("the proof"):
        fractional, missing = record(proof, "fractional", "missing")
    check_not_ideal(with_rows(statement, list(given.rows)), fractional)
    proved = [f"{given.subject} do not describe its integer hull: they leave a fractional face."]
    if missing is None:
        return Report(proved, [COMBINATION])
    with step("the missing row"):
        keys = ("row", "dimension", "face_dimension")
        *fields, evidence = record(missing, *keys, "proof")
        cut = check_cut(given.of_model | {"point": fractional["point"]} | dict(zip(keys, fields)), evidence)
    return Report([*proved, *cut.proved], cut.trusts)


KINDS = {"describes": check_describes, "invalid-row": check_cuts_off, "missing-row": check_falls_short}
