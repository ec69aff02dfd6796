"""What `solve` returns."""

from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any, Literal, NamedTuple

from polyverify.answers.verdict import COLOURS, number_json, vector_json
from polyverify.arithmetic.rationals import Rational, ratio, rational_text, simplest
from polyverify.arithmetic.sparse import Sparse
from polyverify.display.typeset import as_text, point_text
from polyverify.polyhedra.expressions import Row

Status = Literal["optimal", "infeasible", "unbounded", "undecided"]
_VERDICTS = {"optimal": "holds", "infeasible": "refuted", "unbounded": "refuted", "undecided": "undecided"}


def _decimal(value: Rational, digits: int) -> str:
    quotient = Context(prec=digits).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"{quotient:f}" if abs(quotient.adjusted()) < 15 else f"{quotient:e}"


def readable(value: Rational) -> str:
    """Exact, and as a decimal too where a fraction is hard to size up."""
    return rational_text(value) + ("" if value.denominator < 10 else f" (about {_decimal(value, 10)})")


class Conflict(NamedTuple):
    """Rows that have no point together. None of them can be left out, unless a `limit` ended the search."""

    rows: tuple[Row, ...]
    limit: str | None

    def lines(self) -> list[str]:
        outcome = (
            f"these rows are infeasible together, but are not known to be a minimal set: {self.limit}"
            if self.limit
            else "these rows are infeasible together, and without any one of them the rest have a point"
        )
        return [f"conflict: {outcome}", *(f"  {row.name}: {row}" for row in self.rows)]


@dataclass(frozen=True, repr=False)
class Optimum:
    """The exact answer to a linear or integer program. It is true only if there is an optimum."""

    status: Status
    statement: str
    reason: str
    value: Rational | None = None
    point: Sparse | None = None
    ray: Sparse | None = None
    relaxation: Rational | None = None
    lower: Rational | None = None
    upper: Rational | None = None
    trusts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    _conflict: Conflict | None = None

    @property
    def conflict(self) -> list[str] | None:
        """The names of rows that are infeasible together, if they were asked for and there are such."""
        return None if self._conflict is None else [row.name for row in self._conflict.rows]

    @property
    def conflict_is_minimal(self) -> bool | None:
        """True if each of those rows was shown to be needed, and None if that is not known."""
        return None if self._conflict is None or self._conflict.limit else True

    @property
    def verdict(self) -> str:
        """On the statement that the model has an optimum."""
        return _VERDICTS[self.status]

    @property
    def gap(self) -> Rational | None:
        """How far the relaxation's optimum is from the value."""
        if self.value is None or self.relaxation is None:
            return None
        return simplest(max(self.value - self.relaxation, self.relaxation - self.value))

    def __bool__(self) -> bool:
        return self.status == "optimal"

    def to_json(self) -> dict[str, Any]:
        numbers = {key: getattr(self, key) for key in ("value", "relaxation", "gap", "lower", "upper")}
        vectors = {"point": self.point, "ray": self.ray}
        return {
            "status": self.status,
            "verdict": self.verdict,
            "statement": self.statement,
            **{key: number_json(value) for key, value in numbers.items()},
            **{key: None if vector is None else vector_json(vector) for key, vector in vectors.items()},
            "conflict": self.conflict,
            "conflict_is_minimal": self.conflict_is_minimal,
            "reason": self.reason,
            "trusts": list(self.trusts),
            "notes": list(self.notes),
        }

    def _findings(self) -> list[str]:
        lines = []
        if self.status == "undecided":
            ends = (("at least", self.lower), ("at most", self.upper))
            known = [f"{words} {readable(end)}" for words, end in ends if end is not None]
            lines.append("so far: " + (f"any optimum is {' and '.join(known)}" if known else "no bound"))
        if self.point is not None:
            lines.append(
                f"{'best point' if self.status == 'undecided' else 'point'}: {point_text(self.point)}"
            )
        if self.ray is not None:
            lines.append(f"ray: {point_text(self.ray)}")
        if self.relaxation is not None and self.gap != 0:
            lines.append(f"relaxation: {readable(self.relaxation)}")
        if self.gap:
            share = (
                f", or {_decimal(100 * ratio(self.gap, max(self.value, -self.value)), 3)}% of the optimum"
                if self.value
                else ""
            )
            lines.append(f"gap: {readable(self.gap)}{share}")
        elif self.gap == 0:
            lines.append("gap to the relaxation: 0")
        return lines + (self._conflict.lines() if self._conflict else [])

    def _details(self) -> list[str]:
        notes = [f"note: {note}" for note in self.notes]
        return [*notes, f"method: {self.reason}", *(f"trusts: {trusted}" for trusted in self.trusts)]

    def __repr__(self) -> str:
        return "\n  ".join([f"{self.status}: {self.statement}", *self._findings(), *self._details()])

    def _repr_html_(self) -> str:
        status = f'<b style="color:{COLOURS[self.verdict]}">{self.status}</b>'
        findings = "".join(f"<li>{as_text(line)}</li>" for line in self._findings())
        details = "<br>".join(map(as_text, self._details()))
        headline = as_text(self.statement)
        return f"<div><p>{status}: {headline}</p><ul>{findings}</ul><small>{details}</small></div>"
