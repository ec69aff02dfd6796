"""Tables for the terminal, CSV, JSON, Markdown, LaTeX and notebooks. Rows are streamed."""

import csv
import html
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from typing import Any

from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.display.documents import PREAMBLE, folded
from polyverify.display.typeset import Formula, as_text, latex_number, latex_text

Cell = str | Rational | Formula
_MEASURED_ROWS, _SHOWN_ROWS, _LATEX_COLUMNS = 1000, 60, 12
_LINE_CHARACTERS, _PAGE_ROWS = 90, 45


def cell_text(cell: Cell) -> str:
    return rational_text(cell) if isinstance(cell, int | Fraction) else str(cell)


def _spreadsheet_text(cell: Cell) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    text = cell_text(cell)
    if not isinstance(cell, int | Fraction) and text.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + text
    return text


def csv_line(cells: Iterable[Cell]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="").writerow(map(_spreadsheet_text, cells))
    return line.getvalue()


def json_text(fields: dict[str, Any]) -> str:
    """Like `json.dumps`, which would stop at the interpreter's cap on the digits of a count."""
    values = (rational_text(value) if type(value) is int else json.dumps(value) for value in fields.values())
    return "{" + ", ".join(f"{json.dumps(key)}: {value}" for key, value in zip(fields, values)) + "}"


def json_lines(head: dict[str, Any], key: str, items: Iterable[Any]) -> Iterator[str]:
    """One JSON object, whose last field is a list that is never held in memory."""
    yield json_text({**head, key: []})[:-2]
    previous = None
    for item in map(json.dumps, items):
        if previous is not None:
            yield previous + ","
        previous = item
    yield from [previous] if previous else []
    yield "]}"


def _shares(rows: Sequence[Sequence[Cell]]) -> list[float]:
    """Of the line: each column gets its longest word, and of the rest a part by its longest cell."""
    columns = [list(map(cell_text, column)) for column in zip(*rows)]
    needed = [1 + max(len(word) for cell in column for word in cell.split(" ")) for column in columns]
    wished = [1 + max(map(len, column)) - need for column, need in zip(columns, needed)]
    granted = min(1, max(0, _LINE_CHARACTERS - sum(needed)) / (sum(wished) or 1))
    lengths = [need + granted * wish for need, wish in zip(needed, wished)]
    return [0.88 * length / max(sum(lengths), _LINE_CHARACTERS) for length in lengths]


