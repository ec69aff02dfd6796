"""Which shifted-column inequalities does a matrix violate?"""

from typing import Any

from polyverify.paper.orbitopes.separation import Cut, violated_cuts
from polyverify.paper.questions.namesakes import refusing_models


@refusing_models
def separate(point: Any, *, tolerance: float = 1e-6) -> list[Cut]:
    """Shifted-column inequalities that a matrix violates, for a solver's cut callback. It takes O(pq).

    It works in floating point, which affects only which cuts are chosen: each one holds exactly for all
    sorted packing and partitioning matrices. Bounds and row sums are left to the solver.

    Args:
        point: The p×q values of the matrix's variables, as lists or an array. q may exceed p.
        tolerance: A smaller violation does not count.

    Returns:
        For each column, the most violated SCI whose bar starts there; and for each row with weight above
        the diagonal, a cut with an empty shifted column. The most violated comes first. A cut has `bar` and
        `shifted_column` (indices from 0), `violation`, `coefficients` (by index, for `<= 0`) and `row`.

    Example:
        >>> [cut] = separate([[0.25, 0], [0.0, 0.25], [0.25, 0.75]])
        >>> cut.bar, cut.shifted_column, cut.violation
        (((2, 1),), ((0, 0), (1, 0)), 0.5)
    """
    return violated_cuts(point, tolerance)
