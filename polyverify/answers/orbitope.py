"""A matrix of a user's model whose columns are interchangeable."""

from dataclasses import dataclass
from typing import Any

_SHOWN_NAMES = 4


@dataclass(frozen=True, repr=False)
class Orbitope:
    """A matrix of a model whose columns are interchangeable.

    Attributes:
        matrix: The variables' names, row by row, in the order in which they are sorted.
        partitioning: Each row holds exactly one 1, not at most one.
        companions: The other variables that move when columns are swapped.
        form: The kind of rows that sort it.
    """

    matrix: tuple[tuple[str, ...], ...]
    partitioning: bool
    companions: tuple[str, ...]
    form: str

    @property
    def p(self) -> int:
        return len(self.matrix)

    @property
    def q(self) -> int:
        return len(self.matrix[0])

    def to_json(self) -> dict[str, Any]:
        return {
            "p": self.p,
            "q": self.q,
            "partitioning": self.partitioning,
            "form": self.form,
            "matrix": list(map(list, self.matrix)),
            "companions": list(self.companions),
        }

    def __repr__(self) -> str:
        kind = "partitioning" if self.partitioning else "packing"
        text = f"{self.p}×{self.q} {kind} matrix, form {self.form}; first row: {_some(self.matrix[0])}"
        return text + (f"; moving with it: {_some(self.companions)}" if self.companions else "")


def _some(names: tuple[str, ...]) -> str:
    shown = names if len(names) <= _SHOWN_NAMES else (*names[: _SHOWN_NAMES - 2], "...", names[-1])
    return ", ".join(shown)
