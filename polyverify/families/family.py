"""A family of rows as a paper states it: by its parameters, or by a separation routine."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from numbers import Real
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import EngineError, InputError, LimitReached
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.model import indexed_name
from polyverify.runtime.limits import Overtaken, WorkSpent, check_deadline

MAX_ROWS, MAX_ENTRIES = 200_000, 5_000_000
_COLLECTIONS = (tuple, list, set, frozenset, range)
Condition = Callable[..., object] | bool | None


def _size(value: Any) -> int:
    if isinstance(value, Row):
        return len(value.coefficients)
    return sum(map(_size, value)) if isinstance(value, _COLLECTIONS) else 1


def _sort_key(value: Any) -> tuple[Any, ...]:
    """It compares values of any types: numbers by value, collections by their members, the rest as text."""
    if isinstance(value, _COLLECTIONS):
        keys = list(map(_sort_key, value))
        return 2, len(keys), sorted(keys) if isinstance(value, set | frozenset) else keys
    return (0, value) if isinstance(value, Real) else (1, str(value))


def _in_order(value: Any) -> Any:
    """Collections as tuples. A set's own order differs from run to run."""
    if not isinstance(value, _COLLECTIONS):
        return value
    return tuple(
        map(_in_order, sorted(value, key=_sort_key) if isinstance(value, set | frozenset) else value)
    )


def value_text(value: Any) -> str:
    if not isinstance(value, _COLLECTIONS):
        return str(value)
    if isinstance(value, set | frozenset):
        return "{" + ", ".join(map(value_text, sorted(value, key=_sort_key))) + "}"
    return "(" + ", ".join(map(value_text, value)) + ")"


