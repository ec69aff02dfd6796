"""Phase one of the simplex method, in exact arithmetic.

The engines' own LP solvers are out of reach where only the cddlib program is installed, and
would cost a process for each of the hundreds of small questions that a certificate needs.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.limits import check_deadline

Column = Mapping[int, Rational]
_STALL_LIMIT = 20


def phase_one(columns: Sequence[Column], target: Column) -> tuple[bool, dict[int, Rational]]:
    """(True, weights >= 0 that give `target`), or (False, y with y·column >= 0 > y·target)."""
    from flint import fmpq

    def field(value: Rational) -> Any:
        return fmpq(value.numerator, value.denominator)

    def rational(value: Any) -> Rational:
        return ratio(int(value.p), int(value.q))

    def subtract(row: dict[int, Any], factor: Any, other: dict[int, Any]) -> None:
        for key, value in other.items():
            if entry := row.get(key, 0) - factor * value:
                row[key] = entry
            else:
                del row[key]

    # In a tableau row: column k under k, row i's artificial under count + i, the rhs under -1.
    count, rhs = len(columns), -1
    signs = {i: -1 if target.get(i, 0) < 0 else 1 for vector in (*columns, target) for i in vector}
    tableau: dict[int, dict[int, Any]] = {i: {} for i in signs}
    for k, vector in [*enumerate(columns), (rhs, target)]:
        for i, value in vector.items():
            tableau[i][k] = field(signs[i] * value)
    cost: dict[int, Any] = {}
    for i, row in tableau.items():
        subtract(cost, 1, row)
        row[count + i] = field(1)
    basis = {i: count + i for i in signs}
    stalled = 0
    while rhs in cost and (improving := [k for k, value in cost.items() if 0 <= k < count and value < 0]):
        check_deadline()
        # Bland's rule takes over when the steepest column stalls, so the method cannot cycle.
        entering = min(improving) if stalled > _STALL_LIMIT else min(improving, key=cost.__getitem__)
        step, _, leaving = min(
            (row.get(rhs, 0) / row[entering], basis[i], i)
            for i, row in tableau.items()
            if row.get(entering, 0) > 0
        )
        stalled = 0 if step else stalled + 1
        divisor = tableau[leaving][entering]
        pivot = tableau[leaving] = {key: value / divisor for key, value in tableau[leaving].items()}
        basis[leaving] = entering
        for row in (cost, *tableau.values()):
            if row is not pivot and entering in row:
                subtract(row, row[entering], pivot)
    if rhs in cost:
        return False, {i: rational(sign * (cost.get(count + i, field(0)) - 1)) for i, sign in signs.items()}
    return True, {basis[i]: rational(row[rhs]) for i, row in tableau.items() if rhs in row}
