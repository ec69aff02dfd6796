"""The exact rank of sparse vectors."""

from collections.abc import Sequence
from math import gcd, lcm

from .linear import Form
from .reading import MAX_DIGITS, TooLarge

MAX_TERMS = 200_000_000
_PRIME = 2**62 - 57


def whole(vector: Form) -> dict[str, int]:
    """The positive multiple whose entries are coprime integers."""
    scale = 1
    for denominator in {entry.denominator for entry in vector.values()}:
        if (scale := lcm(scale, denominator)).bit_length() > 8 * MAX_DIGITS:
            raise TooLarge(f"a vector has a common denominator of more than {2 * MAX_DIGITS} digits")
    divisor = gcd(*(entry.numerator for entry in vector.values()))
    return {name: int(entry * scale) // divisor for name, entry in vector.items() if entry}


def has_rank(vectors: Sequence[Form], wanted: int) -> bool:
    """Whether at least so many are independent.

    A minor that is not 0 modulo a prime is not 0, so the quick answer "yes" is right. The prime may
    divide a minor, so only the integers can say "no".
    """
    return len(vectors) >= wanted and (_rank(vectors, _PRIME) >= wanted or _rank(vectors, None) >= wanted)


def _rank(vectors: Sequence[Form], prime: int | None) -> int:
    basis: dict[str, dict[str, int]] = {}
    terms = 0
    for vector in vectors:
        row = whole(vector)
        for pivot, other in basis.items():
            terms += 1
            if (factor := row.get(pivot)) and prime:  # Modulo the prime, each pivot is 1.
                terms += len(other)
                row |= {name: (row.get(name, 0) - factor * entry) % prime for name, entry in other.items()}
            elif factor:
                terms += (len(row) + len(other)) * (1 + factor.bit_length() // 64)
                row = whole({n: other[pivot] * row.get(n, 0) - factor * other.get(n, 0) for n in row | other})
        if terms > MAX_TERMS:
            raise TooLarge(f"finding a rank is limited to {MAX_TERMS:,} terms")
        if prime and (row := {name: entry for name, entry in row.items() if entry % prime}):
            inverse = pow(row[max(row)], -1, prime)
            row = {name: entry * inverse % prime for name, entry in row.items()}
        if row:
            basis[max(row)] = row
    return len(basis)
