"""One row from text such as `x1 + 2 x2 <= 3`, over the variables of a model."""

import re
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, combine
from polyverify.display.typeset import first_few, name_text
from polyverify.errors import InputError
from polyverify.formats.algebra import NUMBER, Tokens
from polyverify.formats.models import foreign_row
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

RowLike = Row | str | Any  # or another library's constraint
_NAME = r"[^\W\d][\w.'#]*(?:\[[^\s\[\]]*\]|\([\w,.]*\))*"
_QUOTED = "'[^']*'"  # as rows are printed
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "−": "-", "·": "*"})


def as_row(row: RowLike, model: Polyhedron) -> Row:
    """A row, its text, or the name of one of the model's rows."""
    if isinstance(row, str):
        if named := [candidate for candidate in model.rows if candidate.name == row.strip()]:
            return named[0]
        try:
            _require_relation(row, model)
            return _parsed(row, model)
        except InputError as error:
            raise InputError(f"the row {excerpt(row, 60)}: {str(error).removeprefix('line 1: ')}") from None
    if not isinstance(row, Row):
        row = foreign_row(row, model)
    _require_known(list(row.coefficients), model)
    return row.named(row.name)


def _require_known(names: list[str], model: Polyhedron) -> None:
    if unknown := [name for name in names if name not in model.variables]:
        examples = first_few(model.variables)
        raise InputError(f"{excerpt(unknown[0])} is not among the model's variables ({examples})")


def _require_relation(text: str, model: Polyhedron) -> None:
    if text.strip() and not re.search("[<>=≤≥]", text):
        sides = [row.name for row in model.rows if row.name in (f"{text}:1", f"{text}:2")]
        if sides:
            raise InputError(f"it is a range, so ask about one side: {' or '.join(map(excerpt, sides))}")
        raise InputError("the model has no row of this name, and there is no <=, >= or = in it")


def _require_unambiguous(name: str, variables: set[str]) -> None:
    """`a-b` may be a variable, or the difference of two."""
    parts = [re.sub(rf"^{NUMBER}", "", part.strip()).strip() for part in re.split("[-+*/]", name)]
    if len(parts) > 1 and any(parts) and all(part in variables for part in parts if part):
        remedy = f"write {name_text(name)} in its quotes, or put spaces around the sign"
        raise InputError(f"{excerpt(name)} may be one variable, or arithmetic: {remedy}")


def _parsed(text: str, model: Polyhedron) -> Row:
    # A file may have named its variables in any way, so those names are tried first, longest first.
    unusual = sorted(
        (name for name in model.variables if not re.fullmatch(_NAME, name)), key=len, reverse=True
    )
    pattern = "|".join([_QUOTED, *(re.escape(name) + r"(?!\w)" for name in unusual), _NAME])
    tokens, name = Tokens([(1, text.translate(_SIGNS))], pattern), ""
    variables = set(model.variables)
    tokens.require_plain_exponents(variables.__contains__)
    if tokens.peek(1).text == ":":
        name = tokens.take("name", "the row's name")
        tokens.skip(":")
    seen: dict[str, None] = {}
    left = tokens.sum(seen)
    if tokens.peek().text in ("<", ">"):
        raise InputError("a strict inequality has no face: use <= or >=")
    relation = tokens.relation()
    difference = combine([(1, left), (-1, tokens.sum(seen))])
    tokens.require_end()
    for word in variables.intersection(seen, unusual):
        _require_unambiguous(word, variables)
    printed = {spelling: name for name in model.variables for spelling in (f"'{name}'", name_text(name))}
    meant = {ONE: ONE} | {word: printed.get(word, word) for word in seen}
    difference = combine((value, {meant[word]: 1}) for word, value in difference.items())
    _require_known([meant[word] for word in seen], model)
    if not seen and any(variable[0].isdigit() for variable in model.variables):
        raise InputError("a name that starts with a digit reads as a number here: put it in single quotes")
    rhs = -difference.pop(ONE, 0)
    return Row(difference, relation, rhs, name)
