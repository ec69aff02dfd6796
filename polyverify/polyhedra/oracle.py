"""Is a row valid, is a point a member, has it a preimage: each answer with its evidence."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational
from polyverify.arithmetic.sparse import ONE, Sparse, beyond, combine, dot
from polyverify.lp.farkas import ColumnCone, Inside
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.conversion import coprime_row, hull_equations
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron

# Up to this size a separating row is made a facet, which reads better than an LP's separator.
_FEW_POINTS, _FEW_VARIABLES = 64, 12


class Escape(NamedTuple):
    """A point of the polyhedron, as a homogeneous vector, at which a form is negative."""

    point: Sparse


class Lift(NamedTuple):
    preimage: Sparse
    weights: Sparse


def violates(row: Row, vector: Mapping[str, Rational]) -> bool:
    value = dot(row.form(), vector)
    return value != 0 if row.is_equation else value < 0


class Oracle:
    """Answers questions about one polyhedron from the representation in which it was given."""

    def __init__(self, polyhedron: Polyhedron, engine: str = "auto") -> None:
        self.polyhedron, self._engine = polyhedron, engine
        self._forms = [row.form() for row in polyhedron.rows]

    @cached_property
    def _vectors(self) -> list[Sparse]:
        generators = self.polyhedron.generators
        return list(generators.vectors(self.polyhedron.variables)) if generators else []

    @cached_property
    def _cone(self) -> ColumnCone:
        if self.polyhedron.generators is not None:
            return ColumnCone(self._vectors)
        equations = [k for k, row in enumerate(self.polyhedron.rows) if row.is_equation]
        return ColumnCone([*self._forms, {ONE: 1}], equations)

    @cached_property
    def _listed(self) -> dict[frozenset[tuple[str, Rational]], int]:
        """Where each given row or generator stands, since most questions are about one of them."""
        return {frozenset(vector.items()): k for k, vector in enumerate(self._forms or self._vectors)}

    def multipliers(self, form: Sparse) -> Sparse | Escape:
        """Multipliers by row name that give `form >= 0` or a contradiction. Generators need none."""
        rows = self.polyhedron.rows
        if self.polyhedron.generators is not None:
            vector = next((vector for vector in self._vectors if dot(form, vector) < 0), None)
            return {} if vector is None else Escape(beyond(self._vectors[0], vector, form))
        if (k := self._listed.get(frozenset(form.items()))) is not None:
            return {rows[k].name: 1}
        answer = self._cone.decompose(form)
        if isinstance(answer, Inside):
            return {rows[k].name: weight for k, weight in sorted(answer.weights.items()) if k < len(rows)}
        if answer.separator.get(ONE):
            return Escape(beyond({}, answer.separator, form))
        # The separator is a direction, which needs a point to start from. Without one the set is empty.
        start = self.multipliers({ONE: -1})
        if isinstance(start, Escape):
            return Escape(beyond(start.point, answer.separator, form))
        return start

    def weights(self, vector: Sparse) -> Sparse | Row:
        """Weights by generator number that give `vector`, or a valid row that it violates."""
        if self.polyhedron.generators is None:
            for row, form in zip(self.polyhedron.rows, self._forms):
                value = dot(form, vector)
                if value < 0 or (value and row.is_equation):
                    return row
            return {}
        if (k := self._listed.get(frozenset(vector.items()))) is not None:
            return {str(k): 1}
        answer = self._cone.decompose(vector)
        if isinstance(answer, Inside):
            return {str(k): weight for k, weight in sorted(answer.weights.items())}
        return self._readable(answer.separator, vector)

    def _readable(self, separator: Sparse, vector: Sparse) -> Row:
        variables, generators = self.polyhedron.variables, self.polyhedron.spanning_set()
        rows = hull_equations(variables, generators) if generators.points else []
        if len(self._vectors) <= _FEW_POINTS and len(variables) <= _FEW_VARIABLES:
            rows += [row.named("") for row in self.polyhedron.facets(self._engine).rows]
        fallback = coprime_row(separator, variables)
        return next((row for row in rows if violates(row, vector)), fallback)


class Lifter:
    """Finds preimages in a polyhedron under one map."""

    def __init__(self, source: Polyhedron, mapping: AffineMap, engine: str = "auto") -> None:
        self._source, self._mapping = source, mapping
        if source.generators is not None:
            self._vectors = list(source.generators.vectors(source.variables))
            image = mapping.image(source.generators, source.variables)
            self._image = Oracle(Polyhedron(mapping.forms, generators=image), engine)
            return
        # The unknowns are the source's variables, then a slack for each inequality.
        columns: dict[str, Sparse] = {name: {} for name in (ONE, *source.variables)}
        forms = {f"row {row.name}": row.form() for row in source.rows}
        forms |= {f"image {name}": form for name, form in mapping.forms.items()}
        for key, form in forms.items():
            for name, value in form.items():
                columns[name][key] = value
        self._constants = columns.pop(ONE)
        slacks: list[Sparse] = [{f"row {row.name}": -1} for row in source.rows if not row.is_equation]
        self._cone = ColumnCone([*columns.values(), *slacks], range(len(columns)))

    def lift(self, vector: Sparse) -> Lift | Row:
        """A preimage of a homogeneous vector, or a row that it violates and every image obeys."""
        if self._source.generators is not None:
            weights = self._image.weights(vector)
            if isinstance(weights, Row):
                return weights
            return Lift(combine((weight, self._vectors[int(k)]) for k, weight in weights.items()), weights)
        names = self._source.variables
        outputs = list(self._mapping.forms)
        scale = vector.get(ONE, 0)
        wanted = {f"image {name}": vector.get(name, 0) for name in outputs}
        answer = self._cone.decompose(combine([(1, wanted), (-scale, self._constants)]))
        if isinstance(answer, Inside):
            values = {names[k]: weight for k, weight in sorted(answer.weights.items()) if k < len(names)}
            return Lift(combine([(scale, {ONE: 1}), (1, values)]), {})
        form = {name: answer.separator.get(f"image {name}", 0) for name in outputs}
        form[ONE] = -dot(answer.separator, self._constants)
        return coprime_row(form, outputs)
