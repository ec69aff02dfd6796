"""Linear forms as plain text and as LaTeX. Users' names always stay text."""

import html
import re
import unicodedata
from collections.abc import Mapping
from itertools import islice
from typing import Protocol, runtime_checkable

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import ONE

_INDEXED = re.compile(r"([A-Za-z]+)_?([0-9]+(?:_[0-9]+)*)|([A-Za-z])((?:_[A-Za-z0-9]+)*)")
_ESCAPES = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "≤": r"\ensuremath{\le}",
    "≥": r"\ensuremath{\ge}",
    "×": r"\ensuremath{\times}",
    "Γ": r"\ensuremath{\Gamma}",
}
_SHOWN_COORDINATES = 100
FLIPPED = {"<=": ">=", ">=": "<=", "==": "=="}


@runtime_checkable
class Formula(Protocol):
    """Something, such as a row, that `str` writes as text and `latex` as mathematics."""

    def latex(self) -> str: ...


def latex_text(text: str) -> str:
    """Text that pdflatex prints as it is. A character it may have no glyph for is spelled out."""

    def escape(character: str) -> str:
        if character in _ESCAPES:
            return _ESCAPES[character]
        if " " <= character <= "~" or character in "äöüßÄÖÜéèêáàâíóúçñø":
            return character
        return " " if character.isspace() else f"(U+{ord(character):04X})"

    return "".join(map(escape, text))


def latex_name(name: str) -> str:
    r"""A name for math mode, valid in both LaTeX and MathJax.

    >>> latex_name("x_2_1"), latex_name("a$b")
    ('x_{2,1}', '\\mathrm{a\\$b}')
    """
    if match := _INDEXED.fullmatch(name):
        stem, indices = match[1] or match[3], (match[2] or match[4]).strip("_").replace("_", ",")
        stem = stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
        return f"{stem}_{{{indices}}}" if indices else stem
    return r"\mathrm{" + "".join(map(_math_character, name)) + "}"


def _math_character(character: str) -> str:
    if character.isascii() and (character.isalnum() or character in "().,:;+-=/!?"):
        return character
    if character in " &%$#_{}":
        return "\\" + character
    if character in "[]":
        return "{" + character + "}"
    letter = re.fullmatch("GREEK SMALL LETTER ([A-Z]+)", unicodedata.name(character, ""))
    if letter and letter[1] != "OMICRON" and "α" <= character <= "ω":
        return "{\\" + letter[1].lower().replace("lamda", "lambda") + "}"
    return f"(U{{+}}{ord(character):04X})"


def latex_number(value: Rational) -> str:
    if value.denominator == 1:
        return rational_text(value)
    sign = "-" if value < 0 else ""
    return rf"{sign}\tfrac{{{rational_text(abs(value.numerator))}}}{{{rational_text(value.denominator)}}}"


def form_text(form: Mapping[str, Rational], latex: bool = False) -> str:
    """
    >>> form_text({"x": 2, "y": -1, ONE: 3})
    '2 x - y + 3'
    """
    parts = []
    for name in sorted(form, key=lambda name: name == ONE):
        size = max(form[name], -form[name])
        factors = [] if size == 1 and name != ONE else [latex_number(size) if latex else rational_text(size)]
        factors += [] if name == ONE else [latex_name(name) if latex else name]
        if size:
            parts.append(("- " if form[name] < 0 else "+ ") + " ".join(factors))
    text = " ".join(parts) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


def relation_text(coefficients: Mapping[str, Rational], relation: str, rhs: Rational, latex: bool) -> str:
    """A row as papers print it, with negative terms moved across."""
    left = {name: value for name, value in coefficients.items() if value > 0}
    right = {name: -value for name, value in coefficients.items() if value < 0}
    if right and not left:
        left, right, relation, rhs = right, left, FLIPPED[relation], -rhs
    right[ONE] = rhs
    signs = {"<=": r"\le", ">=": r"\ge", "==": "="} if latex else {"==": "="}
    return f"{form_text(left, latex)} {signs.get(relation, relation)} {form_text(right, latex)}"


def point_text(point: Mapping[str, Rational], latex: bool = False) -> str:
    """The nonzero coordinates, since most coordinates of a combinatorial point are zero."""
    shown = {name: value for name, value in point.items() if value or len(point) <= 6}
    rest = "" if len(shown) == len(point) else "all others 0" if shown else "all coordinates 0"
    if len(shown) > _SHOWN_COORDINATES:
        rest = f"and {len(shown) - _SHOWN_COORDINATES} more nonzero coordinates"
        shown = dict(islice(shown.items(), _SHOWN_COORDINATES))
    if latex:
        parts = [f"{latex_name(name)} = {latex_number(value)}" for name, value in shown.items()]
        return r",\; ".join(parts + [rf"\text{{{rest}}}"] * bool(rest))
    return ", ".join(
        [f"{name} = {rational_text(value)}" for name, value in shown.items()] + [rest] * bool(rest)
    )


def as_text(text: str) -> str:
    """HTML that shows `text` as it is. MathJax skips the class, so a `$` in a name stays one."""
    return f'<span class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</span>'


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{rational_text(count)} {singular if count == 1 else plural or singular + 's'}"
