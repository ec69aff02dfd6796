"""Grows a hull from the inside: an oracle confirms each facet of the hull so far, or gives a point beyond.

This is the convex hull method (Lassez and Lassez, Quantifier elimination for conjunctions of linear
constraints via a convex hull algorithm, 1992). It asks once for each vertex and each facet.
"""

from collections.abc import Callable, Sequence

from polyverify.arithmetic.sparse import ONE, Sparse, dot
from polyverify.polyhedra.conversion import FromGenerators
from polyverify.polyhedra.generators import Generators
from polyverify.runtime.progress import doing

# For a form: a homogeneous point or a ray of the set on which it is negative, or None if there is none.
ViolationOracle = Callable[[Sparse], Sparse | None]


class OracleHull:
    """The oracle's set, projected onto `variables`. It grows from `start`, if that is given.

    The oracle must have finitely many answers, such as vertices and extreme rays. A call that a limit
    interrupts keeps its points, and the next goes on from them.

    >>> ends = [{ONE: 1, "x": 0}, {ONE: 1, "x": 3}]
    >>> hull = OracleHull(["x"], lambda form: next((end for end in ends if dot(form, end) < 0), None), "cdd")
    >>> hull.complete().rows
    (x >= 0, x <= 3)
    """

    def __init__(
        self, variables: Sequence[str], oracle: ViolationOracle, engine: str, start: Generators | None = None
    ) -> None:
        self._variables, self._oracle, self._engine = variables, oracle, engine
        points, rays, self._lines = start or Generators()
        self._points, self._rays = dict.fromkeys(points), dict.fromkeys(rays)
        self._valid: set[frozenset[tuple[str, object]]] = set()

    @property
    def generators(self) -> Generators:
        """Those that are known so far. Some may be redundant."""
        return Generators(tuple(self._points), tuple(self._rays), self._lines)

    def _grows(self, forms: list[Sparse]) -> bool:
        """Adds a generator beyond each form that is not valid."""
        added: list[Sparse] = []
        for form in forms:
            key = frozenset(form.items())
            if key in self._valid or any(dot(form, vector) < 0 for vector in reversed(added)):
                continue
            doing(f"{len(self._points):,} points found, and {len(self._valid):,} inequalities proved")
            if (vector := self._oracle(form)) is None:
                self._valid.add(key)
            else:
                found = self._points if vector.get(ONE) else self._rays
                found[tuple(vector.get(name, 0) for name in self._variables)] = None
                added.append(vector)
        return bool(added)

    def complete(self) -> FromGenerators:
        """The whole hull, with its rows. With no point yet, it first asks whether -1 >= 0 is valid."""
        while True:
            hull = FromGenerators(self._variables, self.generators, self._engine, ordered=False)
            if not self._grows([side for row in hull.rows for side in row.sides()]):
                return hull
