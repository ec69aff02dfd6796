"""What the walk needs to know at each variable: the rows that it is in, and the steps that equations allow.

A row is *open* from its first variable to its last. Its *slack* is its constant plus its terms so far.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array, type_for
from polyverify.arithmetic.lattices import MAX_DENSE_VARIABLES
from polyverify.arithmetic.rationals import primitive, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot
from polyverify.integer.points.box import Box
from polyverify.runtime.limits import check_deadline


def working_type(magnitude: int) -> Any:
    """For sums of a few numbers of this magnitude, and for counts: 64 bits, or else Python's integers."""
    return type_for(max(8 * magnitude, 2**32))


class IntegerRow(NamedTuple):
    """constant + terms >= 0, in coprime integers. The terms are (position, coefficient), in order."""

    constant: int
    terms: tuple[tuple[int, int], ...]

    def opposite(self) -> "IntegerRow":
        return IntegerRow(-self.constant, tuple((k, -a) for k, a in self.terms))

    def magnitude(self, ranges: Sequence[tuple[int, int]]) -> int:
        """Above every number that evaluating it within the ranges can meet."""
        return abs(self.constant) + sum(abs(a) * (1 + max(map(abs, ranges[k]))) for k, a in self.terms)


def integer_row(form: Sparse, box: Box, position: dict[str, int]) -> IntegerRow:
    """The same integer points of the box: fixed variables are put in, and the constant is rounded down."""
    names = sorted(
        (name for name in form if name != ONE and box[name][0] < box[name][1]), key=position.__getitem__
    )
    fixed = {ONE: 1} | {name: box[name][0] for name in form.keys() - {ONE, *names}}
    constant, *entries = primitive([dot(form, fixed), *(form[name] for name in names)])
    divisor = gcd(*entries) or 1
    terms = tuple((position[name], entry // divisor) for name, entry in zip(names, entries))
    return IntegerRow(constant // divisor, terms)


class Stride(NamedTuple):
    """The variable is offset / divisor, plus a multiple of `step`. The offset is in earlier variables."""

    offset: IntegerRow
    divisor: int
    step: int


def strides(rows: Sequence[IntegerRow]) -> dict[int, Stride] | None:
    """By position, from the Hermite basis of the equations' lattice. None if that has no point.

    Every value that a stride allows extends to an integer solution of all equations together.
    """
    given = set(rows)
    equations = [row for row in rows if row.terms and row.terms[0][1] > 0 and row.opposite() in given]
    used = sorted({k for row in equations for k, _ in row.terms})
    if not 0 < len(used) <= MAX_DENSE_VARIABLES:
        return {}
    columns = [-1, *used]  # The constant comes first.
    sparse_rows = [{-1: row.constant, **dict(row.terms)} for row in equations]
    matrix = linalg.echelon([tuple(row.get(k, 0) for k in columns) for row in sparse_rows])
    basis = linalg.integer_kernel(list(matrix.values()), len(columns))
    if not basis or basis[0][0] != 1:
        return None
    by_pivot = {next(j for j, entry in enumerate(vector) if entry): vector for vector in basis}
    weights: dict[int, dict[int, Any]] = {0: {-1: 1}}  # of each basis vector, as a form in the variables
    found = {}
    for j, k in enumerate(used, start=1):
        check_deadline()
        offset = combine((by_pivot[pivot][j], weight) for pivot, weight in weights.items())
        if step := by_pivot[j][j] if j in by_pivot else 0:
            weights[j] = combine([(ratio(1, step), {k: 1}), (ratio(-1, step), offset)])
        if step > 1:  # With 1 any value will do, and with 0 the rows find the one that does.
            divisor = lcm(*(entry.denominator for entry in offset.values()))
            whole = {i: int(entry * divisor) for i, entry in sorted(offset.items())}
            found[k] = Stride(IntegerRow(whole.pop(-1, 0), tuple(whole.items())), divisor, step)
    return found


class Limits(NamedTuple):
    """Open rows that bound the variable on one side: magnitude * (±variable) <= slack + residual."""

    columns: list[int]
    magnitudes: Array  # of the variable's coefficients
    residuals: Array  # residual activity bounds: the most that the later variables can add


@dataclass(frozen=True)
class Level:
    """The columns of a node's slacks are the rows that were open before, and then those that open here."""

    opening: Array  # the constants of the latter
    below: Limits
    above: Limits
    kept: list[int]  # the columns that stay open
    coefficients: Array  # of this variable, in each of those
    enough: Array  # a slack with which the row holds whatever follows


def levels(rows: Sequence[IntegerRow], ranges: Sequence[tuple[int, int]], dtype: Any) -> list[Level]:
    """One for each variable. The rows must have terms."""

    def extreme(k: int, a: int, highest: bool) -> int:
        return a * ranges[k][(a > 0) == highest]

    def array(values: list[int]) -> Array:
        return np.array(values, dtype=dtype)

    def limits(magnitudes: dict[int, int]) -> Limits:
        return Limits(
            list(magnitudes),
            array(list(magnitudes.values())),
            array([most[open_rows[c]] for c in magnitudes]),
        )

    most = [sum(extreme(k, a, True) for k, a in row.terms) for row in rows]
    least = [sum(extreme(k, a, False) for k, a in row.terms) for row in rows]
    entries: list[dict[int, int]] = [{} for _ in ranges]
    for i, row in enumerate(rows):
        for k, a in row.terms if row.constant + least[i] < 0 else ():  # The box implies the others.
            entries[k][i] = a
    open_rows: list[int] = []
    result = []
    for k, column in enumerate(entries):
        check_deadline()
        opening = [i for i in column if rows[i].terms[0][0] == k]
        open_rows += opening
        for i, a in column.items():
            most[i] -= extreme(k, a, True)
            least[i] -= extreme(k, a, False)
        here = {c: column[i] for c, i in enumerate(open_rows) if i in column}
        below = limits({c: a for c, a in here.items() if a > 0})
        above = limits({c: -a for c, a in here.items() if a < 0})
        kept = [c for c, i in enumerate(open_rows) if rows[i].terms[-1][0] > k]
        open_rows = [open_rows[c] for c in kept]
        constants, coefficients = [rows[i].constant for i in opening], [column.get(i, 0) for i in open_rows]
        enough = array([-least[i] for i in open_rows])
        result.append(Level(array(constants), below, above, kept, array(coefficients), enough))
    return result
