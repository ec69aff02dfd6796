"""A model as `points` and `hull` see it: which variables are integer, and which values those can take."""

from contextlib import suppress
from functools import cached_property

from polyverify.arithmetic.sparse import Sparse
from polyverify.arithmetic.systems import System
from polyverify.certificates.remarks import UNMARKED_AS_INTEGER
from polyverify.errors import LimitReached
from polyverify.formats.models import ModelLike, as_model
from polyverify.integer.points.box import Box, bounding_box, volume
from polyverify.integer.points.walk import Points
from polyverify.lp.program import Unbounded
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.images.routes import image_rows
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import readable_rows
from polyverify.runtime.limits import attempting, check_deadline, tried, work_limit

FEW_ASSIGNMENTS = 64  # An LP for each is quicker than any projection.
PROJECTING_WORK = 4_000_000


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
        self.has_enumerated = False  # whether anything so far rests on an engine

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
        if self.is_mixed and volume(box) > FEW_ASSIGNMENTS and self._projection is not None:
            return Points(self._projection, box)
        return Points(self.system.sides(), box)

    @cached_property
    def _projection(self) -> list[Sparse] | None:
        """It saves an LP for each assignment, but may have too many facets to wait for."""
        with suppress(LimitReached), work_limit(PROJECTING_WORK):
            rows = image_rows(self.relaxation.rows, AffineMap.keeping(self.integer), self.engine)
            self.has_enumerated = True
            return [side for row in rows for side in row.sides()]
        tried("projecting the continuous variables away")
        check_deadline()
        return None
