"""Looks for a flow or dynamic-programming structure that proves a system integral.

This file chooses the order in which rows are offered to the growing hyperflow. It is greedy, so finding
nothing proves nothing.
"""

import heapq
from collections import deque
from collections.abc import Container

from polyverify.arithmetic.sparse import ONE, Sparse
from polyverify.integrality.searches.growth import Growth, Hyperflow
from polyverify.integrality.searches.reductions import width

_ROOTS_TRIED = 6


def _grow(growth: Growth, root: str) -> bool:
    """Follows the equations while they are plain nodes, then the row that brings the fewest variables."""
    forms, equations = growth.forms, growth.equations
    # Among further starts, those without a supply come first: an unreachable node before the sink.
    starts = deque(sorted((label for label in forms if label in equations), key=lambda k: ONE in forms[k]))
    following = {root: None}

    def rank(label: str) -> tuple[bool, int, bool, str]:
        is_bound = width(forms[label]) == 1
        return is_bound, len(growth.unknown[label]), label not in equations, label

    others = sorted(queued := set(map(rank, forms)))
    while growth.unknown and not growth.failed:
        if following:
            label = next(iter(following))
            del following[label]
            touched = growth.place(label, plain=True)
        elif starts:
            touched = growth.place(starts.popleft(), plain=True)
        elif others:
            entry = heapq.heappop(others)
            queued.remove(entry)
            is_current = entry[-1] in growth.unknown and entry == rank(entry[-1])
            touched = growth.place(entry[-1], plain=False) if is_current else None
        else:
            return False
        for label in touched or ():
            if label in growth.unknown:
                if (entry := rank(label)) not in queued:
                    queued.add(entry)
                    heapq.heappush(others, entry)
                if label in equations:
                    following[label] = None
    return not growth.failed


def find_hyperflow(
    forms: dict[str, Sparse], equations: Container[str], marked: Container[str]
) -> Hyperflow | None:
    """For rows that each have a variable."""

    def promise(label: str) -> tuple[bool, bool, bool]:
        """Bounds last, equations first, and rows with a supply early: a source is one of those."""
        return (
            width(forms[label]) == 1 and label not in equations,
            label not in equations,
            ONE not in forms[label],
        )

    roots = 0
    growth = Growth(forms, equations, marked)
    for root in sorted(forms, key=promise):
        if roots < _ROOTS_TRIED and growth.as_node(root, plain=True):
            roots += 1
            if _grow(growth, root):
                return growth.result()
            growth = Growth(forms, equations, marked)
    return growth.result() if not roots and _grow(growth, next(iter(forms))) else None
