"""Floating-point multipliers, rounded to integers and summed exactly. Every node of a search does this."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from polyverify.lp.basis import Number, Vector
from polyverify.runtime.limits import spend

_BITS = 36  # that are kept of the largest term


def quick(value: Number) -> Number:
    """As an int where possible, since sums of those are far quicker than sums of fmpq."""
    return int(value.p) if value.q == 1 else value


class ClearedRow(NamedTuple):
    """A row times the common `denominator` of its coefficients."""

    terms: list[tuple[int, int]]
    constant: Number
    denominator: int
    bits: int  # of the largest coefficient
    share: tuple[int, int]  # HiGHS's row is this fraction of it
    size: float  # of the largest coefficient in HiGHS

    @staticmethod
    def of(vector: Vector, constant: Number, scale: Number) -> "ClearedRow":
        """HiGHS has the vector times `scale`."""
        denominator = math.lcm(*(int(entry.q) for entry in vector.values()))
        terms = [(j, int((entry * denominator).p)) for j, entry in vector.items()]
        largest, share = max((abs(entry) for _, entry in terms), default=1), scale / denominator
        top, bottom = int(share.p), int(share.q)
        size = largest * top / bottom
        return ClearedRow(
            terms, quick(constant * denominator), denominator, largest.bit_length(), (top, bottom), size
        )


def rounded_sum(
    duals: Sequence[float], rows: Sequence[ClearedRow], width: int
) -> tuple[list[int], list[int], Number] | None:
    """Integers in about the proportion of the duals; and the coefficients and constant of the rows' sum."""
    largest = max((abs(dual) * row.size for dual, row in zip(duals, rows)), default=0.0)
    if not 1e-30 < largest < 1e30 or not math.isfinite(sum(duals)):
        return None
    factor, shift = 2.0 ** (2 * _BITS - math.frexp(largest)[1]), max(row.bits for row in rows)
    multipliers, total, constant = [], [0] * width, 0
    for dual, (terms, offset, denominator, _, (top, bottom), _) in zip(duals, rows):
        doubled = (round(dual * factor) * top << shift) // (bottom << _BITS - 1)
        multipliers.append((y := (doubled + 1) // 2) * denominator)
        if y:
            constant += y * offset
            for j, entry in terms:
                total[j] += y * entry
    spend(width // 4 + sum(3 + len(row.terms) // 8 for row in rows))
    return multipliers, total, constant
