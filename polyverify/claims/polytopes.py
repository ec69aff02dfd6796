"""The theorems about polytopes, by enumeration. The orbitopes come from their definition."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from polyverify.answers.verdict import Counterexample, Verdict
from polyverify.arithmetic.sparse import Sparse
from polyverify.checker.theorems import MAX_CELLS
from polyverify.claims.paper_objects import PaperObjects, holds, not_checked, refuted
from polyverify.orbitopes.formulations import compact_face
from polyverify.polyhedra.affine import AffineMap
from polyverify.polyhedra.expressions import Expression, Row
from polyverify.polyhedra.identities import Identities
from polyverify.polyhedra.polyhedron import Polyhedron
from polyverify.questions import integral as integrality
from polyverify.questions.comparing.setting import Comparison
from polyverify.questions.comparing.verdicts import by_enumeration
from polyverify.questions.equal import EQUAL
from polyverify.questions.projects import PROJECTS


def _all(parts: Iterable[Verdict], reason: str) -> Verdict:
    trusts: dict[str, None] = {}
    for part in parts:
        if not part:
            return replace(part, reason=f"it is false that {part.statement}")
        trusts |= dict.fromkeys(part.trusts)
    return holds("enumeration", reason, *trusts)


def _onto(
    s: PaperObjects, source: Polyhedron, target: Polyhedron, mapping: AffineMap | None = None
) -> Verdict:
    return by_enumeration(PROJECTS, Comparison.under_map(source, target, mapping), s.engine)


def _equal(s: PaperObjects, first: Polyhedron, second: Polyhedron) -> Verdict:
    return by_enumeration(EQUAL, Comparison.in_one_space(first, second), s.engine)


def _count(s: PaperObjects, polyhedron: Polyhedron) -> int:
    return len(polyhedron.spanning_set(s.engine).points)


def integral(s: PaperObjects) -> Verdict:
    parts = (integrality.by_enumeration(polytope, s.engine) for polytope in (s.extension, s.extension_face))
    return _all(parts, f"all {_count(s, s.extension)} vertices of P are integer, and so are those of P=")


def projection(s: PaperObjects) -> Verdict:
    reason = f"the vertices of P project onto the {_count(s, s.packing)} sorted matrices"
    return _all([_onto(s, s.extension, s.packing)], reason)


def sci(s: PaperObjects) -> Verdict:
    reason = f"the vertices of Q are the {_count(s, s.packing)} sorted matrices"
    return _all([_equal(s, s.sci, s.packing)], reason)


def partitioning(s: PaperObjects) -> Verdict:
    parts = [_onto(s, s.extension_face, s.partitioning), _equal(s, s.sci_face, s.partitioning)]
    return _all(parts, f"P= and Q= both give the {_count(s, s.partitioning)} vertices of O=")


def compact(s: PaperObjects) -> Verdict:
    pairs = (s.compact, s.packing), (s.compact_face, s.partitioning)
    counts = _count(s, s.packing), _count(s, s.partitioning)
    reason = "Pcomp gives the {} vertices of O<=, its face the {} of O=".format(*counts)
    return _all((_onto(s, *pair, s.compact_projection) for pair in pairs), reason)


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


def bijection(s: PaperObjects) -> Verdict:
    def parts() -> Iterator[Verdict]:
        yield _undone(s.extension, s.transform, s.inverse)
        yield _undone(s.compact, s.inverse, s.transform)
        for flow_side, compact_side in ((s.extension, s.compact), (s.extension_face, s.compact_face)):
            yield _onto(s, flow_side, compact_side, s.transform)
            yield _onto(s, compact_side, flow_side, s.inverse)

    return _all(
        parts(), "the maps are inverse on the affine hulls, and exchange the vertices, also of the faces"
    )


def compact_as_printed(s: PaperObjects) -> Verdict:
    face = s.compact.face(compact_face(s.graph, as_printed=True), "the face w_11 = 1", s.engine)
    images = set(s.compact_projection.image(face.vertices(s.engine), face.variables).points)
    verdict = _onto(s, face, s.partitioning, s.compact_projection)
    return replace(
        verdict, reason=f"the face projects to {len(images)} vertices, and O= has {_count(s, s.partitioning)}"
    )


def compact_as_printed_directly(s: PaperObjects) -> Verdict:
    """Without enumeration: try the matrix whose only 1 is x_11."""
    if s.graph.cell_count > MAX_CELLS:
        return not_checked(f"the system is written out up to {MAX_CELLS:,} cells")
    point: Sparse = dict.fromkeys(["z_1_1", *(f"w_{i}_1" for i in range(1, s.p + 1))], 1)
    image = s.compact_projection(point)
    on_face = all(row.holds_at(point) for row in [*s.compact.rows, *compact_face(s.graph, as_printed=True)])
    for row in s.full_rows if on_face else []:
        if not row.holds_at(image):
            explanation = "The image of this point of the face w_11 = 1 violates a row that holds on O=."
            return refuted("counterexample", Counterexample("outside", explanation, point, None, image, row))
    return compact_as_printed(s)
