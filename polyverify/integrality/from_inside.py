"""Lists a system's vertices from the inside, for systems that are degenerate but close to ideal.

An enumeration from the rows passes through relaxations that may have millions of fractional vertices.
This starts from the integer hull instead, and checks that the rows imply each of its facets. Where they
do not, a linear program gives a further vertex. The integer points also show a good order for the rows,
with which an enumeration from them may end at once. The list is the same either way.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice

from polyverify.arithmetic.sparse import ONE, Sparse, primitive_form
from polyverify.errors import LimitReached
from polyverify.integer.points.box import bounding_box, volume
from polyverify.integrality.question import Question
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.polyhedra.conversion import FromRows, dense_form, homogenized
from polyverify.polyhedra.face_orders import MAX_PAIRS, FaceOrders
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle_hull import OracleHull
from polyverify.polyhedra.slices import Slices
from polyverify.runtime.limits import check_deadline, time_limit, work_is_limited
from polyverify.runtime.routes import Route, race

_MOST_SEEN, _MOST_POINTS, _MOST_ASSIGNMENTS = 300_000, 50_000, 5000
_FEW_ASSIGNMENTS = 1024
_HEAD_START = 700_000  # for the enumeration from the rows, which most often ends at once
_SECONDS_BY_FACES, _SECONDS_ALONE = 1.5, 10
_ROWS_FOR_A_VARIABLE = 5


def _good_points(question: Question, engine: str) -> Generators | None:
    """Points of the model that span its integer hull; none if that is unbounded; None if they are many."""
    # These load NumPy, which takes longer than a small system's whole enumeration.
    from polyverify.integer.points.outer import outer_points
    from polyverify.integer.points.walk import Points

    system = replace(question.subject.system(), integer=question.marked)
    if not isinstance(box := bounding_box(system), dict):
        return Generators()
    # A slice shows by itself that it is empty, so a few assignments need no linear program first.
    pure = [side for side in system.sides() if side.keys() <= {ONE, *box}]
    points = Points(pure if volume(box) <= _FEW_ASSIGNMENTS else system.sides(), box)
    if len(box) == len(system.variables):
        outer = outer_points(points, _MOST_SEEN, _MOST_POINTS)
        return None if outer is None else Generators(tuple(outer))
    if len(assignments := list(islice(points, _MOST_ASSIGNMENTS + 1))) > _MOST_ASSIGNMENTS:
        return None
    return Slices(question.subject, question.marked).generators(assignments, engine, _MOST_POINTS)


class Inside:
    """Each list is None if the points are too many, or if there are lines, with which it is not unique."""

    def __init__(self, question: Question, engine: str) -> None:
        self._question, self._subject, self._engine = question, question.subject, engine
        self._has_tried_faces = False

    @cached_property
    def _points(self) -> Generators | None:
        return _good_points(self._question, self._engine)

    def face_by_face(self) -> Generators | None:
        """One short try from the rows, in the order that the integer points suggest."""
        names, rows = self._subject.variables, self._subject.rows
        if self._has_tried_faces or (start := self._points) is None:
            return None
        self._has_tried_faces = True
        if len(rows) >= len(start.points) or len(rows) * len(start.points) > MAX_PAIRS:
            return None
        vectors = [dense_form(row.form(), names) for row in rows]
        rows = tuple(rows[k] for k in FaceOrders(vectors, homogenized(start)[0]).largest_first())
        found = _within(
            _SECONDS_BY_FACES, lambda: FromRows(names, rows, self._engine, ordered=True).generators
        )
        return None if found is None or found.lines else found

    def by_growing(self) -> Generators | None:
        if (start := self._points) is None:
            return None
        system = self._subject.system()
        program = LinearProgram.of(system)
        own = {frozenset(primitive_form(side).items()) for side in system.sides()}

        def violation(form: Sparse) -> Sparse | None:
            if frozenset(form.items()) in own:
                return None
            answer = program.minimize(form)
            if isinstance(answer, Unbounded):
                return answer.ray
            return answer.point if isinstance(answer, Optimal) and answer.value < 0 else None

        generators = OracleHull(system.variables, violation, self._engine, start).complete().generators
        return None if generators.lines else generators

    def vertices(self) -> Generators | None:
        return self.face_by_face() or self.by_growing()


def _within(seconds: float, run: Callable[[], Generators | None]) -> Generators | None:
    with suppress(LimitReached), time_limit(seconds):
        return run()
    check_deadline()
    return None


def _has_slices_and_many_rows(question: Question) -> bool:
    subject = question.subject
    is_mixed = len(question.marked) < len(subject.variables)
    return is_mixed and len(subject.rows) >= _ROWS_FOR_A_VARIABLE * len(subject.variables)


def listed_vertices(question: Question, engine: str) -> Generators:
    """From the rows or from the inside. The lists are equal, so the clock may choose."""
    from_rows = Route("listing the vertices from the rows", lambda: question.subject.vertices(engine))
    if question.subject.generators is not None:
        return question.subject.vertices(engine)
    inside = Inside(question, engine)
    if _has_slices_and_many_rows(question) and not work_is_limited():
        # Slices make many short calls to an engine, which crawl while a long one takes all the cores.
        found = _within(_HEAD_START / 1e6, from_rows.run) or _within(_SECONDS_ALONE, inside.face_by_face)
        if found is not None:
            return found
    rival = Route("comparing with the integer hull", inside.vertices, _HEAD_START)
    generators = race([from_rows], background=rival)
    assert generators is not None
    return generators
