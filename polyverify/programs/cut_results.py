"""What `cut` and `strengthen` return."""

import html
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from polyverify.answers.solution import readable
from polyverify.answers.verdict import COLOURS, number_json, row_json, vector_json
from polyverify.arithmetic.rationals import Rational, rational_text
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.deciding import Result
from polyverify.display.typeset import as_text, name_text, point_text
from polyverify.polyhedra.expressions import Row

_SHOWN = 10
Finding = tuple[str, Row | Sparse | None]  # words, and what follows them


class Term(NamedTuple):
    weight: Rational
    vector: Sparse


class Round(NamedTuple):
    """A cut, and the relaxation's `bound` once it is added. That is None if no point is left."""

    point: Sparse
    row: Row
    violation: Rational
    facet: bool
    bound: Rational | None


class Lift(NamedTuple):
    """A variable lifted "up" from its lower bound or "down" from its upper one, and the row after that."""

    variable: str
    direction: str
    row: Row


def _some(label: str, rows: Sequence[Row]) -> Iterator[Finding]:
    yield from ((f"{label} {row.name}".strip() + ":", row) for row in rows[:_SHOWN])
    if len(rows) > _SHOWN:
        yield f"and {len(rows) - _SHOWN} more", None


@dataclass(frozen=True, repr=False)
class _WithFindings(Result):
    def _findings(self) -> Iterator[Finding]:
        raise NotImplementedError

    def __repr__(self) -> str:
        headline, _, rest = super().__repr__().partition("\n")
        lines = [
            f"  {words} {point_text(thing) if isinstance(thing, dict) else thing or ''}".rstrip()
            for words, thing in self._findings()
        ]
        return "\n".join([headline, *lines, rest])

    def _repr_html_(self) -> str:
        items = []
        for words, thing in self._findings():
            maths = point_text(thing, latex=True) if isinstance(thing, dict) else thing and thing.latex()
            items.append(f"<li>{as_text(words)}{f' ${html.escape(maths)}$' if maths else ''}</li>")
        answer = f'<b style="color:{COLOURS[self.verdict]}">{self.verdict}</b>: {as_text(self._sentence())}'
        witness = self.counterexample._repr_html_() if self.counterexample else ""
        details = "<br>".join(map(as_text, self._details()))
        return f"<div><p>{answer}</p>{witness}<ul>{''.join(items)}</ul><small>{details}</small></div>"


@dataclass(frozen=True, repr=False)
class CutResult(_WithFindings):
    """Either answer holds, and `member` says which it is. What does not apply is None, or empty."""

    member: bool | None = None
    point: Sparse | None = None
    row: Row | None = None
    violation: Rational | None = None
    facet: bool | None = None
    dimension: int | None = None
    points: tuple[Sparse, ...] = ()
    combination: tuple[Term, ...] = ()
    rays: tuple[Term, ...] = ()
    violated_rows: tuple[Row, ...] = ()
    violated_equations: tuple[Row, ...] = ()
    relaxation: Rational | None = None
    rounds: tuple[Round, ...] = ()
    optimum: Rational | None = None

    def to_json(self) -> dict[str, Any]:
        def terms(key: str, listed: Sequence[Term]) -> list[dict[str, Any]]:
            return [{"weight": rational_text(weight), key: vector_json(vector)} for weight, vector in listed]

        return super().to_json() | {
            "member": self.member,
            "point": None if self.point is None else vector_json(self.point),
            "row": None if self.row is None else row_json(self.row),
            "violation": number_json(self.violation),
            "facet": self.facet,
            "dimension": self.dimension,
            "points": list(map(vector_json, self.points)),
            "combination": terms("point", self.combination),
            "rays": terms("ray", self.rays),
            "violated_rows": list(map(row_json, self.violated_rows)),
            "violated_equations": list(map(row_json, self.violated_equations)),
            "relaxation": number_json(self.relaxation),
            "rounds": [
                {
                    "point": vector_json(point),
                    "row": row_json(row),
                    "violation": rational_text(violation),
                    "facet": facet,
                    "bound": number_json(bound),
                }
                for point, row, violation, facet, bound in self.rounds
            ],
            "optimum": number_json(self.optimum),
        }

    def _findings(self) -> Iterator[Finding]:
        if self.point is not None and not self.rounds:
            yield "point:", self.point
        if self.violation is not None and not self.rounds:
            yield f"violation: {readable(self.violation)}", None
        yield from _some("the point violates the model's row", self.violated_rows)
        yield from _some("the point violates the hull's equation", self.violated_equations)
        yield from ((f"weight {rational_text(weight)} on", point) for weight, point in self.combination)
        yield from ((f"plus {rational_text(weight)} times the ray", ray) for weight, ray in self.rays)
        if self.relaxation is not None:
            yield f"relaxation: {readable(self.relaxation)}", None
        for number, step in enumerate(self.rounds, start=1):
            bound = "no point is left" if step.bound is None else f"bound {readable(step.bound)}"
            side = "" if step.facet or not step.row.coefficients else " one side of an equation,"
            yield f"round {number}: {bound} after{side}", step.row
        if self.optimum is not None:
            yield f"the last optimum lies in the hull, so the optimum is {readable(self.optimum)}", None


@dataclass(frozen=True, repr=False)
class StrengthenResult(_WithFindings):
    """It holds if `row` is a facet that contains the face of `given`. What does not apply is None."""

    given: Row | None = None
    valid: bool | None = None
    row: Row | None = None
    facet: bool | None = None
    dimension: int | None = None
    points: tuple[Sparse, ...] = ()
    moved: Row | None = None
    lifted: tuple[Lift, ...] = ()
    rotations: int = 0

    def to_json(self) -> dict[str, Any]:
        rows = {"given": self.given, "row": self.row, "moved": self.moved}
        return super().to_json() | {
            **{key: None if row is None else row_json(row) for key, row in rows.items()},
            "valid": self.valid,
            "facet": self.facet,
            "dimension": self.dimension,
            "points": list(map(vector_json, self.points)),
            "lifted": [
                {"variable": name, "direction": direction, "row": row_json(row)}
                for name, direction, row in self.lifted
            ],
            "rotations": self.rotations,
        }

    def _findings(self) -> Iterator[Finding]:
        if self.moved is not None:
            yield "the row is tight nowhere, so it was moved to", self.moved
        for name, direction, row in self.lifted[:_SHOWN]:
            yield f"lifting {name_text(name)} {direction} gives", row
        if len(self.lifted) > _SHOWN:
            yield f"and {len(self.lifted) - _SHOWN} more variables were lifted", None
        if self.rotations:
            yield f"rotating {'once' if self.rotations == 1 else f'{self.rotations} times'} gives", self.row
        if self.facet and not (self.moved or self.lifted or self.rotations):
            yield "the row is a facet already", None
