"""Integer points on flats: the sets point + span(lines), where only the marked variables must be integers.

Such a flat holds an integer point exactly if each integer form that is constant along the lines has an
integer value on it (the integer Farkas lemma: Schrijver, Theory of Linear and Integer Programming, 1986,
chapter 4).
"""

from collections.abc import Sequence
from functools import cached_property

from polyverify.arithmetic import linalg
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.rationals import Rational, absolute, primitive
from polyverify.arithmetic.sparse import Sparse, combine, dot, sparse, variables_of
from polyverify.errors import EngineError
from polyverify.runtime.limits import check_deadline, spend

MAX_DENSE_VARIABLES = 120  # Hermite normal forms cannot be interrupted, and are quick up to here.


class Lattice:
    """`constant_forms` is a basis of the integer forms in the marked variables that are 0 on the lines.

    >>> from fractions import Fraction
    >>> lattice = Lattice([{"x": 2, "y": 1}], "xy")
    >>> lattice.constant_forms, lattice.integer_point({"y": Fraction(1, 2)})
    ([{'x': 1, 'y': -2}], {'x': -1})
    """

    def __init__(self, lines: Sequence[Sparse], marked: Sequence[str]) -> None:
        self._lines, on_lines = lines, set(variables_of(lines))
        self._moving = [name for name in marked if name in on_lines]
        self._forms = (
            self._by_hermite() if 0 < len(self._moving) <= MAX_DENSE_VARIABLES else self._by_euclid()
        )
        kept = (name for name in marked if name in self._forms or name not in on_lines)
        self.constant_forms: list[Sparse] = [self._forms.get(name, {name: 1}) for name in kept]

    def _by_hermite(self) -> dict[str, Sparse]:
        """Each form under its first variable. The coefficients stay small."""
        spend(len(self._moving) * (len(self._moving) + len(self._lines)))
        rows = [primitive(line.get(name, 0) for name in self._moving) for line in self._lines]
        forms = (sparse(self._moving, row) for row in linalg.integer_kernel(rows, len(self._moving)))
        return {next(iter(form)): form for form in forms}

    def _by_euclid(self) -> dict[str, Sparse]:
        """For each line, Euclid's algorithm leaves one form that changes along it, and that form goes."""
        forms: dict[str, Sparse] = {name: {name: 1} for name in self._moving}
        for line in self._lines:
            spend(len(forms))
            rates = {key: rate for key, form in forms.items() if (rate := dot(form, line))}
            while rates:
                check_deadline()
                slowest = min(rates, key=lambda key: absolute(rates[key]))
                divisor = rates.pop(slowest)
                for key, rate in rates.items():
                    forms[key] = combine([(1, forms[key]), (-(rate // divisor), forms[slowest])])
                if rates := {key: rate % divisor for key, rate in rates.items() if rate % divisor}:
                    rates[slowest] = divisor
                else:
                    del forms[slowest]
        return forms

    @cached_property
    def _matrix(self) -> list[Vector]:
        return [tuple(int(form.get(name, 0)) for name in self._moving) for form in self._forms.values()]

    @cached_property
    def _steps(self) -> list[Vector]:
        """A basis of the steps from one integer point of a flat to another."""
        return linalg.integer_kernel(self._matrix, len(self._moving))

    @cached_property
    def _inverse(self) -> list[Sparse]:
        """For each constant form, an integer vector on which it is 1 and the others are 0."""
        return self._named(linalg.integer_right_inverse(self._matrix, len(self._moving)))

    def _named(self, vectors: Sequence[Vector]) -> list[Sparse]:
        return [sparse(self._moving, vector) for vector in vectors]

    def coordinate_forms(self) -> list[Sparse]:
        """Integer forms that count the steps along an LLL-reduced basis, the longest step last."""
        from flint import fmpz_mat

        if not self._steps:
            return []
        short = [tuple(map(int, step)) for step in fmpz_mat(self._steps).lll().tolist()]
        return self._named(linalg.integer_right_inverse(short, len(self._moving)))

    def integer_point(self, point: Sparse) -> Sparse:
        """A nearby integer point on the flat through `point`, where the constant forms must be integers."""
        if not self._moving:
            return point
        target = combine(zip((dot(form, point) for form in self._forms.values()), self._inverse))
        way_back = self._as_sum(combine([(1, point), (-1, target)]), self._named(self._steps))
        target = combine([(1, target), *((round(weight), step) for weight, step in way_back)])
        return combine([(1, point), *self._as_sum(combine([(1, target), (-1, point)]), self._lines)])

    def _as_sum(self, vector: Sparse, parts: Sequence[Sparse]) -> list[tuple[Rational, Sparse]]:
        """Multiples of the parts whose sum agrees with `vector` in the marked variables that move."""
        rows = [[part.get(name, 0) for part in (*parts, vector)] for name in self._moving]
        if (weights := linalg.solve(rows, len(parts))) is None:
            raise EngineError("a step between two points of a flat does not lie along its lines")
        return list(zip(weights, parts))
