"""What every table of results shares: its notes, its JSON, saving it, and showing it in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import chain
from typing import Any, ClassVar, Self

from polyverify.display.symbols import symbol_table
from polyverify.display.tables import Cell, Table, csv_line, json_lines
from polyverify.errors import InputError
from polyverify.runtime.files import PathLike, extension, write_lines
from polyverify.runtime.limits import time_limit

TABLE_ENDINGS = (".json", ".md", ".tex", ".txt")
_CERTIFIED = "the checker alone, which has accepted the certificate that this list is exact"
ONLY_REPEATED = (
    "the engine python made this list with the checker's own routine, so the checker only repeated it"
)


def _made(certificate: Any, _: object) -> Any:
    return certificate


@dataclass(frozen=True, repr=False, kw_only=True)
class Listing(ABC):
    """The base of all tables. Iterate over one, test `item in table`, or pass it as a polyhedron.

    Attributes:
        title: What it lists.
        variables: The names of the coordinates.
        obtained: How it was worked out.
        trusts: What must be right for it to be right.
        notes: What one must know to read it rightly.

    Example:
        >>> import polyverify as pv
        >>> table = pv.facets(pv.Polyhedron.from_points([(0,), (3,)]))
        >>> isinstance(table, pv.Listing), "2 x1 <= 6" in table, table.summary()["count"]
        (True, True, 2)
    """

    title: str
    variables: Sequence[str]
    obtained: str
    trusts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    positional: bool = False
    # Makes a table's certificate, which the checker has accepted. It is a `partial`, so that it pickles.
    evidence: Callable[[Any], Any] | None = field(default=None, compare=False)

    ENDINGS: ClassVar[tuple[str, ...]] = (".csv", *TABLE_ENDINGS)

    @abstractmethod
    def table(self) -> Table:
        """What people read."""

    @abstractmethod
    def polyhedron(self) -> Any:
        """The set that the table describes, with the model's marks and objective."""

    @abstractmethod
    def _head(self) -> dict[str, Any]:
        """The fields of `summary` that are this kind of table's own."""

    @abstractmethod
    def _items(self) -> tuple[str, Iterable[Any]]:
        """The JSON key of the long list, and its members."""

    def _records(self) -> tuple[Sequence[str], Iterable[Sequence[Cell]]]:
        """The columns and rows for a spreadsheet or a data frame."""
        table = self.table()
        return table.columns, table.rows()

    def _save_otherwise(self, path: PathLike, ending: str) -> None:
        """In a format that is none of TABLE_ENDINGS."""
        write_lines(path, self.csv())

    def _remarks(self, *more: str) -> list[str]:
        trusts = (f"Trusts {trusted}." for trusted in self.trusts)
        return [f"Obtained {self.obtained}.", *trusts, *more, *(f"Note: {note}." for note in self.notes)]

    def certificate(self, *, timeout: float | None = None) -> Any:
        """The proof that this list of vertices or facets is exact, which trusts no engine.

        Classes and integer points have none.

        Args:
            timeout: Seconds after which `LimitReached` is raised. The certificate is only worked out here.
        """
        proof = self._proof(timeout)
        return proof.with_notes([*proof.data.get("notes", ()), *self.notes])

    def _proof(self, timeout: float | None) -> Any:
        if self.evidence is None:
            raise InputError(f"this table has no certificate. It was obtained {self.obtained}")
        with time_limit(timeout):
            return self.evidence(self)

    def certified(self, *, timeout: float | None = None) -> Self:
        """The same table once the checker has accepted its certificate, so that it trusts nothing else."""
        proof = self._proof(timeout)
        trusted = (
            f"{_CERTIFIED}; {ONLY_REPEATED}" if ONLY_REPEATED in proof.data.get("notes", ()) else _CERTIFIED
        )
        return replace(self, trusts=(trusted,), evidence=partial(_made, proof))

    def summary(self) -> dict[str, Any]:
        """The dict of `to_json()` without its long list."""
        told = {"obtained": self.obtained, "trusts": list(self.trusts), "notes": list(self.notes)}
        return {**self._head(), "variables": list(self.variables), **told}

    def to_json(self) -> dict[str, Any]:
        """The dict that the command prints under --json."""
        key, items = self._items()
        return {**self.summary(), key: list(items)}

    def json(self) -> Iterator[str]:
        """The same as lines of text, without holding the list."""
        return json_lines(self.summary(), *self._items())

    def csv(self) -> Iterator[str]:
        columns, rows = self._records()
        return map(csv_line, chain([columns], rows))

    def to_pandas(self) -> Any:
        """A data frame with a row for each item. Its numbers stay exact, as `int` or `Fraction`."""
        try:
            import pandas
        except ImportError:
            raise InputError("to_pandas() needs pandas: run `pip install pandas`") from None
        columns, rows = self._records()
        cells = [[cell if isinstance(cell, int | Fraction) else str(cell) for cell in row] for row in rows]
        return pandas.DataFrame(cells, columns=list(columns), dtype=object).infer_objects()

    def _warning(self) -> str:
        """What a reader must see even where the title and the notes are left out."""
        return ""

    def _latex_lines(self, fragment: bool, symbols: Mapping[str, str] | None) -> Iterator[str]:
        table, own = self.table(), symbol_table(symbols, self.variables) if symbols else {}
        return table.latex_alone(own, self._remarks(), self._warning()) if fragment else table.latex(own)

    def latex(self, symbols: Mapping[str, str] | None = None) -> str:
        r"""The table alone, for a paper to include.

        Args:
            symbols: Your own LaTeX by variable or by stem, such as `{"lam": r"\lambda"}` for `lam_1`, ...
        """
        return "\n".join(self._latex_lines(True, symbols))

    def save(
        self, path: PathLike, *, fragment: bool = False, symbols: Mapping[str, str] | None = None
    ) -> None:
        """Write it as the extension says: .csv, .json, .md, .tex, .txt, or a format for polyhedra.

        Args:
            path: The file.
            fragment: For .tex, write the table alone as `latex` does, and not a whole document.
            symbols: For .tex, as for `latex`.
        """
        if (ending := extension(path, self.ENDINGS)) == ".tex":
            return write_lines(path, self._latex_lines(fragment, symbols))
        if fragment or symbols:
            raise InputError(f"{path}: fragment and symbols go with .tex")
        if ending not in TABLE_ENDINGS:
            return self._save_otherwise(path, ending)
        table = self.table()
        write_lines(
            path, self.json() if ending == ".json" else table.markdown() if ending == ".md" else table.text()
        )

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
