"""What is the exact optimum of a model?"""

from dataclasses import dataclass, replace

from polyverify.answers.solution import Optimum, readable
from polyverify.arithmetic.rationals import rational_text, simplest
from polyverify.arithmetic.sparse import dot, scaled
from polyverify.certificates.document import Certificate, checker_trust
from polyverify.certificates.encoding import encoded_objective, encoded_point
from polyverify.display.typeset import counted
from polyverify.errors import InputError, LimitReached
from polyverify.formats.models import ModelLike, as_model
from polyverify.limits import time_limit
from polyverify.lp.integer import Best, Empty, IntegerProgram
from polyverify.lp.program import Optimal, Unbounded
from polyverify.lp.trees import Leaf, Tree
from polyverify.polyhedra.expressions import Objective
from polyverify.progress import doing
from polyverify.questions.deciding import accepted
from polyverify.questions.programs import Problem, encoded_tree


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
    if leaves == 1:
        return "Farkas multipliers"
    return f"a branching tree with Farkas multipliers at its {counted(leaves, 'leaf', 'leaves')}"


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


def unstarted(limit: LimitReached) -> Solution:
    """The answer if a limit comes before the model is ready."""
    return Solution("undecided", "the optimum is not known", str(limit))


def _solved(problem: Problem) -> Solution:
    objective = problem.model.objective or Objective({})
    sign = -1 if objective.maximize else 1
    cost, program, relaxation = scaled(sign, objective.form), None, None
    try:
        if problem.integer and problem.model.objective:
            relaxed = problem.relaxation().minimize(cost)
            relaxation = sign * relaxed.value if isinstance(relaxed, Optimal) else None
        program = problem.program()
        solution = _solution(problem, program.minimize(cost))
        doing("checking the proof")
        solution = replace(solution, trusts=(checker_trust(accepted(solution.certificate(), "solve")),))
    except LimitReached as error:
        solution = _so_far(problem, program, str(error))
    return replace(solution, relaxation=relaxation, notes=tuple(problem.notes))


def solve(model: ModelLike, *, relax: bool = False, timeout: float | None = None) -> Solution:
    """The exact optimum of a linear or mixed-integer program, with a proof that the checker has accepted.

    Args:
        model: A model, with its objective and integrality marks. Without an objective, any point will do.
        relax: Ignore the marks, and solve the linear relaxation.
        timeout: Seconds after which the status is "undecided".

    Returns:
        A solution, which is true if its `status` is "optimal" and not "infeasible", "unbounded" or
        "undecided". It has the exact `value` and `point`; for an integer program, the optimum of the
        `relaxation` and the `gap` to it; if unbounded, a `ray`; if undecided, the `lower` and `upper` bounds
        and the best `point` so far. What does not apply is None. It also has `notes`, `trusts`,
        `to_json()` and `certificate()`.

    Example:
        >>> import polyverify as pv
        >>> model = pv.Model("pair")
        >>> x, y = model.variable("x", binary=True), model.variable("y", binary=True)
        >>> model.add(2 * x + 2 * y <= 3)
        >>> model.maximize(3 * x + 2 * y)
        >>> solution = pv.solve(model)
        >>> solution.value, solution.point, solution.relaxation
        (3, {'x': 1, 'y': 0}, 4)
    """
    try:
        with time_limit(timeout):
            return _solved(Problem(as_model(model), relax))
    except LimitReached as error:
        return unstarted(error)
