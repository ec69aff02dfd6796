"""The double description method of Motzkin, Raiffa, Thompson and Thrall, on integer vectors.

docs/certificates-lists.md proves it. A set of rows, or of rays, is held as the bits of one integer.
"""

from collections.abc import Callable, Iterable, Iterator
from math import gcd
from operator import mul

Vector = tuple[int, ...]
Spend = Callable[[int], object]  # is told of the work as it is done, and may raise to stop it


def product(row: Vector, vector: Vector) -> int:
    return sum(map(mul, row, vector))


def coprime(entries: list[int]) -> Vector:
    divisor = gcd(*entries)
    return tuple([entry // divisor for entry in entries] if divisor > 1 else entries)


def members(bits: int) -> Iterator[int]:
    while bits:
        yield (highest := bits.bit_length() - 1)
        bits ^= 1 << highest


def _crossing(inside: Vector, height: int, other: Vector, value: int) -> Vector:
    """Moves `other`, where a row has `value`, along `inside`, where it has `height` > 0, until it is 0."""
    return coprime([height * b - value * a for a, b in zip(inside, other)]) if value else other


class Cone:
    """The solutions of the equations and of the rows inserted so far: cone(rays) + span(lines)."""

    def __init__(self, width: int, equations: Iterable[Vector], spend: Spend) -> None:
        spend(width * width)
        self.lines: list[Vector] = [tuple(int(i == j) for j in range(width)) for i in range(width)]
        self.rays: dict[int, Vector] = {}  # by number; the numbers of those that are cut off are used again
        self._tight_rows: dict[int, int] = {}  # for each ray
        self._tight_rays: list[int] = []  # for each row
        self._spend, self._all_rays, self._rank = spend, 0, 0
        self._surcharge = 0  # the further work for each vector, once the numbers are long
        for equation in equations:
            self._take_line(equation)

    def insert(self, row: Vector) -> None:
        """Keeps the part on which row >= 0."""
        self._spend(len(self.rays) * (len(row) // 16 + self._bit_cost()))
        bit = 1 << len(self._tight_rays)
        values = {k: product(row, ray) for k, ray in self.rays.items()}
        self._pay_for_length(list(values.values()), len(row))
        if line := self._take_line(row):
            height = product(row, line)
            self.rays = {k: _crossing(line, height, ray, values[k]) for k, ray in self.rays.items()}
            values, new = dict.fromkeys(values, 0), [(line, bit - 1)]
            self._rank += 1
        else:
            edges = ((k, *edge) for k, value in values.items() if value < 0 for edge in self._edges(k))
            new = [
                (_crossing(self.rays[j], values[j], self.rays[k], values[k]), common | bit)
                for k, j, common in edges
                if values[j] > 0
            ]
        self._tight_rays.append(sum(1 << k for k, value in values.items() if value == 0))
        for k, value in values.items():
            if value == 0:
                self._tight_rows[k] |= bit
            elif value < 0:
                self._toggle(k)
                del self.rays[k], self._tight_rows[k]
        unused = (k for k in range(len(self.rays) + len(new)) if k not in self.rays)
        for (ray, tight), k in zip(new, unused):
            self.rays[k], self._tight_rows[k] = ray, tight
            self._toggle(k)

    def _take_line(self, row: Vector) -> Vector | None:
        """Removes a line on which the row is positive, and turns the others so that it is 0 on them."""
        self._spend(1 + len(self.lines) * (1 + len(row) // 8))
        values = [product(row, line) for line in self.lines]
        self._pay_for_length(values, len(row))
        if (k := next((k for k, value in enumerate(values) if value), None)) is None:
            return None
        line, height = self.lines.pop(k), values.pop(k)
        if height < 0:
            line, height = tuple(-entry for entry in line), -height
        self.lines = [_crossing(line, height, other, value) for other, value in zip(self.lines, values)]
        return line

    def _pay_for_length(self, values: list[int], width: int) -> None:
        """Products and greatest common divisors take time quadratic in the number of digits."""
        length = max(map(abs, values), default=0).bit_length() // 256
        self._surcharge = max(self._surcharge, width * length * length // 4)
        self._spend((len(self.rays) + len(self.lines)) * self._surcharge)

    def _edges(self, k: int) -> Iterable[tuple[int, int]]:
        """The neighbours of a ray, each with the rows that are tight at both: the maximal such sets."""
        tight = self._tight_rows[k]
        near = self._tight_at_least(tight, self._rank - 2) & ~(1 << k)
        shared = {tight & self._tight_rows[j]: j for j in members(near)}
        maximal: list[int] = []
        for common in sorted(shared, key=int.bit_count, reverse=True):
            if common not in map(common.__and__, maximal):
                maximal.append(common)
        counting = (tight.bit_count() + near.bit_count() // 2) * self._bit_cost()
        self._spend(counting + len(shared) * len(maximal) // 64 + len(maximal) * (1 + self._surcharge))
        return [(shared[common], common) for common in maximal]

    def _tight_at_least(self, rows: int, count: int) -> int:
        """The rays at which `count` of these rows are tight. Each ray has a binary counter that overflows
        just then, and `digits[place]` holds that place of all the counters."""
        digits = [self._all_rays * (-count >> place & 1) for place in range(count.bit_length())]
        enough = self._all_rays if count <= 0 else 0
        for row in members(rows):
            carry = self._tight_rays[row]
            for place, digit in enumerate(digits):
                digits[place], carry = digit ^ carry, digit & carry
            enough |= carry
        return enough

    def _toggle(self, k: int) -> None:
        """Enters a ray into the sets of rays, or takes it out."""
        self._spend(2 + self._tight_rows[k].bit_count() * self._bit_cost() // 4)
        self._all_rays ^= (bit := 1 << k)
        for row in members(self._tight_rows[k]):
            self._tight_rays[row] ^= bit

    def _bit_cost(self) -> int:
        return 1 + self._all_rays.bit_length() // 4096


def enumerated(width: int, equations: Iterable[Vector], rows: Iterable[Vector], spend: Spend) -> Cone:
    """The cone on which the equations are 0 and the rows are >= 0, inserted in this order."""
    cone = Cone(width, equations, spend)
    for row in rows:
        cone.insert(row)
    return cone
