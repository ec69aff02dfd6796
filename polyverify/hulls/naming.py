"""Which of the hull's equations and facets the model has, and what to call the others."""

from collections.abc import Iterator, Sequence

from polyverify.answers.facet_table import Facet
from polyverify.arithmetic.linalg import Vector
from polyverify.arithmetic.sparsest import complexity, sparsest_basis
from polyverify.lp.interior import hull_and_centre
from polyverify.polyhedra.conversion import dense_form, hull_equations, row_of
from polyverify.polyhedra.expressions import Row, as_equation
from polyverify.polyhedra.half_spaces import HalfSpaces, independent_rows
from polyverify.polyhedra.naming import unused_names
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.polyhedra.readable import readable_rows
from polyverify.runtime.limits import check_deadline


class RowMatching:
    """A model, against an integer hull that is not empty and has these independent equations.

    Two inequalities are the same if they agree, up to a positive factor, where the equations hold.
    """

    def __init__(self, model: Polyhedron, equations: Sequence[Row]) -> None:
        self._model, self._variables, self._equations = model, model.variables, equations
        half_spaces = HalfSpaces(model.variables, equations)
        self._basis, self.key = half_spaces.basis, half_spaces.key
        self.inequalities: dict[Vector, Row] = {}  # by their reduced forms; of the same ones, the shortest
        self._tight: list[Row] = []
        for row in sorted(model.rows, key=lambda row: len(row.coefficients)):
            check_deadline()
            if not row.is_equation:
                if any(key := self.key(row)):
                    self.inequalities.setdefault(key, row)
                else:
                    self._tight.append(as_equation(row))

    def _dense(self, row: Row) -> Vector:
        return dense_form(row.form(), self._variables)

    def _names(self, stem: str) -> Iterator[str]:
        return unused_names(f"{stem}_", self._model.rows)

    def _independent(self, rows: Sequence[Row]) -> list[Row]:
        return independent_rows(rows, self._variables)

    def _sparse_equations(self, vectors: Sequence[Vector]) -> list[Row]:
        return [row_of(vector, self._variables, equation=True) for vector in sparsest_basis(vectors)]

    def _relaxation_equations(self) -> list[Row]:
        """The model's own, and then its inequalities that hold with equality on the whole relaxation."""
        if (generators := self._model.generators) is not None:
            vectors = [self._dense(row) for row in hull_equations(self._variables, generators)]
            return list(map(Row.named, self._sparse_equations(vectors), self._names("equation")))
        own = self._independent([row for row in self._model.rows if row.is_equation])
        if len(own) == len(self._basis) or not (found := hull_and_centre(self._model)):
            return own
        return self._independent([*own, *(row for row in self._tight if row.holds_at(found[1]))])

    def equations(self) -> tuple[list[Row], list[Row]]:
        """Those that the relaxation satisfies, and the new ones."""
        old = self._relaxation_equations()
        if len(old) == len(self._basis):
            return old, []
        candidates = [*self._tight, *self._sparse_equations(list(self._basis.values()))]
        candidates.sort(key=lambda row: len(row.coefficients))
        new = self._independent([*old, *candidates])[len(old) :]
        return old, list(map(Row.named, new, self._names("new_equation")))

    def _readable(self, rows: Sequence[Row], stem: str, new: bool, tidy: bool) -> list[Facet]:
        """If they are to be `tidy`, each is as sparse as can be, and the simplest come first."""
        if tidy:
            rows = readable_rows([*self._equations, *rows], self._variables)[len(self._equations) :]
            rows.sort(key=lambda row: complexity(self._dense(row)))
        return [Facet(row.named(name), "facet", new=new) for row, name in zip(rows, self._names(stem))]

    def facets(self, rows: Sequence[Row], as_written: bool, tidy: bool = True) -> list[Facet]:
        """Those that the model has, and then the new ones. A model by points is its own hull.

        The former are the model's own rows, in its order, if they are wanted `as_written`.
        """
        if self._model.generators is not None:
            return self._readable(rows, "facet", new=False, tidy=tidy)
        matches = [(row, self.inequalities.get(self.key(row))) for row in rows]
        present = {match.name for _, match in matches if match is not None}
        own = [row for row in self._model.rows if row.name in present]
        new = self._readable([row for row, match in matches if match is None], "new", new=True, tidy=tidy)
        if as_written:
            return [Facet(row, "facet", new=False) for row in own] + new
        return self._readable(own, "facet", new=False, tidy=tidy) + new
