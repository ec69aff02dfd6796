"""Short documents of headings, lines and matrices, as plain text or as LaTeX."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.typeset import (
    Formula,
    form_text,
    latex_name,
    latex_number,
    latex_text,
    name_text,
    point_text,
)

PREAMBLE = [
    r"\documentclass{article}",
    r"\usepackage[margin=2cm]{geometry}",
    r"\usepackage{amsmath,array,graphicx,longtable}",
    r"\setlength{\parindent}{0pt}\setlength{\parskip}{3pt}\raggedright",
    r"\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{$#1$}}",
    r"\begin{document}",
]
_MAX_ROWS, _MAX_COLUMNS, _MAX_DIGITS = 30, 16, 40
_TEX_LINE = 2000


class Heading(NamedTuple):
    text: str


class Matrix(NamedTuple):
    rows: list[list[Rational]]


class Point(NamedTuple):
    coordinates: Sparse

    def latex(self) -> str:
        return (
            point_text(self.coordinates, latex=True).replace(r",\;", r",\allowbreak\;")
            or r"\text{the origin}"
        )

    def __str__(self) -> str:
        return point_text(self.coordinates) or "the origin"


class Name(NamedTuple):
    """A variable."""

    name: str

    def latex(self) -> str:
        return latex_name(self.name)

    def __str__(self) -> str:
        return name_text(self.name)


class NameList(NamedTuple):
    names: tuple[str, ...]

    def latex(self) -> str:
        return r",\allowbreak\; ".join(map(latex_name, self.names)) or r"\text{none}"

    def __str__(self) -> str:
        return ", ".join(map(name_text, self.names)) or "none"


class Assignment(NamedTuple):
    """One line of a map."""

    name: str
    form: Sparse

    def latex(self) -> str:
        return f"{latex_name(self.name)} := {form_text(self.form, latex=True)}"

    def __str__(self) -> str:
        return f"{name_text(self.name)} := {form_text(self.form)}"


class Line:
    def __init__(self, *parts: str | Formula) -> None:
        self.parts = parts


Block = Heading | Matrix | Line


def _corner(matrix: Matrix) -> tuple[list[list[Rational]], str]:
    corner = [row[:_MAX_COLUMNS] for row in matrix.rows[:_MAX_ROWS]]
    return corner, "" if corner == matrix.rows else "(the top left corner; the certificate holds the rest)"


def plain_text(blocks: Iterable[Block]) -> str:
    lines = []
    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", block.text, "-" * len(block.text)]
        elif isinstance(block, Matrix):
            rows, remark = _corner(block)
            width = max(len(rational_text(entry)) for row in rows for entry in row)
            lines += ["  " + "  ".join(rational_text(entry).rjust(width) for entry in row) for row in rows]
            if remark:
                lines.append(remark)
        else:
            lines.append(" ".join(map(str, block.parts)))
    return "\n".join(lines).strip()


def folded(line: str) -> str:
    """TeX reads a line into a buffer of fixed size, and takes a line break as a space."""
    pieces = []
    while len(line) > _TEX_LINE and (space := line.find(" ", _TEX_LINE)) > 0:
        pieces.append(line[:space])
        line = line[space + 1 :]
    return "\n".join([*pieces, line])


def _latex_lines(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        yield rf"\subsection*{{{latex_text(block.text)}}}"
    elif isinstance(block, Line):
        for part in block.parts:
            yield latex_text(part) if isinstance(part, str) else f"${part.latex()}$"
    else:
        rows, remark = _corner(block)
        if any(len(rational_text(entry)) > _MAX_DIGITS for row in rows for entry in row):
            yield "(The entries are too long to print; the certificate holds them.)"
        else:
            # TeX's largest box is under six metres wide, which these limits stay below.
            yield rf"\[\fit{{\begin{{array}}{{{'r' * max(map(len, rows))}}}"
            yield from (" & ".join(map(latex_number, row)) + r" \\[2pt]" for row in rows)
            yield rf"\end{{array}}}}\]{remark}"
    yield ""


def latex_document(blocks: Iterable[Block]) -> str:
    return "\n".join(
        [*PREAMBLE, *(folded(line) for block in blocks for line in _latex_lines(block)), r"\end{document}"]
    )
