"""Which faces go to an engine whole, and which are decomposed. This decides the time, never the answer."""

from math import inf, log2, sqrt

from polyverify.engines.cones import most_facets
from polyverify.engines.vectorised import MAX_ROWS

FEW_FACETS = 2000
# A library takes a face with so many generators more than its rank, less some for each bit of its symmetry.
_EXCESS, _EXCESS_PER_BIT, _LEAST_EXCESS = 26, 1.2, 4
# The rays that our own routine may reach before the bank is asked, and after that if the group is trivial.
_QUICK_RAYS, _TRIAL_RAYS = 1500, 120_000
_QUICK_EXCESS, _TRIAL_EXCESS = 40, 70


def has_few_facets(size: int, rank: int) -> bool:
    return most_facets(size, rank) <= FEW_FACETS or rank <= 2


def suits_a_library(size: int, rank: int, order: int) -> bool:
    """The more symmetry there is to use, the sooner a further decomposition pays."""
    excess = max(_LEAST_EXCESS, _EXCESS - _EXCESS_PER_BIT * log2(order))
    return size - rank <= excess or has_few_facets(size, rank)


def quick_rays(size: int, rank: int) -> float:
    """How many rays our own routine may reach on a face of which nothing else is known. 0 rules it out.

    The size alone says little: two faces of one size may have a thousand facets and a million.
    """
    if size > MAX_ROWS:
        return 0
    if has_few_facets(size, rank):
        return inf
    return _QUICK_RAYS if size - rank <= _QUICK_EXCESS else 0


def trial_rays(size: int, rank: int, order: int) -> float:
    """The same for a face whose full group is known. A decomposition takes a step for each class of rays."""
    return _TRIAL_RAYS / sqrt(min(order, 10**12)) if size <= MAX_ROWS and size - rank <= _TRIAL_EXCESS else 0
