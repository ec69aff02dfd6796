"""The polyhedron after some rounds, and how a stream of cuts leads to the next one."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.sparse import Sparse, dot, sparse
from polyverify.lp.interior import relative_interior
from polyverify.lp.redundancy import facets_among
from polyverify.polyhedra.conversion import homogenized, row_of
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.runtime.limits import check_deadline

_CUTS_IN_MEMORY = 100_000
_CUTS_AT_ONCE = 200  # Each costs an LP, while a further pass costs an enumeration.
_PRODUCTS_AT_ONCE = 4_000_000


class Stage(NamedTuple):
    """Rows of the model and cuts, each as it was written or derived, and the vertices of their set."""

    system: Polyhedron
    generators: Generators

    @classmethod
    def of(cls, system: Polyhedron, engine: str) -> "Stage":
        """Without redundant rows. An implicit equation stays an inequality, as proofs cite it so."""
        if (interior := relative_interior(system.system())) is None:
            return cls(system, Generators())
        needed = {*interior.tight, *facets_among(interior)}
        system = system.replace(rows=[row for row in system.rows if row.is_equation or row.name in needed])
        return cls(system, system.vertices(engine))

    def points(self) -> list[Sparse]:
        """A homogeneous point of each minimal face."""
        return list(Generators(self.generators.points).vectors(self.system.variables))

    def lattice(self) -> Lattice:
        lines = [sparse(self.system.variables, line) for line in self.generators.lines]
        return Lattice(lines, self.system.integer)

    def is_ideal(self) -> bool:
        """Whether each minimal face has a point that obeys the marks."""
        forms = self.lattice().constant_forms
        return all(dot(form, point).denominator == 1 for point in self.points() for form in forms)


def _violated(cuts: Sequence[Vector], stage: Stage) -> tuple[list[Vector], set[Vector]]:
    """The cuts that some vertex violates, and for each such vertex the first of them."""
    points = exact.integer_array(homogenized(Generators(stage.generators.points))[0]).T
    size = max(1, _PRODUCTS_AT_ONCE // len(stage.generators.points))
    violated: list[Vector] = []
    first: dict[int, Vector] = {}
    for start in range(0, len(cuts), size):
        check_deadline()
        chunk = cuts[start : start + size]
        is_cut_off: Any = exact.product_signs(exact.integer_array(chunk), points) < 0
        violated += [chunk[k] for k in is_cut_off.any(axis=1).nonzero()[0]]
        earliest = is_cut_off.argmax(axis=0)
        for point in is_cut_off.any(axis=0).nonzero()[0]:
            first.setdefault(point, chunk[earliest[point]])
    return violated, set(first.values())


def _simplicity(cut: Vector) -> tuple[int, Vector]:
    return sum(map(abs, cut[1:])), cut


def tightened(stage: Stage, cuts: Iterator[Vector], names: Iterator[str], engine: str) -> Stage:
    """The stage cut by all these forms, which must hold along its rays and lines.

    Most cuts are redundant. So the simplest go in first, and the rest only if they still cut a vertex off.
    """
    while stage.generators.points and (
        waiting := sorted(set(islice(cuts, _CUTS_IN_MEMORY)), key=_simplicity)
    ):
        while stage.generators.points and waiting:
            waiting, first = _violated(waiting, stage)
            if chosen := first.union(waiting[:_CUTS_AT_ONCE]):
                variables = stage.system.variables
                rows = [row_of(cut, variables).named(next(names)) for cut in waiting if cut in chosen]
                stage = Stage.of(stage.system.replace(rows=[*stage.system.rows, *rows]), engine)
                waiting = [cut for cut in waiting if cut not in chosen]
    return stage
