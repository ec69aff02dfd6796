"""Certificates of lists: right ones are accepted, and no wrong list is, whatever evidence comes with it."""

import copy
import json
import pickle
import random
from fractions import Fraction
from functools import cache, partial
from itertools import product

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.lists import conversions, evidence, integer_hulls
from polyverify.lists.conversions import facet_certificate, projection_certificate, vertex_certificate
from polyverify.lists.integer_hulls import hull_certificate, hull_vertex_certificate
from polyverify.polyhedra.conversion import CONTRADICTION
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.generators import Generators
from tests.lists.samples import random_hull, random_system
from tests.support import JUNK, ROOT, compiles, needs_program, tampered

BOUNDS = [pv.Row({"x": 1}, ">=", 0, "left"), pv.Row({"y": 1}, ">=", 0, "floor")]
ROWS = [*BOUNDS, pv.Row({"x": 2, "y": 2}, "<=", 5, "cap"), pv.Row({"x": 1}, "<=", 9, "far")]
MODEL = pv.Polyhedron("xy", ROWS, integer=["x"], name="wedge")
POINTS = pv.Polyhedron.from_points([(0, 0), (2, 0), (1, 1), (0, 2), (2, 2)], variables=["x", "y"])
SHEAR = pv.AffineMap({"u": Expression({"x": 1, "y": 1}), "v": Expression({"y": 2, "": 1})})


def hull_of(model):
    return pv.integer_hull(model).polyhedron()


def right_list(kind, subject, mapping=SHEAR):
    """By the engines, which share nothing with the checker."""
    if kind.startswith("hull"):
        subject = hull_of(subject) if subject.integer else subject
    elif kind == "projection":
        subject = pv.project(subject, mapping)
    return subject.vertices() if "vert" in kind else subject.facets().rows


BUILDERS = {
    "vertex-list": vertex_certificate,
    "facet-list": facet_certificate,
    "projection": lambda subject, rows, engine: projection_certificate(subject, SHEAR, rows, engine),
    "hull": hull_certificate,
    "hull-vertices": hull_vertex_certificate,
}
CASES = {kind: (kind, MODEL) for kind in BUILDERS}
CASES |= {f"{kind}-of-points": (kind, POINTS) for kind in ("vertex-list", "facet-list")}


@cache
def certificate(case):
    kind, subject = CASES[case]
    return BUILDERS[kind](subject, right_list(kind, subject), "auto")


def stands_alone(found):
    return not checker.check(json.loads(json.dumps(found.data))).assumptions


def test_seeded_polyhedra_get_certificates_of_their_vertices_facets_and_images():
    rng, seen = random.Random(3), set()
    for _ in range(50):
        for subject in (random_system(rng), random_hull(rng)):
            points, rays, lines = found = subject.vertices()
            seen.add((bool(points), bool(rays), bool(lines)))
            assert stands_alone(vertex_certificate(subject, found, "auto"))
            assert stands_alone(facet_certificate(subject, subject.facets().rows, "auto"))
            forms = {
                name: {x: a for x in (*subject.variables, "") if (a := rng.randint(-1, 1))} for name in "uv"
            }
            mapping = pv.AffineMap({name: Expression(form) for name, form in forms.items()})
            assert stands_alone(
                projection_certificate(subject, mapping, pv.project(subject, mapping).rows, "auto")
            )
    assert len(seen) == 5


def test_the_hull_of_the_points_found_by_brute_force_is_certified():
    rng, sizes = random.Random(4), set()
    for _ in range(25):
        system = random_system(rng, box=True)
        names = system.variables
        points = [x for x in product(range(-2, 3), repeat=len(names)) if not system.violated_row(x)]
        hull, model = (
            pv.Polyhedron(names, generators=Generators(tuple(points))),
            system.replace(integer=names),
        )
        sizes.add(hull.describe().dimension)
        assert stands_alone(hull_certificate(model, hull.facets().rows, "auto"))
        assert stands_alone(hull_vertex_certificate(model, hull.vertices(), "auto"))
    assert sizes == {-1, 0, 1, 2, 3}


def test_mixed_and_unbounded_hulls_are_certified():
    rng = random.Random(5)
    for _ in range(20):
        for subject in (random_system(rng, 2), random_hull(rng, 2)):
            model = subject.replace(integer=rng.choice([["x"], ["x", "y"]]))
            hull = hull_of(model)
            assert stands_alone(hull_certificate(model, hull.rows, "auto"))
            assert stands_alone(hull_vertex_certificate(model, hull.vertices(), "auto"))


def test_a_minimal_face_needs_a_point_of_the_model_on_it():
    model = pv.Polyhedron("xy", [pv.Row({"x": 4, "y": 6}, "<=", 3)], integer=["x", "y"])
    listed = Generators(((Fraction(1, 2), 0),), ((-1, 0),), ((3, -2),))
    document = hull_vertex_certificate(model, listed, "auto").data
    document["proof"]["members"][0]["point"] = {}
    with pytest.raises(checker.Rejected, match="its point lies elsewhere"):
        checker.check(document)


