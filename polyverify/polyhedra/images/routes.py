"""The image of a system by whichever route ends first, in a form that no route affects.

Each route is exponential on some input that another solves at once. So they take turns, which grow longer.
"""

from collections.abc import Callable, Sequence

from polyverify.arithmetic import linalg
from polyverify.arithmetic.sparse import Sparse
from polyverify.arithmetic.systems import System, hidden
from polyverify.engines.cones import echelon_constant_last
from polyverify.lp.interior import Interior, relative_interior
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import CONTRADICTION, dense_form, row_of
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.images.by_elimination import BlockElimination
from polyverify.polyhedra.images.by_lp import GrowingHull
from polyverify.polyhedra.images.by_vertices import VertexImages
from polyverify.runtime.limits import attempting, recording_tries
from polyverify.runtime.routes import Route, race

# A method is made from the system, the variables to keep and the engine. A call gives the image's facets.
Method = Callable[[Interior, Sequence[str], str], Callable[[], list[Sparse]]]
# With the length of its first turn.
ROUTES: dict[str, tuple[Method, int]] = {
    "block elimination": (BlockElimination, 600_000),
    "growing the image by LP": (GrowingHull, 400_000),
    "listing the vertices": (VertexImages, 200_000),
}


def image_rows(
    rows: Sequence[Row], mapping: AffineMap, engine: str, routes: Sequence[str] = ()
) -> tuple[Row, ...]:
    """The equations and facets of the image, as enumeration would list them from its points.

    If some of the `routes` are named, only those are tried.
    """
    methods = {name: ROUTES[name] for name in routes or ROUTES}
    outputs = [hidden("image", name) for name in mapping.forms]
    equations = [form | {output: -1} for output, form in zip(outputs, mapping.forms.values())]
    equations += [row.form() for row in rows if row.is_equation]
    inequalities = [row.form() for row in rows if not row.is_equation]
    system = relative_interior(System.of(inequalities, equations), spared=outputs)
    if system is None:
        return (CONTRADICTION,)
    # The system has full dimension in its free variables, so the image has too, in those that it keeps.
    solved = system.hull.solved
    kept = [output for output in outputs if output not in solved]
    advice = "fewer variables to keep; or `projects`, to test a guess at the image"
    with recording_tries(), attempting(f"projecting {len(system.forms):,} rows", advice):
        facets = race(
            [Route(name, make(system, kept, engine), turn) for name, (make, turn) in methods.items()]
        )
    assert facets is not None
    hull = echelon_constant_last(
        [dense_form(solved[output] | {output: -1}, outputs) for output in outputs if output in solved]
    )
    vectors = sorted(linalg.reduced(dense_form(form, outputs), hull) for form in facets)
    variables = list(mapping.forms)
    equalities = [row_of(vector, variables, equation=True) for vector in hull.values()]
    return (*equalities, *(row_of(vector, variables) for vector in vectors))
