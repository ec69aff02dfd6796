"""The integer hull's generators and facets, as far as they are within reach.

Sizes and counted work decide that, so the answer is the same on every machine.
"""

from contextlib import suppress
from functools import cached_property
from itertools import islice

from polyverify.arithmetic import linalg
from polyverify.checker.covering import OutOfWork, Side, Work
from polyverify.engines import completeness
from polyverify.engines.cones import most_facets
from polyverify.hulls.growing import grown_hull
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.listing import listed_generators
from polyverify.hulls.spanning import spanned
from polyverify.integer.points.box import Box
from polyverify.polyhedra.conversion import homogenized, row_of
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import attempting, check_deadline, work_limit

MAX_WORK = 15_000_000  # for each attempt, in units of about a microsecond
_WORK_PER_ASSIGNMENT, _WORK_PER_COORDINATE = 6000, 250
_SEARCH = "our exact searches over the integer points, which leave no certificate"


class Reach:
    """With `max_work` None, everything is within reach, however long it takes."""

    def __init__(self, subject: LatticeModel, max_work: int | None) -> None:
        self.subject, self.max_work = subject, max_work

    def trusts(self) -> tuple[str, ...]:
        return (_SEARCH, completeness(self.subject.engine)) if self.subject.has_enumerated else (_SEARCH,)

    @cached_property
    def generators(self) -> Generators | None:
        """Points of the model, with the rays and lines. Some may be redundant."""
        subject = self.subject
        if subject.given_points is not None:
            return subject.model.generators
        if self.max_work is None:
            subject.has_enumerated = True
            return spanned(subject).hull.spanning_set(subject.engine)
        if (box := subject.box) is None:
            return Generators()
        if isinstance(box, dict):
            with attempting("listing the integer points"):
                if (listed := self._listed(box, self.max_work)) is not None:
                    return listed
            if all(high - low <= 1 for low, high in box.values()):
                return None  # Each assignment has a vertex, so optimising would find as many.
        with attempting("growing the hull by integer programs"), work_limit(self.max_work):
            return grown_hull(subject).generators
        return None

    def _listed(self, box: Box, max_work: int) -> Generators | None:
        subject = self.subject
        if not subject.is_mixed:
            with work_limit(max_work):
                return listed_generators(subject, box, last_resort=False)
            return None
        # An engine lists the vertices at each assignment, and counts no work. So their size must decide.
        continuous = set(subject.variables) - set(subject.integer)
        rows = [row for row in subject.relaxation.rows if not continuous.isdisjoint(row.coefficients)]
        equations = sum(row.is_equation for row in rows)
        most, is_small = max_work // _WORK_PER_ASSIGNMENT, False
        if most_facets(len(rows) - equations + 1, max(len(continuous) - equations, 0) + 1) <= max_work:
            with work_limit(max_work):
                is_small = sum(1 for _ in islice(subject.assignments(box), most + 1)) <= most
        return listed_generators(subject, box, last_resort=True) if is_small else None

    @property
    def has_few_points(self) -> bool:
        """So few that the vertices of a system which seems to be the hull may be listed without a limit."""
        if self.generators is None or self.max_work is None:
            return self.generators is not None
        return (
            len(self.generators.points) * len(self.subject.variables) * _WORK_PER_COORDINATE <= self.max_work
        )

    def rows(self, quick: bool = False) -> list[Row] | None:
        """The equations and facets of a hull that is not empty. A `quick` try gets a tenth of the work."""
        if (generators := self.generators) is None or not generators.points:
            return None
        subject, hull = self.subject, Polyhedron(self.subject.variables, generators=generators)
        with attempting("listing the hull's facets"):
            if self.max_work is None:
                return list(hull.facets(subject.engine).rows)
            work = self.max_work // 10 if quick else self.max_work
            with suppress(OutOfWork):
                return _by_counted_enumeration(hull, work)
            with work_limit(work):  # An engine is charged for its worst case.
                rows = list(hull.facets(subject.engine).rows)
                subject.has_enumerated = True
                return rows
        return None


def _by_counted_enumeration(hull: Polyhedron, max_work: int) -> list[Row]:
    generators, variables = hull.spanning_set(), hull.variables
    rays, lines = homogenized(generators)
    side = Side(len(variables) + 1, lines, rays, [])
    work = Work(max_work, check_deadline)
    for done, cone in enumerate(side.steps(side.plain_order(), work.spend)):  # noqa: B007
        # Insertions tend to get dearer, so a run that is too slow on average is given up early.
        if work.spent > max_work // 10 and work.spent * len(rays) > max_work * done:
            raise OutOfWork
    facets = sorted(cone.rays.values())
    if generators.rays or len(facets) == 1:  # The face at infinity touches no point.
        slacks = linalg.products(facets, rays[: len(generators.points)])
        facets = [facet for facet, slack in zip(facets, slacks) if 0 in slack]
    return [*(row_of(line, variables, True) for line in cone.lines), *(row_of(f, variables) for f in facets)]
