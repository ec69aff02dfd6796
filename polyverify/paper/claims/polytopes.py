"""The theorems about polytopes, by enumeration. The orbitopes come from their definition."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.arithmetic.sparse import Sparse
from polyverify.comparisons.projections import PROJECTS
from polyverify.comparisons.setting import Comparison
from polyverify.comparisons.subsets import EQUAL
from polyverify.comparisons.verdicts import by_enumeration
from polyverify.integrality import enumeration as integrality
from polyverify.paper.claims.paper_objects import PaperObjects, holds, past_the_cell_limit, refuted
from polyverify.paper.orbitopes.formulations import compact_face
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.identities import Identities
from polyverify.polyhedra.polyhedron import Polyhedron


def _all(parts: Iterable[Verdict], reason: str) -> Verdict:
    trusts: dict[str, None] = {}
    for part in parts:
        if not part:
            return replace(part, reason=f"it is false that {part.statement}")
        trusts |= dict.fromkeys(part.trusts)
    return holds("enumeration", reason, *trusts)


def _onto(
    paper: PaperObjects, source: Polyhedron, target: Polyhedron, mapping: AffineMap | None = None
) -> Verdict:
    return by_enumeration(PROJECTS, Comparison.under_map(source, target, mapping), paper.engine)


def _equal(paper: PaperObjects, first: Polyhedron, second: Polyhedron) -> Verdict:
    return by_enumeration(EQUAL, Comparison.in_one_space(first, second), paper.engine)


def _count(paper: PaperObjects, polyhedron: Polyhedron) -> int:
    return len(polyhedron.spanning_set(paper.engine).points)


def integral(paper: PaperObjects) -> Verdict:
    parts = (
        integrality.by_enumeration(polytope, paper.engine)
        for polytope in (paper.extension, paper.extension_face)
    )
    return _all(
        parts, f"all {_count(paper, paper.extension)} vertices of P are integer, and so are those of P="
    )


def projection(paper: PaperObjects) -> Verdict:
    reason = f"the vertices of P project onto the {_count(paper, paper.packing)} sorted matrices"
    return _all([_onto(paper, paper.extension, paper.packing)], reason)


def sci(paper: PaperObjects) -> Verdict:
    reason = f"the vertices of Q are the {_count(paper, paper.packing)} sorted matrices"
    return _all([_equal(paper, paper.sci, paper.packing)], reason)


def partitioning(paper: PaperObjects) -> Verdict:
    parts = [
        _onto(paper, paper.extension_face, paper.partitioning),
        _equal(paper, paper.sci_face, paper.partitioning),
    ]
    return _all(parts, f"P= and Q= both give the {_count(paper, paper.partitioning)} vertices of O=")


def compact(paper: PaperObjects) -> Verdict:
    parts = [
        _onto(paper, paper.compact, paper.packing, paper.compact_projection),
        _onto(paper, paper.compact_face, paper.partitioning, paper.compact_projection),
    ]
    packings, partitionings = _count(paper, paper.packing), _count(paper, paper.partitioning)
    return _all(parts, f"Pcomp gives the {packings} vertices of O<=, its face the {partitionings} of O=")


def _undone(polytope: Polyhedron, there: AffineMap, back: AffineMap) -> Verdict:
    statement = f"the two maps undo each other on {polytope.name}"
    on_hull = Identities(polytope)
    for name, form in back.after(there).forms.items():
        change = (Expression(form) - Expression.of(name)).form
        if (point := on_hull.failing_point(change)) is not None:
            explanation = f"Mapping this point of {polytope.name} there and back changes {name}."
            witness = Counterexample("identity", explanation, point, row=Row.from_form(change, equation=True))
            return Verdict("refuted", statement, "enumeration", "", (), witness)
    return Verdict("holds", statement, "enumeration", "")


def bijection(paper: PaperObjects) -> Verdict:
    def parts() -> Iterator[Verdict]:
        yield _undone(paper.extension, paper.transform, paper.inverse)
        yield _undone(paper.compact, paper.inverse, paper.transform)
        for flow_side, compact_side in (
            (paper.extension, paper.compact),
            (paper.extension_face, paper.compact_face),
        ):
            yield _onto(paper, flow_side, compact_side, paper.transform)
            yield _onto(paper, compact_side, flow_side, paper.inverse)

    return _all(
        parts(), "the maps are inverse on the affine hulls, and exchange the vertices, also of the faces"
    )


def compact_as_printed(paper: PaperObjects) -> Verdict:
    face = paper.compact.face(compact_face(paper.graph, as_printed=True), "the face w_11 = 1", paper.engine)
    images = set(paper.compact_projection.image(face.vertices(paper.engine), face.variables).points)
    verdict = _onto(paper, face, paper.partitioning, paper.compact_projection)
    return replace(
        verdict,
        reason=f"the face projects to {len(images)} vertices, and O= has {_count(paper, paper.partitioning)}",
    )


def compact_as_printed_directly(paper: PaperObjects) -> Verdict:
    """Without enumeration: try the matrix whose only 1 is x_11."""
    if paper.too_many_cells:
        return past_the_cell_limit()
    point: Sparse = dict.fromkeys(["z_1_1", *(f"w_{i}_1" for i in range(1, paper.p + 1))], 1)
    image = paper.compact_projection(point)
    face_rows = [*paper.compact.rows, *compact_face(paper.graph, as_printed=True)]
    violated = [row for row in paper.full_rows if not row.holds_at(image)]
    if violated and all(row.holds_at(point) for row in face_rows):
        explanation = "The image of this point of the face w_11 = 1 violates a row that holds on O=."
        witness = Counterexample("outside", explanation, point, image=image, row=violated[0])
        return refuted("counterexample", witness)
    return compact_as_printed(paper)
