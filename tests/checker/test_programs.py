"""What the checker accepts of a tampered certificate about a program must still be true."""

import json
import re
from fractions import Fraction
from functools import cache
from itertools import chain
from unittest import mock

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector, encoded_polyhedron
from polyverify.checker import branching, ranks
from polyverify.checker.__main__ import main
from polyverify.checker.polyhedra import Polyhedron
from polyverify.integer import search
from polyverify.polyhedra.expressions import Objective
from tests.lp.models import best_value, dimension, spanning_points, written_model
from tests.support import ROOT, assert_accepted_forgeries_are_true, compiles, needs_program, tampered

TRIANGLE = ["x >= 0", "y >= 0", "2x + 3y <= 4"]
BY_POINTS = pv.Polyhedron.from_points([(0, 0), ("3/2", 0), (0, "3/2")], variables=["x", "y"]).replace(
    integer=["x"], objective=Objective({"x": 2, "y": 1}, True)
)
MIXED = ["x + y >= 3/2", "x >= 0", "y >= 0"]


def solved_with_cuts(model):
    with mock.patch.object(search, "_NODES_BEFORE_CUTS", 0):
        return pv.solve(model)


QUESTIONS = {
    "optimal": lambda: pv.solve(written_model(TRIANGLE, {"x": 1, "y": 2}, maximize=True)),
    "optimal-by-points": lambda: pv.solve(BY_POINTS),
    "optimal-by-lemmas": lambda: solved_with_cuts(written_model(MIXED, {"x": 3, "y": 1}, integer="y")),
    "feasible": lambda: pv.solve(written_model(["2x >= 1", "x <= 1"])),
    "infeasible": lambda: pv.solve(written_model(["x >= 0", "y >= 0", "2x + 3y = 1"])),
    "unbounded": lambda: pv.solve(written_model(["2x - 3y = 1", "y >= 0"], {"x": -1})),
    "face": lambda: pv.face(written_model(TRIANGLE), "x + 2y <= 2"),
    "face-too-small": lambda: pv.face(written_model([*TRIANGLE, "z = x"], integer="xy"), "y <= 1"),
    "violated": lambda: pv.face(written_model(TRIANGLE), "x <= 1"),
}


@cache
def document(name):
    return QUESTIONS[name]().certificate().data


def is_true(statement):
    """By brute force in a box that holds every vertex of these examples."""
    model = decoded_polyhedron(statement["polyhedron"]).replace(integer=statement["integer"])
    system = model if model.generators is None else model.facets()

    def within(size):
        box = [pv.Row({name: sign}, "<=", size) for name in model.variables for sign in (1, -1)]
        return spanning_points(system.add_rows(box), range(-size, size + 1))

    kind, points = statement["kind"], within(6)
    if kind.endswith("feasible"):
        return bool(points) == (kind == "feasible")
    if "objective" in statement:
        objective = statement["objective"]
        model = model.replace(objective=Objective(decoded_vector(objective["form"]), objective["maximize"]))
        values = {best_value(model, points), best_value(model, within(12))}
        return len(values) == 2 if kind == "unbounded" else values == {Fraction(statement["value"])}
    stated = statement["row"]
    row = pv.Row(stated["coefficients"], stated["relation"], stated["rhs"])
    if statement["dimension"] != dimension(points, model.variables):
        return False
    if not all(map(row.holds_at, points)):
        return kind == "violated"
    tight = list(filter(pv.Row(row.coefficients, "==", row.rhs).holds_at, points))
    return statement.get("face_dimension") == dimension(tight, model.variables)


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


def leaf(claim=0, rows=None, splits=None):
    return {"claim": claim, "rows": rows or {}, "splits": splits or {}}


def emptiness(rows, tree, integer="x"):
    statement = pv.solve(written_model(rows, integer=integer)).certificate().data["statement"]
    return pv.Certificate.of(statement | {"kind": "infeasible"}, {"tree": tree}).check()


BOTH_SIDES = [leaf(splits={"0": 1}), leaf(splits={"0": 1})]


