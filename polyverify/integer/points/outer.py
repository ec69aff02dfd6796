"""Those integer points that may be vertices of their hull, sifted as they stream by.

If x + d and x - d are both feasible for a whole step d, then x is no vertex. The slacks at x tell.
"""

from collections.abc import Sequence

import numpy as np

from polyverify.arithmetic.integer_arrays import Array
from polyverify.integer.points.levels import IntegerRow, integer_row, working_type
from polyverify.integer.points.walk import Points, Walk
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.progress import doing

_SAMPLES, _NEIGHBOURS, _STEPS = 30, 40, 200
_ENTRIES = 1_000_000  # slacks at once


def _short_steps(points: Array) -> Array:
    """From some points to their nearest neighbours, so that they suit whatever lattice the points lie in."""
    steps: set[tuple[int, ...]] = set()
    for centre in points[:: max(1, len(points) // _SAMPLES)]:
        differences = points - centre
        nearest = differences[np.argsort(abs(differences).sum(axis=1), kind="stable")[1:_NEIGHBOURS]]
        steps.update(max(tuple(step), tuple(-entry for entry in step)) for step in nearest.tolist())
    shortest = sorted(steps, key=lambda step: (sum(map(abs, step)), step))[:_STEPS]
    return np.array(shortest, dtype=points.dtype).reshape(-1, points.shape[1])


def _without_midpoints(points: Array, rows: Sequence[IntegerRow]) -> Array:
    matrix = np.zeros((points.shape[1], len(rows)), points.dtype)
    for i, row in enumerate(rows):
        for k, a in row.terms:
            matrix[k, i] = a
    slacks = points @ matrix + np.array([row.constant for row in rows], points.dtype)
    for change in abs(_short_steps(points) @ matrix):
        check_deadline()
        leaves = (slacks < change).any(axis=1)
        points, slacks = points[leaves], slacks[leaves]
    return points


def outer_points(points: Points, most_seen: int, most_kept: int) -> list[tuple[int, ...]] | None:
    """Some of the points, with all vertices among them; or None past a limit. No variable is continuous."""
    ranges, position = list(points.box.values()), {name: k for k, name in enumerate(points.box)}
    rows = [integer_row(form, points.box, position) for form in points.forms]
    reach = sum(abs(low) + abs(high) for low, high in ranges)
    dtype = working_type(max([reach, *(row.magnitude(ranges) for row in rows)]))
    all_are_vertices = all(high - low <= 1 for low, high in ranges)
    piece = max(_NEIGHBOURS, _ENTRIES // (len(rows) + len(ranges) + 1))
    kept: list[tuple[int, ...]] = []
    seen = 0
    for nodes in Walk(points.forms, points.box, "ends").leaves():
        for start in range(0, nodes.size, piece):
            batch = nodes.values[start : start + piece].astype(dtype)
            kept += map(tuple, (batch if all_are_vertices else _without_midpoints(batch, rows)).tolist())
            seen += len(batch)
            doing(f"{len(kept):,} of {seen:,} integer points may be vertices")
            if seen > most_seen or len(kept) > most_kept:
                return None
    return kept
