"""Whether a row is valid for a model's integer hull, and the dimension of its face."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from polyverify.answers.verdict import Counterexample, row_json, vector_json
from polyverify.arithmetic.sparse import Sparse, dot, scaled
from polyverify.arithmetic.substitution import independent
from polyverify.certificates.deciding import AnyResult, Result, concluded
from polyverify.certificates.encoding import printable
from polyverify.errors import LimitReached
from polyverify.integer.dimension import AffineHull
from polyverify.integer.trees import Tree
from polyverify.polyhedra.expressions import Row, as_equation
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.runtime.limits import work_limit

# A violated row is refuted already, so the hull's dimension is an extra that must not hold that up.
_WORK_FOR_THE_DIMENSION = 3_000_000


@dataclass(frozen=True, repr=False)
class FaceResult(Result):
    """The verdict on "this row is a facet". What is not known, or does not apply, is None."""

    valid: bool | None = None
    dimension: int | None = None
    face_dimension: int | None = None
    points: tuple[Sparse, ...] = ()
    equation: Row | None = None

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {
            "valid": self.valid,
            "dimension": self.dimension,
            "face_dimension": self.face_dimension,
            "points": list(map(vector_json, self.points)),
            "equation": None if self.equation is None else row_json(self.equation),
        }


def hull_name(problem: Problem) -> str:
    if not problem.model.integer:
        return problem.name
    return f"the {'integer hull' if problem.integer else 'relaxation'} of {problem.name}"


def span_proof(problem: Problem, span: AffineHull, without: list[Sparse]) -> dict[str, Any]:
    return {
        "members": [problem.member(point) for point in span.points if point not in without],
        "equations": [
            {"form": vector_json(form), "trees": list(map(encoded_tree, trees))}
            for form, trees in span.equations
        ],
    }


def stated_row(row: Row) -> dict[str, Any]:
    return row_json(row.named(printable(row.name) or "row"))


def refuted_at(
    point: Sparse, result: AnyResult, problem: Problem, row: Row, dimension: int | None, hull: Any
) -> AnyResult:
    """The result for a row that the point violates. `hull` proves the hull's dimension, if that is known."""
    explanation = f"The row is not valid: this {'integer ' if problem.integer else ''}point violates it."
    witness = Counterexample("violated", explanation, problem.coordinates(point), row=row)
    reason = "the point was checked against the model and the row"
    result = replace(result, verdict="refuted", reason=reason, counterexample=witness)
    fields = {"row": stated_row(row), "dimension": dimension}
    proof = {"member": problem.member(point), "hull": hull}
    return concluded(result, problem.certificate("violated", fields, proof))


class FaceInquiry:
    """Works out the answer step by step, so that `result` holds what is known when a limit is reached."""

    def __init__(self, problem: Problem, row: Row) -> None:
        self._problem, self._row, self._program = problem, row, problem.program()
        self._word = "hull" if problem.integer else "polyhedron"
        self.result = FaceResult("undecided", f"{row} is a facet of {hull_name(problem)}", "certificate", "")
        given = [other.form() for other in problem.model.rows if other.is_equation]
        self._hull = AffineHull(self._program, problem.model.variables, [], given)
        self._face: AffineHull | None = None

    def answer(self) -> FaceResult:
        try:
            self._run()
        except LimitReached as error:
            return self._so_far(str(error))
        return self.result

    def _run(self) -> None:
        if isinstance(trees := self._program.proofs(self._row.sides()), dict):
            return self._violated(trees)
        self.result = replace(self.result, valid=True)
        self._hull.complete()
        self.result = replace(self.result, dimension=len(self._hull.points) - 1)
        form, variables = self._row.form(), self._problem.model.variables
        known = [*(equation.form for equation in self._hull.equations), form]
        self._face = face = AffineHull(self._problem.program(form), variables, known, [])
        for point in self._hull.points:
            if not dot(form, point):
                face.offer(point)
        if self._hull.points:
            face.complete()
        self._valid(trees, face)

    def _so_far(self, limit: str) -> FaceResult:
        known = ["the row is valid"] if self.result.valid else []
        for word, span in ((self._word, self._hull), ("face", self._face)):
            if self.result.valid and span:
                low, high = span.bounds()
                known.append(f"the {word} has dimension " + (f"{low}" if low == high else f"{low} to {high}"))
        return replace(self.result, reason=limit + (f"; so far, {', '.join(known)}" if known else ""))

    def _violated(self, point: Sparse) -> None:
        dimension, hull = None, None
        with suppress(LimitReached), work_limit(_WORK_FOR_THE_DIMENSION):
            self._hull.offer(point)
            self._hull.complete()
            dimension, hull = len(self._hull.points) - 1, span_proof(self._problem, self._hull, [])
        result = replace(self.result, valid=False, dimension=dimension)
        self.result = refuted_at(point, result, self._problem, self._row, dimension, hull)

    def _valid(self, trees: list[Tree], face: AffineHull) -> None:
        dimension, face_dimension = len(self._hull.points) - 1, len(face.points) - 1
        further = self._further_equation(face) if 0 <= face_dimension < dimension - 1 else None
        proof = {
            "trees": list(map(encoded_tree, trees)),
            "hull": span_proof(self._problem, self._hull, []),
            "face": span_proof(self._problem, face, self._hull.points),
            "further": None if further is None else vector_json(further.form()),
        }
        dimensions = {"dimension": dimension, "face_dimension": face_dimension}
        sizes = f"the {self._word} has dimension {dimension}, and the face has dimension {face_dimension}"
        is_facet = 0 <= face_dimension == dimension - 1
        why_not = Counterexample("no-facet", self._why_no_facet(dimension, face_dimension), row=further)
        result = replace(
            self.result,
            verdict="holds" if is_facet else "refuted",
            reason=f"the row is valid; {sizes}",
            counterexample=None if is_facet else why_not,
            face_dimension=face_dimension,
            points=tuple(map(self._problem.coordinates, face.points)),
            equation=further,
        )
        fields = {"row": stated_row(self._row)} | dimensions
        self.result = concluded(result, self._problem.certificate("face", fields, proof))

    def _why_no_facet(self, dimension: int, face_dimension: int) -> str:
        if dimension < 0:
            return f"The {self._word} is empty, so every row is valid and none is a facet."
        if face_dimension < 0:
            return f"The row is valid, but tight at no point of the {self._word}."
        if face_dimension == dimension:
            return f"The row is valid, but holds with equality on the whole {self._word}."
        return "The row is valid, but every point at which it is tight also satisfies this equation."

    def _further_equation(self, face: AffineHull) -> Row:
        """The shortest that we know of. A row of the model says most, as it shows what to lift."""
        given = [as_equation(row) for row in self._problem.model.rows]
        found = [
            Row.from_form(scaled(-1 if form[max(form)] < 0 else 1, form), True) for form, _ in face.equations
        ]
        known = [*(equation.form for equation in self._hull.equations), self._row.form()]
        rows = (row for row in sorted(given + found, key=lambda row: len(row.coefficients)))
        tight = (row for row in rows if all(row.holds_at(point) for point in face.points))
        return next(row for row in tight if len(independent([*known, row.form()])) > len(known))


def unstarted_face(limit: LimitReached) -> FaceResult:
    """The answer if a limit comes before the model is ready."""
    return FaceResult("undecided", "the row is a facet", "certificate", str(limit))
