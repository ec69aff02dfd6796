"""Looks for a flow or dynamic-programming structure that proves a system integral.

This file chooses the order in which rows are offered to the growing hyperflow. It is greedy, so finding
nothing proves nothing.
"""

import heapq
from collections import deque
from collections.abc import Container

from polyverify.arithmetic.sparse import ONE, Sparse, variable_count
from polyverify.integrality.searches.hyperflow_builder import Hyperflow, HyperflowBuilder

_ROOTS_TRIED = 6


def _grow(builder: HyperflowBuilder, root: str) -> bool:
    """Follows the equations while they are plain nodes, then the row that brings the fewest variables."""
    forms, equations = builder.forms, builder.equations
    # Among further starts, those without a supply come first: an unreachable node before the sink.
    starts = deque(sorted((label for label in forms if label in equations), key=lambda k: ONE in forms[k]))
    following = {root: None}

    def rank(label: str) -> tuple[bool, int, bool, str]:
        is_bound = variable_count(forms[label]) == 1
        return is_bound, len(builder.unknown[label]), label not in equations, label

    others = sorted(queued := set(map(rank, forms)))
    while builder.unknown and not builder.failed:
        if following:
            label = next(iter(following))
            del following[label]
            touched = builder.place(label, plain=True)
        elif starts:
            touched = builder.place(starts.popleft(), plain=True)
        elif others:
            entry = heapq.heappop(others)
            queued.remove(entry)
            is_current = entry[-1] in builder.unknown and entry == rank(entry[-1])
            touched = builder.place(entry[-1], plain=False) if is_current else None
        else:
            return False
        for label in touched or ():
            if label in builder.unknown:
                if (entry := rank(label)) not in queued:
                    queued.add(entry)
                    heapq.heappush(others, entry)
                if label in equations:
                    following[label] = None
    return not builder.failed


def find_hyperflow(
    forms: dict[str, Sparse], equations: Container[str], marked: Container[str]
) -> Hyperflow | None:
    """For rows that each have a variable."""

    def preference(label: str) -> tuple[bool, bool, bool]:
        """Bounds last, equations first, and rows with a supply early: a source is one of those."""
        return (
            variable_count(forms[label]) == 1 and label not in equations,
            label not in equations,
            ONE not in forms[label],
        )

    roots = 0
    builder = HyperflowBuilder(forms, equations, marked)
    for root in sorted(forms, key=preference):
        if roots < _ROOTS_TRIED and builder.as_node(root, plain=True):
            roots += 1
            if _grow(builder, root):
                return builder.result()
            builder = HyperflowBuilder(forms, equations, marked)
    return builder.result() if not roots and _grow(builder, next(iter(forms))) else None
