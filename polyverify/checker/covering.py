"""That the solutions of some rows lie in the hull of some generators, by repeating an enumeration.

By Farkas' lemma, cone(G) holds each solution of A exactly if cone(A) holds each solution of G. So rows
and generators are treated alike, and either may be the side that is enumerated from.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from .enumeration import Cone, Spend, Vector, coprime, enumerated, product
from .linear import ONE, Form
from .polyhedra import Polyhedron
from .ranks import whole
from .reading import Rejected, array, integer, record, require

MAX_WORK = 60_000_000  # a unit is about a microsecond
SIDES = ("rows", "generators")
_WORK_BETWEEN_CALLS = 20_000


class Incomplete(Rejected):
    """The first polyhedron of `pair` does not lie in the second."""

    def __init__(self, pair: tuple[Any, Any]) -> None:
        super().__init__("the enumeration that the proof assumes: it is not complete")
        self.pair = pair


class OutOfWork(Exception):
    pass


class Work:
    """Counts work, raises OutOfWork past the limit, and calls `interrupt` now and then."""

    def __init__(self, limit: int | None = None, interrupt: Callable[[], object] | None = None) -> None:
        self.spent, self._limit, self._interrupt, self._next_call = 0, limit, interrupt, 0

    def spend(self, units: int) -> None:
        self.spent += units
        if self._limit is not None and self.spent > self._limit:
            raise OutOfWork
        if self._interrupt and self.spent >= self._next_call:
            self._next_call = self.spent + _WORK_BETWEEN_CALLS
            self._interrupt()


class Side(NamedTuple):
    """The rows or the generators of a polyhedron, as integer vectors with the constant first."""

    width: int
    two_way: list[Vector]  # equations, or lines
    one_way: list[Vector]  # inequalities, or points and then rays
    implicit: list[Vector]  # for rows, 1 >= 0

    @classmethod
    def of(cls, polyhedron: Polyhedron, spend: Spend) -> "Side":
        names = [ONE, *polyhedron.variables]
        two_way, one_way = polyhedron.two_way(), polyhedron.one_way()
        spend(len(names) * (1 + len(two_way) + len(one_way)))

        def dense(forms: list[Form]) -> list[Vector]:
            return [tuple([form.get(name, 0) for name in names]) for form in map(whole, forms)]

        return cls(
            len(names), dense(two_way), dense(one_way), dense([{ONE: 1}] if polyhedron.by_rows else [])
        )

    def vectors(self) -> Iterator[Vector]:
        return chain(self.implicit, _both_ways(self.two_way), self.one_way)

    def plain_order(self) -> list[int]:
        """By the variables that a vector has, so that the last ones come into play last."""
        supports = [[entry != 0 for entry in reversed(vector)] for vector in self.one_way]
        return sorted(range(len(supports)), key=supports.__getitem__)

    def steps(self, order: Iterable[int], spend: Spend) -> Iterator[Cone]:
        """The one cone of its solutions, at the start and after each insertion."""
        yield (cone := enumerated(self.width, self.two_way, self.implicit, spend))
        for position in order:
            cone.insert(self.one_way[position])
            yield cone

    def solutions(self, order: Iterable[int], spend: Spend) -> Cone:
        return list(self.steps(order, spend))[-1]


def _both_ways(vectors: Sequence[Vector]) -> list[Vector]:
    return [*vectors, *(tuple(-entry for entry in vector) for vector in vectors)]


def _first_to_finish(sides: Sequence[Side], work: Work) -> tuple[int, Cone]:
    """With no hint, each side is tried as given and sorted. The run that has worked least goes next."""
    orders = [
        (k, order) for k, side in enumerate(sides) for order in (range(len(side.one_way)), side.plain_order())
    ]
    runs = [sides[k].steps(order, work.spend) for k, order in orders]
    spent, cones = [0] * len(runs), [next(run) for run in runs]
    while True:
        turn, before = spent.index(min(spent)), work.spent
        if next(runs[turn], None) is None:
            return orders[turn][0], cones[turn]
        spent[turn] += work.spent - before


def _as_hinted(sides: Sequence[Side], hint: Any, spend: Spend) -> tuple[int, Cone]:
    start, order = record(hint, "from", "order")
    require(start in SIDES, 'it must be from "rows" or from "generators"')
    side = sides[SIDES.index(start)]
    count = len(side.one_way)
    positions = [integer(position, 0, count - 1) for position in array(order, count)]
    require(len(set(positions)) == count, "its order has a number twice")
    return SIDES.index(start), side.solutions(positions, spend)


def _is_listed(found: Cone, side: Side, other: Side, spend: Spend) -> bool:
    """Whether `other` generates the lines of the solutions of `side`, and has each ray up to a line."""
    if not found.lines:
        return set(found.rays.values()) <= set(other.vectors())
    rows = list(side.vectors())
    total = tuple(map(sum, zip(*rows)))  # One product with this rules most vectors out.
    level = [vector for vector in other.vectors() if not product(total, vector)]
    spend(len(level) * len(rows) * (1 + side.width // 32))
    flat = [vector for vector in level if not any(product(row, vector) for row in rows)]
    normals = enumerated(side.width, [], flat, spend)

    def up_to_lines(vector: Vector) -> Vector:
        spend(len(normals.lines) * (1 + side.width // 32))
        return coprime([product(normal, vector) for normal in normals.lines])

    if normals.rays or any(any(up_to_lines(line)) for line in found.lines):
        return False
    return set(map(up_to_lines, found.rays.values())) <= set(map(up_to_lines, other.vectors()))


def _none_is_negative(rows: Iterable[Vector], vectors: Sequence[Vector], spend: Spend) -> bool:
    for row in rows:
        spend(len(vectors) * (1 + len(row) // 32))
        if any(product(row, vector) < 0 for vector in vectors):
            return False
    return True


def _generators(cone: Cone) -> list[Vector]:
    return [*cone.rays.values(), *_both_ways(cone.lines)]


def _has_point(vectors: Iterable[Vector]) -> bool:
    return any(vector[0] for vector in vectors)


def is_covered(inner: Polyhedron, outer: Polyhedron, hint: Any, work: Work) -> bool:
    """Whether the one lies in the other. The hint changes only how much work that takes."""
    if inner.by_rows and not outer.by_rows:
        return _system_in_hull(inner, outer, hint, work)
    # At most one side needs an enumeration here, so there is little for a hint to choose.
    require(hint is None, "only rows within generators have one")

    def converted(polyhedron: Polyhedron, is_needed: bool) -> list[Vector]:
        side = Side.of(polyhedron, work.spend)
        return _generators(side.solutions(side.plain_order(), work.spend)) if is_needed else [*side.vectors()]

    return _lie_within(converted(inner, inner.by_rows), converted(outer, not outer.by_rows), work.spend)


def _lie_within(vertices: list[Vector], facets: list[Vector], spend: Spend) -> bool:
    return not _has_point(vertices) or _none_is_negative(facets, vertices, spend)


def _system_in_hull(system: Polyhedron, hull: Polyhedron, hint: Any, work: Work) -> bool:
    spend = work.spend
    rows, generators = sides = Side.of(system, spend), Side.of(hull, spend)
    start, found = _first_to_finish(sides, work) if hint is None else _as_hinted(sides, hint, spend)
    if start == 0 and not _has_point(found.rays.values()):
        return True
    if _is_listed(found, sides[start], sides[1 - start], spend):
        return True
    # A hull within the system would have to equal it, and then it would list all that was found.
    if _has_point(generators.one_way) and _none_is_negative(rows.vectors(), [*generators.vectors()], spend):
        return False
    vertices = _generators(found if start == 0 else rows.solutions(rows.plain_order(), spend))
    facets = _generators(found if start == 1 else generators.solutions(generators.plain_order(), spend))
    return _lie_within(vertices, facets, spend)


def still_assumed(pairs: Sequence[tuple[Any, Any]], hints: list[Any], work: Work) -> list[tuple[Any, Any]]:
    """Settles the assumptions in turn, and returns those that the work did not reach."""
    for position, (pair, hint) in enumerate(zip(pairs, hints, strict=True)):
        try:
            work.spend(1)  # With no work allowed, nothing is even read.
            covered = is_covered(Polyhedron(pair[0]), Polyhedron(pair[1]), hint, work)
        except OutOfWork:
            return list(pairs[position:])
        except Rejected as error:
            raise Rejected(f"the order of enumeration {position + 1}: {error}") from None
        if not covered:
            raise Incomplete(pair)
    return []
