"""The ways to settle integrality, from the cheapest to the last resort."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from polyverify.answers.verdict import Verdict, vector_json
from polyverify.arithmetic.sparse import ONE, scaled
from polyverify.certificates.deciding import Result
from polyverify.display.typeset import counted
from polyverify.errors import LimitReached
from polyverify.integrality.enumeration import by_given_points, by_listing_vertices
from polyverify.integrality.question import Question
from polyverify.integrality.searches.fractional import Find, VertexSearch
from polyverify.integrality.searches.reductions import Reduction, coprime
from polyverify.integrality.searches.structure import Structure
from polyverify.lp.program import Infeasible, LinearProgram
from polyverify.runtime.limits import attempting, tried

if TYPE_CHECKING:
    from polyverify.integrality.searches.composition import Composition

# Any engine lists the vertices of such a system at once, and the first fractional one is the plainest.
_TINY_VARIABLES, _TINY_ROWS = 6, 24
# Such a system lists exponentially many facets, and a linear program for each would outlast the enumeration.
_FEW_VARIABLES, _MANY_ROWS = 20, 400
_ROWS_OF_A_MEMBER = 20


class _Searches:
    """The two searches on a system of rows. Each method takes one of them further."""

    def __init__(self, question: Question, engine: str) -> None:
        self._question, self._engine, self._subject = question, engine, question.subject
        system = replace(self._subject.system(), integer=question.marked)
        reduction = Reduction(system)
        self._system = replace(system, forms=dict(reduction.forms))  # scaled to coprime coefficients
        self._structure = Structure(reduction, len(system.variables))
        self._has_a_point = False

    @cached_property
    def _vertices(self) -> VertexSearch:
        return VertexSearch(self._system)

    def _is_empty(self, is_glued: bool) -> bool:
        constants = ((label, form.get(ONE, 0)) for label, form in self._system.forms.items())
        has_origin = all(
            value == 0 or (value > 0 and k not in self._system.equations) for k, value in constants
        )
        if self._has_a_point or has_origin or self._structure.shows_a_point():
            return False
        if is_glued:
            return self._vertices.is_empty()
        return isinstance(LinearProgram.of(self._system).minimize({}), Infeasible)

    def _by_structure(
        self, search: Callable[[], bool], sought: str, structure: Structure | None = None
    ) -> Result | None:
        structure = structure or self._structure
        with attempting(f"looking for {sought}"):
            if not search():
                return None
        with attempting("checking the certificate"):
            result = self._question.proved(structure.reason(), structure.proof())
            return (
                self._question.vacuous(result) if self._is_empty(structure is not self._structure) else result
            )

    def _from_find(self, found: Find | None) -> Result | None:
        question = self._question
        if found is None:
            self._has_a_point = True
            return None
        if isinstance(found, Infeasible):
            factors = {row.name: coprime(row.form())[0] for row in self._subject.rows}
            weights = {label: weight * factors[label] for label, weight in found.multipliers.items()}
            proof = {"contradiction": vector_json(weights)}
            return question.vacuous(question.proved("it is empty, so it has no face", proof))
        witness = question.counterexample(found, self._vertices.has_lines(self._subject.variables))
        reason = "found by linear programming"
        verdict = Verdict("refuted", question.statement, "certificate", reason, (), witness)
        with attempting("checking the counterexample"):
            return question.refuted(verdict, found, self._engine)

    def plain_structure(self) -> Result | None:
        if (result := self._by_structure(self._structure.in_linear_time, "a network matrix")) is None:
            tried("the rows as they stand are no network matrix")
        return result

    def first_objectives(self) -> Result | None:
        objective = self._subject.objective
        own = {} if objective is None else scaled(-1 if objective.maximize else 1, objective.form)
        with attempting("looking for a fractional vertex"):
            return self._from_find(self._vertices.first_tries(own, self._structure.open_rows()))

    def network_without_irregular_rows(self) -> Result | None:
        return self._by_structure(
            self._structure.without_irregular_rows, "redundant rows that hide a network"
        )

    def hyperflow(self) -> Result | None:
        return self._by_structure(self._structure.as_hyperflow, "a hyperflow")

    def first_odd_cycles(self) -> Result | None:
        with attempting("looking for a fractional vertex on an odd cycle"):
            return self._from_find(
                self._vertices.on_odd_cycles(self._structure.open_variables(), thorough=False)
            )

    def further_objectives(self) -> Result | None:
        with attempting("looking for a fractional vertex"):
            result = self._from_find(self._vertices.further_tries(self._structure.open_rows()))
        tried(f"{counted(self._vertices.programs, 'linear program')} found no fractional vertex")
        return result

    @cached_property
    def _composition(self) -> "Composition":
        from polyverify.integrality.searches.composition import Composition  # Most systems end before this.

        return Composition(replace(self._subject.system(), integer=self._question.marked))

    def glued_parts(self) -> Result | None:
        parts = self._composition
        result = self._by_structure(parts.by_splitting, "parts that are glued together", parts)
        if result is None:
            tried("splitting at binary variables and cliques left a part that no rule settles")
        return result

    def where_recognition_fails(self) -> Result | None:
        parts = self._composition
        with attempting("looking for a fractional vertex where no rule applies"):
            found = self._vertices.exposed_by(parts.exposing_objectives)
            found = found or self._vertices.on_odd_cycles(parts.open_variables(), thorough=True)
            return self._from_find(found)

    def hidden_structure_of_parts(self) -> Result | None:
        parts = self._composition
        return self._by_structure(parts.with_more_effort, "redundant rows that hide the parts' rules", parts)

    def hidden_structure(self) -> Result | None:
        sought = "redundant rows that hide a network or a hyperflow"
        if (result := self._by_structure(self._structure.by_linear_programs, sought)) is None:
            tried("dropping redundant rows showed no network and no hyperflow")
        return result


def _may_be_a_union(question: Question) -> bool:
    """Whether a few integer variables each scale many rows."""
    marked = set(question.marked)
    if _ROWS_OF_A_MEMBER * len(marked) > min(len(question.subject.rows), 3 * len(question.subject.variables)):
        return False
    scaled_rows = sum(not marked.isdisjoint(row.coefficients) for row in question.subject.rows)
    return scaled_rows >= _ROWS_OF_A_MEMBER * len(marked)


def without_enumeration(question: Question, engine: str, must: bool) -> Result | None:
    subject = question.subject
    if subject.generators is not None:
        if (result := by_given_points(question)) is None:
            tried("one of the given points is fractional, and it may or may not be a vertex")
        return result
    searches = _Searches(question, engine)
    routes = [
        searches.plain_structure,
        searches.first_objectives,
        searches.network_without_irregular_rows,
        searches.hyperflow,
        searches.first_odd_cycles,
        searches.further_objectives,
        searches.glued_parts,
        searches.where_recognition_fails,
        searches.hidden_structure_of_parts,
        searches.hidden_structure,
    ]
    if _may_be_a_union(question):  # Its linear programs are dense, and cost far more than its proof.
        routes.remove(searches.glued_parts)
        routes.insert(1, searches.glued_parts)
    if not must and len(subject.variables) <= _TINY_VARIABLES and len(subject.rows) <= _TINY_ROWS:
        routes = [searches.plain_structure]
    elif not must and len(subject.variables) <= _FEW_VARIABLES and len(subject.rows) > _MANY_ROWS:
        routes.remove(searches.hidden_structure)
    return next((result for route in routes if (result := route()) is not None), None)


def settle(question: Question, method: str | None, engine: str) -> Result:
    if method != "enumeration":
        with attempting(advice="a longer timeout"):
            result = without_enumeration(question, engine, must=method == "certificate")
        if result is not None:
            return result
    if method == "certificate":
        with attempting(advice="the default method, which goes on to list the vertices"):
            raise LimitReached("no certificate was found, and enumeration was ruled out")
    with attempting(advice="a smaller instance of the same model"):
        return by_listing_vertices(question, engine)
