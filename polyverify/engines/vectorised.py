"""The double description method on NumPy arrays, for degenerate cones with few rows.

The search for classes meets thousands of those. Here they take a tenth of a library's time, and the method
can give up by a count of its rays, which no library offers. Two rays span an edge just if no third is tight
on all the rows that both are tight on (Fukuda and Prodon, Double description method revisited, 1996).
"""

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches

MAX_ROWS = 256
_SMALL_PRODUCT = 2_000_000  # Up to so many multiplications, one matrix product is quicker than bit sets.
_PAIRS_AT_ONCE = 50_000_000  # This bounds the memory.
_FIRST_WITNESSES, _MORE_WITNESSES = 256, 8
# The rays typically grow by this factor with each row but the last few, once there are many.
_GROWTH, _LAST_ROWS, _MANY_RAYS = 1.12, 4, 500


def _near_pairs(tight: Array, cut: Array, kept: Array, least: int) -> tuple[Array, Array]:
    """The pairs of a ray of each kind that share `least` tight rows. Floats hold such counts exactly."""
    columns = np.ascontiguousarray(tight[kept].T, np.float32)
    firsts, seconds = [], []
    for batch in batches(cut, len(kept)):
        first, second = np.divmod(
            np.flatnonzero(tight[batch].astype(np.float32) @ columns >= least), len(kept)
        )
        firsts.append(batch[first])
        seconds.append(kept[second])
    return np.concatenate(firsts), np.concatenate(seconds)


def _holder_tables(tight: Array) -> Array:
    """For each eight rows and each subset of them, as a byte: the rays tight on that subset, as bits."""
    count, height = tight.shape
    padded = np.zeros((-(-height // 8) * 8, -(-count // 64) * 64), bool)
    padded[:height, :count] = tight.T
    holders = np.packbits(padded, axis=1).view(np.uint64).reshape(len(padded) // 8, 8, -1)
    tables = np.empty((len(holders), 256, holders.shape[2]), np.uint64)
    tables[:, 0] = np.packbits(np.arange(padded.shape[1]) < count).view(np.uint64)
    for bit in range(8):
        tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] & holders[:, 7 - bit, None]
    return tables


def _without_witness(common: Array, ends: Array, witnesses: Array) -> Array:
    """For each packed set of rows, whether no witness is tight on it, except those at its two `ends`.

    `ends` has positions among the witnesses, which may be out of range.
    """
    tables, parts = _holder_tables(witnesses), []
    for batch in batches(np.arange(len(common)), 8 * tables.shape[2]):
        part = slice(batch[0], batch[-1] + 1)
        holders = tables[0].take(common[part, 0], axis=0)
        for table, subsets in zip(tables[1:], common[part].T[1:]):
            holders &= table.take(subsets, axis=0)
        for end in ends[:, part]:
            own = np.flatnonzero((end >= 0) & (end < len(witnesses)))
            holders.view(np.uint8)[own, end[own] >> 3] ^= (128 >> (end[own] & 7)).astype(np.uint8)
        parts.append(~holders.any(axis=1))
    return np.concatenate(parts)


def _edges(tight: Array, cut: Array, kept: Array, rank: int) -> tuple[Array, Array]:
    """The edges between a ray that is cut off and one that is kept."""
    first, second = _near_pairs(tight, cut, kept, rank - 2)
    if len(first) * tight.size < _SMALL_PRODUCT:
        missed = (tight[first] & tight[second]).astype(np.float32) @ (~tight).T.astype(np.float32)
        adjacent = (missed == 0).sum(axis=1) == 2
        return first[adjacent], second[adjacent]
    # Most pairs are no edge, and one of the few rays with the most tight rows shows it. So those go first.
    order, packed = np.argsort(-tight.sum(axis=1, dtype=np.int16), kind="stable"), np.packbits(tight, axis=1)
    ends, common = (
        np.argsort(order)[np.array([first, second])],
        packed.take(first, 0) & packed.take(second, 0),
    )
    start, stop = 0, _FIRST_WITNESSES
    while start < len(tight) and len(common):
        adjacent = np.flatnonzero(_without_witness(common, ends - start, tight[order[start:stop]]))
        ends, common = ends[:, adjacent], common[adjacent]
        start, stop = stop, stop * _MORE_WITNESSES
    return order[ends[0]], order[ends[1]]


def rays_within(rows: Array, most_rays: float) -> Array | None:
    """The extreme rays of the pointed cone {v : rows·v >= 0}. None once they look set to pass `most_rays`."""
    count, rank = rows.shape
    basis = exact.independent_columns(rows.T)
    rays, tight = exact.coprime_rows(exact.inverse(rows[basis])[0].T), ~np.eye(rank, dtype=bool)
    for done, row in enumerate(np.delete(rows, basis, axis=0), start=rank):
        to_come = max(0, count - done - _LAST_ROWS) if len(rays) > _MANY_RAYS else 0
        if len(rays) * _GROWTH**to_come > most_rays:
            return None
        values = exact.product(rays, row)
        tight = np.concatenate([tight, values[:, None] == 0], axis=1)
        cut, kept = np.flatnonzero(values < 0), np.flatnonzero(values > 0)
        new_rays, new_tight = rays[:0], tight[:0]
        if len(cut) and len(kept):
            parts = np.array_split(cut, -(-len(cut) // max(1, _PAIRS_AT_ONCE // len(kept))))
            first, second = np.concatenate([_edges(tight, part, kept, rank) for part in parts], axis=1)
            weights = values.astype(exact.type_for(2 * exact.magnitude(values) * exact.magnitude(rays)))[
                :, None
            ]
            new_rays = exact.coprime_rows(rays[first] * weights[second] - rays[second] * weights[first])
            new_tight = tight[first] & tight[second]
            new_tight[:, -1] = True
        if len(cut):
            rays = np.concatenate([rays[values >= 0], new_rays])
            tight = np.concatenate([tight[values >= 0], new_tight])
    return rays
