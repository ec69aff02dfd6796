"""Lists a system's vertices from the inside, for systems that are degenerate but close to ideal.

An enumeration from the rows passes through relaxations that may have millions of fractional vertices.
This starts from the integer hull instead, and checks that the rows imply each of its facets. Where they
do not, a linear program gives a further vertex. The list is the same either way.
"""

from dataclasses import replace
from itertools import islice

from polyverify.arithmetic.sparse import ONE, Sparse, primitive_form
from polyverify.integer.points.box import bounding_box, volume
from polyverify.integer.points.outer import outer_points
from polyverify.integer.points.walk import Points
from polyverify.integrality.question import Question
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle_hull import OracleHull
from polyverify.polyhedra.slices import Slices
from polyverify.runtime.routes import Route, race

_MOST_SEEN, _MOST_POINTS, _MOST_ASSIGNMENTS = 300_000, 50_000, 5000
_FEW_ASSIGNMENTS = 1024
_HEAD_START = 700_000  # for the enumeration from the rows, which most often ends at once


def _good_points(question: Question, engine: str) -> Generators | None:
    """Points of the model that span its integer hull; none if that is unbounded; None if they are many."""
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


def vertices_from_inside(question: Question, engine: str) -> Generators | None:
    """None if the points are too many, or if there are lines, with which the list is not unique."""
    if (start := _good_points(question, engine)) is None:
        return None
    system = question.subject.system()
    program = LinearProgram.of(system)
    own = {frozenset(primitive_form(side).items()) for side in system.sides()}

    def violation(form: Sparse) -> Sparse | None:
        if frozenset(form.items()) in own:
            return None
        answer = program.minimize(form)
        if isinstance(answer, Unbounded):
            return answer.ray
        return answer.point if isinstance(answer, Optimal) and answer.value < 0 else None

    generators = OracleHull(system.variables, violation, engine, start).complete().generators
    return None if generators.lines else generators


def listed_vertices(question: Question, engine: str) -> Generators:
    """From the rows or from the inside. The lists are equal, so the clock may choose."""
    from_rows = Route("listing the vertices from the rows", lambda: question.subject.vertices(engine))
    if question.subject.generators is not None:
        return question.subject.vertices(engine)
    inside = Route(
        "comparing with the integer hull", lambda: vertices_from_inside(question, engine), _HEAD_START
    )
    generators = race([from_rows], background=inside)
    assert generators is not None
    return generators
