"""Equations solved for one variable each, in sparse exact arithmetic."""

from collections import Counter
from collections.abc import Collection, Iterable

from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled
from polyverify.runtime.limits import check_deadline


class Substitution:
    """`solved` gives some variables as forms in the others, which are called free.

    An equation is solved for a variable in `spared` only if it has no other. Among the rest it takes
    one that few of `forms` use, which keeps those sparse.
    """

    def __init__(self, forms: Iterable[Sparse] = (), spared: Collection[str] = ()) -> None:
        self.solved: dict[str, Sparse] = {}
        self._uses = Counter(name for form in forms for name in form)
        self._spared = set(spared)

    def reduced(self, form: Sparse) -> Sparse:
        """The form in the free variables that equals this one wherever the equations hold."""
        if self.solved.keys().isdisjoint(form):
            return form
        return combine((value, self.solved.get(name, {name: 1})) for name, value in form.items())

    def add(self, equation: Sparse) -> Sparse:
        """Takes in `equation = 0`, and returns what the earlier ones leave of it.

        That is nothing if they imply it, and a constant alone if they contradict it.
        """
        check_deadline()
        left = self.reduced(equation)
        if names := [name for name in left if name != ONE]:
            pivot = min(
                names, key=lambda name: (name in self._spared, abs(left[name]) != 1, self._uses[name])
            )
            value = scaled(ratio(-1, left[pivot]), left)
            del value[pivot]
            for name, form in self.solved.items():
                if pivot in form:
                    self.solved[name] = combine([(1, form), (form[pivot], value | {pivot: -1})])
            self.solved[pivot] = value
        return left
