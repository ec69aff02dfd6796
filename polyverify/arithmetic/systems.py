"""The one type for a system of rows, which the algorithms below `Polyhedron` take."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from polyverify.arithmetic.sparse import Sparse, scaled, variables_of

Label = TypeVar("Label", bound=Hashable)


def hidden(role: str, key: object = "") -> str:
    """A name for an auxiliary variable. No model has it, since the names in a model are printable."""
    return f"\0{role} {key}"


@dataclass(frozen=True)
class System(Generic[Label]):
    """The points at which each form is >= 0, or = 0 if its label is among the `equations`.

    The variables in `integer` are marked as integer. Linear programming ignores the marks.

    >>> system = System.of([{"x": 1}], equations=[{"x": 1, "y": -2}])
    >>> system.variables, system.equations, system.sides()
    (['x', 'y'], {1}, [{'x': 1}, {'x': 1, 'y': -2}, {'x': -1, 'y': 2}])
    """

    variables: Sequence[str]
    forms: Mapping[Label, Sparse]
    equations: Collection[Label] = frozenset()
    integer: Sequence[str] = ()

    @staticmethod
    def of(inequalities: Iterable[Sparse], equations: Iterable[Sparse] = ()) -> "System[int]":
        """Over the variables that occur. The rows are labelled 0, 1, ..., the inequalities first."""
        forms = dict(enumerate(inequalities))
        equal = dict(enumerate(equations, start=len(forms)))
        forms |= equal
        return System(variables_of(forms.values()), forms, set(equal))

    def inequality_forms(self) -> dict[Label, Sparse]:
        return {label: form for label, form in self.forms.items() if label not in self.equations}

    def equation_forms(self) -> dict[Label, Sparse]:
        return {label: form for label, form in self.forms.items() if label in self.equations}

    def sides(self) -> list[Sparse]:
        """The same set by inequalities alone."""
        equations = self.equation_forms().values()
        return [*self.inequality_forms().values(), *equations, *(scaled(-1, form) for form in equations)]
