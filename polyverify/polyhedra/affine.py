"""Affine maps between spaces of named variables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from polyverify.arithmetic.rationals import Rational, simplest
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot
from polyverify.display.typeset import first_few, form_text, latex_name, name_text
from polyverify.errors import InputError
from polyverify.polyhedra.expressions import Expression, form_of
from polyverify.polyhedra.generators import Coordinates, Generators
from polyverify.polyhedra.polyhedron import Polyhedron


def _form(value: object) -> Sparse:
    if hasattr(value, "free_symbols"):
        from polyverify.polyhedra.symbolic import sympy_form

        return sympy_form(value)
    return form_of(value)


class AffineMap:
    """For each variable of the target, an expression in those of the source. Call it on a point.

    Args:
        images: An expression of ours or of sympy for each name. The questions take this plain dict too.

    Example:
        >>> import polyverify as pv
        >>> x, y = pv.Model().variables("x", [1, 2])
        >>> AffineMap({"z": x + 2 * y - 1})({"x_1": 1, "x_2": 3})
        {'z': 6}
    """

    def __init__(self, images: Mapping[str, object]) -> None:
        if not isinstance(images, Mapping):
            raise InputError(
                "a map is an AffineMap or a dict of expressions by name; read_map() reads a file"
            )
        self.forms = {str(name): _form(image) for name, image in images.items()}

    @classmethod
    def keeping(cls, variables: Iterable[str]) -> AffineMap:
        """The orthogonal projection onto these variables."""
        return cls({name: Expression.of(name) for name in variables})

    def __call__(self, point: Mapping[str, Rational]) -> Sparse:
        vector: Sparse = {**point, ONE: 1}
        return {name: simplest(dot(form, vector)) for name, form in self.forms.items()}

    def push(self, vector: Mapping[str, Rational]) -> Sparse:
        """The image of a homogeneous vector."""
        values = {ONE: vector.get(ONE, 0)} | {name: dot(form, vector) for name, form in self.forms.items()}
        return {name: simplest(value) for name, value in values.items() if value}

    def pull(self, form: Mapping[str, Rational]) -> Sparse:
        """A form on the target, as a form on the source."""
        return combine((value, {ONE: 1} if name == ONE else self.forms[name]) for name, value in form.items())

    def after(self, first: AffineMap) -> AffineMap:
        return AffineMap({name: Expression(first.pull(form)) for name, form in self.forms.items()})

    def image(self, generators: Generators, variables: Sequence[str]) -> Generators:
        """The image of each generator, in the same order."""

        def apply(vectors: Sequence[Coordinates], weight: int) -> tuple[Coordinates, ...]:
            if not vectors or not self.forms:
                return ((),) * len(vectors)
            # Whole columns at a time: thousands of vertices pass through here.
            columns = dict(zip(variables, zip(*vectors)))
            images = []
            for form in self.forms.values():
                terms = [
                    columns[name] if factor == 1 else [factor * x for x in columns[name]]
                    for name, factor in form.items()
                    if name != ONE
                ]
                if (constant := weight * form.get(ONE, 0)) or not terms:
                    terms.append([constant] * len(vectors))
                images.append(terms[0] if len(terms) == 1 else list(map(sum, zip(*terms))))
            return tuple(zip(*images))

        return Generators(apply(generators.points, 1), apply(generators.rays, 0), apply(generators.lines, 0))

    def __repr__(self) -> str:
        return "\n".join(f"{name_text(name)} = {form_text(form)}" for name, form in self.forms.items())

    def _repr_latex_(self) -> str:
        lines = (f"{latex_name(name)} &= {form_text(form, latex=True)}" for name, form in self.forms.items())
        return r"$$\begin{aligned}" + r" \\ ".join(lines) + r"\end{aligned}$$"


MapLike = AffineMap | dict[str, Any]


def as_map(mapping: MapLike) -> AffineMap:
    return mapping if isinstance(mapping, AffineMap) else AffineMap(mapping)


def _listed(names: Iterable[str]) -> str:
    return first_few(sorted(names))


def require_inputs(mapping: AffineMap, source: Polyhedron) -> None:
    if unknown := {name for form in mapping.forms.values() for name in form} - {ONE, *source.variables}:
        name = source.name or "the source"
        raise InputError(f"{name} has no variable {_listed(unknown)}; it has {_listed(source.variables)}")


def by_position(source: Polyhedron, target: Polyhedron) -> bool:
    """A file that calls its variables x1, x2, ... means the stand-in names, in whatever order they occur."""
    return (source.positional or target.positional) and not set(target.variables) <= set(source.variables)


def matched(source: Polyhedron, target: Polyhedron, mapping: AffineMap | None = None) -> AffineMap:
    """The map from source to target, with its outputs in the order of the target's variables.

    Without a map it is the orthogonal projection: by name, or else by position if either has no names.
    """
    first, second = source.name or "the source", target.name or "the target"
    if mapping is None:
        if by_position(source, target):
            if len(source.variables) < len(target.variables):
                raise InputError(f"{first} has {len(source.variables)} variables, fewer than {second}")
            return AffineMap(dict(zip(target.variables, map(Expression.of, source.variables))))
        if missing := set(target.variables) - set(source.variables):
            raise InputError(f"{first} lacks {_listed(missing)} of {second}: rename them or give a map")
        return AffineMap.keeping(target.variables)
    require_inputs(mapping, source)
    forms = mapping.forms
    if target.positional and len(forms) == len(target.variables) and not forms.keys() & set(target.variables):
        forms = dict(zip(target.variables, forms.values()))
    if extra := forms.keys() - set(target.variables):
        raise InputError(f"the map defines {_listed(extra)}, but {second} has {_listed(target.variables)}")
    if missing := set(target.variables) - forms.keys():
        raise InputError(f"the map does not define {_listed(missing)} of {second}")
    return AffineMap({name: Expression(forms[name]) for name in target.variables})
