"""Turns the words of an LP file into tokens, telling a name such as `x_1-2` from arithmetic."""

import re
from bisect import bisect_right
from itertools import chain
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import excerpt, parse_rational
from polyverify.errors import InputError
from polyverify.formats.algebra import NUMBER, RELATIONS
from polyverify.formats.lp.sections import Line, Sections
from polyverify.runtime.limits import check_deadline

_NAME = r"[^\s0-9.+\-*/^<>=:\[\]](?:[^\s+\-*^<>=:\[\]]|\[[^\s\[\]]*\])*"
_TOKEN = re.compile(
    rf"(?P<number>{NUMBER})|(?P<sign>[+-])|(?P<relation>[<>=]=|=[<>]|[<>=])|(?P<name>{_NAME})|(?P<symbol>\S)"
)
_LABELLED = re.compile(r"((?:[^:\[]|\[[^\[\]]*\])+):(.*)")
_WAY_OUT = "put spaces around the operators, or write the model as MPS"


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
                self._learn(line)
        doubtful = {word: tokens for word, tokens in self.tokens.items() if _may_be_one_name(word, tokens)}
        self.plain = {
            name for word, tokens in self.tokens.items() if word not in doubtful for name in _names(tokens)
        }
        marks = sections.lines["general"] + sections.lines["binary"]
        declared = {word for _, line in marks for word in line.split()}
        # One such name among the marks shows that the file's writer keeps names whole.
        self.keeps_names_whole = sections.by_solver or bool(declared & doubtful.keys())
        for word, tokens in doubtful.items():
            if self.keeps_names_whole:
                self._take_whole(word, tokens, word in declared)
            else:
                self._require_arithmetic(word, tokens)
        if not self.keeps_names_whole:
            self._require_usual_names()

    def _learn(self, line: Line) -> None:
        for word in _words(line[1]):
            if word not in self.tokens:
                self.first_line[word] = line
                try:
                    self.tokens[word] = _as_arithmetic(word)
                except InputError as error:
                    raise InputError(f"line {line[0]}: {error}") from None

    def _doubt(self, word: str) -> InputError:
        place = f"line {self.first_line[word][0]}"
        return InputError(f"{place}: {excerpt(word)} may be one name, or arithmetic: {_WAY_OUT}")

    def _take_whole(self, word: str, tokens: list[Token], is_declared: bool) -> None:
        pieces = _names(tokens)
        if not is_declared and (not pieces or self.plain.intersection(pieces)):
            raise self._doubt(word)
        self.tokens[word] = [Token("name", word, word)]

    def _require_arithmetic(self, word: str, tokens: list[Token]) -> None:
        """By the format a hyphen is a minus, but a solver's file may have lost its first comment."""
        signs = {token.text for token in tokens if token.kind == "sign"}
        if signs != {"-"} or tokens[0].kind != "name":
            return
        words = _words(self.first_line[word][1])
        following = words[words.index(word) + 1 :]
        is_factor = bool(following) and (self.tokens[following[0]][0].kind == "name" or following[0] == "*")
        ends_in_constant = tokens[-1].kind == "number" and not is_factor
        stands_out = not self.plain.intersection(_names(tokens)) and ("+" in words or "-" in words)
        if ends_in_constant or stands_out or tokens[0].text.count("(") > tokens[0].text.count(")"):
            raise self._doubt(word)

    def _require_usual_names(self) -> None:
        for word, tokens in self.tokens.items():
            for name in _names(tokens):
                if re.search("/[0-9.]+$|[,;]$", name):
                    raise InputError(
                        f"line {self.first_line[word][0]}: this format has no division, commas or "
                        f"semicolons, so {excerpt(name)} is one name"
                    )

    def stream(self, lines: list[Line]) -> Stream:
        stream = Stream([], [], [])
        for number, line in lines:
            check_deadline()
            stream.starts.append(len(stream.tokens))
            stream.numbers.append(number)
            stream.tokens.extend(chain.from_iterable(map(self.tokens.__getitem__, _words(line))))
        stream.tokens.extend([END] * 3)
        return stream
