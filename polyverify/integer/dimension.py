"""The affine hull of a program's points, found by asking for points and never by listing them.

Keep a basis of the forms that vanish on the points so far. Ask for a point at which one of them does not.
Either there is one, and the basis shrinks, or the form is proved to be an equation. (Walter, Investigating
Polyhedra by Oracles and Analyzing Simple Extensions of Polytopes, 2016.)
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.arithmetic.substitution import independent
from polyverify.integer.program import Empty, IntegerProgram
from polyverify.integer.trees import Tree
from polyverify.runtime.limits import check_deadline, spend
from polyverify.runtime.progress import doing


class Equation(NamedTuple):
    form: Sparse
    trees: list[Tree]  # for form >= 0, and for form <= 0


class AffineHull:
    """`known` are independent forms that vanish on all points, and need no proof here.

    `likely` are forms to try first, so that the equations found are ones that a reader knows.
    `open_forms` is a basis of the forms that vanish on the `points`, less those known or proved to vanish.
    """

    def __init__(
        self, program: IntegerProgram, names: Iterable[str], known: Sequence[Sparse], likely: Sequence[Sparse]
    ) -> None:
        self._program, self._names = program, (ONE, *names)
        settled = independent(known)
        units: list[Sparse] = [{name: 1} for name in self._names]
        self.open_forms = independent([*settled, *likely, *units])[len(settled) :]
        self.points: list[Sparse] = []
        self.equations: list[Equation] = []

    def bounds(self) -> tuple[int, int]:
        """The least and the greatest dimension that are still possible."""
        return len(self.points) - 1, len(self.points) + len(self.open_forms) - 1

    def offer(self, point: Sparse) -> None:
        """Keeps a point of the program if it is independent of those before it."""
        check_deadline()
        spend(sum(map(len, self.open_forms)))
        values = [dot(form, point) for form in self.open_forms]
        if not (missed := [k for k, value in enumerate(values) if value]):
            return
        chosen = min(missed, key=lambda k: len(self.open_forms[k]))
        spend(len(missed) * (10 + 3 * len(self.open_forms[chosen])))
        for k in missed:
            if k != chosen:
                self.open_forms[k] = primitive_form(
                    combine([(values[chosen], self.open_forms[k]), (-values[k], self.open_forms[chosen])])
                )
        del self.open_forms[chosen]
        self.points.append(point)

    def complete(self) -> None:
        if not self.points:
            if isinstance(first := self._program.find_point(), Empty):
                self.open_forms, self.equations = [], [Equation({ONE: 1}, [first.tree, first.tree])]
                return
            self.offer(first)
        while self.open_forms:
            doing("the dimension is from {} to {}".format(*self.bounds()))
            form = self.open_forms[0]
            if isinstance(found := self._program.proofs([form, scaled(-1, form)]), dict):
                self.offer(found)
            else:
                self.equations.append(Equation(self.open_forms.pop(0), found))
