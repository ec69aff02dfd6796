"""From a valid row to a facet that contains its face: by lifting variables, and then by rotating.

Each lifting takes a multiple of a bound's slack from the row's, so the row stays valid for the whole hull
and keeps its tight points. (Padberg, On the facial structure of set packing polyhedra, 1973.)
"""

from collections.abc import Sequence
from dataclasses import replace

from polyverify.answers.verdict import row_json
from polyverify.arithmetic.rationals import ratio, rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot, primitive_form, scaled
from polyverify.certificates.deciding import concluded
from polyverify.errors import LimitReached
from polyverify.polyhedra.expressions import Row
from polyverify.programs.cut_results import Lift, StrengthenResult
from polyverify.programs.faces import FaceInquiry, hull_name, refuted_at, stated_row
from polyverify.programs.oracle import IntegerOracle, Overlooked
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.programs.separation import Cut, facet_proof, plainest_row
from polyverify.programs.tilting import bound_slack, lifting_factor, rotated, tilted, touching
from polyverify.runtime.limits import attempting
from polyverify.runtime.progress import doing


def undecided_strengthening(limit: LimitReached) -> StrengthenResult:
    """The answer if a limit comes before the model is ready."""
    return StrengthenResult("undecided", "the row can be strengthened to a facet", "certificate", str(limit))


class Strengthening:
    """`order` names the variables to lift first. The others that the row lacks follow."""

    def __init__(self, problem: Problem, row: Row, order: Sequence[str]) -> None:
        self._problem, self._row, self._oracle = problem, row, IntegerOracle(problem)
        absent = (name for name in problem.model.variables if name not in row.coefficients)
        self._order = list(dict.fromkeys([*order, *absent]))
        statement = f"{row} can be strengthened to a facet of {hull_name(problem)}"
        self._result = StrengthenResult("undecided", statement, "certificate", "", given=row)

    def answer(self) -> StrengthenResult:
        try:
            with attempting("checking that the row is valid"):
                found = self._oracle.program.proofs(self._row.sides())
            if isinstance(found, dict):
                result = replace(self._result, valid=False, facet=False)
                return refuted_at(found, result, self._problem, self._row, None, None)
            self._result = replace(self._result, valid=True)
            return self._oracle.settled(self._strengthened)
        except LimitReached as error:
            so_far = "; so far, the row is valid" if self._result.valid else ""
            return replace(self._result, reason=f"{error}{so_far}")

    def _without_facet(self, row: Row) -> StrengthenResult:
        """For a row that is tight on the whole hull, which may be empty. `face` has the proof."""
        face = FaceInquiry(self._problem, row).answer()
        if face.verdict == "undecided":
            return replace(self._result, reason=face.reason)
        return replace(
            self._result,
            verdict="refuted",
            reason=face.reason,
            counterexample=face.counterexample,
            trusts=face.trusts,
            evidence=face.evidence,
            facet=False,
            dimension=face.dimension,
            moved=None if row is self._row else row,
        )

    def _as_given(self, form: Sparse) -> Row:
        """Written with the relation of the given row."""
        row = Row.from_form(form)
        return row if self._row.relation == "<=" else Row(scaled(-1, row.coefficients), ">=", -row.rhs)

    def _in_order(self, form: Sparse) -> Sparse:
        return {name: form[name] for name in (*self._problem.model.variables, ONE) if name in form}

    def _strengthened(self) -> StrengthenResult:
        oracle, given = self._oracle, self._row.form()
        hull = oracle.hull()
        if not hull.points or not any(dot(given, point) for point in hull.points):
            return self._without_facet(self._row)
        start = touching(oracle, given)
        moved = None if start.get(ONE, 0) == given.get(ONE, 0) else self._as_given(start)
        if moved and not any(dot(start, point) for point in hull.points):
            return self._without_facet(moved)
        with attempting("lifting the row"):
            form, lifts = self._lifted(start)
        with attempting("rotating the row into a facet"):
            facet = rotated(oracle, form, order=self._order)
        form = plainest_row(oracle, facet.form).form() if facet.rotations else form
        row = self._as_given(self._in_order(primitive_form(form)))
        cut = Cut(row, oracle.proof(row.form()), facet.points)
        # The given row's slack is at least a positive multiple of the facet's, so where it is 0, both are.
        with attempting("proving that the facet contains the row's face"):
            if facet.rotations:
                factor = tilted(oracle, scaled(-1, row.form()), given, {}, 0)
                if isinstance(factor, dict):
                    raise Overlooked
                weight = ratio(1, factor)
            else:
                weight = next(ratio(form[name], entry) for name, entry in row.form().items())
            tree = oracle.proof(combine([(1, given), (-weight, row.form())]))
        dimension = len(hull.points) - 1
        fields = {"given": stated_row(self._row), "row": row_json(row.named("facet"))}
        proof = {
            "face": facet_proof(oracle, cut),
            "weight": rational_text(weight),
            "tree": encoded_tree(tree),
        }
        result = replace(
            self._result,
            verdict="holds",
            statement=f"{row} is a facet of {hull_name(self._problem)}, and contains the face of {self._row}",
            reason=f"both rows are valid; the hull has dimension {dimension}, and the facet {dimension - 1}",
            row=row,
            facet=True,
            dimension=dimension,
            points=tuple(map(self._problem.coordinates, facet.points)),
            moved=moved,
            lifted=tuple(lifts),
            rotations=facet.rotations,
        )
        dimensions = {"dimension": dimension, "face_dimension": dimension - 1}
        return concluded(result, self._problem.certificate("strengthened", fields | dimensions, proof))

    def _lifted(self, form: Sparse) -> tuple[Sparse, list[Lift]]:
        oracle, lifts = self._oracle, []
        points = oracle.hull().points
        for done, name in enumerate(self._order):
            doing(f"lifting: {done:,} of {len(self._order):,} variables")
            for sign, direction in ((1, "up"), (-1, "down")):
                if (name, sign) not in oracle.bounds:
                    continue
                factor = lifting_factor(oracle, form, name, sign, {}, at_most=0) or 0
                if factor > 0:
                    raise Overlooked
                lifted = combine([(1, form), (factor, bound_slack(oracle, name, sign))])
                # If the row is this very bound, in other words, then nothing would be left of it.
                if factor and any(dot(lifted, point) for point in points):
                    form = lifted
                    lifts.append(Lift(name, direction, self._as_given(self._in_order(form))))
        return form, lifts
