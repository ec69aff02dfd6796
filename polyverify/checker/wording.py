"""The row, the objective and the map of an accepted statement, in words that no name can imitate."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from .linear import ONE
from .reading import Number, number, quoted


def number_text(value: Number) -> str:
    parts = [value.numerator] if value.denominator == 1 else [value.numerator, value.denominator]
    return "/".join(str(Decimal(part)) for part in parts)


def _form_text(form: dict[str, Any]) -> str:
    words = ""
    for name in sorted(form, key=lambda name: name == ONE):
        if entry := number(form[name]):
            size = number_text(max(entry, -entry))
            term = size if name == ONE else quoted(name) if size == "1" else f"{size} {quoted(name)}"
            words += (f" - {term}" if words else f"-{term}") if entry < 0 else f" + {term}" if words else term
    return words or "0"


def subjects(statement: dict[str, Any]) -> Iterator[str]:
    """What the proved sentences mean by "the row", "the objective" and "the map"."""
    if row := statement.get("row"):
        rhs = number_text(number(row["rhs"]))
        yield f"The row is {_form_text(row['coefficients'])} {row['relation']} {rhs}"
    objective = statement.get("objective")
    if isinstance(objective, dict):
        aim = "maximise" if objective["maximize"] else "minimise"
        yield f"The objective is to {aim} {_form_text(objective['form'])}"
    elif objective:  # a matrix, as for the paper's orbitopes
        rows = "; ".join(" ".join(number_text(number(entry)) for entry in line) for line in objective)
        costs = ", with the arc costs in the file" if statement["arc_costs"] else ""
        yield f"The objective is the matrix [{rows}]{costs}"
    for name, form in statement.get("map", {}).items():
        if {key: number(entry) for key, entry in form.items()} != {name: 1}:
            yield f"The map sets {quoted(name)} = {_form_text(form)}"