@pytest.mark.parametrize(
    ("rows", "integer", "tree", "words"),
    [
        (["2x = 1"], "x", [{"split": {"x": 1, "": -1}}, *BOTH_SIDES], "every step was checked"),
        (["2x = 1"], "", [{"split": {"x": 1, "": -1}}, *BOTH_SIDES], "not integer"),
        (["x = 1"], "x", [{"split": {"x": 1, "": "-3/2"}}, *BOTH_SIDES], "fractional entry"),
        (["x = 1"], "x", [{"split": {"x": "1/2", "": -1}}, *BOTH_SIDES], "fractional entry"),
        (["x = 0"], "x", [{"split": {"x": 1, "": -1}}, BOTH_SIDES[0]], "left open"),
        (["x = 0"], "x", [], "left open"),
        (["x = 0"], "x", [{"split": {"x": 1, "": -1}}, *BOTH_SIDES], "node 2: .* do not close"),
        # The bound of a side must not outlive it.
        (
            ["x = 0"],
            "x",
            [{"split": {"x": 1, "": -1}}, leaf(rows={"r1": -1}), leaf(rows={"r1": -1})],
            "node 2",
        ),
        (["x >= 0"], "x", [leaf(rows={"r1": 1})], "no bound"),
        (["x >= 1"], "x", [leaf(rows={"r1": -1})], "negative"),
        (["x >= 1"], "x", [leaf(claim=-1)], "negative"),
        (["x >= 1"], "x", [leaf()], "do not close"),
        (["0x >= 1"], "x", [leaf(rows={"r1": 1}), leaf(rows={"r1": 1})], "has ended"),
    ],
)
def test_each_condition_of_the_split_rule_is_enforced(rows, integer, tree, words):
    assert re.search(words, emptiness(rows, tree, integer).reason)


def citing(lemmas, claim=0, **fields):
    return leaf(claim, **fields) | {"lemmas": lemmas}


NO_POINT, AT_LEAST_1, AT_MOST_0 = ({"lemma": form} for form in ({"": -1}, {"x": 1, "": -1}, {"x": -1}))
ROUNDING_UP = [AT_LEAST_1, {"split": {"x": 1, "": -1}}, leaf(1), leaf(rows={"r1": 1})]


@pytest.mark.parametrize(
    ("row", "tree", "words"),
    [
        ("2x = 1", [*ROUNDING_UP, citing({"0": 2}, rows={"r1": -1})], "every step was checked"),
        ("2x = 1", [*ROUNDING_UP, leaf(rows={"r1": -1})], "every step was checked"),
        ("2x = 1", ROUNDING_UP, "left open"),
        ("2x = 1", [*ROUNDING_UP, citing({"0": -1})], "node 4: .* negative"),
        ("2x = 1", [*ROUNDING_UP, citing({"1": 1})], "node 4: it cites '1'"),
        ("2x = 1", [*ROUNDING_UP, leaf(splits={"0": 1})], "node 4: it cites '0'"),
        ("x = 0", [NO_POINT, citing({"0": 1}, 1), citing({"0": 1})], "node 1: it cites '0'"),
        (
            "x = 0",
            [NO_POINT, citing({"1": 1}), NO_POINT, citing({"0": 1}), citing({"0": 1})],
            "node 1: it cites '1'",
        ),
        # A lemma's bound must not serve in its own proof.
        ("x = 0", [AT_LEAST_1, leaf(1), citing({"0": 1}, rows={"r1": -1})], "node 1: .* do not close"),
        ("x = 0", [NO_POINT, NO_POINT, leaf(1), leaf(1), citing({"0": 1})], "node 1: .* inside a tree"),
        # The first side has no point, but the second has.
        (
            "x = 0",
            [{"split": {"x": 1, "": -1}}, NO_POINT, leaf(rows={"r1": -1}), *[citing({"0": 1})] * 2],
            "node 1: .* inside a tree",
        ),
        ("x = 0", [NO_POINT, {"split": {"x": 1, "": -1}}, leaf(rows={"r1": -1}), citing({"0": 1})], "node 3"),
        ("x = 0", [{"lemma": {"y": 1}}, leaf(1), leaf()], "node 0: the name 'y'"),
        ("x = 0", [AT_MOST_0 | leaf(1), leaf(1), leaf()], "node 0: expected exactly"),
    ],
)
def test_each_condition_on_lemmas_is_enforced(row, tree, words):
    assert re.search(words, emptiness([row], tree).reason)


