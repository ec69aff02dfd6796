"""The faces of a polyhedron, from which generators lie on which facets. A set is the bits of an integer."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_

from polyverify.errors import LimitReached
from polyverify.runtime.limits import check_deadline

MAX_FACES = 20_000_000


def transposed(sets: Sequence[int], size: int) -> list[int]:
    """For each of `size` elements, the sets that hold it."""
    return [
        sum(1 << k for k, members in enumerate(sets) if members >> element & 1) for element in range(size)
    ]


def _maximal(sets: set[int]) -> list[int]:
    kept: list[int] = []
    for members in sorted(sets, key=int.bit_count, reverse=True):
        if all(members & ~larger for larger in kept):
            kept.append(members)
    return kept


def face_counts(facets: Sequence[int], dimension: int, at_infinity: int = 0) -> list[int]:
    """The f-vector of a pointed polyhedron, from each facet's vertices and rays. `at_infinity` has the rays.

    It visits each face once, depth first (Kliem and Stump, A new face iterator for polyhedra and for more
    general finite locally branched lattices, 2022).

    >>> face_counts([0b011, 0b101, 0b110], 2)
    [3, 3]
    """
    too_many = LimitReached(f"faces are counted up to {MAX_FACES:,}, and this has more")
    if 2**dimension > MAX_FACES:  # So many faces meet at each vertex.
        raise too_many
    counts = [0] * dimension

    def visit(faces: list[int], visited: list[int], level: int) -> None:
        check_deadline()
        counts[level] += len(faces)
        if sum(counts) > MAX_FACES:
            raise too_many
        while level and faces:
            face = faces.pop()
            smaller = _maximal({face & other for other in faces})
            if unseen := [part for part in smaller if all(part & ~done for done in visited)]:
                visit(unseen, list(visited), level - 1)
            visited.append(face)

    if dimension:
        visit(list(facets), [at_infinity], dimension - 1)
    return counts


def edges(facets: Sequence[int], vertices: int, generators: int, dimension: int) -> Iterator[tuple[int, int]]:
    """The pairs of the first generators, the vertices, whose common facets hold no third generator."""
    through, everything = transposed(facets, vertices), (1 << generators) - 1
    for first in range(vertices):
        check_deadline()
        own = [(1 << k, facet) for k, facet in enumerate(facets) if through[first] >> k & 1]
        for second in range(first + 1, vertices):
            if (common := through[first] & through[second]).bit_count() >= dimension - 1:
                face = reduce(and_, (facet for bit, facet in own if common & bit), everything)
                if face.bit_count() == 2:
                    yield first, second
