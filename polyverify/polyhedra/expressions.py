"""Affine expressions, and the rows that comparing them makes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, exact, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, scaled
from polyverify.display.typeset import form_text, relation_text
from polyverify.errors import InputError


@dataclass(frozen=True, init=False)
class Row:
    """A linear constraint. Comparing expressions makes one.

    Args:
        coefficients: A number for each variable's name.
        relation: "<=", ">=" or "==".
        rhs: The right-hand side.
        name: What tables and counterexamples call it.

    Example:
        >>> Row({"x": 2, "y": -1}, "<=", 3, "cap").holds_at({"x": 2, "y": 1})
        True
    """

    coefficients: Mapping[str, Rational]
    relation: str
    rhs: Rational
    name: str = ""
    # Set on the direct result of a comparison, which must not be used as a truth value.
    fresh: bool = field(default=False, compare=False)

    # Files and enumerations make rows by the hundred thousand, nearly all of nonzero integers.
    def __init__(
        self,
        coefficients: Mapping[str, Rational],
        relation: str,
        rhs: Rational,
        name: str = "",
        fresh: bool = False,
    ) -> None:
        if relation not in ("<=", ">=", "=="):
            raise InputError(f"a row's relation is <=, >= or ==, not {relation!r}")
        own = dict(coefficients)
        for value in own.values():
            if type(value) is not int or not value:
                own = {key: number for key, entry in own.items() if (number := exact(entry))}
                break
        vars(self).update(coefficients=own, relation=relation, rhs=exact(rhs), name=name, fresh=fresh)

    @classmethod
    def from_form(cls, form: Mapping[str, Rational], equation: bool = False, name: str = "") -> Row:
        """The row `form >= 0`, written with <=, or the row `form == 0`."""
        sign = 1 if equation else -1
        coefficients = {key: sign * value for key, value in form.items() if key != ONE}
        return cls(coefficients, "==" if equation else "<=", -sign * form.get(ONE, 0), name)

    @property
    def is_equation(self) -> bool:
        return self.relation == "=="

    def form(self) -> Sparse:
        """The slack: the affine function that this row requires to be >= 0, or == 0."""
        sign = -1 if self.relation == "<=" else 1
        form = {name: sign * value for name, value in self.coefficients.items()}
        if self.rhs:
            form[ONE] = -sign * self.rhs
        return form

    def sides(self) -> list[Sparse]:
        """The one or two forms that this row requires to be >= 0."""
        return [self.form(), scaled(-1, self.form())] if self.is_equation else [self.form()]

    def holds_at(self, point: Mapping[str, Rational]) -> bool:
        """Whether the point satisfies it. Coordinates missing from the dict are 0."""
        excess = dot(self.coefficients, point) - self.rhs
        return excess == 0 or (self.relation == "<=" and excess < 0) or (self.relation == ">=" and excess > 0)

    def named(self, name: str) -> Row:
        """The same row under this name."""
        row = object.__new__(Row)  # The numbers are exact already, so the constructor's work is spared.
        vars(row).update(vars(self), name=name, fresh=False)
        return row

    def __hash__(self) -> int:
        return hash((frozenset(self.coefficients.items()), self.relation, self.rhs, self.name))

    def latex(self, symbols: Mapping[str, str] | None = None) -> str:
        return relation_text(self.coefficients, self.relation, self.rhs, latex=True, symbols=symbols)

    def __str__(self) -> str:
        return relation_text(self.coefficients, self.relation, self.rhs, latex=False)

    def __repr__(self) -> str:
        return f"{self.name}: {self}" if self.name else str(self)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __bool__(self) -> bool:
        if self.fresh:  # Python would silently reduce `0 <= x <= 1` to its second half.
            raise InputError("a row has no truth value: write `0 <= x <= 1` as two rows, and do not use !=")
        return True


class Objective(NamedTuple):
    """An affine function to minimise or maximise. Its constant is under the key ONE."""

    form: Sparse
    maximize: bool = False

    def __repr__(self) -> str:
        return f"{'maximize' if self.maximize else 'minimize'} {form_text(self.form)}"


class Expression:
    """An affine function of named variables, with exact coefficients.

    >>> x, y = Expression.of("x"), Expression.of("y")
    >>> 2 * x + 0.5 <= y / 3
    2 x <= 1/3 y - 1/2
    """

    __slots__ = ("form",)
    __array_ufunc__ = None  # NumPy scalars defer to our operators.
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, form: Mapping[str, Rational]) -> None:
        self.form = dict(form)

    @classmethod
    def of(cls, *names: str) -> Expression:
        """The sum of the distinct variables with these names."""
        return cls(dict.fromkeys(names, 1))

    def __add__(self, other: object) -> Expression:
        return total([self, other])

    __radd__ = __add__

    def __sub__(self, other: object) -> Expression:
        return Expression(combine([(1, self.form), (-1, form_of(other))]))

    def __rsub__(self, other: object) -> Expression:
        return -self + other

    def __neg__(self) -> Expression:
        return self * -1

    def __pos__(self) -> Expression:
        return self

    def __mul__(self, other: object) -> Expression:
        constant, rest = sorted([self.form, form_of(other)], key=lambda form: bool(form.keys() - {ONE}))
        if constant.keys() - {ONE}:
            raise InputError(f"({self}) * ({other}) is not linear")
        return Expression(scaled(constant.get(ONE, 0), rest))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Expression:
        if not (divisor := exact(other)):
            raise InputError(f"({self}) is divided by zero")
        return self * ratio(1, divisor)

    def _row(self, relation: str, other: object) -> Row:
        difference = (self - other).form
        rhs = -difference.pop(ONE, 0)
        return Row(difference, relation, rhs, fresh=True)

    def __le__(self, other: object) -> Row:
        return self._row("<=", other)

    def __ge__(self, other: object) -> Row:
        return self._row(">=", other)

    def __eq__(self, other: object) -> Row:  # type: ignore[override]
        return self._row("==", other)

    def __lt__(self, other: object) -> Row:
        raise InputError("a polyhedron has no strict inequalities: use <= or >=")

    __gt__ = __lt__

    def __repr__(self) -> str:
        return form_text(self.form)

    def __str__(self) -> str:
        """A lone variable is its bare name, so that it serves wherever a name does."""
        if list(self.form.values()) == [1] and ONE not in self.form:
            return next(iter(self.form))
        return repr(self)

    def _repr_latex_(self) -> str:
        return f"${form_text(self.form, latex=True)}$"


def form_of(value: object) -> Sparse:
    return value.form if isinstance(value, Expression) else scaled(exact(value), {ONE: 1})


def total(terms: Iterable[object]) -> Expression:
    """The sum of the terms. Unlike `sum`, it takes linear time and is an expression when empty.

    Args:
        terms: Expressions and numbers.

    Returns:
        An expression.

    Example:
        >>> import polyverify as pv
        >>> pv.total(2 * x for x in pv.Model().variables("x", "ab"))
        2 x_a + 2 x_b
    """
    if isinstance(terms, Mapping):
        raise InputError("total() of a dict would add its keys: pass its .values()")
    return Expression(combine((1, form_of(term)) for term in terms))


def as_equation(row: Row) -> Row:
    """The row, holding with equality."""
    return Row(row.coefficients, "==", row.rhs, row.name)
