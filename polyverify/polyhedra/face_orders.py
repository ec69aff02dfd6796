"""Orders of insertion for an enumeration whose answer is known, or nearly so.

The vectors that are tight at one vector of the answer span a face, and the sets on the way stay simple
if one face is finished before the next is begun. Only incidences count, so neither the order of the
variables nor the scale of a row does.
"""

from collections.abc import Sequence

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.checker.enumeration import members
from polyverify.runtime.limits import check_deadline

MAX_PAIRS = 2_000_000  # of a vector and an opposite; callers do without these orders past that


class FaceOrders:
    """For rows and the points that they are `opposite` to, or the other way round.

    >>> square = [(1, 0, 0), (1, 1, 1), (1, 1, 0), (1, 0, 1)]
    >>> FaceOrders(square, opposite=[(0, 1, 0), (0, 0, 1), (1, -1, 0), (1, 0, -1)]).largest_first()
    [0, 3, 2, 1]
    """

    def __init__(self, vectors: Sequence[Vector], opposite: Sequence[Vector]) -> None:
        self._all = (1 << len(vectors)) - 1
        self._faces = [  # each as the bits of its vectors
            sum(1 << k for k, value in enumerate(values) if not value)
            for values in linalg.products(opposite, vectors)
        ]

    def largest_first(self) -> list[int]:
        """Prefers the faces with the most vectors."""
        return self._split(counts_placed=True)

    def fullest_first(self) -> list[int]:
        """Prefers the faces with the most vectors that have no place yet."""
        return self._split(counts_placed=False)

    def _split(self, counts_placed: bool) -> list[int]:
        """The vectors on the preferred face go before the others, and both parts are split in turn."""
        order: list[int] = []
        counted, parts = self._all, [(self._all, self._faces)]
        while parts:
            check_deadline()
            part, faces = parts.pop()
            faces = [face for face in faces if 0 != face & part != part] if part & part - 1 else []
            if faces:
                first = max(faces, key=lambda face: ((face & counted).bit_count(), (face & part).bit_count()))
                parts += [(part & ~first, faces), (part & first, faces)]
            else:
                order += sorted(members(part))
                counted &= self._all if counts_placed else ~part
        return order
