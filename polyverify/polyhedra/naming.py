"""The names of a polyhedron's variables and rows."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from polyverify.arithmetic.sparse import ONE
from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Expression, Row


def default_names(size: int) -> list[str]:
    return [f"x{position}" for position in range(1, size + 1)]


def variable_names(variables: Any) -> list[str]:
    """Names from names, a model's variables or sympy symbols."""
    if isinstance(variables, str | Expression) or not isinstance(variables, Iterable):
        variables = [variables]
    variables = list(variables)
    for variable in variables:
        is_variable = (
            isinstance(variable, Expression)
            and list(variable.form.values()) == [1]
            and ONE not in variable.form
        )
        if not (is_variable or isinstance(variable, str) or getattr(variable, "is_Symbol", False)):
            raise InputError(f"expected a variable or its name, not {variable!r}")
    return list(map(str, variables))


def require_distinct(names: Iterable[str], what: str) -> None:
    for name, uses in Counter(names).items():
        if not isinstance(name, str) or not name or not name.isprintable():
            raise InputError(f"a {what}'s name must be printable text, not {name!r}")
        if uses > 1:
            raise InputError(f"the {what} name {name!r} is used {uses} times")


def all_named(rows: Sequence[Row]) -> tuple[Row, ...]:
    for row in rows:
        if not isinstance(row, Row):
            raise InputError(f"{row!r} is not a row: compare expressions, or use Row()")
    taken = {row.name for row in rows}
    named = []
    for number, row in enumerate(rows, start=1):
        if not row.name:
            row = row.named(unused_name(f"r{number}", taken))
        named.append(row)
    require_distinct([row.name for row in named], "row")
    return tuple(named)


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """With as many `_` appended as that takes."""
    while wanted in taken:
        wanted += "_"
    return wanted


def unused_names(prefix: str, rows: Iterable[Row]) -> Iterator[str]:
    """The prefix with 1, 2, ... appended, apart from the names of these rows."""
    taken = {row.name for row in rows}
    return (name for number in count(1) if (name := f"{prefix}{number}") not in taken)
