"""The families of one question, read against the model: every row over its variables, under its own name."""

import os
from collections import Counter
from collections.abc import Iterable
from copy import copy
from functools import partial
from typing import Any

from polyverify.arithmetic.rationals import excerpt
from polyverify.certificates.encoding import printable
from polyverify.errors import InputError
from polyverify.families.family import Family, Member, called, listed, place
from polyverify.formats.rounding import rounded_row_notes
from polyverify.formats.row_files import family_of, read_rows
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.model import Model
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.files import PathLike

FamiliesLike = Family | Row | PathLike | Iterable[Any] | Polyhedron | Model
UNNAMED = "rows"  # the family of rows that have no name


def _items(given: FamiliesLike, model: Polyhedron) -> tuple[list[Any], list[str]]:
    """Families and single rows, and the notes from reading them."""
    if isinstance(given, str | os.PathLike):
        return read_rows(given, model)
    if isinstance(given, Model):
        given = given.polyhedron()
    if isinstance(given, Polyhedron) and given.generators is None:
        return list(given.rows), []
    if isinstance(given, Family | Row):
        return [given], []
    if not isinstance(given, Iterable) or isinstance(given, dict):
        raise InputError(f"expected a Family, a list of families or rows, or a file, not {given!r:.40}")
    return called(lambda: "the list of families", listed, given), []


class Roster:
    """`members` has the listed rows of all families in order, and later those that separation finds."""

    def __init__(self, given: FamiliesLike, model: Polyhedron) -> None:
        self._model, self._uses = model, Counter(row.name for row in model.rows)
        items, self.notes = _items(given, model)
        families = [item for item in items if isinstance(item, Family)]
        names = Counter(family.name for family in families)
        self.separators = [family for family in families if family.separate]
        self.members: list[Member] = []
        order: dict[str, None] = {}
        for item in items:
            if isinstance(item, Family):
                name, members = item.name, item.members
            else:
                row = as_row(item, model)
                name = family_of(row.name) or UNNAMED
                members = (Member(name, {}, row),)
            if names[name] > isinstance(item, Family):
                raise InputError(f"two families have the name {excerpt(name)}")
            order[name] = None
            for member in members:
                self.add(member)
        self.names = list(order)
        if not isinstance(given, str | os.PathLike):  # A file has its own note.
            self.notes += rounded_row_notes(member.row for member in self.members)
        self.notes += [f"{place(f.name, {})} has no rows" for f in families if not (f.members or f.separate)]

    def over(self, model: Polyhedron) -> "Roster":
        """A copy for one run, on the same model with its final marks and rows."""
        other = copy(self)
        other._model, other._uses, other.members = model, Counter(row.name for row in model.rows), []
        for member in self.members:
            other._enter(member)
        return other

    def add(self, member: Member) -> Member:
        row = called(partial(place, member.family, member.parameters), as_row, member.row, self._model)
        return self._enter(member._replace(row=row))

    def _enter(self, member: Member) -> Member:
        row = member.row
        name = stem = printable(row.name) or f"{member.family}_{len(self.members) + 1}"
        while self._uses[name]:
            self._uses[stem] += 1
            name = f"{stem}#{self._uses[stem]}"
        self._uses[name] += 1
        self.members.append(member._replace(row=row.named(name)))
        return self.members[-1]

    def joined(self, rows: Iterable[Row]) -> Polyhedron:
        """The model's own rows, if it has any, and these."""
        name = f"{self._model.name or 'the model'} with the families"
        return self._model.replace(rows=[*self._model.rows, *rows], generators=None, name=name, ordered=False)

    def trusts(self) -> tuple[str, ...]:
        return tuple(
            f"the separation routine of {excerpt(family.name)} to miss no violated row"
            for family in self.separators
        )
