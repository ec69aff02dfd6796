"""Writing a formulation down as a paper does."""

import math
from collections.abc import Hashable, Iterable
from itertools import product
from typing import Any

from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Expression, Row, total
from polyverify.polyhedra.polyhedron import Polyhedron


def _flat(indices: Iterable[Any]) -> tuple[Any, ...]:
    parts: list[Any] = []
    for index in indices:
        if isinstance(index, set | frozenset):  # Their own order differs from run to run.
            index = tuple(sorted(index, key=lambda member: (len(str(member)), str(member))))
        parts += _flat(index) if isinstance(index, tuple) else [index]
    return tuple(parts)


def indexed_name(stem: str, *indices: Any) -> str:
    return "_".join(map(str, (stem, *_flat(indices))))


class Variables:
    """A family of variables. `x[i, j]` is one of them, and `x(indices)` is a sum of them."""

    def __init__(self, names: dict[tuple[Any, ...], str]) -> None:
        self._names = names

    @property
    def names(self) -> list[str]:
        return list(self._names.values())

    def __getitem__(self, index: Hashable) -> Expression:
        if (name := self._names.get(_flat([index]))) is None:
            raise InputError(
                f"no variable has the index {index!r} in the family of {', '.join(self.names[:3])}"
            )
        return Expression.of(name)

    def __call__(self, indices: Iterable[Hashable]) -> Expression:
        return total(self[index] for index in indices)

    def __len__(self) -> int:
        return len(self._names)

    def __iter__(self) -> Any:
        return map(Expression.of, self._names.values())


class Model:
    """Collects variables and named rows. Variables are free unless bounds are given.

    >>> model = Model("simplex")
    >>> x = model.variables("x", range(1, 4), lower=0)
    >>> model.add(x([1, 2, 3]) <= 1, "budget")
    >>> model.polyhedron().rows
    (lower_x_1: x_1 >= 0, lower_x_2: x_2 >= 0, lower_x_3: x_3 >= 0, budget: x_1 + x_2 + x_3 <= 1)
    """

    def __init__(self, name: str = "") -> None:
        self.name = name
        self._variables: list[str] = []
        self._rows: list[Row] = []

    def variable(self, name: str, *, lower: object = None, upper: object = None) -> Expression:
        self._variables.append(name)
        variable = Expression.of(name)
        if lower not in (None, -math.inf):
            self.add(variable >= lower, "lower", name)
        if upper not in (None, math.inf):
            self.add(variable <= upper, "upper", name)
        return variable

    def variables(
        self, stem: str, *index_sets: Iterable[Any], lower: object = None, upper: object = None
    ) -> Variables:
        """A variable named like `x_1_2` for each combination of the indices."""
        if not all(isinstance(indices, Iterable) for indices in index_sets):
            raise InputError(f"the indices of {stem} must be collections, such as range(3)")
        indices = [_flat(index) for index in product(*index_sets)]
        for index in indices:
            self.variable(indexed_name(stem, *index), lower=lower, upper=upper)
        return Variables({index: indexed_name(stem, *index) for index in indices})

    def add(self, row: Row, name: str = "", *indices: Any) -> None:
        """Add a row, named like `name_1_2`."""
        if not isinstance(row, Row):
            raise InputError(f"{row!r} is not a row: compare expressions, and use total() for empty sums")
        self._rows.append(row.named(indexed_name(name, *indices)) if name else row)

    def polyhedron(self, *, ordered: bool = False) -> Polyhedron:
        return Polyhedron(self._variables, self._rows, name=self.name, ordered=ordered)

    def _repr_latex_(self) -> str:
        return self.polyhedron()._repr_latex_()
