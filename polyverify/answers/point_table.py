"""A model's integer points, which are streamed and never held."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.answers.vertex_table import VERTEX_ENDINGS
from polyverify.arithmetic.rationals import rational_text
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.listing import TABLE_ENDINGS, Listing
from polyverify.display.tables import Table, csv_line, json_lines
from polyverify.display.typeset import counted, point_text
from polyverify.errors import InputError, LimitReached
from polyverify.formats.names import name_comments
from polyverify.formats.polyhedra import MAX_DENSE_ENTRIES
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike, extension, write_lines

POINT_ENDINGS = VERTEX_ENDINGS


@dataclass(repr=False)
class PointTable(Listing):
    """Iterating over it gives each point's coordinates in the order of `variables`, lexicographically.

    If there are infinitely many, `point` is one of them, and so is `point` plus any whole number of `ray`.
    """

    title: str
    noun: str  # what one of them is called
    variables: Sequence[str]
    points: Iterable[tuple[int, ...]]  # It can be iterated again and again, and pickles.
    counter: Callable[[], int] | None  # It works out the count, if that is not yet known.
    obtained: str
    trusts: tuple[str, ...]
    notes: tuple[str, ...] = ()
    positional: bool = False
    point: Sparse | None = None
    ray: Sparse | None = None
    known_count: int | None = None

    @property
    def count(self) -> int | float:
        """How many there are, which may be `math.inf`."""
        if self.known_count is None and self.counter:
            self.known_count = self.counter()
        return math.inf if self.known_count is None else self.known_count

    def _require_finite(self) -> None:
        if self.ray is not None:
            raise InputError(
                f"{self.headline()}, which cannot be listed. {self.evidence()} Bound the variables"
            )

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        self._require_finite()
        return iter(self.points)

    def headline(self) -> str:
        if self.ray is not None:
            return f"{self.title}: infinitely many {self.noun}s"
        if self.known_count is None:
            return f"{self.title}: the {self.noun}s"
        return f"{self.title}: {counted(self.known_count, self.noun)}"

    def evidence(self) -> str:
        """Why there are infinitely many."""
        start, step = point_text(self.point or {}), point_text(self.ray or {})
        return f"The point ({start}) is feasible, and stays so after any number of steps by ({step})."

    def table(self) -> Table:
        remarks = [f"Obtained {self.obtained}.", *(f"Trusts {trusted}." for trusted in self.trusts)]
        remarks += [f"Note: {note}." for note in self.notes]
        if self.ray is not None:
            return Table(self.headline(), [], tuple, [self.evidence(), *remarks])
        return Table(self.headline(), self.variables, self.__iter__, remarks)

    def summary(self) -> str:
        """The JSON form without the points."""
        fields: dict[str, Any] = {"finite": self.ray is None, "variables": list(self.variables)}
        if self.ray is not None:
            fields |= {"point": vector_json(self.point), "ray": vector_json(self.ray)}
        fields |= {"obtained": self.obtained, "trusts": list(self.trusts), "notes": list(self.notes)}
        # json.dumps would stop at the interpreter's cap on the digits of an integer.
        count = rational_text(self.count) if isinstance(self.count, int) else "null"
        return f'{{"count": {count}, {json.dumps(fields)[1:]}'

    def json(self) -> Iterator[str]:
        if self.ray is not None:
            return iter([self.summary()])
        lines = json_lines({}, "points", (list(map(rational_text, point)) for point in self))
        return chain([f"{self.summary()[:-1]}, {next(lines)[1:]}"], lines)

    def polyhedron(self) -> Polyhedron:
        """The convex hull of the points, given by them all."""
        return Polyhedron(
            self.variables,
            generators=Generators(tuple(self)),
            name=f"the {self.noun}s of {self.title}",
            positional=self.positional,
            notes=self.notes,
        )

    def save(self, path: PathLike) -> None:
        """Write .csv, .ext, .poi, .json, .md, .tex or .txt."""
        ending = extension(path, POINT_ENDINGS)
        self._require_finite()
        if self.count * len(self.variables) > MAX_DENSE_ENTRIES:
            raise LimitReached(f"{self.headline()}, but a file is limited to {MAX_DENSE_ENTRIES:,} numbers")
        write_lines(path, self.table_lines(ending) if ending in TABLE_ENDINGS else self._file_lines(ending))

    def _file_lines(self, ending: str) -> Iterator[str]:
        names, width = [] if self.positional else self.variables, len(self.variables)
        separator = "," if ending == ".csv" else " "
        lines = (separator.join(map(rational_text, point)) for point in self)
        if ending == ".csv":
            return chain([csv_line(names)] if names else [], lines)
        if ending == ".poi":
            comments = name_comments("#", "variable", names)
            return chain([f"DIM = {width}", "", "CONV_SECTION"], lines, ["", "END"], comments)
        head = ["V-representation", "begin", f" {self.count} {width + 1} rational"]
        return chain(name_comments("*", "variable", names), head, (f" 1 {line}" for line in lines), ["end"])
