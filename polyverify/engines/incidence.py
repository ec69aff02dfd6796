"""The combinatorial test of extremality, on very many rays at once.

In a pointed cone, a ray is extreme just if no other ray is tight on all the rows that it is tight on
(Fukuda and Prodon, Double description method revisited, 1996). It is enough to compare with the extreme
rays, so with a list that is complete. A set of tight rows is a row of booleans here.
"""

import numpy as np

from polyverify.arithmetic.integer_arrays import Array, product, row_keys
from polyverify.runtime.limits import check_deadline

_FEW_SUBSETS, _FEW_SUPERSETS = 200, 2000  # Splitting fewer than these costs more than it saves.
_BATCH_WORDS = 200_000
_SMALL_PRODUCT = 2_000_000  # Up to so many multiplications, one matrix product is quicker than bit sets.


def _count_by_bit_sets(subsets: Array, supersets: Array) -> int:
    """For each subset, intersects the bit sets that say which supersets hold each of its elements."""
    words = -(-len(supersets) // 64)
    holders = np.zeros((supersets.shape[1], 8 * words), np.uint8)
    holders[:, : -(-len(supersets) // 8)] = np.packbits(np.ascontiguousarray(supersets.T), axis=1)
    holders, sizes = holders.view(np.uint64), np.count_nonzero(subsets, axis=1)
    count = len(supersets) * int(np.count_nonzero(sizes == 0))
    step = max(1, _BATCH_WORDS // words // max(1, int(sizes.mean())))
    for size in set(sizes.tolist()) - {0}:
        elements = (np.flatnonzero(subsets[sizes == size]) % subsets.shape[1]).reshape(-1, size)
        for start in range(0, len(elements), step):
            check_deadline()
            common = np.bitwise_and.reduce(holders[elements[start : start + step].T])
            count += int(np.count_nonzero(np.unpackbits(common[common != 0].view(np.uint8))))
    return count


def count_inclusions(subsets: Array, supersets: Array) -> int:
    """How many pairs of a row of each have the first within the second."""
    if subsets.size * len(supersets) < _SMALL_PRODUCT:
        return int(np.count_nonzero(product(subsets, ~supersets.T) == 0))
    count, waiting = 0, [(subsets, supersets)]
    while waiting:
        subsets, supersets = waiting.pop()
        if not (len(subsets) and len(supersets)):
            continue
        if len(subsets) > _FEW_SUBSETS and len(supersets) > _FEW_SUPERSETS:
            # A subset that holds an element need only be compared with the supersets that hold it too.
            held, lacked = subsets[:: len(subsets) // 100], ~supersets[:: len(supersets) // 100]
            saving = held.mean(axis=0) * lacked.mean(axis=0)
            holding = subsets[:, element := saving.argmax()]
            if saving[element] > 0.05:
                waiting += [
                    (subsets[~holding], supersets),
                    (subsets[holding], supersets[supersets[:, element]]),
                ]
                continue
        count += _count_by_bit_sets(subsets, supersets)
    return count


def is_antichain(sets: Array) -> bool:
    """Whether no set lies within another, or repeats one."""
    if len(set(row_keys(sets))) < len(sets):
        return False
    if 2 * np.count_nonzero(sets) > sets.size:  # The complements are nested just if the sets are.
        sets = ~sets
    sizes = np.count_nonzero(sets, axis=1)
    # The smallest sets hold no other, and in a simple polytope that is all of them.
    larger = sets[sizes > sizes.min()]
    return count_inclusions(sets, larger) == len(larger)
