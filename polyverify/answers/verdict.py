"""What a question returns: the answer, how it was reached, what it trusts, and any witness."""

import html
from dataclasses import dataclass, field
from typing import Any, Literal

from polyverify.arithmetic.rationals import Rational, parse_rational, rational_text
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.typeset import as_text, point_text
from polyverify.errors import FAULT
from polyverify.polyhedra.expressions import Row

Answer = Literal["holds", "refuted", "undecided"]
COLOURS = {"holds": "#0072B2", "refuted": "#D55E00", "undecided": "#767676"}
_LEAD_INS = {"holds": "", "refuted": "it is false that ", "undecided": "it is not known whether "}


def number_json(value: Rational | None) -> str | None:
    return None if value is None else rational_text(value)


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
        lines = [f"{label}: {point_text(point, brief=True)}" for label, point in self._points().items()]
        return "\n  ".join([self.explanation, *lines, *([] if self.row is None else [f"row: {self.row!r}"])])

    def _repr_html_(self) -> str:
        items = [
            (label, point_text(point, latex=True, brief=True)) for label, point in self._points().items()
        ]
        items += [] if self.row is None else [(f"row {self.row.name}".strip(), self.row.latex())]
        listed = "".join(f"<li>{as_text(label)}: ${html.escape(maths)}$</li>" for label, maths in items)
        return f"<p>{as_text(self.explanation)}</p><ul>{listed}</ul>"


@dataclass(frozen=True, repr=False)
class Verdict:
    """The answer to a question. It is true only if the statement holds, and has `to_json()`.

    Attributes:
        verdict: "holds", "refuted" or "undecided".
        statement: What was asked.
        method: How the answer was reached; `reason` says more.
        trusts: What must be right for the answer to be right.
        counterexample: Why a refuted statement fails: its `kind`, an `explanation`, and a `point`. That is
            "fractional"; or its `image` is "outside", or it is "missed", as it violates `row`; or it is in
            "collision" with `other`.
        notes: What one must know to read it rightly, such as that integrality marks were relaxed.

    Example:
        >>> import polyverify as pv
        >>> verdict = pv.is_integral(pv.Polyhedron.from_points([(0,), (2,)]))
        >>> bool(verdict), verdict.to_json()["method"]
        (True, 'certificate')
    """

    verdict: Answer
    statement: str
    method: str
    reason: str
    trusts: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "verdict": self.verdict,
            "statement": self.statement,
            "method": self.method,
            "reason": self.reason,
            "trusts": list(self.trusts),
        }
        if self.verdict == "undecided" and self.reason.startswith(FAULT):
            fields["fault"] = self.reason.removeprefix(f"{FAULT}: ")
        if self.counterexample:
            fields["counterexample"] = self.counterexample.to_json()
        if self.notes:
            fields["notes"] = list(self.notes)
        return fields

    def _sentence(self) -> str:
        """Only a statement that holds is printed as an assertion."""
        return _LEAD_INS[self.verdict] + self.statement

    def _details(self) -> list[str]:
        notes = [f"note: {note}" for note in self.notes]
        trusts = [f"trusts: {trusted}" for trusted in self.trusts]
        return [*notes, f"method: {self.method}; {self.reason}", *trusts]

    def __repr__(self) -> str:
        witness = [str(self.counterexample).replace("\n", "\n  ")] if self.counterexample else []
        return "\n  ".join([f"{self.verdict}: {self._sentence()}", *witness, *self._details()])

    def _repr_html_(self) -> str:
        answer = f'<b style="color:{COLOURS[self.verdict]}">{self.verdict}</b>'
        witness = self.counterexample._repr_html_() if self.counterexample else ""
        details = "<br>".join(map(as_text, self._details()))
        return f"<div><p>{answer}: {as_text(self._sentence())}</p>{witness}<small>{details}</small></div>"
