"""Reads sums such as `x1 + 2 x2 - 1/3`, for the formats that write rows as algebra."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, excerpt, parse_rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine
from polyverify.errors import InputError

RELATIONS = {"<=": "<=", "=<": "<=", "<": "<=", ">=": ">=", "=>": ">=", ">": ">=", "==": "==", "=": "=="}
NUMBER = r"(?:[0-9]+/[0-9]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"

_EXPONENT = re.compile(r"(?P<coefficient>[0-9.]+)(?P<name>[eE][0-9]*)(?:[+-][0-9]+)?")


class Token(NamedTuple):
    kind: str  # number, relation, name or symbol
    text: str
    line: int


class Tokens:
    """A cursor over the tokens of some numbered lines."""

    def __init__(self, lines: Iterable[tuple[int, str]], name_pattern: str) -> None:
        pattern = re.compile(
            rf"(?P<number>{NUMBER})|(?P<relation>[<>=]=|=[<>]|[<>=])|(?P<name>{name_pattern})|(?P<symbol>\S)"
        )
        self._tokens, self.position, self._last_line = [], 0, 0
        for self._last_line, line in lines:
            self._tokens += [Token(str(m.lastgroup), m[0], self._last_line) for m in pattern.finditer(line)]

    def peek(self, ahead: int = 0) -> Token:
        position = self.position + ahead
        if position < len(self._tokens):
            return self._tokens[position]
        return Token("end", "", self._tokens[-1].line if self._tokens else self._last_line)

    def __bool__(self) -> bool:
        return self.position < len(self._tokens)

    def unexpected(self, wanted: str) -> InputError:
        token = self.peek()
        return InputError(
            f"line {token.line}: expected {wanted}, not {excerpt(token.text) if self else 'the end'}"
        )

    def take(self, kind: str, wanted: str) -> str:
        if self.peek().kind != kind:
            raise self.unexpected(wanted)
        self.position += 1
        return self.peek(-1).text

    def skip(self, text: str) -> bool:
        found = self.peek().text.lower() == text
        self.position += found
        return found

    def relation(self) -> str:
        return RELATIONS[self.take("relation", "+, -, <=, >= or =")]

    def sign(self) -> int:
        sign = 1
        while self.peek().text in ("+", "-"):
            sign *= -1 if self.take("symbol", "a sign") == "-" else 1
        return sign

    def number(self) -> Rational:
        line, text = self.peek().line, self.take("number", "a number")
        try:
            return parse_rational(text)
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None

    def _divided(self, value: Rational) -> Rational:
        if not self.skip("/"):
            return value
        if not (divisor := self.number()):
            raise InputError(f"line {self.peek(-1).line}: division by zero")
        return ratio(value, divisor)

    def sum(self, seen: dict[str, None] | None = None) -> Sparse:
        """Terms joined by + and -. `seen` collects the names in order, those with coefficient 0 too."""
        terms: list[tuple[Rational, Sparse]] = []
        while not terms or self.peek().text in ("+", "-"):
            coefficient: Rational = self.sign()
            name = ONE
            if has_number := self.peek().kind == "number":
                coefficient *= self._divided(self.number())
            if not has_number or self.skip("*") or (self.peek().kind == "name" and self.peek(1).text != ":"):
                name = self.take("name", "a number or a variable")
                coefficient = self._divided(coefficient * self.number() if self.skip("*") else coefficient)
                if seen is not None:
                    seen[name] = None
            terms.append((coefficient, {name: 1}))
        return combine(terms)

    def require_plain_exponents(self, is_variable: Callable[[str], object]) -> None:
        """Refuses `2e1` if e1 is a variable: it may be twenty, or twice that variable."""
        for token in self._tokens:
            parts = _EXPONENT.fullmatch(token.text) if token.kind == "number" else None
            if parts and is_variable(parts["name"]):
                factor, name = excerpt(parts["coefficient"]), excerpt(parts["name"])
                raise InputError(
                    f"line {token.line}: {excerpt(token.text)} may be a number, or {factor} times the "
                    f"variable {name}: put a space or * between them, or write the number out"
                )

    def require_end(self) -> None:
        if self:
            raise self.unexpected("+, - or the end of the line")
