"""What a statement is about and what is still assumed, in words that no name can imitate."""

from argparse import ArgumentTypeError
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from .covering import MAX_WORK
from .linear import ONE
from .reading import Number, number, quoted

MAX_WORK_HELP = f"the work for repeating enumerations, or `unlimited`; default: {MAX_WORK}, about a minute"


def work_units(word: str) -> int | None:
    """The value of the option --max-work."""
    if word != "unlimited" and not word.isdecimal():
        raise ArgumentTypeError(f"expected a whole number or `unlimited`, not {word!r:.30}")
    return None if word == "unlimited" else int(word)


def assumed(pairs: Sequence[tuple[Any, Any]], max_work: int | None) -> str:
    claims = " and ".join(
        f"that {quoted(inner['name'])} lies in {quoted(outer['name'])}" for inner, outer in pairs
    )
    cause = f"the enumeration takes more than {max_work:,} units of work"
    return f"{claims}, as {cause} (--max-work unlimited lifts this)"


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


def row_text(row: dict[str, Any]) -> str:
    return f"{_form_text(row['coefficients'])} {row['relation']} {number_text(number(row['rhs']))}"


def subjects(statement: dict[str, Any]) -> Iterator[str]:
    """What the proved sentences mean by "the row", "the objective", "the map" and "further rows"."""
    if row := statement.get("row"):
        yield f"The row is {row_text(row)}"
    objective = statement.get("objective")
    if isinstance(objective, dict):
        aim = "maximise" if objective["maximize"] else "minimise"
        yield f"The objective is to {aim} {_form_text(objective['form'])}"
    elif objective:  # a matrix, as for the paper's orbitopes
        rows = "; ".join(" ".join(number_text(number(entry)) for entry in line) for line in objective)
        costs = ", with the arc costs in the file" if statement["arc_costs"] else ""
        yield f"The objective is the matrix [{rows}]{costs}"
    kept = []
    for name, form in statement.get("map", {}).items():
        if {key: number(entry) for key, entry in form.items()} == {name: 1}:
            kept.append(quoted(name))
        else:
            yield f"The map sets {quoted(name)} = {_form_text(form)}"
    if kept:
        yield f"The map keeps {', '.join(kept)}"
    for row in statement.get("rows", ()):
        if isinstance(row, dict):  # The paper's `facets` lists labels here.
            yield f"The further row {quoted(row['name'])} is {row_text(row)}"
