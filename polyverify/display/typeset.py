"""Linear forms as plain text and as LaTeX. Users' names always stay text."""

import html
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import ONE
from polyverify.checker.reading import quoted

_GREEK = "αβγδεζηθικλμνξπρστυφχψω"
_WORD = f"[A-Za-z_{_GREEK}][A-Za-z0-9_.{_GREEK}]*"
# Nothing in such a name reads as arithmetic, or looks like another name.
_PLAIN = re.compile(rf"{_WORD}(?:\[[A-Za-z0-9_.,]+\]|\([A-Za-z0-9_.,]+\))*")
_INDEXED = re.compile(r"([A-Za-z]+)((?:_[0-9]+)+)|([A-Za-z])((?:_[A-Za-z0-9]+)*)")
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
_SHOWN_COORDINATES, _BRIEFLY_SHOWN = 100, 12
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

    return "".join(map(escape, text)).replace("--", "-{}-{}")


def name_text(name: str) -> str:
    """A variable's name, in quotes unless it is plain.

    >>> print(name_text("x[1,2]"), name_text("2 x"), name_text("x_1-2"))
    x[1,2] '2 x' 'x_1-2'
    """
    return name if (name.isascii() and name.isidentifier()) or _PLAIN.fullmatch(name) else quoted(name)


def stem_of(name: str) -> str:
    """A variable's name without its indices.

    >>> stem_of("x_1_2"), stem_of("set_up[3]"), stem_of("y12"), stem_of("x_a")
    ('x', 'set_up', 'y', 'x')
    """
    match = re.match(r"(.+?)(?:[\[(].*|_?[0-9].*)$", name) or re.match(r"(.+?)_", name)
    return match[1] if match else name


def latex_name(name: str) -> str:
    r"""A name for math mode, valid in both LaTeX and MathJax. No two names look alike.

    >>> print(latex_name("x_2_1"), latex_name("x21"), latex_name("a$"))
    x_{2,1} \mathrm{x21} \mathtt{{"}a\${"}}
    """
    if match := _INDEXED.fullmatch(name):
        stem, indices = match[1] or match[3], (match[2] or match[4]).strip("_").replace("_", ",")
        stem = stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
        return f"{stem}_{{{indices}}}" if indices else stem
    if _PLAIN.fullmatch(name):
        return r"\mathrm{" + "".join(map(_math_character, name)) + "}"
    return r'\mathtt{{"}' + "".join(map(_math_character, quoted(name)[1:-1])) + '{"}}'


def _math_character(character: str) -> str:
    if character in _GREEK:
        letter = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return "{\\" + letter + "}"
    if character.isalnum() or character in "().,":
        return character
    if character in " &%$#_{}":
        return "\\" + character
    if character in "[]:;+-=/!?*@":
        return "{" + character + "}"  # without an operator's spacing
    return r"{\backslash}" if character == "\\" else rf"{{\backslash}}x{ord(character):02x}"


def latex_number(value: Rational) -> str:
    if value.denominator == 1:
        return rational_text(value)
    sign = "-" if value < 0 else ""
    return rf"{sign}\tfrac{{{rational_text(abs(value.numerator))}}}{{{rational_text(value.denominator)}}}"


def form_text(
    form: Mapping[str, Rational], latex: bool = False, symbols: Mapping[str, str] | None = None
) -> str:
    """
    >>> form_text({"x": 2, "y": -1, ONE: 3})
    '2 x - y + 3'
    """
    number, variable = (latex_number, latex_name) if latex else (rational_text, name_text)
    parts = []
    for name in sorted(form, key=lambda name: name == ONE):
        if not (size := max(form[name], -form[name])):
            continue
        if name == ONE:
            term = number(size)
        else:
            term = symbols[name] if symbols else variable(name)
            term = term if size == 1 else f"{number(size)} {term}"
        parts.append(("- " if form[name] < 0 else "+ ") + term)
    text = " ".join(parts) or "+ 0"
    return text[2:] if text[0] == "+" else "-" + text[2:]


def relation_text(
    coefficients: Mapping[str, Rational],
    relation: str,
    rhs: Rational,
    latex: bool,
    symbols: Mapping[str, str] | None = None,
) -> str:
    """A row as papers print it, with negative terms moved across."""
    left = {name: value for name, value in coefficients.items() if value > 0}
    right = {name: -value for name, value in coefficients.items() if value < 0}
    if right and not left:
        left, right, relation, rhs = right, left, FLIPPED[relation], -rhs
    right[ONE] = rhs
    signs = {"<=": r"\le", ">=": r"\ge", "==": "="} if latex else {"==": "="}
    sides = (form_text(side, latex, symbols) for side in (left, right))
    return f" {signs.get(relation, relation)} ".join(sides)


def point_text(point: Mapping[str, Rational], latex: bool = False, brief: bool = False) -> str:
    """The nonzero coordinates, since most coordinates of a combinatorial point are zero.

    >>> point_text({f"x{k}": 1 for k in range(99)}, brief=True)[-40:]
    'x11 = 1, and 87 more nonzero coordinates'
    """
    shown = [name for name, value in point.items() if value or len(point) <= 6]
    limit = _BRIEFLY_SHOWN if brief else _SHOWN_COORDINATES
    rest = ""
    if len(shown) > 2 * limit:
        rest = f"and {len(shown) - limit} more nonzero coordinates"
        # The fractional ones are what most counterexamples are about.
        shown = sorted(shown, key=lambda name: point[name].denominator == 1)[:limit]
    elif len(shown) < len(point):
        rest = "all others 0" if shown else "all coordinates 0"
    number, variable = (latex_number, latex_name) if latex else (rational_text, name_text)
    parts = [f"{variable(name)} = {number(point[name])}" for name in shown]
    if rest:
        parts.append(rf"\text{{{rest}}}" if latex else rest)
    return (r",\; " if latex else ", ").join(parts)


def as_text(text: str) -> str:
    """HTML that shows `text` as it is. MathJax skips the class, so a `$` in a name stays one."""
    return f'<span class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</span>'


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{rational_text(count)} {singular if count == 1 else plural or singular + 's'}"


def first_few(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + ", ..." * (len(names) > most)
