"""Computed facets, written as people would write them."""

from collections.abc import Sequence
from typing import Any

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import excerpt, ratio
from polyverify.arithmetic.sparse import scaled
from polyverify.arithmetic.sparsest import Sparsifier
from polyverify.display.typeset import FLIPPED, first_few, stem_of
from polyverify.engines.cones import echelon_constant_last
from polyverify.errors import InputError
from polyverify.polyhedra.conversion import coprime_row, dense_form, row_of
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.naming import variable_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, check_deadline, finishing

UNTIDIED = "the list is complete, but the time limit came before its rows were written in their simplest form"


def readable_rows(rows: Sequence[Row], variables: Sequence[str]) -> list[Row]:
    """The same rows in the same order, with each inequality as sparse as the equations let us make it."""
    equations = [dense_form(row.form(), variables) for row in rows if row.is_equation]
    if not equations:
        return list(rows)
    sparsest, readable = Sparsifier(equations), []
    with attempting("writing the facets in their sparsest form"):
        for row in rows:
            check_deadline()
            if not row.is_equation:
                row = row_of(sparsest(dense_form(row.form(), variables)), variables).named(row.name)
            readable.append(row)
    return readable


def tidied(system: Polyhedron) -> Polyhedron:
    """A finished list of facets with `readable_rows`. If the time is up, it stays as it is, with a note."""
    has_equations = any(row.is_equation for row in system.rows)
    with finishing() as tidying:
        rows = tidying(lambda: readable_rows(system.rows, system.variables)) if has_equations else system.rows
        return (
            system.replace(notes=(*system.remarks, UNTIDIED)) if rows is None else system.replace(rows=rows)
        )


def variables_named(words: Any, variables: Sequence[str]) -> list[str]:
    """The variables that these words stand for. A word is a name, or a stem: `s` for `s_1`, `s[2]`, ..."""
    names: list[str] = []
    for word in variable_names(words):
        family = [word] if word in variables else [name for name in variables if stem_of(name) == word]
        if not family:
            raise InputError(f"{excerpt(word)} is no variable, nor the stem of any ({first_few(variables)})")
        names += family
    return list(dict.fromkeys(names))


class Rewriting:
    """Writes an inequality without the variables to `eliminate`, and with one of `unit` scaled to 1.

    >>> balance = Row({"x": 1, "s": -1}, "==", 2)
    >>> Rewriting("xsy", [balance], ["s"], ["y"])(Row({"s": 1, "y": 4}, ">=", 2))
    1/4 x + y >= 1
    """

    def __init__(self, variables: Sequence[str], equations: Sequence[Row], eliminate: Any, unit: Any) -> None:
        self._unit, wanted = variables_named(unit, variables), variables_named(eliminate, variables)
        # An echelon basis pivots on the earliest columns that it can.
        self._order = [*wanted, *(name for name in variables if name not in wanted)]
        basis = echelon_constant_last([dense_form(row.form(), self._order) for row in equations])
        self._solved = {k: vector for k, vector in basis.items() if 0 < k <= len(wanted)}
        self._sparsest = Sparsifier([vector for k, vector in basis.items() if k not in self._solved])
        self._variables, self._gone = variables, {self._order[k - 1] for k in self._solved}
        self.remaining = [name for name in wanted if name not in self._gone]
        if wanted and not self._gone:
            raise InputError(f"{excerpt(wanted[0])} is in no equation, so it cannot be eliminated")

    def __call__(self, row: Row) -> Row:
        check_deadline()
        if not self._gone.isdisjoint(row.coefficients):
            vector = self._sparsest(linalg.reduced(dense_form(row.form(), self._order), self._solved))
            form = row_of(vector, self._order).form()
            row = coprime_row(form, self._variables).named(row.name)
        if not (
            pivot := next((row.coefficients[name] for name in self._unit if name in row.coefficients), 0)
        ):
            return row
        relation = row.relation if pivot > 0 else FLIPPED[row.relation]
        return Row(scaled(ratio(1, pivot), row.coefficients), relation, ratio(row.rhs, pivot), row.name)

    def notes(self) -> tuple[str, ...]:
        if not self.remaining:
            return ()
        return (f"the equations are too few to eliminate {', '.join(self.remaining)} as well",)
