"""A minimal set of rows that is infeasible, by the deletion filter.

Leave out each row in turn. If the others still have no point, it stays out; otherwise their point shows that
it is needed. (Chinneck and Dravnieks, Locating minimal infeasible constraint sets in linear programs, 1991.)
"""

from collections.abc import Sequence

from polyverify.answers.solution import Conflict
from polyverify.arithmetic.rationals import all_integer
from polyverify.arithmetic.sparse import Sparse
from polyverify.certificates.deciding import accepted
from polyverify.errors import EngineError, LimitReached
from polyverify.integer.program import Empty
from polyverify.integer.trees import Tree, cited_rows, lemmas_of
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.programs.problem import Problem, encoded_tree
from polyverify.runtime.limits import attempting, check_deadline


def _part(problem: Problem, rows: Sequence[Row]) -> Problem:
    """These rows alone, over the variables that they have."""
    used = {name for row in rows for name in row.coefficients}
    variables = [name for name in problem.model.variables if name in used]
    integer = [name for name in problem.integer if name in used]
    return Problem(Polyhedron(variables, rows, integer=integer), relax=False)


def _used_by(tree: Tree, rows: Sequence[Row]) -> list[Row]:
    """The rows that the proof cites, and the bounds that it may use without citing them."""
    cited = cited_rows(tree)
    if len(tree) == 1 and not lemmas_of(tree):  # A lone leaf is exact, and cites the bounds that it uses.
        return [row for row in rows if row.name in cited]
    return [row for row in rows if row.name in cited or len(row.coefficients) == 1]


def _is_point(part: Problem, point: Sparse) -> bool:
    coordinates = part.coordinates(point)
    is_integer = all_integer(coordinates[name] for name in part.integer)
    return is_integer and all(row.holds_at(coordinates) for row in part.model.rows)


def _point_of(part: Problem) -> Sparse | Empty:
    """An LP's minimal conflict, less any row, has a point at which all are tight. That spares a search."""
    if _is_point(part, tight := part.relaxation().tight_point()):
        return tight
    found = part.program().find_point()
    if not isinstance(found, Empty) and not _is_point(part, found):
        raise EngineError("the point that shows a row of the conflict to be needed fails its check")
    return found


def minimal_conflict(problem: Problem, tree: Tree) -> Conflict:
    """`tree` proves the model infeasible. After a limit the rows are infeasible, but may not be minimal."""
    rows, limit = list(problem.model.rows), None
    needed: set[str] = set()

    def shrunk(candidates: Sequence[Row], proof: Tree) -> list[Row]:
        kept = _used_by(proof, candidates)
        part = Problem(problem.model.replace(rows=kept), relax=not problem.integer)
        accepted(part.certificate("infeasible", {}, {"tree": encoded_tree(proof)}), "the rows conflict")
        return kept

    try:
        with attempting("looking for a minimal conflict"):
            rows = shrunk(rows, tree)
            # Bounds go last, as a search is quickest while its variables have them.
            while waiting := [row for row in rows if row.name not in needed]:
                check_deadline()
                row = min(waiting, key=lambda row: len(row.coefficients) == 1)
                others = [other for other in rows if other is not row]
                if isinstance(found := _point_of(_part(problem, others)), Empty):
                    rows = shrunk(others, found.tree)
                else:
                    needed.add(row.name)
    except LimitReached as error:
        limit = str(error)
    return Conflict(tuple(rows), limit)
