"""The double description of a cone. Vertex and facet enumeration are both this, by polarity."""

from collections.abc import Sequence
from functools import reduce
from itertools import compress
from math import comb
from operator import and_, neg, not_
from typing import NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.engines import ENGINES, backend, faster_engines, resolved
from polyverify.engines.entries import entries
from polyverify.engines.portfolio import first_answer
from polyverify.errors import EngineError, LimitReached
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline, spend

MAX_DIMENSION = 2000
_MANY_RAYS, _MANY_SLACKS = 5000, 200_000  # Fewer do not repay importing NumPy.


class DoubleDescription(NamedTuple):
    """The cone that some inequalities and equations describe, as cone(rays) + span(lines)."""

    rays: list[Vector]
    lines: list[Vector]
    inequalities: Sequence[Vector]

    @property
    def slacks(self) -> list[Vector]:
        """For each ray, its value in each inequality."""
        return linalg.products(self.rays, self.inequalities)

    def essential(self, count: int) -> tuple[list[int], list[int]]:
        """Of the `count` inequalities: the first for each facet, and those that are equations."""
        columns = zip(*self.slacks) if self.rays else [()] * count
        # For each inequality, the rays off its hyperplane, as a set of bits.
        loose = [int.from_bytes(bytes(map(bool, column))) for column in columns]
        facets: dict[int, int] = {}
        for index in sorted(range(count), key=lambda index: loose[index].bit_count()):
            check_deadline()
            rays = loose[index]
            is_minimal = not any(other & rays == other for other in facets)
            if rays and is_minimal:
                facets[rays] = index
        equations = [index for index in range(count) if not loose[index]]
        return sorted(facets.values()), equations


def echelon_constant_last(vectors: Sequence[Vector]) -> dict[int, Vector]:
    """An echelon basis that pivots on variables before the constant, which is entry 0."""
    basis = linalg.echelon([vector[1:] + vector[:1] for vector in vectors])
    return {(pivot + 1) % len(row): row[-1:] + row[:-1] for pivot, row in basis.items()}


def most_facets(size: int, rank: int) -> int:
    """Of a cone with `size` generators that span `rank` dimensions, by McMullen's upper bound theorem."""
    low, high = (rank - 1) // 2, rank // 2
    return rank if rank <= 2 else comb(size - high, low) + comb(size - low - 1, high - 1)


def extreme_rays(
    engine: str, rows: Sequence[Vector], basis: Sequence[Vector] | None = None, ordered: bool = False
) -> list[Vector]:
    """The rays of the pointed cone {v : rows·v >= 0}, unchecked; within the span of `basis`, by weights."""
    return first_answer(entries(engine, rows, basis, ordered))


class _Inspection(NamedTuple):
    rays: list[Vector]  # coprime, in the cone's own coordinates
    feasible: bool
    extreme: bool  # and distinct
    always_tight: list[bool]  # for each inequality


def _inspect_few(rays: list[Vector], basis: Sequence[Vector] | None, rows: Sequence[Vector]) -> _Inspection:
    """The test of incidence.py, with Python's integers as the sets of rays."""
    rays = list(map(linalg.coprime, rays if basis is None else linalg.combinations(rays, basis)))
    slacks = linalg.products(rays, rows)
    tight_rays = [int("".join(["0" if slack else "1" for slack in column]), 2) for column in zip(*slacks)]
    every_ray = (1 << len(rays)) - 1
    on_same_rows = (reduce(and_, compress(tight_rays, map(not_, slack)), every_ray) for slack in slacks)
    return _Inspection(
        rays,
        feasible=all(min(slack) >= 0 for slack in slacks),
        extreme=all(found.bit_count() == 1 for found in on_same_rows),
        always_tight=[found == every_ray for found in tight_rays],
    )


def _inspect_many(rays: list[Vector], basis: Sequence[Vector] | None, rows: Sequence[Vector]) -> _Inspection:
    from polyverify.arithmetic import integer_arrays as exact
    from polyverify.engines.incidence import is_antichain

    progress.doing(f"checking {len(rays):,} vertices or facets")
    matrix = exact.integer_array(rays)
    if basis is not None:
        matrix = exact.product(matrix, exact.integer_array(basis))
        rays = exact.vectors_of(matrix)
    signs = exact.product_signs(matrix, exact.integer_array(rows).T)
    always_tight = [not column.any() for column in signs.T]
    return _Inspection(
        list(map(linalg.coprime, rays)), signs.min() >= 0, is_antichain(signs == 0), always_tight
    )


def _opposed(inequalities: Sequence[Vector]) -> list[Vector]:
    """One row of each pair that says a·v >= 0 and -a·v >= 0."""
    rows = dict.fromkeys(map(linalg.coprime, inequalities))
    return [row for row in rows if row > (opposite := tuple(map(neg, row))) and opposite in rows]


def _checked_rays(
    inequalities: Sequence[Vector], equations: Sequence[Vector], width: int, engine: str, ordered: bool
) -> list[Vector]:
    """Of a pointed cone. The engine works within the equations, which spares it its corner cases."""
    if not (basis := linalg.kernel(equations, width)):
        return []
    within = basis if len(basis) < width else None
    # An engine counts no work, so a `work_limit` is charged for the most that it may have to list.
    spend(most_facets(len(inequalities), len(basis)) * (len(inequalities) + len(basis)))
    step = f"enumerating from {len(inequalities):,} rows or points in dimension {len(basis) - 1}"
    with attempting(step, faster_engines(engine)):
        rays = extreme_rays(engine, inequalities, within, ordered)
    if any(len(ray) != len(basis) or not any(ray) for ray in rays):
        raise EngineError(f"{ENGINES[engine]} returned a malformed ray")
    many = len(rays) > _MANY_RAYS or len(rays) * len(inequalities) > _MANY_SLACKS
    found = (_inspect_many if many else _inspect_few)(rays, within, inequalities)
    if not found.feasible:
        raise EngineError(f"{ENGINES[engine]} returned a ray that violates an inequality")
    if found.extreme:
        return found.rays
    # Normaliz may list too much if some inequalities are implicit equations. Its list shows which they are.
    implicit = list(compress(inequalities, found.always_tight))
    if any(map(any, linalg.products(implicit, basis))):
        return _checked_rays(inequalities, [*equations, *implicit], width, engine, ordered)
    raise EngineError(f"{ENGINES[engine]} returned a ray that is not extreme, or returned one twice")


def double_description(
    inequalities: Sequence[Vector], equations: Sequence[Vector], width: int, engine: str, ordered: bool
) -> DoubleDescription:
    """Enumerate {v : inequalities·v >= 0, equations·v = 0}, in a form that no engine affects.

    With `ordered`, the rows are known to be in a good insertion order.
    """
    backend(engine)
    if width > MAX_DIMENSION + 1:
        raise LimitReached(f"enumeration is limited to {MAX_DIMENSION} variables, and this has {width - 1}")
    lines = echelon_constant_last(linalg.kernel([*inequalities, *equations], width))
    across_lines = [tuple(int(k == pivot) for k in range(width)) for pivot in lines]
    equations = [*equations, *across_lines, *_opposed(inequalities)]
    rays = _checked_rays(inequalities, equations, width, resolved(engine), ordered)
    return DoubleDescription(sorted(rays), list(lines.values()), inequalities)
