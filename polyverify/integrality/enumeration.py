"""Integrality from a list of generators: one that was given, or the one that an engine makes."""

from functools import partial

from polyverify.answers.verdict import Verdict
from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.sparse import Sparse, dot, sparse
from polyverify.certificates.deciding import Result, confirmed
from polyverify.certificates.document import Certificate
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.engines import ENGINES, completeness
from polyverify.integrality.question import Proof, Question
from polyverify.integrality.searches.fractional import Fractional
from polyverify.polyhedra.generators import Generators
from polyverify.polyhedra.oracle import Oracle
from polyverify.polyhedra.polyhedron import Polyhedron


def _by_generators(polyhedron: Polyhedron, hull: Polyhedron) -> Proof:
    oracle = Oracle(polyhedron)
    weights = [confirmed(oracle.weights(vector)) for vector in hull.spanning_set().vectors(hull.variables)]
    return {
        "generators": None if hull is polyhedron else encoded_polyhedron(hull, "its generators"),
        "weights": weights,
    }


def _lines(polyhedron: Polyhedron, generators: Generators) -> list[Sparse]:
    return [sparse(polyhedron.variables, line) for line in generators.lines]


def by_given_points(question: Question) -> Result | None:
    subject, marked = question.subject, set(question.marked)
    columns = [k for k, name in enumerate(subject.variables) if name in marked]
    if any(point[k].denominator != 1 for point in subject.spanning_set().points for k in columns):
        return None
    points = "integer points" if question.kind == "integral" else "points with integer marked variables"
    result = question.proved(f"it is the hull of {points}", _by_generators(subject, subject))
    return result if subject.spanning_set().points else question.vacuous(result)


def examine_vertices(
    question: Question, generators: Generators, engine: str
) -> tuple[Verdict, Fractional | None]:
    """The verdict without a certificate, and the first minimal face that refutes."""
    names = question.subject.variables
    forms = Lattice(_lines(question.subject, generators), question.marked).constant_forms
    for vertex in generators.points:
        if any(entry.denominator != 1 for entry in vertex):
            point = sparse(names, vertex)
            if form := next((form for form in forms if dot(form, point).denominator != 1), None):
                found = Fractional(point, form)
                witness = question.counterexample(found, bool(generators.lines))
                reason = f"found by {ENGINES[engine]}"
                return Verdict("refuted", question.statement, "enumeration", reason, (), witness), found
    if question.kind == "integral":
        faces = "minimal faces hold an integer point" if generators.lines else "vertices are integer"
    else:
        faces = "minimal faces hold a point that is" if generators.lines else "vertices are"
        faces += " integer in the marked variables"
    reason = (
        f"all {len(generators.points)} {faces}" if generators.points else "it is empty, so it has no face"
    )
    return Verdict("holds", question.statement, "enumeration", reason, (completeness(engine),)), None


def _enumerated_certificate(question: Question, generators: Generators) -> Certificate:
    subject, names = question.subject, question.subject.variables
    if generators.lines:
        points = [sparse(names, point) for point in generators.points]
        slid = map(Lattice(_lines(subject, generators), question.marked).integer_point, points)
        generators = generators._replace(points=tuple(tuple(p.get(name, 0) for name in names) for p in slid))
    return question.certificate(_by_generators(subject, Polyhedron(names, generators=generators)))


def by_listing_vertices(question: Question, engine: str) -> Result:
    from polyverify.integrality.from_inside import listed_vertices  # It loads NumPy.

    generators = listed_vertices(question, engine)
    verdict, found = examine_vertices(question, generators, engine)
    if found:
        return question.refuted(verdict, found, engine)
    result = Result(**vars(verdict), evidence=partial(_enumerated_certificate, question, generators))
    return result if generators.points else question.vacuous(result)


def by_enumeration(polyhedron: Polyhedron, engine: str) -> Verdict:
    """Whether it is integral, from the list of minimal faces alone and without a certificate."""
    return examine_vertices(Question(polyhedron, "integral"), polyhedron.vertices(engine), engine)[0]
