"""Cutting off the relaxation's optimum, once or round after round."""

from dataclasses import replace
from typing import Any

from polyverify.answers.solution import readable
from polyverify.answers.verdict import number_json
from polyverify.arithmetic.rationals import Rational, rational_text, simplest
from polyverify.arithmetic.sparse import ONE, Sparse, dot, scaled
from polyverify.certificates.deciding import concluded
from polyverify.certificates.encoding import encoded_objective
from polyverify.display.typeset import counted
from polyverify.errors import InputError, LimitReached
from polyverify.integer.trees import Leaf
from polyverify.lp.program import Optimal, Unbounded
from polyverify.programs.cut_results import CutResult, Round
from polyverify.programs.faces import hull_name
from polyverify.programs.oracle import IntegerOracle
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.programs.separation import (
    combination_proof,
    cut_statement,
    described,
    facet_proof,
    separate,
    separated,
)
from polyverify.programs.targets import Combination
from polyverify.runtime.limits import attempting

_GIVE_A_POINT = "give a point with --point, or point= in Python"


class Relaxation:
    """The relaxation with the cuts so far: its optimal `point`, its `bound`, and the proof of each bound."""

    def __init__(self, problem: Problem, advice: str) -> None:
        if problem.model.objective is None:
            raise InputError(f"{problem.name} has no objective, so there is no optimum to cut off: {advice}")
        self._problem, self._program, self._advice = problem, problem.relaxation(), advice
        self.objective = problem.model.objective
        self.point: Sparse | None = None
        self.bounds: list[Rational | None] = []
        self.proofs: list[dict[str, Any]] = []
        self._solve()
        if self.point is None:
            raise InputError(
                f"the relaxation of {problem.name} is infeasible, so its hull is empty and there is no "
                "optimum to cut off: `solve` gives the proof"
            )

    def add(self, form: Sparse) -> None:
        self._program.add(len(self.bounds) - 1, form)
        self._solve()

    def _solve(self) -> None:
        problem = self._problem
        answer = self._program.minimize(scaled(-1 if self.objective.maximize else 1, self.objective.form))
        if isinstance(answer, Unbounded):
            raise InputError(
                f"the relaxation of {problem.name} is unbounded, so there is no optimum to cut off: "
                f"{self._advice}"
            )
        self.point, member, bound = None, None, None
        if isinstance(answer, Optimal):
            self.point = {ONE: 1, **scaled(1, problem.coordinates(answer.point))}
            member, bound = problem.member(answer.point), simplest(dot(self.objective.form, answer.point))
        # The cuts are labelled by number, and a leaf cites only the rows that have names.
        cuts = [rational_text(answer.multipliers.get(k, 0)) for k in range(len(self.bounds))]
        tree = encoded_tree([Leaf(1, answer.multipliers, {})])
        self.proofs.append({"member": member, "cuts": cuts, "tree": tree})
        self.bounds.append(bound)


def undecided_cut(limit: LimitReached, whole: str = "the integer hull") -> CutResult:
    return CutResult("undecided", f"the point lies in {whole}", "certificate", str(limit))


def one_cut(problem: Problem, point: Sparse | None) -> CutResult:
    bound = None
    try:
        if point is None:
            relaxation = Relaxation(problem, _GIVE_A_POINT)
            point, bound = relaxation.point, relaxation.bounds[0]
        result = separate(problem, point or {})
    except LimitReached as error:
        known = None if point is None else problem.coordinates(point)
        result = replace(undecided_cut(error, hull_name(problem)), point=known)
        if rows := tuple(row for row in problem.model.rows if known and not row.holds_at(known)):
            statement = f"a facet of {hull_name(problem)} cuts off the point"
            result = replace(result, statement=statement, member=False, violated_rows=rows)
    return replace(result, relaxation=bound)


def cut_rounds(problem: Problem, point: Sparse | None, count: int) -> CutResult:
    """The fields outside `rounds` speak of the first point. A limit keeps the rounds that are done."""
    relaxation, oracle = Relaxation(problem, "--rounds needs a bound to move"), IntegerOracle(problem)
    point = relaxation.point if point is None else {ONE: 1, **point}
    first: CutResult | None = None
    rounds: list[Round] = []
    stated, faces, last = [], [], None
    try:
        while point is not None and len(rounds) < count:
            with attempting(f"finding cut {len(rounds) + 1}"):
                found = separated(oracle, point)
            result = described(oracle, point, found)
            first = first or result
            if isinstance(found, Combination):
                if point != relaxation.point:  # The user's point is in the hull, so there is no first cut.
                    return replace(separate(problem, point), relaxation=relaxation.bounds[0])
                last = combination_proof(problem, found)
                break
            stated.append(cut_statement(oracle, point, found))
            faces.append(facet_proof(oracle, found))
            relaxation.add(found.row.form())
            violation, bound = simplest(-dot(found.row.form(), point)), relaxation.bounds[-1]
            rounds.append(Round(problem.coordinates(point), found.row, violation, bool(result.facet), bound))
            point = relaxation.point
        if last is None and point is not None and oracle.program.is_integer(point):
            found = separated(oracle, point)
            last = combination_proof(problem, found) if isinstance(found, Combination) else None
        assert first is not None
        fields = {
            "objective": encoded_objective(relaxation.objective),
            "cuts": stated,
            "bounds": list(map(number_json, relaxation.bounds)),
        }
        proof = {
            "hull": faces[0]["hull"] if faces else None,
            "cuts": [{"trees": face["trees"], "face": face["face"]} for face in faces],
            "optima": relaxation.proofs,
            "last": last,
        }
        if rounds:
            reason = "each row is valid, and each bound is an exact optimum"
            first = replace(first, statement=_movement(problem, relaxation.bounds), reason=reason)
        first = replace(first, optimum=None if last is None else relaxation.bounds[-1])
        result = concluded(first, problem.certificate("cut-rounds", fields, proof))
    except LimitReached as error:
        result = undecided_cut(error, hull_name(problem))
        if rounds:
            statement = f"round {len(rounds) + 1} finds a cut"
            trusts = ("our exact arithmetic for these rounds, which have no certificate",)
            result = replace(result, statement=statement, trusts=trusts)
    return replace(result, relaxation=relaxation.bounds[0], rounds=tuple(rounds))


def _movement(problem: Problem, bounds: list[Rational | None]) -> str:
    start, end = (None if bound is None else readable(bound) for bound in (bounds[0], bounds[-1]))
    cuts = f"after {counted(len(bounds) - 1, 'cut')} from {hull_name(problem)}"
    if end is None:
        return f"{cuts}, no point is left"
    return f"{cuts}, the bound " + (f"stays at {end}" if start == end else f"has moved from {start} to {end}")
