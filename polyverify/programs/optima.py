"""A model's exact optimum, with the certificate for it."""

from dataclasses import dataclass, replace

from polyverify.answers.solution import Optimum, readable
from polyverify.arithmetic.rationals import rational_text, simplest
from polyverify.arithmetic.sparse import dot, scaled
from polyverify.certificates.deciding import accepted
from polyverify.certificates.document import Certificate, checker_trust
from polyverify.certificates.encoding import encoded_objective, encoded_point
from polyverify.display.typeset import counted
from polyverify.errors import InputError, LimitReached
from polyverify.integer.program import Best, Empty, IntegerProgram
from polyverify.integer.trees import Leaf, Tree, lemmas_of
from polyverify.lp.program import Optimal, Unbounded
from polyverify.polyhedra.expressions import Objective
from polyverify.programs.conflicts import minimal_conflict
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.runtime.progress import doing


@dataclass(frozen=True, repr=False)
class Solution(Optimum):
    evidence: Certificate | None = None

    def certificate(self) -> Certificate:
        """The proof of the status and the value, with this solution's notes."""
        if self.evidence is None:
            raise InputError(f"there is no certificate for a model that is undecided: {self.reason}")
        return self.evidence.with_notes(self.notes)


def _proof_words(tree: Tree) -> str:
    leaves = sum(isinstance(node, Leaf) for node in tree)
    lemmas = f", after {counted(count, 'lemma')}" if (count := len(lemmas_of(tree))) else ""
    if leaves == 1:
        return f"Farkas multipliers{lemmas}"
    return f"a branching tree with Farkas multipliers at its {counted(leaves, 'leaf', 'leaves')}{lemmas}"


def _solution(problem: Problem, answer: Best | Empty | Unbounded) -> Solution:
    objective = problem.model.objective
    name = (
        f"the relaxation of {problem.name}" if problem.model.integer and not problem.integer else problem.name
    )
    if isinstance(answer, Empty):
        evidence = problem.certificate("infeasible", {}, {"tree": encoded_tree(answer.tree)})
        statement = f"{name} has no {'integer point' if problem.integer else 'point'}"
        return Solution("infeasible", statement, _proof_words(answer.tree), evidence=evidence)
    point, proof = problem.coordinates(answer.point), {"member": problem.member(answer.point)}
    if objective is None:
        statement = f"{name} is feasible, and has no objective, so every point has the value 0"
        evidence = problem.certificate("feasible", {}, proof)
        return Solution("optimal", statement, "a point", 0, point, lower=0, upper=0, evidence=evidence)
    stated = {"objective": encoded_objective(objective)}
    if isinstance(answer, Unbounded):
        ray = problem.coordinates(answer.ray)
        along = {"ray": encoded_point(ray), "weights": problem.weights(answer.ray)}
        evidence = problem.certificate("unbounded", stated, proof | along)
        statement = f"the objective of {name} {'rises' if objective.maximize else 'falls'} without limit"
        return Solution("unbounded", statement, "a point and a ray", point=point, ray=ray, evidence=evidence)
    value = -answer.value if objective.maximize else answer.value
    bound = {"tree": encoded_tree(answer.tree)}
    evidence = problem.certificate("optimal", stated | {"value": rational_text(value)}, proof | bound)
    statement = f"the {'maximum' if objective.maximize else 'minimum'} of {name} is {readable(value)}"
    reason = f"a point, and {_proof_words(answer.tree)}"
    return Solution("optimal", statement, reason, value, point, lower=value, upper=value, evidence=evidence)


def _so_far(problem: Problem, program: IntegerProgram | None, reason: str) -> Solution:
    result = Solution("undecided", f"the optimum of {problem.name} is not known", reason)
    if program is None or program.search is None:
        return result
    search, objective = program.search, problem.model.objective or Objective({})
    bound, reached = search.proved_bound(), None
    if search.best is not None:
        result = replace(result, point=problem.coordinates(search.best))
        reached = simplest(dot(objective.form, search.best))
    result = replace(result, trusts=("our exact arithmetic for these bounds, which have no certificate",))
    if objective.maximize:
        return replace(result, lower=reached, upper=None if bound is None else -bound)
    return replace(result, lower=bound, upper=reached)


def unstarted_solution(limit: LimitReached) -> Solution:
    """The answer if a limit comes before the model is ready."""
    return Solution("undecided", "the optimum is not known", str(limit))


def solved(problem: Problem, conflict: bool = False) -> Solution:
    if conflict and problem.model.generators is not None:
        raise InputError(
            f"a conflict is a set of rows, but {problem.name} is given by points: take its facets"
        )
    objective = problem.model.objective or Objective({})
    sign = -1 if objective.maximize else 1
    cost, program, relaxation = scaled(sign, objective.form), None, None
    try:
        if problem.integer and problem.model.objective:
            relaxed = problem.relaxation().minimize(cost)
            relaxation = sign * relaxed.value if isinstance(relaxed, Optimal) else None
        program = problem.program()
        solution = _solution(problem, answer := program.minimize(cost))
        doing("checking the proof")
        solution = replace(solution, trusts=(checker_trust(accepted(solution.certificate(), "solve")),))
        if conflict and isinstance(answer, Empty):
            solution = replace(solution, _conflict=minimal_conflict(problem, answer.tree))
    except LimitReached as error:
        solution = _so_far(problem, program, str(error))
    return replace(solution, relaxation=relaxation, notes=tuple(problem.notes))
