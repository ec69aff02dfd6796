"""Block elimination: the image's rows are the combinations of rows in which the hidden variables cancel.

The extreme combinations are the rays of a cone. This suits an image with few facets and many vertices.
"""

from collections.abc import Sequence
from functools import cached_property

from polyverify.arithmetic.sparse import ONE, Sparse, combine, connected_blocks, variables_of
from polyverify.arithmetic.systems import System
from polyverify.engines.cones import double_description
from polyverify.lp.interior import IntegerForm, Interior, relative_interior
from polyverify.lp.redundancy import facets_among
from polyverify.runtime.limits import check_deadline
from polyverify.runtime.routes import reserve

# The dense linear algebra on a block cannot be interrupted, and takes about so much work for each entry.
_WORK_PER_ENTRY = 5


def _combinations(block: list[IntegerForm], hidden: set[str], engine: str) -> list[Sparse]:
    count = len(block)
    columns = [tuple(form.get(name, 0) for form in block) for name in variables_of(block) if name in hidden]
    if not columns:
        return [dict(form) for form in block]
    signs = [tuple(int(i == k) for k in range(count)) for i in range(count)]
    shown = [{name: value for name, value in form.items() if name not in hidden} for form in block]
    combinations = []
    for ray in double_description(signs, columns, count, engine, ordered=False).rays:
        check_deadline()
        combinations.append(combine((weight, form) for weight, form in zip(ray, shown) if weight))
    return combinations


class BlockElimination:
    """A call that a limit interrupts keeps the steps that it has finished."""

    def __init__(self, system: Interior, kept: Sequence[str], engine: str) -> None:
        self._system, self._engine = system, engine
        self._hidden = set(variables_of(system.forms.values())) - {ONE, *kept}
        self._combinations: list[Sparse] = []

    @cached_property
    def _waiting(self) -> list[list[IntegerForm]]:
        forms = self._system.forms
        return connected_blocks([forms[index] for index in facets_among(self._system)], self._hidden)

    def __call__(self) -> list[Sparse]:
        while self._waiting:
            reserve(_WORK_PER_ENTRY * len(self._waiting[-1]) ** 2)
            self._combinations += _combinations(self._waiting[-1], self._hidden, self._engine)
            self._waiting.pop()
        image = relative_interior(System.of(self._combinations))
        assert image is not None
        return [dict(image.forms[index]) for index in facets_among(image)]