def wrong_lists(right):
    """One item is dropped, repeated, added or moved."""
    if isinstance(right, Generators):
        points = right.points
        for k, (x, y) in enumerate(points):
            others = points[:k] + points[k + 1 :]
            middle = tuple(Fraction(a + b, 2) for a, b in zip(points[k], points[k - 1]))
            for instead in ([], [(x, y)] * 2, [(x, y), middle], [middle], [(x + 1, y)], [(x, y), (9, 9)]):
                yield Generators((*others, *instead))
        yield Generators()
        return
    for k, row in enumerate(right):
        others = [*right[:k], *right[k + 1 :]]
        higher, lower = (pv.Row(row.coefficients, row.relation, row.rhs + Fraction(d, 3)) for d in (1, -1))
        for instead in ([], [row, row.named("again")], [row, higher], [row, lower], [higher], [lower]):
            yield [*others, *instead]
        neighbour = right[k - 1].form()
        both = {name: row.form().get(name, 0) + neighbour.get(name, 0) for name in row.form() | neighbour}
        yield [*right, pv.Row.from_form({name: x for name, x in both.items() if x})]
    yield [CONTRADICTION]


@pytest.mark.parametrize("case", CASES)
def test_the_checker_rejects_a_wrong_list_with_the_best_evidence_for_it(case, monkeypatch):
    kind, subject = CASES[case]
    right = certificate(case).data["proof"]

    def carry_on(module, name, substitute):
        """A builder would notice most faults itself. Here it carries on, so that the checker must."""
        honest = getattr(module, name)

        def call(*arguments):
            try:
                return honest(*arguments)
            except (pv.EngineError, conversions.Refuted):
                return substitute(*arguments)

        monkeypatch.setattr(module, name, call)

    def borrowed(key, items):
        return (right[key] * 2)[: len(items)]

    carry_on(conversions, "multipliers", lambda _, forms: [{}] * len(forms))
    carry_on(conversions, "weights", lambda *_: {})
    carry_on(
        conversions, "_points_cut_off", lambda p, _: list(map(decoded_vector, borrowed("needed", p.rows)))
    )
    carry_on(
        conversions, "lifting_proof", lambda c, _: {"lifts": borrowed("lifts", evidence.vectors_of(c.target))}
    )
    carry_on(integer_hulls, "_trees", lambda _, system: borrowed("trees", evidence.sides_of(system.rows)))
    for wrong in wrong_lists(right_list(kind, subject)):
        with pytest.raises(pv.EngineError, match="the checker rejects"):
            BUILDERS[kind](subject, wrong, "auto")


@pytest.mark.parametrize("case", ["projection", "hull", "hull-vertices"])
def test_dropping_a_generator_with_its_evidence_fails_in_the_enumeration(case):
    document = copy.deepcopy(certificate(case).data)
    proof = document["proof"]
    del document["enumerations"]
    proof.get("generators", document["statement"]["list"])["points"].pop()
    (proof.get("lifts") or proof["members"]).pop()
    assert pv.check(document).verdict == "refuted"
    if case == "hull-vertices":
        assert "not complete" in pv.check(document).reason and pv.check(document).counterexample.point


def is_true(statement):
    subject = decoded_polyhedron(statement["polyhedron"]).replace(integer=statement.get("integer", ()))
    mapping = {name: Expression(decoded_vector(form)) for name, form in statement.get("map", {}).items()}
    listed = decoded_polyhedron(statement["list"])
    right = right_list(statement["kind"], subject, mapping and pv.AffineMap(mapping))
    if isinstance(right, Generators):
        same = pv.Polyhedron(subject.variables, generators=right)
        return pv.are_equal(listed, same) and list(map(len, right)) == list(map(len, listed.generators))
    return pv.are_equal(listed, listed.replace(rows=right)) and len(right) == len(listed.rows)


@pytest.mark.parametrize("case", CASES)
def test_no_tampering_gets_a_false_statement_or_a_traceback(case):
    document, rejected = certificate(case).data, 0
    judged = {json.dumps(document["statement"])}
    for forged in tampered(document, JUNK[:2]):
        try:
            report = checker.check(forged)
        except (checker.Rejected, checker.Unreadable, checker.TooLarge):
            rejected += 1
            continue
        if (key := json.dumps(forged["statement"])) not in judged:
            judged.add(key)
            assert not report.assumptions and is_true(forged["statement"])
    assert rejected > 100


@pytest.mark.parametrize("case", CASES)
def test_the_stored_example_proves_the_same_and_reads_in_words(case):
    stored = pv.Certificate.load(ROOT / "tests" / "stored" / f"{case}.json")
    verdict = stored.check()
    assert verdict.statement == certificate(case).check().statement and len(verdict.trusts) == 1
    assert verdict.statement in stored.text() and "'the list'" in stored.text()