@dataclass(frozen=True, repr=False)
class Table:
    title: str
    columns: Sequence[str]
    rows: Callable[[], Iterable[Sequence[Cell]]]
    notes: Sequence[str] = field(default_factory=tuple)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (self.title, self.columns, partial(iter, list(self.rows())), self.notes)

    def text(self, limit: int | None = None) -> Iterator[str]:
        lines = (list(map(cell_text, row)) for row in chain([self.columns], islice(self.rows(), limit)))
        first = list(islice(lines, _MEASURED_ROWS))
        widths = [max(map(len, column)) for column in zip(*first)]
        yield from [self.title, *self.notes, ""] if self.title else []
        yield from ("  ".join(map(str.ljust, line, widths)).rstrip() for line in chain(first, lines))

    def csv(self) -> Iterator[str]:
        return map(csv_line, chain([self.columns], self.rows()))

    def markdown(self) -> Iterator[str]:
        def escaped(cell: Cell) -> str:
            text = re.sub(r"([\\`*\[\]|$~]|(?<![0-9A-Za-z])_|_(?![0-9A-Za-z]))", r"\\\1", cell_text(cell))
            return re.sub("<(?![= ])", "&lt;", text.replace("&", "&amp;"))

        if self.title:
            yield from (
                f"### {escaped(self.title)}",
                "",
                *(line for note in self.notes for line in (escaped(note), "")),
            )
        yield from ("| " + " | ".join(map(escaped, self.columns)) + " |", "|---" * len(self.columns) + "|")
        yield from ("| " + " | ".join(map(escaped, row)) + " |" for row in self.rows())

    def _latex_cells(self, symbols: Mapping[str, str]) -> Iterator[list[str]]:
        """The header, and then the rows."""

        def typeset(cell: Any) -> str:
            if isinstance(cell, str):
                return latex_text(cell)
            if isinstance(cell, int | Fraction):
                return f"${latex_number(cell)}$"
            return f"${cell.latex(symbols) if symbols else cell.latex()}$"

        yield [f"${symbols[name]}$" if name in symbols else typeset(name) for name in self.columns]
        yield from (list(map(typeset, row)) for row in self.rows())

    def latex_alone(
        self, symbols: Mapping[str, str], remarks: Iterable[str], warning: str = ""
    ) -> Iterator[str]:
        """For `\\input`. The remarks become comments, but a `warning` is printed."""
        is_long = any(True for _ in islice(self.rows(), _PAGE_ROWS, _PAGE_ROWS + 1))
        kind, packages = ("longtable", "amsmath and longtable") if is_long else ("tabular", "amsmath")
        yield from (f"% {latex_text(line)}" for line in (self.title, *remarks, f"It needs {packages}."))
        lines = self._latex_cells(symbols)
        yield rf"\begin{{{kind}}}{{{'l' * max(1, len(self.columns))}}}"
        yield folded(" & ".join(next(lines))) + r" \\ \hline" + r" \endhead" * is_long
        yield from (folded(" & ".join(cells)) + r" \\" for cells in lines)
        if warning:
            yield rf"\multicolumn{{{len(self.columns)}}}{{l}}{{{latex_text(warning)}}} \\"
        yield rf"\end{{{kind}}}"

    def latex_fragment(self, symbols: Mapping[str, str] | None = None) -> Iterator[str]:
        """A section of a document, with the title and the notes."""
        yield from (
            rf"\subsection*{{{latex_text(self.title)}}}",
            *(latex_text(note) + "\n" for note in self.notes),
        )
        sample = [self.columns, *islice(self.rows(), _MEASURED_ROWS)]
        joiner, widths = (" & ", _shares(sample)) if len(self.columns) <= _LATEX_COLUMNS else (", ", [0.9])
        shares = (rf">{{\raggedright\arraybackslash}}p{{{width:.3f}\linewidth}}" for width in widths)
        yield rf"{{\small\setlength{{\tabcolsep}}{{3pt}}\begin{{longtable}}{{{''.join(shares)}}}"
        lines = self._latex_cells(symbols or {})
        yield folded(joiner.join(next(lines))) + r" \\ \hline \endhead"
        yield from (folded(joiner.join(cells)) + r" \\" for cells in lines)
        yield r"\end{longtable}}"

    def latex(self, symbols: Mapping[str, str] | None = None) -> Iterator[str]:
        return chain(PREAMBLE, self.latex_fragment(symbols), [r"\end{document}"])

    def __repr__(self) -> str:
        return "\n".join([*self.text(_SHOWN_ROWS), *self._ellipsis()])

    def _ellipsis(self) -> list[str]:
        return [f"(the first {_SHOWN_ROWS} rows)" for _ in islice(self.rows(), _SHOWN_ROWS, _SHOWN_ROWS + 1)]

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Sequence[Cell]) -> str:
            shown = (
                f"${html.escape(cell.latex())}$" if isinstance(cell, Formula) else as_text(cell_text(cell))
                for cell in cells
            )
            return (
                "<tr>" + "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in shown) + "</tr>"
            )

        body = "".join(line("td", row) for row in islice(self.rows(), _SHOWN_ROWS))
        notes = "<br>".join(map(as_text, [*self.notes, *self._ellipsis()]))
        table = f"<table>{line('th', self.columns)}{body}</table>"
        return f"<p><b>{as_text(self.title)}</b></p>{table}<small>{notes}</small>"
