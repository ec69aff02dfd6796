"""The double description of a cone. Vertex and facet enumeration are both this, by polarity."""

from collections.abc import Sequence
from contextlib import suppress
from math import comb
from typing import NamedTuple

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.engines import ENGINES, backend, faster_engines
from polyverify.engines.entries import entries
from polyverify.engines.race import first_answer
from polyverify.errors import EngineError, LimitReached
from polyverify.runtime import progress
from polyverify.runtime.limits import attempting, check_deadline, spend

MAX_DIMENSION = 2000
_MANY_RAYS = 5000  # fewer do not repay importing NumPy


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


def _expanded(
    rays: list[Vector], basis: Sequence[Vector] | None, inequalities: Sequence[Vector]
) -> tuple[list[Vector], bool]:
    """The coprime rays that these weights on `basis` give, and whether all obey the inequalities."""
    if many := len(rays) > max(_MANY_RAYS, len(inequalities)):
        from polyverify.engines import bulk

        progress.doing(f"checking {len(rays):,} vertices or facets")
        with suppress(OverflowError):
            return bulk.expanded(rays, basis, inequalities)
    if basis is not None:
        rays = linalg.combinations(rays, basis)
    rays = list(map(linalg.coprime, rays))
    if many:
        return rays, linalg.no_product_is_negative(rays, inequalities)
    return rays, all(min(slacks) >= 0 for slacks in linalg.products(rays, inequalities))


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
    # The engine gets a pointed cone without equations: smaller, and clear of its corner cases.
    across_lines = [tuple(int(k == pivot) for k in range(width)) for pivot in lines]
    basis = linalg.kernel([*equations, *across_lines], width)
    restricted = len(basis) < width
    rays = []
    if basis:
        step = f"enumerating from {len(inequalities):,} rows or points in dimension {len(basis) - 1}"
        # An engine counts no work, so a `work_limit` is charged for the most that it may have to list.
        spend(most_facets(len(inequalities), len(basis)) * (len(inequalities) + len(basis)))
        with attempting(step, faster_engines(engine)):
            rays = extreme_rays(engine, inequalities, basis if restricted else None, ordered)
    if any(len(ray) != len(basis) or not any(ray) for ray in rays):
        raise EngineError(f"{ENGINES[engine]} returned a malformed ray")
    rays, obeyed = _expanded(rays, basis if restricted else None, inequalities)
    if not obeyed:
        raise EngineError(f"{ENGINES[engine]} returned a ray that violates an inequality")
    return DoubleDescription(sorted(rays), list(lines.values()), inequalities)
