"""Turns the words of an LP file into tokens, telling a name such as `x_1-2` from arithmetic."""

import re
from bisect import bisect_right
from itertools import chain, filterfalse, pairwise
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import excerpt, parse_rational
from polyverify.errors import InputError
from polyverify.formats.algebra import NUMBER, RELATIONS
from polyverify.formats.lp.sections import MARKS, SOLVERS, Line, Sections
from polyverify.formats.lp.strays import misreading
from polyverify.runtime.limits import check_deadline

_NAME = r"[^\s0-9.+\-*/^<>=:\[\]](?:[^\s+\-*^<>=:\[\]]|\[[^\s\[\]]*\])*"
_TOKEN = re.compile(
    rf"(?P<number>{NUMBER})|(?P<sign>[+-])|(?P<relation>[<>=]=|=[<>]|[<>=])|(?P<name>{_NAME})|(?P<symbol>\S)"
)
_LABELLED = re.compile(r"((?:[^:\[]|\[[^\[\]]*\])+):(.*)")
_REMEDY = "put spaces around the operators, or write the model as MPS"


class Token(NamedTuple):
    kind: str  # number, sign, relation, name, label, symbol or end
    value: Any
    text: str


END = Token("end", None, "")


class Stream(NamedTuple):
    """The tokens of a section, followed by END. Line `numbers[k]` starts at token `starts[k]`."""

    tokens: list[Token]
    starts: list[int]
    numbers: list[int]

    def line_of(self, position: int) -> int:
        return self.numbers[bisect_right(self.starts, position) - 1]


def _token(kind: str, text: str) -> Token:
    if kind == "number":
        return Token(kind, parse_rational(text), text)
    if kind == "sign":
        return Token(kind, -1 if text == "-" else 1, text)
    return Token(kind, RELATIONS[text] if kind == "relation" else text, text)


def _as_terms(text: str) -> list[Token]:
    return [_token(str(match.lastgroup), match[0]) for match in _TOKEN.finditer(text)]


def _as_arithmetic(word: str) -> list[Token]:
    if ":" in word and (match := _LABELLED.fullmatch(word)):
        return [Token("label", match[1], match[1] + ":"), *_as_terms(match[2])]
    return _as_terms(word)


def _names(tokens: list[Token]) -> list[str]:
    return [token.text for token in tokens if token.kind == "name"]


def _may_be_one_name(word: str, tokens: list[Token]) -> bool:
    if len(tokens) == 1 or word[0] in "+-[]^*/" or any(t.kind in ("relation", "label") for t in tokens):
        return False
    return "^" not in word


def _words(line: str) -> list[str]:
    return (re.sub(r"(?<=\S)\s+:", ":", line) if " :" in line or "\t:" in line else line).split()


