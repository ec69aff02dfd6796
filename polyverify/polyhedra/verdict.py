"""What a question returns: the answer, how it was reached, what it trusts, and any witness."""

import html
from dataclasses import dataclass
from typing import Any, Literal

from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.sparse import Sparse
from polyverify.polyhedra.typeset import point_text
from polyverify.rationals import parse_rational, rational_text

Answer = Literal["holds", "refuted", "undecided"]
COLOURS = {"holds": "#0072B2", "refuted": "#D55E00", "undecided": "#767676"}


def vector_json(vector: Any) -> dict[str, str]:
    return {name: rational_text(value) for name, value in vector.items()}


def row_json(row: Row) -> dict[str, Any]:
    return {
        "name": row.name,
        "coefficients": vector_json(row.coefficients),
        "relation": row.relation,
        "rhs": rational_text(row.rhs),
    }


@dataclass(frozen=True)
class Counterexample:
    """Why a statement fails.

    kind        point                                  further fields
    fractional  on a minimal face with no integer point
    outside     in the source                          its `image` violates `row` of the target
    missed      in the target                          it violates `row`, which every image obeys
    collision   in the source                          `other` has the same `image`
    Other kinds belong to single claims, and their explanation says it all.
    """

    kind: str
    explanation: str
    point: Sparse | None = None
    other: Sparse | None = None
    image: Sparse | None = None
    row: Row | None = None

    def _points(self) -> dict[str, Sparse]:
        fields = {"point": self.point, "other": self.other, "image": self.image}
        return {label: point for label, point in fields.items() if point is not None}

    def to_json(self) -> dict[str, Any]:
        points = {label: vector_json(point) for label, point in self._points().items()}
        row = {} if self.row is None else {"row": row_json(self.row)}
        return {"kind": self.kind, "explanation": self.explanation, **points, **row}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Counterexample":
        def vector(entries: dict[str, str]) -> Sparse:
            return {name: parse_rational(value) for name, value in entries.items()}

        points = (vector(data[label]) if label in data else None for label in ("point", "other", "image"))
        row = data.get("row")
        point, other, image = points
        return cls(
            data["kind"],
            data["explanation"],
            point,
            other,
            image,
            None
            if row is None
            else Row(vector(row["coefficients"]), row["relation"], row["rhs"], row["name"]),
        )

    def __str__(self) -> str:
        lines = [f"{label}: {point_text(point)}" for label, point in self._points().items()]
        return "\n  ".join([self.explanation, *lines, *([] if self.row is None else [f"row: {self.row!r}"])])

    def _repr_html_(self) -> str:
        items = [(label, point_text(point, latex=True)) for label, point in self._points().items()]
        items += [] if self.row is None else [(f"row {self.row.name}".strip(), self.row.latex())]
        listed = "".join(f"<li>{as_text(label)}: ${html.escape(maths)}$</li>" for label, maths in items)
        return f"<p>{as_text(self.explanation)}</p><ul>{listed}</ul>"


def as_text(text: str) -> str:
    """HTML that shows `text` as it is. MathJax skips the class, so a `$` in a name stays one."""
    return f'<span class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</span>'


@dataclass(frozen=True, repr=False)
class Verdict:
    """The answer to a question. It is true only if the statement holds."""

    verdict: Answer
    statement: str
    method: str
    reason: str
    trusts: tuple[str, ...] = ()
    counterexample: Counterexample | None = None

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_json(self) -> dict[str, Any]:
        witness = {"counterexample": self.counterexample.to_json()} if self.counterexample else {}
        words = {"verdict": self.verdict, "statement": self.statement, "method": self.method}
        return {**words, "reason": self.reason, "trusts": list(self.trusts), **witness}

    def _details(self) -> list[str]:
        return [f"method: {self.method}; {self.reason}", *(f"trusts: {trusted}" for trusted in self.trusts)]

    def __repr__(self) -> str:
        witness = [str(self.counterexample).replace("\n", "\n  ")] if self.counterexample else []
        return "\n  ".join([f"{self.verdict}: {self.statement}", *witness, *self._details()])

    def _repr_html_(self) -> str:
        answer = f'<b style="color:{COLOURS[self.verdict]}">{self.verdict}</b>'
        witness = self.counterexample._repr_html_() if self.counterexample else ""
        details = "<br>".join(map(as_text, self._details()))
        return f"<div><p>{answer}: {as_text(self.statement)}</p>{witness}<small>{details}</small></div>"
