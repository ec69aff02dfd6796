"""The user's own LaTeX for variables, such as `\\lambda` for `lam_1`, `lam_2`, ..."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate

from polyverify.arithmetic.rationals import excerpt
from polyverify.display.typeset import latex_name, stem_of
from polyverify.errors import InputError

# A symbol is the one place where a user's text is LaTeX, so it must stay within its formula.
_SYMBOL = re.compile(r"(?:\\[A-Za-z]+|\\[{},;!]|[A-Za-z0-9 _'*+\-,.()\[\]{}|]|\^(?!\^))+")
_NOT_MATHEMATICS = re.compile(
    r"\\(input|include|write|read|open|close|immediate|[egx]?def|let|csname|catcode|begin|end|"
    r"(re)?newcommand|special|directlua|pdf|use|scantokens|lowercase|uppercase)(?![a-z])|\\(open|pdf|include)"
)


def _require_formula(word: str, symbol: object) -> None:
    if isinstance(symbol, str) and _SYMBOL.fullmatch(symbol) and not _NOT_MATHEMATICS.search(symbol):
        braces = re.findall("[{}]", re.sub(r"\\[{}]", "", symbol))
        depths = [0, *accumulate(1 if brace == "{" else -1 for brace in braces)]
        if min(depths) == depths[-1] == 0:
            return
    example = r"such as \bar{x} or \lambda, with no $"
    raise InputError(
        f"the symbol for {excerpt(word)} must be one formula, {example}; not {excerpt(str(symbol))}"
    )


def symbol_table(symbols: Mapping[str, str], variables: Sequence[str]) -> dict[str, str]:
    r"""Each variable's LaTeX. A key is a variable, or a stem, whose variables keep their indices.

    >>> symbol_table({"lam": r"\lambda", "y": "u^+"}, ["lam_1_2", "lam[3]", "y", "z"])
    {'lam_1_2': '{\\lambda}_{1,2}', 'lam[3]': '{\\lambda}_{3}', 'y': 'u^+', 'z': 'z'}
    """
    known = {*variables, *map(stem_of, variables)}
    for word, symbol in symbols.items():
        if word not in known:
            raise InputError(f"there is a symbol for {excerpt(str(word))}, which is no variable and no stem")
        _require_formula(word, symbol)
    table = {}
    for name in variables:
        if name in symbols or (stem := stem_of(name)) not in symbols:
            table[name] = symbols.get(name) or latex_name(name)
        else:
            indices = re.findall(r"[^\s_,()\[\]]+", name[len(stem) :])
            subscript = ",".join(
                index if index.isascii() and index.isdigit() else latex_name(index) for index in indices
            )
            table[name] = f"{{{symbols[stem]}}}_{{{subscript}}}"
    return table
