"""The paper's objects for one size. Each is built, and so enumerated, at most once."""

from functools import cached_property

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.checker.theorems import MAX_CELLS
from polyverify.paper.orbitopes import formulations
from polyverify.paper.orbitopes.definition import orbitope
from polyverify.paper.orbitopes.digraph import Digraph
from polyverify.paper.orbitopes.inequalities import sci_polytope
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.polyhedron import Polyhedron


class PaperObjects:
    def __init__(self, p: int, q: int, engine: str = "auto") -> None:
        self.graph = Digraph(p, q)
        self.engine = engine
        self.p, self.q = self.graph.p, self.graph.q

    @property
    def too_many_cells(self) -> bool:
        return self.graph.cell_count > MAX_CELLS

    @cached_property
    def packing(self) -> Polyhedron:
        return orbitope(self.p, self.q)

    @cached_property
    def partitioning(self) -> Polyhedron:
        return orbitope(self.p, self.q, partitioning=True)

    @cached_property
    def flows(self) -> Polyhedron:
        return formulations.flow_polytope(self.p, self.q)

    @cached_property
    def extension(self) -> Polyhedron:
        return formulations.flow_formulation(self.p, self.q)

    @cached_property
    def compact(self) -> Polyhedron:
        return formulations.compact_formulation(self.p, self.q)

    @cached_property
    def sci(self) -> Polyhedron:
        return sci_polytope(self.p, self.q)

    @cached_property
    def full_rows(self) -> list[Row]:
        return [row.named(f"full_{row.name}") for row in formulations.row_sum_equations(self.graph)]

    @cached_property
    def extension_face(self) -> Polyhedron:
        return self.extension.face(self.full_rows, "P=", self.engine)

    @cached_property
    def sci_face(self) -> Polyhedron:
        return self.sci.face(self.full_rows, "Q=", self.engine)

    @cached_property
    def compact_face(self) -> Polyhedron:
        return self.compact.face(formulations.compact_face(self.graph), "Pcomp=", self.engine)

    @cached_property
    def transform(self) -> AffineMap:
        return formulations.to_compact(self.p, self.q)

    @cached_property
    def inverse(self) -> AffineMap:
        return formulations.from_compact(self.p, self.q)

    @cached_property
    def compact_projection(self) -> AffineMap:
        return formulations.compact_projection(self.p, self.q)


def holds(method: str, reason: str, *trusts: str) -> Verdict:
    """The catalogue supplies the statement."""
    return Verdict("holds", "", method, reason, trusts)


def refuted(method: str, witness: Counterexample, reason: str = "see the counterexample") -> Verdict:
    return Verdict("refuted", "", method, reason, (), witness)


def unproved(method: str, reason: str) -> Verdict:
    """A proof with a gap refutes nothing."""
    return Verdict("undecided", "", method, reason)


def not_checked(reason: str) -> Verdict:
    return Verdict("undecided", "", "not checked", reason)


def past_the_cell_limit() -> Verdict:
    return not_checked(f"the check is limited to {MAX_CELLS:,} cells")
