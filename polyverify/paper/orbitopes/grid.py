"""The cells on and below the diagonal of a p×q matrix, counted from 1."""

from dataclasses import dataclass
from functools import cached_property

from polyverify.arithmetic.rationals import positive_integer
from polyverify.errors import InputError

Cell = tuple[int, int]


def cell_name(stem: str, cell: Cell) -> str:
    return f"{stem}_{cell[0]}_{cell[1]}"


@dataclass(frozen=True)
class Grid:
    p: int
    q: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", positive_integer(self.p, "p"))
        object.__setattr__(self, "q", positive_integer(self.q, "q"))
        if self.p < self.q:
            raise InputError(f"the paper assumes p >= q, but p = {self.p} and q = {self.q}")

    def width(self, i: int) -> int:
        """The paper's q(i)."""
        return min(i, self.q)

    @property
    def cell_count(self) -> int:
        return self.p * self.q - self.q * (self.q - 1) // 2

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for i in range(1, self.p + 1) for cell in self.row(i)]

    def __contains__(self, cell: Cell) -> bool:
        return 1 <= cell[1] <= self.width(cell[0]) and cell[0] <= self.p

    def row(self, i: int) -> list[Cell]:
        return self.bar(i, 1)

    def bar(self, i: int, j: int) -> list[Cell]:
        return [(i, column) for column in range(j, self.width(i) + 1)]

    def column(self, i: int, j: int) -> list[Cell]:
        return [(row, j) for row in range(j, i + 1)]

    def names(self, stem: str) -> list[str]:
        return [cell_name(stem, cell) for cell in self.cells]
