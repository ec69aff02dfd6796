"""The hull of the images of all vertices, which suits a system that has few of them."""

from collections.abc import Sequence
from functools import cached_property

from polyverify.arithmetic.sparse import Sparse, variables_of
from polyverify.lp.interior import Interior
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import FromGenerators, FromRows
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.generators import Generators


def distinct_images(mapping: AffineMap, generators: Generators, variables: Sequence[str]) -> Generators:
    images = mapping.image(generators, variables)
    return Generators(*(tuple(dict.fromkeys(vectors)) for vectors in images))


class VertexImages:
    """A call that a limit interrupts keeps the vertices, if it has them all."""

    def __init__(self, system: Interior, kept: Sequence[str], engine: str) -> None:
        self._forms, self._kept, self._engine = system.forms.values(), kept, engine

    @cached_property
    def _images(self) -> Generators:
        variables = list(dict.fromkeys([*self._kept, *variables_of(self._forms)]))
        rows = [Row.from_form(form) for form in self._forms]
        vertices = FromRows(variables, rows, self._engine, ordered=False).generators
        return distinct_images(AffineMap.keeping(self._kept), vertices, variables)

    def __call__(self) -> list[Sparse]:
        return [
            row.form() for row in FromGenerators(self._kept, self._images, self._engine, ordered=False).rows
        ]
