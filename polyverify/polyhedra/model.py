"""Writing a formulation down as a paper does."""

import math
from collections.abc import Hashable, Iterable, Mapping
from itertools import product
from typing import Any

from polyverify.arithmetic.rationals import exact
from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Expression, Objective, Row, form_of, total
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


def _bound_at(bound: Any, index: tuple[Any, ...], name: str) -> object:
    """One bound for all, or this index's: from a function, a dict, or a list or array."""
    if callable(bound):
        return bound(*index)
    if isinstance(bound, str) or not isinstance(bound, Iterable):
        return bound
    try:
        if isinstance(bound, Mapping) or hasattr(bound, "iloc"):
            labelled: Any = getattr(bound, "loc", bound)
            return labelled[index[0] if len(index) == 1 else index]
        if min(index, default=0) < 0:
            raise IndexError
        entry: Any = bound
        for position in index:
            entry = entry[position]
        return entry
    except (LookupError, TypeError):
        raise InputError(f"no bound is given for {name}; None stands for no bound") from None


class Model:
    """Collects variables, named rows and an objective. Variables are free unless bounds are given.

    Args:
        name: What verdicts call it.

    Example:
        >>> model = Model("knapsack")
        >>> x = model.variables("x", ["a", "b"], lower=0, upper={"a": 1, "b": 3}, integer=True)
        >>> model.add(3 * x["a"] + 2 * x["b"] <= 4, "weight")
        >>> model.maximize(x(["a", "b"]))
        >>> knapsack = model.polyhedron()
        >>> knapsack.rows[-2:], knapsack.integer, knapsack.objective
        ((upper_x_b: x_b <= 3, weight: 3 x_a + 2 x_b <= 4), ('x_a', 'x_b'), maximize x_a + x_b)
    """

    def __init__(self, name: str = "") -> None:
        self.name = name
        self._variables: list[str] = []
        self._rows: list[Row] = []
        self._integer: list[str] = []
        self._objective: Objective | None = None

    def variable(
        self,
        name: str,
        *,
        lower: object = None,
        upper: object = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Expression:
        """One variable, whose bounds become the rows `lower_NAME` and `upper_NAME`.

        Args:
            name: Any printable text.
            lower: Its lower bound, or None.
            upper: Its upper bound, or None.
            integer: Mark it as integer.
            binary: Mark it as integer, and keep it within 0 and 1.

        Returns:
            An expression. Comparing expressions makes a row.

        Example:
            >>> 2 * Model().variable("open", binary=True) <= 1
            2 open <= 1
        """
        lower = None if lower in (None, -math.inf) else lower
        upper = None if upper in (None, math.inf) else upper
        if binary:
            lower = 0 if lower is None else max(0, exact(lower))
            upper = 1 if upper is None else min(1, exact(upper))
        variable = Expression.of(name)
        if lower is not None:
            self.add(variable >= lower, "lower", name)
        if upper is not None:
            self.add(variable <= upper, "upper", name)
        self._variables.append(name)
        if integer or binary:
            self._integer.append(name)
        return variable

    def variables(
        self,
        stem: str,
        *index_sets: Iterable[Any],
        lower: object = None,
        upper: object = None,
        integer: bool = False,
        binary: bool = False,
    ) -> Variables:
        """A variable named like `x_1_2` for each combination of the indices.

        Args:
            stem: The start of each name.
            index_sets: One collection for each index, or one of tuples.
            lower: One bound for all, or bounds by index: a dict, a list, an array or a function.
            upper: Likewise.
            integer: Mark them as integer.
            binary: Mark them as integer, and keep them within 0 and 1.

        Returns:
            The family: `x[i, j]` is a variable, `x(indices)` a sum, and `x.names` lists the names.

        Example:
            >>> Model().variables("x", range(2), "ab", upper=lambda i, letter: i + 1).names
            ['x_0_a', 'x_0_b', 'x_1_a', 'x_1_b']
        """
        if not all(isinstance(indices, Iterable) for indices in index_sets):
            raise InputError(f"the indices of {stem} must be collections, such as range(3)")
        named = [(_flat(index), indexed_name(stem, *index)) for index in product(*index_sets)]
        bounds = [(_bound_at(lower, index, name), _bound_at(upper, index, name)) for index, name in named]
        for (_, name), (low, high) in zip(named, bounds):
            self.variable(name, lower=low, upper=high, integer=integer, binary=binary)
        return Variables(dict(named))

    def add(self, row: Row, name: str = "", *indices: Any) -> None:
        """Add a row, named like `name_1_2`."""
        if not isinstance(row, Row):
            raise InputError(f"{row!r} is not a row: compare expressions, and use total() for empty sums")
        self._rows.append(row.named(indexed_name(name, *indices)) if name else row)

    def minimize(self, objective: object) -> None:
        """Set the expression that `solve` minimises."""
        self._objective = Objective(dict(form_of(objective)), maximize=False)

    def maximize(self, objective: object) -> None:
        """Set the expression that `solve` maximises."""
        self._objective = Objective(dict(form_of(objective)), maximize=True)

    def polyhedron(self, *, ordered: bool = False) -> Polyhedron:
        """The relaxation as it stands now, which carries the marks and the objective."""
        return Polyhedron(
            self._variables,
            self._rows,
            name=self.name,
            ordered=ordered,
            integer=self._integer,
            objective=self._objective,
        )

    def _repr_latex_(self) -> str:
        return self.polyhedron()._repr_latex_()
