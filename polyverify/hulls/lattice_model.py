"""A model as `points` and `hull` see it: which variables are integer, and which values those can take."""

from functools import cached_property

from polyverify.arithmetic.sparse import Sparse
from polyverify.arithmetic.systems import System
from polyverify.certificates.remarks import UNMARKED_AS_INTEGER
from polyverify.formats.models import ModelLike, as_model
from polyverify.integer.points.box import Box, bounding_box, volume
from polyverify.integer.points.walk import Points
from polyverify.lp.program import Unbounded
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import readable_rows
from polyverify.runtime.limits import attempting
from polyverify.runtime.routes import Route, race

FEW_ASSIGNMENTS = 64  # An LP for each is quicker than any projection.
PROJECTING_TURN = 4_000_000


class LatticeModel:
    def __init__(self, model: ModelLike, engine: str) -> None:
        given = as_model(model)
        self.model = given if given.integer else given.replace(integer=given.variables)
        self.engine = engine
        self.notes = given.remarks if given.integer else (*given.remarks, UNMARKED_AS_INTEGER)
        self.variables, self.integer = self.model.variables, self.model.integer
        self.is_mixed = len(self.integer) < len(self.variables)
        kind = "mixed-integer" if self.is_mixed else "integer"
        self.hull_title = f"The {kind} hull of {given.name or 'the model'}"
        self.has_enumerated = False  # whether anything so far may rest on an engine

    @cached_property
    def relaxation(self) -> Polyhedron:
        """By rows."""
        if self.model.generators is None:
            return self.model
        self.has_enumerated = True
        system = self.model.facets(self.engine)
        return system.replace(rows=readable_rows(system.rows, self.variables))

    @cached_property
    def given_points(self) -> list[tuple[int, ...]] | None:
        """The marked coordinates of each point, if the model is given by points and these are whole."""
        if self.model.generators is None:
            return None
        marked = set(self.integer)
        places = [k for k, name in enumerate(self.variables) if name in marked]
        points = self.model.generators.points
        if any(point[k].denominator != 1 for point in points for k in places):
            return None
        return [tuple(int(point[k]) for k in places) for point in points]

    @cached_property
    def system(self) -> System[str]:
        return self.relaxation.system()

    @cached_property
    def box(self) -> Box | Unbounded | None:
        system = self.system
        with attempting("bounding the integer variables"):
            return bounding_box(system)

    def assignments(self, box: Box) -> Points:
        """The values of the integer variables for which the others have values too."""
        if self.is_mixed and volume(box) > FEW_ASSIGNMENTS:
            return Points(self._projected_if_quick, box)
        return Points(self.system.sides(), box)

    @cached_property
    def _projected_if_quick(self) -> list[Sparse]:
        """Projecting the continuous variables away saves an LP for each assignment, but may take too long.

        The assignments are the same either way, so the clock may choose. What the answer says it trusts
        must not show the choice, so it always names the engine.
        """

        def projected() -> list[Sparse]:
            rows = image_rows(self.relaxation.rows, AffineMap.keeping(self.integer), self.engine)
            return [side for row in rows for side in row.sides()]

        self.has_enumerated = True
        projecting = Route("projecting the continuous variables away", projected, PROJECTING_TURN)
        forms = race([projecting, Route("an LP for each assignment", self.system.sides)])
        assert forms is not None
        return forms
