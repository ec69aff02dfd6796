"""One row from text such as `x1 + 2 x2 <= 3`, over the variables of a model."""

import re

from polyverify.arithmetic.rationals import excerpt
from polyverify.arithmetic.sparse import ONE, combine
from polyverify.errors import InputError
from polyverify.formats.algebra import Tokens
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

_NAME = r"[^\W\d][\w.'#]*(?:\[[^\s\[\]]*\]|\([\w,.]*\))*"
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "−": "-", "·": "*"})


def as_row(row: Row | str, model: Polyhedron) -> Row:
    """A row, its text, or the name of one of the model's rows."""
    if isinstance(row, str):
        if named := [candidate for candidate in model.rows if candidate.name == row.strip()]:
            return named[0]
        try:
            return _parsed(row, model)
        except InputError as error:
            raise InputError(f"the row {excerpt(row, 60)}: {str(error).removeprefix('line 1: ')}") from None
    if not isinstance(row, Row):
        raise InputError(f"expected a row, or text such as 'x + y <= 1', not {type(row).__name__}")
    _require_known(list(row.coefficients), model)
    return row.named(row.name)


def _require_known(names: list[str], model: Polyhedron) -> None:
    if unknown := [name for name in names if name not in model.variables]:
        examples = ", ".join(model.variables[:5]) + (", ..." if len(model.variables) > 5 else "")
        raise InputError(f"{excerpt(unknown[0])} is not among the model's variables ({examples})")


def _parsed(text: str, model: Polyhedron) -> Row:
    # A file may have named its variables in any way, so those names are tried first, longest first.
    unusual = sorted(
        (name for name in model.variables if not re.fullmatch(_NAME, name)), key=len, reverse=True
    )
    pattern = "|".join([*(re.escape(name) + r"(?!\w)" for name in unusual), _NAME])
    tokens, name = Tokens([(1, text.translate(_SIGNS))], pattern), ""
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
    _require_known(list(seen), model)
    if not seen and any(variable[0].isdigit() for variable in model.variables):
        raise InputError("a name that starts with a digit reads as a number here: pass a Row from Python")
    rhs = -difference.pop(ONE, 0)
    return Row(difference, relation, rhs, name)