def test_the_empty_set_reads_in_words():
    empty = MODEL.add_rows(pv.Row({"x": 1}, ">=", 4))
    for kind, build in BUILDERS.items():
        assert "is empty." in build(empty, right_list(kind, empty), "auto").text()


def test_a_list_is_tied_to_its_model():
    for case, (kind, subject) in CASES.items():
        verdict = pv.check(certificate(case), against=subject)
        assert verdict and verdict.relaxation == (subject is MODEL and "hull" not in kind)
        assert not pv.check(certificate(case), against=subject.add_rows(pv.Row({"y": 1}, "<=", 1)))
    assert not pv.check(certificate("hull"), against=MODEL.replace(integer=["x", "y"]))
    assert not pv.check(certificate("hull"), against=MODEL.replace(integer=()))
    pure = MODEL.replace(integer=["x", "y"])
    verdict = pv.check(hull_certificate(pure, hull_of(pure).rows, "auto"), against=MODEL.replace(integer=()))
    assert verdict and "all are taken as integer" in verdict.notes[0]


def test_a_second_file_is_compared_with_the_list():
    hull = hull_of(MODEL)
    for case in ("hull", "hull-vertices"):
        assert (
            "Its list describes the same set" in pv.check(certificate(case), against=[MODEL, hull]).statement
        )
        assert not pv.check(certificate(case), against=[MODEL, hull.with_rows(hull.rows[1:])])
        assert not pv.check(certificate(case), against=[hull, MODEL])


ORIGIN, UP, DOWN, RIGHT = (0, 0), (0, 1), (0, -1), (1, 0)
ON_AXIS, ABOVE, BELOW = (pv.Row({"y": 1}, relation, 0) for relation in ("==", ">=", "<="))


@pytest.mark.parametrize(
    "generators",
    [
        Generators((ORIGIN,), (UP, DOWN)),
        Generators((ORIGIN,), (), (UP, DOWN)),
        Generators((ORIGIN,), (UP,), (UP,)),
        Generators((ORIGIN, UP), (), (UP,)),
        Generators((ORIGIN, UP), (UP,)),
        Generators((ORIGIN,), (ORIGIN,)),
        Generators((ORIGIN,), (), (ORIGIN,)),
        Generators((ORIGIN,), (UP, (0, 2))),
        Generators((ORIGIN,), (UP, RIGHT, (1, 1))),
    ],
)
def test_generators_of_the_right_set_must_still_be_minimal(generators):
    with pytest.raises(pv.EngineError, match=r"rejects .* at the list: "):
        vertex_certificate(pv.Polyhedron("xy", generators=generators), generators, "auto")


@pytest.mark.parametrize(
    "rows",
    [
        [ABOVE, BELOW],
        [ON_AXIS, ON_AXIS],
        [ON_AXIS, ABOVE],
        [ON_AXIS, pv.Row({"y": 1}, "<=", 1)],
        [pv.Row({}, "<=", 1)],
        [pv.Row({}, "==", 0)],
        [*BOUNDS, pv.Row({}, "<=", 1)],
        [ON_AXIS, BOUNDS[0], pv.Row({"x": 1, "y": 1}, ">=", 0)],
        [ABOVE, pv.Row({"y": 1}, "<=", -1)],
    ],
)
def test_rows_of_the_right_set_must_still_be_minimal(rows, monkeypatch):
    system = pv.Polyhedron("xy", rows)
    monkeypatch.setattr(
        conversions, "_points_cut_off", lambda *_: [{"x": -1}] * sum(not r.is_equation for r in rows)
    )
    for subject in (system, pv.Polyhedron("xy", generators=system.vertices())):
        with pytest.raises(pv.EngineError, match=r"rejects .* at the list: "):
            facet_certificate(subject, rows, "auto")


def test_a_projection_is_tied_to_its_map():
    assert pv.check(certificate("projection"), against=MODEL, mapping=SHEAR)
    assert not pv.check(certificate("projection"), against=MODEL, mapping={"u": 1, "v": 2})
    assert "compared with nothing" in str(pv.check(certificate("projection"), against=MODEL).notes)
    onto_y = projection_certificate(MODEL, pv.AffineMap.keeping(["y"]), pv.project(MODEL, ["y"]).rows, "auto")
    assert "Its map keeps the variables 'y'." in pv.check(onto_y, against=MODEL).statement


def test_a_builder_pickles_and_gives_up_at_its_limit(monkeypatch):
    later = pickle.loads(pickle.dumps(partial(vertex_certificate, MODEL, MODEL.vertices(), "auto")))
    assert later().data == certificate("vertex-list").data
    monkeypatch.setattr(evidence, "MAX_WORK", 10)
    with pytest.raises(pv.LimitReached, match="10 units of work"):
        later()


@needs_program("pdflatex")
def test_a_proof_compiles():
    certificate("hull").save("proof.tex")
    assert compiles("proof.tex")
