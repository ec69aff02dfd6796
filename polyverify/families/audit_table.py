"""What `audit` returns: a line for each family, the claims that are wrong, and the facets left over."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple, Self

from polyverify.answers.facet_table import Facet
from polyverify.answers.hull_table import HullTable
from polyverify.answers.verdict import row_json
from polyverify.display.documents import PREAMBLE
from polyverify.display.listing import Listing
from polyverify.display.symbols import symbol_table
from polyverify.display.tables import Cell, Table
from polyverify.display.typeset import counted, point_text
from polyverify.errors import InputError
from polyverify.families.family import Member, value_text
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.programs.faces import FaceResult
from polyverify.runtime.files import PathLike, extension, write_lines

_FAULTS = {
    "invalid": "is not valid",
    "no facet": "is claimed to be a facet, but is none",
    "unclaimed facet": "is claimed to be no facet, but is one",
}


class FamilyCount(NamedTuple):
    """`rows` is the sum of the five numbers after it. The last two are parts of `lower` and of `facets`."""

    name: str
    rows: int
    invalid: int
    facets: int
    repeated: int
    lower: int
    undecided: int = 0
    equations: int = 0  # that hold with equality on the whole hull
    in_model: int = 0  # that the model has a row for


class Finding(NamedTuple):
    """The smallest of the `cases` members of a family with one `fault`. `evidence` is from `face`."""

    fault: str
    cases: int
    member: Member
    evidence: FaceResult | None = None

    def _why(self) -> str:
        if (face := self.evidence) is None:
            return ""
        if face.counterexample and face.counterexample.point is not None:
            return f" It cuts off {point_text(face.counterexample.point, brief=True) or 'the origin'}."
        sizes = f" Its face has dimension {face.face_dimension}, and the hull {face.dimension}."
        return sizes + ("" if face.equation is None else f" All of the face has {face.equation}.")

    def __str__(self) -> str:
        others = f" It is the smallest of {self.cases} such rows." if self.cases > 1 else ""
        return f"Wrong: {self.member.label()} {_FAULTS[self.fault]}: {self.member.row}.{self._why()}{others}"

    def to_json(self) -> dict[str, Any]:
        return {
            "family": self.member.family,
            "fault": self.fault,
            "cases": self.cases,
            "parameters": {name: value_text(value) for name, value in self.member.parameters.items()},
            "row": row_json(self.member.row),
            "evidence": None if self.evidence is None else self.evidence.to_json(),
        }


@dataclass(frozen=True, repr=False, kw_only=True)
class MissingTable(HullTable):
    """Iterating gives every missing facet. The table shows the first of each of the `classes`."""

    classes: tuple[tuple[int, ...], ...] = ()  # by position among the facets
    is_whole: bool = True

    def _lines(self) -> list[tuple[Facet, int]]:
        facets = list(self)
        equations = [(facet, 1) for facet in self._equations() if facet.new]
        return equations + [(facets[members[0]], len(members)) for members in self.classes]

    def _headline(self) -> str:
        parts = [counted(self.count, "facet")] if self.count else []
        if len(self.classes) < self.count:
            parts[0] += f" in {counted(len(self.classes), 'class', 'classes')}"
        parts += [counted(len(self.new_equations), "equation")] if self.new_equations else []
        return ("" if self.is_whole else "at least ") + " and ".join(parts) if parts else "nothing"

    def table(self) -> Table:
        title, lines = f"{self.title}: {self._headline()}", self._lines()
        if len(self.classes) == self.count:
            return Table(title, ["name", "inequality"], lambda: ([f.row.name, f.row] for f, _ in lines))
        columns = ["name", "size", "representative"]
        return Table(title, columns, lambda: ([facet.row.name, size, facet.row] for facet, size in lines))

    def classes_json(self) -> list[dict[str, Any]]:
        facets = list(self)
        return [
            row_json(row := facets[members[0]].row) | {"size": len(members), "inequality": str(row)}
            for members in self.classes
        ]


@dataclass(frozen=True, repr=False, kw_only=True)
class Audit(Listing):
    """It yields the `families`, and `audit[name]` is one. It is true if nothing is wrong, missing or open."""

    families: tuple[FamilyCount, ...]
    wrong: tuple[Finding, ...]
    missing: int | None
    leftover: MissingTable | None  # None if nothing is known to be missing
    describes: bool | None
    dimension: int | None
    stopped: str
    joined: Polyhedron

    @property
    def complete(self) -> bool:
        return not self.stopped

    def __bool__(self) -> bool:
        return self.complete and not self.wrong and bool(self.describes)

    def __iter__(self) -> Iterator[FamilyCount]:
        return iter(self.families)

    def __contains__(self, item: object) -> bool:
        """A family's name or line. A row could be meant as given or as missing, so it is refused."""
        if isinstance(item, FamilyCount):
            return item in self.families
        if isinstance(item, str) and not set(item) & set("<>=≤≥"):
            return any(family.name == item for family in self)
        raise InputError("an audit holds families, not rows: ask its `leftover`, or `pv.facets(audit)`")

    def __getitem__(self, name: str) -> FamilyCount:
        return {family.name: family for family in self}[name]

    def polyhedron(self) -> Polyhedron:
        """The model with the rows that were found valid."""
        return self.joined

    def rewritten(self, *, eliminate: Any = (), unit: Any = ()) -> Self:
        """The same audit, with its missing facets rewritten as for a `FacetTable`."""
        if self.leftover is None:
            return self
        leftover = self.leftover.rewritten(eliminate=eliminate, unit=unit)
        return replace(self, leftover=leftover, notes=tuple(dict.fromkeys([*self.notes, *leftover.notes])))

    def _headline(self) -> str:
        invalid, claims = (
            sum(finding.cases for finding in self.wrong if (finding.fault == "invalid") == is_invalid)
            for is_invalid in (True, False)
        )
        parts = [f"{counted(sum(family.rows for family in self), 'row')}, {invalid or 'none'} invalid"]
        if self.stopped:
            parts[0] = f"UNDECIDED, with {parts[0]} so far"
        parts += [counted(claims, "wrong claim")] if claims else []
        if self.leftover is not None:
            return "; ".join([*parts, f"{self.leftover._headline()} missing"])
        return "; ".join([*parts, "not known what is missing" if self.missing is None else "nothing missing"])

    def _warning(self) -> str:
        return self._headline() if self.stopped else ""

    def _findings(self) -> list[str]:
        stopped = [f"Stopped: {self.stopped}."] if self.stopped else []
        return [*stopped, *map(str, self.wrong)]

    def table(self) -> Table:
        shown = 7 if self.stopped else 6
        columns = ["family", *FamilyCount._fields[1:shown]]
        rows: list[Sequence[Cell]] = [family[:shown] for family in self]
        return Table(
            f"{self.title}: {self._headline()}", columns, lambda: rows, self._remarks(*self._findings())
        )

    def _tables(self) -> list[Table]:
        return [self.table()] + ([] if self.leftover is None else [self.leftover.table()])

    def text(self) -> Iterator[str]:
        return _spaced(table.text() for table in self._tables())

    def _head(self) -> dict[str, Any]:
        head: dict[str, Any] = {
            "families": [family._asdict() for family in self],
            "wrong": [finding.to_json() for finding in self.wrong],
            "missing": self.missing,
            "missing_classes": [] if self.leftover is None else self.leftover.classes_json(),
            "missing_equations": list(map(row_json, self.leftover.new_equations if self.leftover else ())),
            "describes": self.describes,
            "dimension": self.dimension,
            "complete": self.complete,
        }
        return head | {"stopped": self.stopped} if self.stopped else head

    def _items(self) -> tuple[str, Iterable[Any]]:
        return "missing_facets", map(Facet.to_json, self.leftover or ())

    def _latex_lines(self, fragment: bool, symbols: Mapping[str, str] | None) -> Iterator[str]:
        own = symbol_table(symbols, self.variables) if symbols else {}
        if not fragment:
            sections = (line for table in self._tables() for line in table.latex_fragment(own))
            return chain(PREAMBLE, sections, [r"\end{document}"])
        return _spaced(table.latex_alone(own, table.notes, self._warning()) for table in self._tables())

    def save(
        self, path: PathLike, *, fragment: bool = False, symbols: Mapping[str, str] | None = None
    ) -> None:
        """Both tables, except that .csv holds only the families."""
        ending = extension(path, self.ENDINGS)
        if ending not in (".md", ".txt") or fragment or symbols:
            return super().save(path, fragment=fragment, symbols=symbols)
        write_lines(path, self.text() if ending == ".txt" else _spaced(t.markdown() for t in self._tables()))

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._tables()))

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self._tables())


def _spaced(parts: Iterable[Iterable[str]]) -> Iterator[str]:
    for number, lines in enumerate(parts):
        yield from chain([""] if number else [], lines)
