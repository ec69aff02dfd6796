"""A source, a target and a map between them: the setting of every question about two polyhedra."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from polyverify.answers.verdict import Counterexample
from polyverify.arithmetic.sparse import ONE, Sparse, beyond, dot
from polyverify.certificates.remarks import relaxation_notes
from polyverify.display.typeset import first_few
from polyverify.errors import InputError
from polyverify.polyhedra.affine import AffineMap, by_position, matched
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.polyhedron import Polyhedron

_SHOWN_PAIRS = 8
_ON = "name the shared variables with --on (on=) to compare the projections"


class Refuted(Exception):
    """Carries a counterexample out of a search."""

    def __init__(self, counterexample: Counterexample) -> None:
        self.counterexample = counterexample


def coordinates(variables: Iterable[str], vector: Sparse) -> Sparse:
    return {name: vector.get(name, 0) for name in variables}


def _position_note(own: Sequence[str], other: Sequence[str]) -> str:
    pairs = [f"{left} = {right}" for left, right in zip(own, other)]
    if len(pairs) > _SHOWN_PAIRS:
        pairs[_SHOWN_PAIRS:] = ["..."]
    return f"the variables match by position: {', '.join(pairs)}"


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
    notes: tuple[str, ...] = ()

    @classmethod
    def under_map(
        cls, source: Polyhedron, target: Polyhedron, mapping: AffineMap | None = None
    ) -> "Comparison":
        """Without a map, the source's variables that the target lacks are projected away."""
        names = source.name or "the first polyhedron", target.name or "the second polyhedron"
        forward = matched(source, target, mapping)
        notes = [*relaxation_notes(source, names[0]), *relaxation_notes(target, names[1])]
        if mapping is None and by_position(source, target):
            notes.append(_position_note(source.variables, target.variables))
        elif mapping is not None and mapping.forms.keys() != forward.forms.keys():
            notes.append(_position_note(list(mapping.forms), target.variables))
        return cls(source, target, forward, names, notes=tuple(notes))

    @classmethod
    def in_one_space(cls, source: Polyhedron, target: Polyhedron) -> "Comparison":
        first, second = source.name or "the first polyhedron", target.name or "the second polyhedron"
        if len(source.variables) != len(target.variables):
            sizes = f"{first} has {len(source.variables)} variables and {second} has {len(target.variables)}"
            raise InputError(f"{sizes}: {_ON}, or ask whether one projects onto the other")
        if not by_position(source, target) and (missing := set(target.variables) - set(source.variables)):
            listed = first_few(sorted(missing))
            raise InputError(f"{first} lacks {listed} of {second}: rename them, or {_ON}")
        comparison = cls.under_map(source, target)
        partner = {next(iter(form)): name for name, form in comparison.mapping.forms.items()}
        inverse = AffineMap({name: Expression.of(partner[name]) for name in source.variables})
        return replace(comparison, inverse=inverse)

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
