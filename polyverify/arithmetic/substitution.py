"""Sparse Gauss-Jordan elimination over named variables: equations solved for one variable each."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from polyverify.arithmetic.rationals import ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled
from polyverify.runtime.limits import check_deadline, spend


class Substitution:
    """`solved` gives some variables as forms in the others, which are called free.

    An equation is solved for a variable in `spared` only if it has no other. Among the rest it takes
    one that few of `forms` use, which keeps those sparse.
    """

    def __init__(self, forms: Iterable[Sparse] = (), spared: Collection[str] = ()) -> None:
        self.solved: dict[str, Sparse] = {}
        self._uses = Counter(name for form in forms for name in form)
        self._holders: defaultdict[str, set[str]] = defaultdict(set)  # the solved forms that may hold each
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
            changed = [name for name in self._holders[pivot] if pivot in self.solved[name]]
            spend(10 + len(equation) + len(left) * (1 + len(changed)))
            for name in changed:
                form = self.solved[name]
                self.solved[name] = combine([(1, form), (form[pivot], value | {pivot: -1})])
            self.solved[pivot] = value
            for name in value:
                self._holders[name].update([pivot, *changed])
        return left


def independent(forms: Sequence[Sparse]) -> list[Sparse]:
    """Those that are no linear combination of earlier ones.

    >>> independent([{"x": 1}, {"x": 2}, {"x": 1, ONE: 1}, {ONE: 3}])
    [{'x': 1}, {'x': 1, '': 1}]
    """
    earlier, kept, spans_constants = Substitution(forms), [], False
    for form in forms:
        left = earlier.add(scaled(1, form))
        is_constant = left.keys() == {ONE}
        if left and not (is_constant and spans_constants):
            kept.append(form)
        spans_constants |= is_constant
    return kept
