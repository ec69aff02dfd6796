"""The image with an LP as its oracle, which suits one with few vertices, however many the system has."""

from collections.abc import Sequence

from polyverify.arithmetic.sparse import Sparse, variables_of
from polyverify.lp.interior import Interior
from polyverify.lp.program import LinearProgram, Optimal, Unbounded
from polyverify.polyhedra.oracle_hull import OracleHull


class GrowingHull:
    """A call that a limit interrupts keeps its points."""

    def __init__(self, system: Interior, kept: Sequence[str], engine: str) -> None:
        variables = dict.fromkeys([*kept, *variables_of(system.forms.values())])
        self._program = LinearProgram(variables, system.forms)
        self._hull = OracleHull(kept, self._violation, engine)

    def _violation(self, form: Sparse) -> Sparse | None:
        if isinstance(answer := self._program.minimize(form), Unbounded):
            return answer.ray
        return answer.point if isinstance(answer, Optimal) and answer.value < 0 else None

    def __call__(self) -> list[Sparse]:
        return [side for row in self._hull.complete().rows for side in row.sides()]
