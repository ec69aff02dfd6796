"""What a linear program's answer does not tell: the vertex's neighbours, and the lines through it."""

import random
from collections import defaultdict
from collections.abc import Collection, Iterator

from polyverify.arithmetic.sparse import ONE, Sparse, combine, variables_in
from polyverify.lp.basis import UNIT, ZERO, Basis, Number, Vector, number, product, rational
from polyverify.lp.program import Optimal
from polyverify.runtime.limits import check_deadline

_MOST_NEIGHBOURS, _WORK = 100, 10_000  # Each neighbour costs a pass over the variables.


class Neighbourhood:
    """Works on the system with its rows and variables numbered, as a `Basis` takes it."""

    def __init__(self, names: list[str], forms: dict[str, Sparse], equations: Collection[str]) -> None:
        self._names, self._forms, self._equations = names, list(forms.values()), equations
        self._labels = list(forms)
        self._rows: list[Vector] = []
        self._columns: dict[int, Vector] = defaultdict(dict)

    def _basis(self, vertex: Optimal) -> Basis:
        if not self._rows:
            column = {name: j for j, name in enumerate(self._names)}
            for i, form in enumerate(self._forms):
                self._rows.append({column[name]: number(form[name]) for name in variables_in(form)})
                for j, value in self._rows[i].items():
                    self._columns[j][i] = value
        tight = set(vertex.tight)
        return Basis(self._rows, [i for i, k in enumerate(self._labels) if k in tight], len(self._names))

    def _named(self, vector: Vector) -> Sparse:
        return {self._names[j]: rational(value) for j, value in vector.items()}

    def lines(self, vertex: Optimal) -> list[Sparse]:
        basis = self._basis(vertex)
        return [self._named(basis.solve({k: UNIT})) for k, member in enumerate(basis.members) if member < 0]

    def neighbours(self, vertex: Optimal, rng: random.Random) -> Iterator[Sparse]:
        """The far ends of some of the edges that leave one row of the vertex's basis."""
        basis = self._basis(vertex)
        point = {j: number(vertex.point[name]) for j, name in enumerate(self._names) if name in vertex.point}
        slacks = [product(row, point, number(f.get(ONE, 0))) for row, f in zip(self._rows, self._forms)]
        loose = [k for k, i in enumerate(basis.members) if i >= 0 and self._labels[i] not in self._equations]
        for position in rng.sample(loose, min(len(loose), _MOST_NEIGHBOURS, _WORK // len(self._names))):
            check_deadline()
            direction = basis.solve({position: UNIT})
            rates: dict[int, Number] = defaultdict(lambda: ZERO)
            for j, value in direction.items():
                for i, entry in self._columns[j].items():
                    rates[i] += entry * value
            blocking = [i for i, r in rates.items() if r < ZERO or (r and self._labels[i] in self._equations)]
            if step := min((slacks[i] / -rates[i] for i in blocking), default=ZERO):
                yield combine([(1, vertex.point), (rational(step), self._named(direction))])
