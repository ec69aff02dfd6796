"""The image of a system by whichever route ends first, in a form that no route affects.

Each route is exponential on some input that another solves at once. So they take turns, which grow longer.
"""

from collections.abc import Callable, Sequence

from polyverify.arithmetic import linalg
from polyverify.arithmetic.sparse import Sparse
from polyverify.engines.cones import echelon_constant_last
from polyverify.errors import LimitReached
from polyverify.lp.interior import Interior, interior
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import CONTRADICTION, dense_form, row_of
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.images.by_elimination import BlockElimination
from polyverify.polyhedra.images.by_lp import GrowingHull
from polyverify.polyhedra.images.by_vertices import VertexImages
from polyverify.runtime.limits import (
    attempting,
    check_deadline,
    recording_tries,
    seconds_left,
    time_limit,
    tried,
)

# A route is made from the system, the variables to keep and the engine. A call gives the image's facets.
Route = Callable[[], list[Sparse] | None]
# With the seconds of its first turn.
ROUTES: dict[str, tuple[Callable[[Interior, Sequence[str], str], Route], float]] = {
    "block elimination": (BlockElimination, 0.6),
    "growing the image by LP": (GrowingHull, 0.4),
    "listing the vertices": (VertexImages, 0.2),
}
_GROWTH = 3
_OUTPUT = "\0image "  # starts the name of a variable of the image, so that it is none of the system's


def _turn(route: Route, seconds: float) -> list[Sparse] | None:
    """None if the turn was too short."""
    with time_limit(seconds):
        try:
            return route()
        except LimitReached:
            if seconds_left() > 0:  # It is a limit of size or memory, which a longer turn would not lift.
                raise
            return None


def _first_to_end(system: Interior, kept: Sequence[str], engine: str) -> list[Sparse]:
    routes = {name: (make(system, kept, engine), seconds) for name, (make, seconds) in ROUTES.items()}
    while True:
        for name, (route, seconds) in list(routes.items()):
            routes[name] = route, seconds * _GROWTH
            try:
                if (facets := _turn(route, seconds)) is not None:
                    return facets
            except LimitReached:
                del routes[name]
                if not routes:
                    raise
            tried(name)
            check_deadline()


def image_rows(rows: Sequence[Row], mapping: AffineMap, engine: str) -> tuple[Row, ...]:
    """The equations and facets of the image, as enumeration would list them from its points."""
    outputs = [_OUTPUT + name for name in mapping.forms]
    equations = [form | {output: -1} for output, form in zip(outputs, mapping.forms.values())]
    equations += [row.form() for row in rows if row.is_equation]
    system = interior(equations, [row.form() for row in rows if not row.is_equation], spared=outputs)
    if system is None:
        return (CONTRADICTION,)
    # The system has full dimension in its free variables, so the image has too, in those that it keeps.
    solved = system.hull.solved
    kept = [output for output in outputs if output not in solved]
    advice = "fewer variables to keep; or `projects`, to test a guess at the image"
    with recording_tries(), attempting(f"projecting {len(system.forms):,} rows", advice):
        facets = _first_to_end(system, kept, engine)
    hull = echelon_constant_last(
        [dense_form(solved[output] | {output: -1}, outputs) for output in outputs if output in solved]
    )
    vectors = sorted(linalg.reduced(dense_form(form, outputs), hull) for form in facets)
    variables = list(mapping.forms)
    equalities = [row_of(vector, variables, equation=True) for vector in hull.values()]
    return (*equalities, *(row_of(vector, variables) for vector in vectors))