class Vocabulary:
    """The tokens of each word. A word is read in one way throughout the file."""

    def __init__(self, sections: Sections) -> None:
        self.tokens: dict[str, list[Token]] = {}
        self.first_line: dict[str, Line] = {}
        for lines in sections.lines.values():
            for line in lines:
                check_deadline()
                self._tokenize(line)
        # A word such as `x-1` or `2x` may be one name, or arithmetic.
        ambiguous = {word: tokens for word, tokens in self.tokens.items() if _may_be_one_name(word, tokens)}
        # The names that occur somewhere beyond doubt, outside any such word.
        self.standalone_names = {
            name for word, tokens in self.tokens.items() if word not in ambiguous for name in _names(tokens)
        }
        declared = {word for kind in MARKS for _, line in sections.lines[kind] for word in line.split()}
        # Such a word under Generals or Binaries must be one name, so the others are names too.
        self.keeps_names_whole = sections.writer in SOLVERS or bool(declared & ambiguous.keys())
        for word, tokens in ambiguous.items():
            if self.keeps_names_whole:
                self._take_whole(word, tokens, word in declared)
            elif tokens[0].kind == "number" and tokens[1].kind == "name":
                self._read_leading_digits(word, tokens, sections.writer)
            else:
                self._require_arithmetic(word, tokens)
        self._require_no_digits_before_underscore()
        self._require_usual_names(sections.writer)

    def _tokenize(self, line: Line) -> None:
        for word in _words(line[1]):
            if word not in self.tokens:
                self.first_line[word] = line
                try:
                    self.tokens[word] = _as_arithmetic(word)
                except InputError as error:
                    raise InputError(f"line {line[0]}: {error}") from None

    def _ambiguity(self, word: str) -> InputError:
        place = f"line {self.first_line[word][0]}"
        return InputError(f"{place}: {excerpt(word)} may be one name, or arithmetic: {_REMEDY}")

    def _take_whole(self, word: str, tokens: list[Token], is_declared: bool) -> None:
        pieces = _names(tokens)
        if not is_declared and (not pieces or self.standalone_names.intersection(pieces)):
            raise self._ambiguity(word)
        self.tokens[word] = [Token("name", word, word)]

    def _read_leading_digits(self, word: str, tokens: list[Token], writer: str) -> None:
        """People write `2x` for a product, but PuLP lets a name start with a digit, as in `1_3`."""
        if writer == "PuLP" and len(tokens) == 2:
            if tokens[1].text[0] != "_":  # PuLP wrote a name, or someone added a product.
                raise self._ambiguity(word)
            self.tokens[word] = [Token("name", word, word)]

    def _require_no_digits_before_underscore(self) -> None:
        """`1_3` is seldom a multiple of a variable `_3`, unless that also stands on its own."""
        for word, tokens in self.tokens.items():
            if len(tokens) > 1:
                for first, second in pairwise(tokens):
                    if first.kind == "number" and second.text[0] == "_" and second.text not in self.tokens:
                        raise self._ambiguity(word)

    def _require_arithmetic(self, word: str, tokens: list[Token]) -> None:
        """A hyphen is a minus, but refuse what looks like a name from a solver's file without its comment."""
        signs = {token.text for token in tokens if token.kind == "sign"}
        if signs != {"-"} or tokens[0].kind != "name":
            return
        words = _words(self.first_line[word][1])
        following = words[words.index(word) + 1 :]
        is_factor = bool(following) and (self.tokens[following[0]][0].kind == "name" or following[0] == "*")
        ends_in_constant = tokens[-1].kind == "number" and not is_factor
        # The line has spaces around its other signs, and the pieces are not variables anywhere else.
        is_unlike_its_line = not self.standalone_names.intersection(_names(tokens)) and (
            "+" in words or "-" in words
        )
        if ends_in_constant or is_unlike_its_line or tokens[0].text.count("(") > tokens[0].text.count(")"):
            raise self._ambiguity(word)

    def _require_usual_names(self, writer: str) -> None:
        variables = {
            token.text for tokens in self.tokens.values() for token in tokens if token.kind == "name"
        }
        plain_word = re.compile(r"[A-Za-z_][A-Za-z0-9_]*(?:\[[A-Za-z0-9_,]*\]|\([0-9_,]*\))?")
        unusual = set(filterfalse(plain_word.fullmatch, variables))
        for word, tokens in self.tokens.items() if unusual else ():
            for name in _names(tokens):
                if name in unusual and (cause := misreading(name, variables, writer)):
                    place = f"line {self.first_line[word][0]}"
                    raise InputError(f"{place}: {cause}: {excerpt(name)} would be one name")

    def stream(self, lines: list[Line]) -> Stream:
        stream = Stream([], [], [])
        for number, line in lines:
            check_deadline()
            stream.starts.append(len(stream.tokens))
            stream.numbers.append(number)
            stream.tokens.extend(chain.from_iterable(map(self.tokens.__getitem__, _words(line))))
        stream.tokens.extend([END] * 3)
        return stream
