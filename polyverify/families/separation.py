"""Draws rows from the families that are given by separation routines, and checks each."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from polyverify.arithmetic.rationals import Rational, excerpt, primitive, simplest
from polyverify.arithmetic.sparse import ONE, Sparse, beyond, combine
from polyverify.certificates.deciding import Result
from polyverify.display.typeset import point_text
from polyverify.errors import InputError, LimitReached
from polyverify.families.family import Family, Member, called, listed, place, required_row
from polyverify.families.roster import Roster
from polyverify.formats.row_text import as_row
from polyverify.integrality.question import Question
from polyverify.integrality.routes import settle
from polyverify.lp.program import Infeasible, LinearProgram, Unbounded
from polyverify.polyhedra.conversion import CONTRADICTION, dense_form
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.generators import Generators, both_ways
from polyverify.polyhedra.half_spaces import unneeded_rows
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, check_deadline
from polyverify.runtime.progress import doing

MAX_RETURNED = 20_000
_FEW_ROWS = 30
_FAR = 10**9  # steps along a ray


class Point(dict[str, Rational]):
    """The coordinates by name. `point[x[1] + x[2]]` is the value of an expression."""

    def __getitem__(self, key: Any) -> Rational:
        if isinstance(key, Expression):
            return simplest(sum(a * (1 if name == ONE else self[name]) for name, a in key.form.items()))
        return super().__getitem__(key)


def _as_list(answer: Any) -> list[Any]:
    if answer is None:
        return []
    return listed(answer) if isinstance(answer, list | tuple | set | Iterator) else [answer]


class Separation:
    """`valid` grows from the listed valid rows. The roster gets every returned row, valid or not."""

    def __init__(
        self, roster: Roster, model: Polyhedron, valid: Iterable[Row], is_valid: Callable[[Row], bool]
    ) -> None:
        self._roster, self._model, self._is_valid = roster, model, is_valid
        self.valid = list(valid)
        self._returned: set[tuple[str, bool, tuple[int, ...]]] = set()

    def _violated(self, family: Family, point: Sparse) -> list[Row]:
        def here() -> str:
            at = point_text(self._coordinates(point), brief=True) or "the origin"
            return f"the separation routine of {place(family.name, {})}, at {at}"

        def answer() -> list[Row]:
            assert family.separate is not None
            found = _as_list(family.separate(self._coordinates(point)))
            rows = [as_row(required_row(row), self._model) for row in found]
            if satisfied := [row for row in rows if row.holds_at(point)]:
                raise InputError(f"the point does not violate its row {excerpt(str(satisfied[0]), 200)}")
            return rows

        rows: list[Row] = called(here, answer)
        return rows

    def _coordinates(self, point: Sparse) -> Point:
        return Point({name: point.get(name, 0) for name in self._model.variables})

    def ask(self, point: Sparse) -> list[Row]:
        """The valid rows that cut the point off, and are new."""
        check_deadline()
        before = len(self.valid)
        for family in self._roster.separators:
            for row in self._violated(family, point):
                key = family.name, row.is_equation, dense_form(row.form(), self._model.variables)
                if key in self._returned:
                    continue
                if len(self._returned) == MAX_RETURNED:
                    raise LimitReached(f"separation routines are limited to {MAX_RETURNED:,} rows")
                self._returned.add(key)
                doing(f"{len(self._returned):,} rows are separated")
                named = self._roster.add(Member(family.name, {}, row)).row
                if self._is_valid(named):
                    self.valid.append(named)
        return self.valid[before:]

    def ask_inside(self, generators: Generators | None) -> tuple[str, ...]:
        """An invalid row cuts off a vertex or a ray, so it shows there. Returns what is left to trust."""
        if not self._roster.separators:
            return ()
        unseen = "that the rows which separation did not return are valid"
        if generators is None:
            return (f"{unseen}, as the hull's vertices are out of reach",)
        names = self._model.variables
        points: list[Sparse] = [dict(zip(names, point)) for point in generators.points]
        directions = (*generators.rays, *both_ways(generators.lines))
        rays: list[Sparse] = [dict(zip(names, primitive(ray))) for ray in directions]
        far = [combine([(1, point), (_FAR, ray)]) for point in points[:1] for ray in rays]
        with attempting("asking the separation routines at the hull's vertices"):
            for point in points + far:
                self.ask(point)
        return (f"{unseen} beyond {_FAR:,} steps along the hull's rays",) if far else ()

    def aim_at(self, targets: Iterable[Row]) -> None:
        """Cutting planes, until each of these valid rows is implied or the routines have nothing to add."""
        if not self._roster.separators:
            return
        program: LinearProgram[Any] = LinearProgram.of(self._roster.joined(self.valid).system())
        with attempting("separating the points beyond each facet"):
            for side in (side for row in targets for side in row.sides()):
                while (point := _violating_point(program, side)) is not None and (rows := self.ask(point)):
                    for row in rows:
                        program.add(row.name, row.form(), equation=row.is_equation)

    def ideality(self, method: str | None, engine: str) -> Result:
        """Whether the model is ideal with the valid rows, once no routine cuts its fractional vertex off.

        It drops redundant rows from `valid`, as they slow every search and the checker down.
        """
        if len(self.valid) > _FEW_ROWS:
            with attempting("dropping the redundant rows"):
                joined = self._roster.joined(self.valid)
                if (kept := joined.facets().rows) != (CONTRADICTION,):
                    redundant = set(unneeded_rows(joined, kept))
                    self.valid = [row for row in self.valid if row.name not in redundant]
        while True:
            result = settle(Question(self._roster.joined(self.valid), "ideal"), method, engine)
            if not (result.counterexample and self.ask(result.counterexample.point or {})):
                return result


def _violating_point(program: LinearProgram[Any], form: Sparse) -> Sparse | None:
    """A point of the program at which the form is negative."""
    answer = program.minimize(form)
    if isinstance(answer, Unbounded):
        return beyond(answer.point, answer.ray, form)
    return None if isinstance(answer, Infeasible) or answer.value >= 0 else answer.point
