"""Exact dense linear algebra, on FLINT."""

from collections.abc import Sequence
from math import gcd
from typing import Any

from polyverify.arithmetic.rationals import Rational, primitive, ratio

Vector = tuple[int, ...]
_MANY_ENTRIES = 200_000  # Fewer do not repay importing NumPy.


def _matrix(rows: Sequence[Sequence[int]]) -> Any:
    from flint import fmpz_mat

    return fmpz_mat([list(row) for row in rows])


def _rows(matrix: Any) -> list[Vector]:
    return [tuple(map(int, row)) for row in matrix.tolist()]


def coprime(vector: Vector) -> Vector:
    divisor = gcd(*vector)
    return vector if divisor <= 1 else tuple(entry // divisor for entry in vector)


def products(left: Sequence[Vector], right: Sequence[Vector]) -> list[Vector]:
    """The inner product of each vector of `left` with each of `right`."""
    if not left or not right:
        return [() for _ in left]
    if len(left) * (len(right) + len(right[0])) > _MANY_ENTRIES:
        from polyverify.arithmetic import integer_arrays as exact

        # FLINT multiplies faster, but handing its entries to and from Python costs ten times more.
        return exact.vectors_of(exact.product(exact.integer_array(left), exact.integer_array(right).T))
    return _rows(_matrix(left) * _matrix(right).transpose())


def combinations(weights: Sequence[Vector], basis: Sequence[Vector]) -> list[Vector]:
    return products(weights, list(zip(*basis)))


def echelon(rows: Sequence[Vector]) -> dict[int, Vector]:
    """The reduced echelon basis of the row space by pivot column: coprime, with positive pivots."""
    if not rows:
        return {}
    reduced, denominator, rank = _matrix(rows).rref()
    basis = map(coprime, _rows(reduced if denominator > 0 else -reduced)[:rank])
    return {next(k for k, entry in enumerate(row) if entry): row for row in basis}


def independent(vectors: Sequence[Vector]) -> list[int]:
    """The positions of those that are no linear combination of earlier ones."""
    return list(echelon(list(zip(*vectors))))


def kernel(rows: Sequence[Vector], width: int) -> list[Vector]:
    """A basis of the vectors orthogonal to all rows. Its free variables are the earliest possible."""
    pivots = {width - 1 - k: row[::-1] for k, row in echelon([row[::-1] for row in rows]).items()}
    basis = []
    for free in range(width):
        if free not in pivots:
            entries = (
                ratio(-pivots[k][free], pivots[k][k]) if k in pivots else int(k == free) for k in range(width)
            )
            basis.append(primitive(entries))
    return basis


def reduced(vector: Vector, basis: dict[int, Vector]) -> Vector:
    """The one coprime representative of the ray through `vector`, modulo an echelon basis."""
    for pivot, row in basis.items():
        if factor := vector[pivot]:
            vector = coprime(tuple(entry * row[pivot] - factor * other for entry, other in zip(vector, row)))
    return coprime(vector)


def solve(rows: Sequence[Sequence[Rational]], width: int) -> list[Rational] | None:
    """A solution of the system whose rows are `width` coefficients and a right-hand side."""
    basis = echelon([primitive(row) for row in rows])
    if width in basis:
        return None
    return [ratio(basis[k][width], basis[k][k]) if k in basis else 0 for k in range(width)]


def _column_hermite(rows: Sequence[Vector], width: int) -> list[tuple[Vector, Vector]]:
    """A basis u of the integer lattice, each with its products with the rows, in Hermite form."""
    units = [tuple(int(k == position) for k in range(width)) for position in range(width)]
    if not rows:
        return [((), unit) for unit in units]
    hermite = _rows(_matrix([column + unit for column, unit in zip(zip(*rows), units)]).hnf())
    return [(row[: len(rows)], row[len(rows) :]) for row in hermite]


def integer_kernel(rows: Sequence[Vector], width: int) -> list[Vector]:
    """A lattice basis of the integer vectors orthogonal to all rows."""
    return [vector for values, vector in _column_hermite(rows, width) if not any(values)]


def integer_right_inverse(rows: Sequence[Vector], width: int) -> list[Vector]:
    """For the rows of an `integer_kernel`: integer vectors whose products with them are the identity."""
    return [vector for values, vector in _column_hermite(rows, width) if any(values)]
