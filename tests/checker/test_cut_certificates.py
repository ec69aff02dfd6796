"""What the checker accepts of a tampered certificate about a cut must still be true."""

import copy
from fractions import Fraction
from functools import cache
from itertools import chain

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.arithmetic.sparse import dot
from polyverify.certificates.encoding import decoded_polyhedron, decoded_row, decoded_vector
from polyverify.polyhedra.expressions import Objective
from tests.lp.models import best_value, dimension, spanning_points, written_model
from tests.support import ROOT, assert_accepted_forgeries_are_true, compiles, needs_program, tampered

TRIANGLE = written_model(["x >= 0", "y >= 0", "2x + 3y <= 4"], {"x": 1, "y": 3}, maximize=True)
QUESTIONS = {
    "facet": lambda: pv.cut(TRIANGLE),
    "equation": lambda: pv.cut(written_model(["x >= 0", "2x <= 1"]), ["1/2"]),
    "member": lambda: pv.cut(written_model(["x >= 0", "x <= 1", "y >= x"]), ["1/2", 2]),
    "rounds": lambda: pv.cut(TRIANGLE, rounds=3),
    "rounds-empty": lambda: pv.cut(written_model(["2x = 1"], {"x": 1}), rounds=3),
    "strengthened": lambda: pv.strengthen(TRIANGLE, "y <= 1"),
}


@cache
def document(name):
    return QUESTIONS[name]().certificate().data


def is_true(statement):
    """By brute force in a box that holds every vertex of these examples."""
    model = decoded_polyhedron(statement["polyhedron"]).replace(integer=statement["integer"])
    names, box = (
        model.variables,
        [pv.Row({name: sign}, "<=", 6) for name in model.variables for sign in (1, -1)],
    )
    points = spanning_points(model.add_rows(box), range(-6, 7))

    def face(row):
        return list(filter(pv.Row(row.coefficients, "==", row.rhs).holds_at, points))

    def has_its_face(claim):
        row, sizes = decoded_row(claim["row"]), (claim["dimension"], claim["face_dimension"])
        is_valid = all(map(row.holds_at, points)) and sizes[0] - sizes[1] <= 1
        return is_valid and sizes == (dimension(points, names), dimension(face(row), names))

    def is_cut(claim):
        return has_its_face(claim) and not decoded_row(claim["row"]).holds_at(decoded_vector(claim["point"]))

    if statement["kind"] == "cut":
        return is_cut(statement)
    if statement["kind"] == "in-hull":
        hull = pv.Polyhedron.from_points([[p[name] for name in names] for p in points], variables=names)
        return all(row.holds_at(decoded_vector(statement["point"])) for row in hull.facets().rows)
    if statement["kind"] == "strengthened":
        given, form = decoded_row(statement["given"]), decoded_row(statement["row"]).form()
        is_inside = not any(dot(form, {"": 1, **point}) for point in face(given))
        return has_its_face(statement) and all(map(given.holds_at, points)) and is_inside
    objective = Objective(decoded_vector(statement["objective"]["form"]), statement["objective"]["maximize"])
    for count, bound in enumerate(statement["bounds"]):
        cuts = [decoded_row(cut["row"]).named("") for cut in statement["cuts"][:count]]
        relaxed = model.add_rows(box + cuts).replace(integer=[], objective=objective)
        corners = spanning_points(relaxed)
        if (best_value(relaxed, corners) if corners else None) != (
            None if bound is None else Fraction(bound)
        ):
            return False
    return all(map(is_cut, statement["cuts"]))


@pytest.mark.parametrize("name", QUESTIONS)
def test_no_tampering_gets_a_false_statement_or_a_traceback(name):
    assert is_true(document(name)["statement"])
    documents = chain([document(name)], tampered(document(name), [None, [], {}, -1]))
    assert_accepted_forgeries_are_true(
        documents,
        is_true,
        (checker.Rejected, checker.Unreadable),
        100,
        judges=lambda statement: statement["polyhedron"]["name"] == "the model",
    )


def rejection(data):
    with pytest.raises(checker.Rejected) as caught:
        checker.check(data)
    return str(caught.value)


def test_a_valid_row_that_is_no_facet_is_no_cut_and_no_strengthening():
    face = pv.face(TRIANGLE, "y <= 1").certificate().data
    forged = copy.deepcopy(face)
    forged["statement"] |= {"kind": "cut", "point": {"y": "4/3"}}
    assert "neither a facet" in rejection(forged)
    forged = copy.deepcopy(face)
    forged["statement"] |= {"kind": "strengthened", "given": face["statement"]["row"]}
    forged["proof"] = {"face": face["proof"], "weight": 1, "tree": [{"claim": 1, "rows": {}, "splits": {}}]}
    assert "no facet" in rejection(forged)


def test_a_facet_that_misses_the_face_is_rejected():
    other = copy.deepcopy(pv.strengthen(TRIANGLE, "y >= 0").certificate().data)
    face = pv.face(TRIANGLE, "y <= 1").certificate().data
    other["statement"]["given"] = face["statement"]["row"]
    other["proof"] |= {"weight": 0, "tree": face["proof"]["trees"][0]}
    assert "not positive" in rejection(other)


def test_an_affine_combination_or_a_negative_multiplier_is_rejected():
    forged = copy.deepcopy(pv.cut(written_model(["x >= 0", "x <= 1"]), ["1/2"]).certificate().data)
    forged["statement"]["point"] = {"x": 2}
    forged["proof"]["shares"] = [2 if member["point"] else -1 for member in forged["proof"]["members"]]
    assert "share is negative" in rejection(forged)
    forged = copy.deepcopy(document("rounds"))
    forged["proof"]["optima"][1]["cuts"] = [-1]
    assert "multiplier is negative" in rejection(forged)
    forged = copy.deepcopy(document("rounds"))  # The first optimum, offered again after it was cut off.
    forged["statement"]["bounds"][1] = forged["statement"]["bounds"][0]
    forged["proof"]["optima"][1] = forged["proof"]["optima"][0] | {"cuts": [0]}
    assert "violates a cut" in rejection(forged)


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_stored_example_is_true_and_reads_in_words(name):
    stored = pv.Certificate.load(ROOT / "tests" / "stored" / f"cut-{name}.json")
    assert is_true(stored.data["statement"])
    assert all(line in stored.text() for line in stored.check().statement.splitlines())


@needs_program("pdflatex")
def test_a_proof_compiles():
    pv.Certificate(document("rounds")).save("proof.tex")
    assert compiles("proof.tex")
