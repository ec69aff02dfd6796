"""A polyhedron that the certificate itself spells out, and the two things to ask of it."""

from typing import Any

from .linear import ONE, Fact, Form, add, combination, dot, require_follows
from .reading import Rejected, TooLarge, array, number, quoted, record, require, table, text, vector

MAX_ITEMS = 500_000
MAX_EVALUATIONS = 20_000_000
AS_DEFINED = "As this file defines it,"
Assumptions = list[tuple[Any, Any]]  # in each pair, the first polyhedron is assumed to lie in the second


class Polyhedron:
    """Given by `rows`, or by `generators`: homogeneous vectors, each line in both directions."""

    def __init__(self, data: Any) -> None:
        self.data = data
        self.by_rows = "rows" in table(data)
        parts = ["rows"] if self.by_rows else ["points", "rays", "lines"]
        name, variables, *lists = record(data, "name", "variables", *parts)
        if sum(len(array(items)) for items in lists) > MAX_ITEMS:
            raise TooLarge(f"a polyhedron is limited to {MAX_ITEMS:,} rows or generators")
        self.name = quoted(text(name))
        self.variables = [text(variable) for variable in array(variables)]
        self.known = set(self.variables)
        require(len(self.known) == len(self.variables), "a variable is listed twice")
        self._in_forms = {ONE, *self.variables}
        self.rows = self._read_rows(*lists) if self.by_rows else {}
        self.generators = [] if self.by_rows else self._read_generators(*lists)
        self._numbered = {str(position): generator for position, generator in enumerate(self.generators)}

    def _read_rows(self, items: list[Any]) -> dict[str, Fact]:
        rows: dict[str, Fact] = {}
        for item in items:
            label, coefficients, relation, rhs = record(item, "name", "coefficients", "relation", "rhs")
            if text(label) in rows or relation not in ("<=", ">=", "=="):
                raise Rejected(f"row {quoted(label)} is listed twice, or has no relation")
            excess = vector(coefficients, self.known) | {ONE: -number(rhs)}
            sign = -1 if relation == "<=" else 1
            form = {name: sign * value for name, value in excess.items() if value}
            rows[label] = Fact(form, equation=relation == "==")
        return rows

    def _read_generators(self, points: list[Any], rays: list[Any], lines: list[Any]) -> list[Form]:
        require(points or not (rays or lines), "rays and lines need a point")
        generators = [self.point(point) for point in points]
        generators += [vector(direction, self.known) for direction in rays + lines]
        generators += [add((-1, vector(line, self.known))) for line in lines]
        return generators

    def afford(self, members: int = 0, forms: int = 0) -> None:
        """Each member is evaluated in every row, and each form at every generator."""
        if members * len(self.rows) + forms * len(self.generators) > MAX_EVALUATIONS:
            raise TooLarge(f"a check is limited to {MAX_EVALUATIONS:,} evaluations of a row at a generator")

    def afford_dense(self, vectors: int) -> None:
        if vectors * len(self.variables) > MAX_EVALUATIONS:
            raise TooLarge(f"lists are limited to {MAX_EVALUATIONS:,} coordinates")

    def one_way(self) -> list[Form]:
        """Its inequalities, or its points and rays."""
        if self.by_rows:
            return [fact.form for fact in self.rows.values() if not fact.equation]
        return self.generators[: len(self.generators) - 2 * len(self.data["lines"])]

    def two_way(self) -> list[Form]:
        """Its equations, or its lines."""
        if self.by_rows:
            return [fact.form for fact in self.rows.values() if fact.equation]
        return self.generators[len(self.one_way()) :][: len(self.data["lines"])]

    def sides(self) -> list[tuple[str, Form]]:
        """Its rows as inequalities, each with its row's name. An equation gives two."""
        return [(label, side) for label, fact in self.rows.items() for side in fact.sides()]

    def point(self, value: Any) -> Form:
        return vector(value, self.known) | {ONE: 1}

    def form(self, value: Any) -> Form:
        return vector(value, self._in_forms)

    def marked(self, value: Any) -> set[str]:
        """A statement's list of integer variables."""
        names = {text(name) for name in array(value)}
        require(names <= self.known, "an integer variable is not a variable of the polyhedron")
        return names

    def with_marks(self, marked: set[str]) -> str:
        return f"with {len(marked)} of its {len(self.variables)} variables integer"

    def require_member(self, member: Form, weights: Any) -> None:
        """A point lies in it, or a direction in its recession cone. Rows need no weights."""
        terms = [(weight, self._numbered[key]) for key, weight in vector(weights, self._numbered).items()]
        require(all(weight > 0 for weight, _ in terms), "a weight is negative")
        if not self.by_rows:
            require(add(*terms) == member, f"the weights do not give a member of {self.name}")
        for label, fact in self.rows.items():
            if not fact.holds_at(member):
                raise Rejected(f"it violates row {quoted(label)} of {self.name}")

    def require_valid(self, form: Form, multipliers: Any) -> None:
        """form >= 0 on all of it. Generators need no multipliers."""
        known = combination(self.rows, multipliers)
        if self.by_rows:
            require_follows(Fact(form), known)
        for generator in self.generators:
            require(dot(form, generator) >= 0, f"it fails on {self.name}")

    def as_rows(self, stand_in: Any, assumptions: Assumptions) -> "Polyhedron":
        """Itself, or rows that stand in for it and are assumed to lie inside it."""
        other = self if stand_in is None else Polyhedron(stand_in)
        require(other.by_rows and other.variables == self.variables, "it has the wrong representation")
        if stand_in is not None:
            assumptions.append((stand_in, self.data))
        return other

    def as_generators(self, stand_in: Any, assumptions: Assumptions) -> "Polyhedron":
        """Itself, or generators that stand in for it and are assumed to cover it."""
        other = self if stand_in is None else Polyhedron(stand_in)
        require(not other.by_rows and other.variables == self.variables, "it has the wrong representation")
        if stand_in is not None:
            assumptions.append((self.data, stand_in))
        return other
