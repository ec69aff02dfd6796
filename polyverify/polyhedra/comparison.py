"""A source, a target and a map between them: the setting of every question about two polyhedra."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from polyverify.errors import InputError
from polyverify.polyhedra.affine import AffineMap, matched
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.oracle import beyond
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.sparse import ONE, Sparse, dot
from polyverify.polyhedra.verdict import Counterexample

_STATEMENTS = {
    "subset": "{0} is contained in {1}",
    "equal": "{0} equals {1}",
    "projects": "{0} projects onto {1}",
    "bijection": "the map takes {0} one-to-one onto {1}",
}


class Refuted(Exception):
    """Carries a counterexample out of a search."""

    def __init__(self, counterexample: Counterexample) -> None:
        self.counterexample = counterexample


def coordinates(variables: Iterable[str], vector: Sparse) -> Sparse:
    return {name: vector.get(name, 0) for name in variables}


@dataclass(frozen=True)
class Comparison:
    """The map's outputs are the target's variables, in their order."""

    source: Polyhedron
    target: Polyhedron
    mapping: AffineMap
    names: tuple[str, str]
    # The way back, where the map only renames variables.
    inverse: AffineMap | None = None
    backwards: bool = False

    @classmethod
    def of(
        cls, question: str, source: Polyhedron, target: Polyhedron, mapping: AffineMap | None
    ) -> "Comparison":
        names = source.name or "the first polyhedron", target.name or "the second polyhedron"
        same_space = question in ("subset", "equal")
        if same_space and len(source.variables) != len(target.variables):
            sizes = (
                f"{names[0]} has {len(source.variables)} variables and {names[1]} has {len(target.variables)}"
            )
            raise InputError(f"{sizes}: ask whether one projects onto the other")
        forward = matched(source, target, mapping)
        if not same_space:
            return cls(source, target, forward, names)
        partner = {next(iter(form)): name for name, form in forward.forms.items()}
        inverse = AffineMap({name: Expression.of(partner[name]) for name in source.variables})
        return cls(source, target, forward, names, inverse)

    def statement(self, question: str) -> str:
        return _STATEMENTS[question].format(*self.names)

    def reverse(self, inverse: AffineMap) -> "Comparison":
        """The comparison of target with source. Its witnesses are told in this one's terms."""
        return replace(self, source=self.target, target=self.source, mapping=inverse, backwards=True)

    def outside(self, start: Sparse, vector: Sparse, row: Row) -> Refuted:
        """The source holds the point `start` and `vector`, whose image violates the target's `row`."""
        side = min(map(self.mapping.pull, row.sides()), key=lambda form: dot(form, vector))
        point = coordinates(self.source.variables, beyond(start, vector, side))
        if self.backwards:
            renamed = self.mapping.pull(row.coefficients)
            constant = renamed.pop(ONE, 0)
            return self._missed(point, Row(renamed, row.relation, row.rhs - constant, row.name))
        first, second = self.names
        image = self.mapping(point)
        what = "this point" if image == point else "the image of this point"
        explanation = f"{what.capitalize()} of {first} violates a row that holds on {second}."
        return Refuted(
            Counterexample("outside", explanation, point, image=None if image == point else image, row=row)
        )

    def missed(self, start: Sparse, vector: Sparse, row: Row) -> Refuted:
        """The target holds `start` and `vector`, which violates a `row` that all images obey."""
        side = min(row.sides(), key=lambda form: dot(form, vector))
        return self._missed(coordinates(self.target.variables, beyond(start, vector, side)), row)

    def _missed(self, point: Sparse, row: Row) -> Refuted:
        first, second = self.names
        where = first if self.inverse else f"the image of {first}"
        return Refuted(
            Counterexample(
                "missed", f"This point of {second} violates a row that holds on {where}.", point, row=row
            )
        )

    def collision(self, one: Sparse, other: Sparse) -> Refuted:
        one, other = (coordinates(self.source.variables, point) for point in (one, other))
        explanation = f"These two points of {self.names[0]} have one image."
        return Refuted(Counterexample("collision", explanation, one, other, self.mapping(one)))
