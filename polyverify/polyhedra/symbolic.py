"""Rows and forms from sympy objects. Text is never handed to sympy."""

from collections.abc import Mapping
from typing import Any

import sympy

from polyverify.arithmetic.rationals import exact, excerpt
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Row


def _name(symbol: Any) -> str:
    if isinstance(symbol, sympy.Indexed):
        return "_".join(map(str, (symbol.base, *symbol.indices)))
    return str(symbol)


def _natural(name: str) -> tuple[str, int, str]:
    return name.rstrip("0123456789_"), len(name), name


def sympy_form(expression: Any) -> Sparse:
    # Floats become their printed decimals before sympy can round anything further.
    expression = expression.xreplace({x: sympy.Rational(exact(x)) for x in expression.atoms(sympy.Float)})
    terms = []
    for term, coefficient in expression.doit().expand().as_coefficients_dict().items():
        if term != 1 and not isinstance(term, sympy.Symbol | sympy.Indexed):
            raise InputError(f"the term {excerpt(str(term))} is not linear with a rational coefficient")
        if term != 1 and (term.is_nonnegative or term.is_nonpositive):
            raise InputError(
                f"the sign assumption on {term} is no row: use a plain symbol, and state the bound"
            )
        terms.append((exact(coefficient), {ONE if term == 1 else _name(term): 1}))
    return combine(terms)


def _row(relation: Any, name: str) -> Row:
    if relation is sympy.true or relation is sympy.false:
        raise InputError(f"sympy has already reduced it to {relation}: use symbols without assumptions")
    if getattr(relation, "rel_op", None) not in ("<=", ">=", "=="):
        raise InputError(f"{excerpt(str(relation))} is not a sympy relation made with <=, >= or Eq")
    form = combine([(1, sympy_form(relation.lhs)), (-1, sympy_form(relation.rhs))])
    rhs = -form.pop(ONE, 0)
    return Row({key: form[key] for key in sorted(form, key=_natural)}, relation.rel_op, rhs, name)


def sympy_system(relations: Any, variables: Any) -> tuple[list[str], list[Row]]:
    """The variables' names, in natural order unless given, and the rows."""
    if isinstance(relations, sympy.Basic) and not isinstance(relations, sympy.Tuple):
        relations = sorted(relations.args, key=str) if isinstance(relations, sympy.And) else [relations]
    named = list(relations.items()) if isinstance(relations, Mapping) else [("", item) for item in relations]
    rows = []
    for number, (name, relation) in enumerate(named, start=1):
        try:
            rows.append(_row(relation, name))
        except InputError as error:
            raise InputError(f"relation {name or number}: {error}") from None
    if variables is not None:
        return list(map(_name, variables)), rows
    names = {name for row in rows for name in row.coefficients}
    return sorted(names, key=_natural), rows
