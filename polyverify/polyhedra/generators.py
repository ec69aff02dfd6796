"""The V-representation of a polyhedron."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from polyverify.arithmetic.linalg import Vector, coprime
from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, sparse

Coordinates = tuple[Rational, ...]


def both_ways(lines: Sequence[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Lines as rays: each of them, and then the opposite of each."""
    return [*lines, *(tuple(-entry for entry in line) for line in lines)]


class Generators(NamedTuple):
    """conv(points) + cone(rays) + span(lines), which is empty without points."""

    points: tuple[Coordinates, ...] = ()
    rays: tuple[Coordinates, ...] = ()
    lines: tuple[Coordinates, ...] = ()

    def vectors(self, variables: Sequence[str]) -> Iterator[Sparse]:
        """Homogeneous vectors that span the set with weights >= 0: points, rays, lines, -lines."""
        for point in self.points:
            yield {ONE: 1} | sparse(variables, point)
        for direction in [*self.rays, *both_ways(self.lines)] if self.points else []:
            yield sparse(variables, direction)


def dehomogenized(rays: Sequence[Vector], lines: Iterable[Vector]) -> Generators:
    """The section of a cone by the hyperplane on which entry 0 equals 1."""
    finite = [ray for ray in rays if ray[0]]
    if not finite:
        return Generators()
    # Comparing fractions is slow. Distinct ones still differ after this shift and rounding.
    if shift := 2 * (max(ray[0] for ray in finite) - 1).bit_length():
        finite.sort(key=lambda ray: [(entry << shift) // ray[0] for entry in ray])
    else:
        finite.sort()
    points = (ray[1:] if ray[0] == 1 else tuple(ratio(entry, ray[0]) for entry in ray[1:]) for ray in finite)
    directions = sorted(coprime(ray[1:]) for ray in rays if not ray[0])
    return Generators(tuple(points), tuple(directions), tuple(line[1:] for line in lines))