def test_a_lemma_serves_in_its_own_list_alone():
    statement = pv.solve(written_model(["x >= 0", "x <= 1"])).certificate().data["statement"]
    polyhedron = Polyhedron(statement["polyhedron"])
    face, whole = (branching.Region(polyhedron, {"x"}, form) for form in ({"x": 1}, None))
    on_the_face = [AT_MOST_0, leaf(1, rows={"": -1}), citing({"0": 1}, 1)]
    face.require_valid({"x": -1}, on_the_face)
    for region, tree in [(whole, on_the_face), (whole, on_the_face[2:]), (face, on_the_face[2:])]:
        with pytest.raises(checker.Rejected, match="not known here"):
            region.require_valid({"x": -1}, tree)
    # Its bound ends with the list, too.
    rounding = Polyhedron(encoded_polyhedron(written_model(["2x >= 1"]), "half"))
    region = branching.Region(rounding, {"x"})
    region.require_valid(AT_LEAST_1["lemma"], [*ROUNDING_UP, leaf(1)])
    with pytest.raises(checker.Rejected, match="do not close"):
        region.require_valid(AT_LEAST_1["lemma"], [leaf(1)])


def test_the_trees_in_the_specification_prove_their_claims():
    page = (ROOT / "docs" / "solving.md").read_text(encoding="utf-8")
    trees = [json.loads(block) for block in re.findall("```json(.*?)```", page, re.DOTALL)]
    cap, need = pv.Row({"x": 2, "y": 2}, "<=", 3, "cap"), pv.Row({"x": 1, "y": 1}, ">=", "3/2", "need")
    examples = [
        ([cap], "xy", {"x": -1, "y": -1, "": 1}),
        ([need, pv.Row({"x": 1}, ">=", 0)], "y", {"x": 3, "y": 1, "": -2}),
    ]
    for (rows, integer, claim), tree in zip(examples, trees[:2], strict=True):
        polyhedron = Polyhedron(encoded_polyhedron(pv.Polyhedron("xy", rows), "example"))
        branching.Region(polyhedron, set(integer)).require_valid(claim, tree)
        with pytest.raises(checker.Rejected):
            branching.Region(polyhedron, set(integer)).require_valid(claim | {"": claim[""] - 1}, tree)


def test_depth_is_no_problem_and_work_is_limited(monkeypatch):
    tree = []
    for depth in range(3000):  # x <= -1 is refuted again and again, each time a level further down
        tree += [{"split": {"x": -1, "": -1}}, leaf(splits={str(depth): 1})]
    tree.append(leaf(rows={"r1": -1}))
    assert emptiness(["2x = -1"], tree)
    monkeypatch.setattr(branching, "MAX_TERMS", 1000)
    with pytest.raises(pv.LimitReached, match="terms"):
        emptiness(["2x = -1"], tree)


def test_the_rank_is_exact_even_where_the_prime_divides_a_minor():
    prime = ranks._PRIME
    for vectors, rank in [
        ([{"a": 2, "b": Fraction(1, 3)}, {"a": 6, "b": 1}, {}], 1),
        ([{"a": 1, "b": prime}, {"a": 1}, {"a": 3, "b": prime}], 2),
        ([{"a": 1, "b": 1}, {"a": 1, "b": 1 + prime}, {"c": prime}, {"a": 5, "c": 7}], 3),
    ]:
        assert ranks.has_rank(vectors, rank) and not ranks.has_rank(vectors, rank + 1)


def test_a_facet_is_decided_where_a_coefficient_is_the_prime():
    rows = [pv.Row({"a": 1}, ">=", 0), pv.Row({"b": 1}, ">=", 0)]
    rows.append(pv.Row({"a": 1, "b": ranks._PRIME}, "<=", ranks._PRIME))
    assert pv.face(pv.Polyhedron("ab", rows, integer=["a", "b"]), rows[0]).verdict == "holds"


def test_the_copied_checker_prints_the_row_and_the_objective(capsys):
    name = "x' <= 0 is a facet"
    rows = [pv.Row({name: 1}, ">=", 0), pv.Row({name: -2}, ">=", -3)]
    model = pv.Polyhedron([name], rows, objective=Objective({name: Fraction(1, 2), "": -4}, True))
    pv.face(model, rows[1]).certificate().save("face.json")
    pv.solve(model).certificate().save("optimal.json")
    assert main(["face.json"]) == main(["optimal.json"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert r"The row is -2 'x\x27 <= 0 is a facet' >= -3" in lines
    assert r"The objective is to maximise 1/2 'x\x27 <= 0 is a facet' - 4" in lines


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_stored_example_proves_the_same_and_reads_in_words(name):
    stored = pv.Certificate.load(ROOT / "tests" / "stored" / f"program-{name}.json")
    assert stored.check().statement == pv.check(document(name)).statement
    assert stored.check().statement in stored.text()


@needs_program("pdflatex")
def test_a_proof_compiles():
    pv.Certificate(document("optimal")).save("proof.tex")
    assert compiles("proof.tex")
