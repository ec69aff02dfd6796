"""Grows the image from the inside: each facet of the hull so far is confirmed by an LP, or moved out.

This is the convex hull method of Lassez and Lassez. It takes an LP for each vertex and facet of the
image, whatever the number of the system's own vertices.
"""

from collections.abc import Sequence

from polyverify.arithmetic.sparse import ONE, Sparse, dot, variables_of
from polyverify.lp.interior import Interior
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.polyhedra.conversion import FromGenerators
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.runtime import progress


class GrowingHull:
    """A call that a limit interrupts keeps its points, and the next goes on from them."""

    def __init__(self, system: Interior, kept: Sequence[str], engine: str) -> None:
        self._kept, self._engine = kept, engine
        variables = dict.fromkeys([*kept, *variables_of(system.forms.values())])
        self._program = LinearProgram(variables, system.forms)
        self._points: dict[Coordinates, None] = {}
        self._rays: dict[Coordinates, None] = {}
        self._valid: set[frozenset[tuple[str, object]]] = set()

    def _add(self, vector: Sparse) -> Sparse:
        found = self._points if vector.get(ONE) else self._rays
        found[tuple(vector.get(name, 0) for name in self._kept)] = None
        return {name: vector[name] for name in (ONE, *self._kept) if name in vector}

    def _grows(self, forms: list[Sparse]) -> bool:
        """Adds a generator beyond each form that is not valid."""
        added: list[Sparse] = []
        for form in forms:
            key = frozenset(form.items())
            if key in self._valid or any(dot(form, vector) < 0 for vector in reversed(added)):
                continue
            progress.doing(
                f"the image has {len(self._points):,} points and {len(self._valid):,} facets so far"
            )
            answer = self._program.minimize(form)
            if isinstance(answer, Unbounded):
                added.append(self._add(answer.ray))
            elif isinstance(answer, Optimal) and answer.value < 0:
                added.append(self._add(answer.point))
            else:
                self._valid.add(key)
        return bool(added)

    def __call__(self) -> list[Sparse]:
        if not self._points:
            start = self._program.minimize({})
            assert isinstance(start, Optimal)
            self._add(start.point)
        while True:
            generators = Generators(tuple(self._points), tuple(self._rays))
            hull = FromGenerators(self._kept, generators, self._engine, ordered=False)
            forms = [side for row in hull.rows for side in row.sides()]
            if not self._grows(forms):
                return forms