def parameter_text(parameters: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {value_text(value)}" for name, value in parameters.items())


def place(family: str, parameters: Mapping[str, Any]) -> str:
    """For a message."""
    text = parameter_text(parameters)
    return f"the family {excerpt(family)}" + (f" at {text[:200]}{'...' * (len(text) > 200)}" if text else "")


def called(where: Callable[[], str], function: Callable[..., Any], *arguments: Any) -> Any:
    """Runs the user's own code, and says where it failed. Its traceback stays attached, as the cause."""
    try:
        return function(*arguments)
    except (LimitReached, EngineError, Overtaken, WorkSpent, MemoryError):
        raise
    except Exception as error:
        kind = "" if isinstance(error, InputError) else f"it raised {type(error).__name__}: "
        raise InputError(f"{where()}: {kind}{error}") from error


def listed(items: Iterable[Any]) -> list[Any]:
    """All of them, unless they are so many that they may never end."""
    result: list[Any] = []
    entries = 0
    for item in items:
        check_deadline()
        result.append(item)
        if len(result) > MAX_ROWS or (entries := entries + _size(item)) > MAX_ENTRIES:
            limit = f"{MAX_ROWS:,} rows, with {MAX_ENTRIES:,} entries in their parameters"
            raise InputError(f"it may never end, and a family is limited to {limit}: give `separate` instead")
    return result


def required_row(row: Any) -> Any:
    """Text and other libraries' rows are read later, once the model is known."""
    if row is None or isinstance(row, bool | Real | Expression):
        hint = "use total() for sums that may be empty" if isinstance(row, bool) else "compare expressions"
        raise InputError(f"it gave {excerpt(str(row))}, which is no row: {hint}")
    return row.named(row.name) if isinstance(row, Row) else row


def _argument_names(function: Any) -> list[str] | None:
    """Those without a default. None if it takes any number."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return ["index"]
    if any(item.kind == item.VAR_POSITIONAL for item in found):
        return None
    return [item.name for item in found if item.default is item.empty and item.kind < item.KEYWORD_ONLY]


def _parameters(names: list[str] | None, index: Any) -> dict[str, Any]:
    if names is not None and len(names) == 1:
        return {names[0]: index}
    values = index if isinstance(index, tuple | list) else (index,)
    if names is None:
        names = [f"index {k}" for k in range(1, len(values) + 1)]
    if len(values) != len(names):
        raise InputError(
            f"its function takes ({', '.join(names)}), but is given {excerpt(value_text(index))}"
        )
    return dict(zip(names, values))


class Member(NamedTuple):
    """One row of a family. `claimed` says whether its author calls it a facet, or is None for no claim."""

    family: str
    parameters: Mapping[str, Any]
    row: Row
    claimed: bool | None = None

    def size(self) -> tuple[Any, ...]:
        """Fewest entries in the parameters, then the least ones. Without parameters, the fewest terms."""
        values = tuple(self.parameters.values())
        return (_size(values), _sort_key(values)) if values else (len(self.row.coefficients), ())

    def label(self) -> str:
        return f"{self.family} at {parameter_text(self.parameters)}" if self.parameters else self.row.name


class Family:
    """Rows with a name, indexed by their parameters. Iterating over it gives the rows.

    Args:
        name: What tables and verdicts call it.
        rows: A function from the parameters to a row; or a dict from them; or a list of rows. A row is
            one of ours, one of the model's own library, or text.
        over: For a function, all values of its parameters. With several parameters, each is a tuple.
        facet: The claim that a row is a facet exactly if this function of its parameters is true.
            `True` claims it for all.
        facet_if: The weaker claim, which says nothing where the function is false.
        separate: Instead of rows, a routine that takes a point of the relaxation and returns a row of
            the family that it violates, or several, or None. `point[x]` is the exact value of a
            variable's name or of any expression.

    Example:
        >>> import polyverify as pv
        >>> from itertools import combinations
        >>> x = pv.Model().variables("x", range(1, 4), binary=True)
        >>> pairs = pv.Family("pair", lambda S: x(S) <= 1, over=combinations(range(1, 4), 2), facet=True)
        >>> pairs, list(pairs)[0]
        (<Family pair: 3 rows>, pair_1_2: x_1 + x_2 <= 1)
    """

    def __init__(
        self,
        name: str,
        rows: Callable[..., Any] | Mapping[Any, Any] | Iterable[Any] | None = None,
        over: Iterable[Any] | None = None,
        *,
        facet: Condition = None,
        facet_if: Condition = None,
        separate: Callable[[Any], Any] | None = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"a family's name must be printable text, not {name!r:.40}")
        self.name, self.separate = name, separate
        condition = facet_if if facet is None else facet
        if problem := _misuse(rows, over, facet, facet_if, separate):
            raise InputError(f"{place(name, {})}: {problem}")
        self.members: tuple[Member, ...] = ()
        if rows is not None:
            pairs = self._indexed(rows, over, condition)
            self.members = tuple(self._member(*pair, condition, facet is not None) for pair in pairs)

    def _indexed(self, rows: Any, over: Any, condition: Condition) -> Iterator[tuple[dict[str, Any], Any]]:
        """The parameters of each row, and the row."""

        def here() -> str:
            return place(self.name, {})

        if isinstance(rows, Mapping):
            names = _argument_names(condition) if callable(condition) else ["index"]
            for index in called(here, listed, rows):
                yield called(here, _parameters, names, index), rows[index]
        elif over is None:
            is_single = isinstance(rows, Row | str) or not isinstance(rows, Iterable)
            yield from (({}, row) for row in called(here, listed, [rows] if is_single else rows))
        else:
            names = _argument_names(rows)
            for index in called(here, listed, over):
                given = called(here, _parameters, names, index)
                yield given, called(lambda: place(self.name, given), rows, *given.values())  # noqa: B023

    def _member(self, parameters: dict[str, Any], row: Any, condition: Condition, exactly: bool) -> Member:
        def here() -> str:
            return place(self.name, parameters)

        check_deadline()
        row, claimed = called(here, required_row, row), condition
        if isinstance(row, Row) and parameters:
            row = row.named(indexed_name(self.name, _in_order(tuple(parameters.values()))))
        if callable(condition):
            claimed = called(lambda: f"the condition of {here()}", _truth, condition, parameters)
        return Member(self.name, parameters, row, True if claimed else False if exactly else None)

    def __iter__(self) -> Iterator[Row]:
        if self.separate is not None:
            raise InputError(f"{place(self.name, {})} is given by a separation routine, so it has no list")
        return (member.row for member in self.members)

    def __repr__(self) -> str:
        count = len(self.members)
        size = "by a separation routine" if self.separate else f"{count} row{'s' * (count != 1)}"
        return f"<Family {self.name}: {size}>"


def _truth(condition: Callable[..., object], parameters: Mapping[str, Any]) -> bool:
    answer = condition(*parameters.values())
    if answer is None:
        raise InputError("it gave None, and not True or False")
    return bool(answer)


def _misuse(rows: Any, over: Any, facet: Any, facet_if: Any, separate: Any) -> str:
    """What is wrong with the arguments, if anything."""
    condition = facet_if if facet is None else facet
    is_function = callable(rows) and not isinstance(rows, Sized)
    if (rows is None) == (separate is None):
        return "give either its rows or `separate`"
    if separate is not None and not callable(separate):
        return "`separate` must be a function of a point"
    if is_function and not isinstance(over, Iterable):
        return "a function needs `over`, a collection with the values of its parameters"
    if over is not None and not is_function:
        return "`over` goes with a function from the parameters to a row"
    if facet is not None and facet_if is not None:
        return "give either `facet` or `facet_if`"
    if not (condition is None or isinstance(condition, bool) or callable(condition)):
        return "the condition for a facet must be True, False or a function of the parameters"
    if separate is not None and condition is not None:
        return "a separation routine has no parameters, so it takes no condition for a facet"
    if callable(condition) and not is_function and not isinstance(rows, Mapping):
        return "a list of rows has no parameters for a condition: give a function or a dict"
    return ""
