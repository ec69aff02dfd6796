"""The group that the user asks for, as permutations of the polytope's vertices or facets."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from polyverify.arithmetic import linalg
from polyverify.arithmetic.integer_arrays import Array
from polyverify.arithmetic.rationals import Rational, excerpt, primitive, ratio
from polyverify.arithmetic.sparse import ONE, sparse
from polyverify.display.typeset import point_text
from polyverify.errors import InputError
from polyverify.formats.row_text import as_row
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import row_of
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.symmetry.classes.frames import Frame

GroupLike = str | Iterable[AffineMap | Mapping[str, Any]]
NAMED_GROUPS = {
    "affine": "all affine symmetries",
    "variables": "all symmetries that permute the variables",
    "none": "the identity alone",
}


def _image(text: str, variables: Sequence[str]) -> Expression:
    """A variable's name, or text such as `1 - x`, which is read as the side of a row."""
    if text in variables:
        return Expression.of(text)
    try:
        return Expression(as_row(f"0 <= {text}", Polyhedron(variables)).form())
    except InputError as error:
        cause = str(error).split("': ", 1)[-1]
        raise InputError(f"the image {excerpt(text)}: {cause}") from None


def _as_map(generator: Any, variables: Sequence[str]) -> AffineMap:
    if isinstance(generator, Mapping):
        images = {k: _image(v, variables) if isinstance(v, str) else v for k, v in generator.items()}
        generator = AffineMap(images)
    if not isinstance(generator, AffineMap):
        raise InputError(f"expected an AffineMap or a dict by variable, not {type(generator).__name__}")
    used = {name for form in generator.forms.values() for name in form} - {ONE}
    if unknown := (used | generator.forms.keys()) - set(variables):
        raise InputError(f"{excerpt(min(unknown))} is not a variable of the polytope")
    return generator


class GroupChoice:
    """Refuses a malformed choice at once, before any work."""

    def __init__(self, group: GroupLike, variables: Sequence[str]) -> None:
        self._variables = variables
        self.kind = group.lower() if isinstance(group, str) else "given"
        self._maps: list[AffineMap] = []
        if isinstance(group, AffineMap | Mapping):
            group = [group]
        if not isinstance(group, Iterable) or (isinstance(group, str) and self.kind not in NAMED_GROUPS):
            raise InputError(f"the group is {', '.join(NAMED_GROUPS)} or a list of maps, not {group!r}")
        for number, generator in enumerate(() if isinstance(group, str) else group, start=1):
            try:
                self._maps.append(_as_map(generator, variables))
            except InputError as error:
                raise InputError(f"generator {number}: {error}") from None

    def __str__(self) -> str:
        return NAMED_GROUPS.get(self.kind, "the symmetries that the given maps generate")

    def symmetries(self, frame: Frame) -> list[Array]:
        if self.kind == "affine":
            return frame.affine_symmetries()
        if self.kind == "variables":
            return frame.variable_symmetries()
        return [self._permutation(number, frame) for number in range(1, len(self._maps) + 1)]

    def _matrix(self, mapping: AffineMap) -> list[tuple[int, ...]]:
        """A positive multiple of the map on homogeneous points. Variables that it omits stay."""
        names = (ONE, *self._variables)
        forms: list[Mapping[str, Rational]] = [mapping.forms.get(name, {name: 1}) for name in names]
        entries = primitive(form.get(name, 0) for form in forms for name in names)
        return [entries[start : start + len(names)] for start in range(0, len(entries), len(names))]

    def _permutation(self, number: int, frame: Frame) -> Array:
        matrix = self._matrix(self._maps[number - 1])
        move = linalg.products if frame.of_points else linalg.combinations
        refusal = f"generator {number} is no symmetry of the polytope"
        if not frame.of_points:
            hull = linalg.echelon(frame.equations)
            if any(any(linalg.reduced(image, hull)) for image in move(frame.equations, matrix)):
                raise InputError(f"{refusal}: it leads out of the affine hull")
        places = [frame.place(image) for image in move(frame.vectors, matrix)]
        if None in places:
            vector = frame.vectors[places.index(None)]
            if frame.of_points:
                point = sparse(self._variables, (ratio(entry, vector[0]) for entry in vector[1:]))
                raise InputError(f"{refusal}: it maps the vertex ({point_text(point) or 0}) to no vertex")
            raise InputError(
                f"{refusal}: it maps no facet to {row_of(linalg.coprime(vector), self._variables)}"
            )
        if len(set(places)) < len(places):
            raise InputError(f"{refusal}: it is not one-to-one")
        return np.array(places)
