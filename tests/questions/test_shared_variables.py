"""`subset` and `equal` on shared variables, and `projects` by block elimination."""

import json
import random

import pytest

import polyverify as pv
from polyverify import checker, testing
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.cli import main
from polyverify.comparisons import elimination, projections, shared
from polyverify.polyhedra.expressions import Expression
from tests.support import JUNK, ROOT, assert_accepted_forgeries_are_true, tampered
from tests.textbook import disguised
from tests.tours import miller_tucker_zemlin, multicommodity_flow, subtour_rows

STORED = ("equal-on", "subset-on-lifted", "subset-on-as-it-stands", "not-equal-on", "projects-eliminated")


def small_side(rng):
    """Over a, b and up to two more variables: flat, unbounded or empty as it comes, by rows or by points."""
    names = rng.sample(names := ["a", "b", *rng.sample("uv", rng.randint(0, 2))], len(names))
    rows = [
        pv.Row(
            {name: rng.randint(-2, 2) for name in names}, rng.choice(["<="] * 6 + ["=="]), rng.randint(-1, 3)
        )
        for _ in range(rng.randint(1, 5))
    ]
    side = pv.Polyhedron(names, rows)
    return side if rng.random() < 0.75 else pv.Polyhedron(names, generators=side.vertices())


def image(side, mapping):
    """From the vertices, which neither elimination nor lifting uses."""
    generators = mapping.image(side.spanning_set(), side.variables)
    return pv.Polyhedron(mapping.forms, generators=generators)


def truth(kind, first, second, mapping):
    inner, outer = image(first, mapping), image(second, pv.AffineMap.keeping(mapping.forms))
    return bool((pv.is_subset if kind == "subset" else pv.are_equal)(inner, outer))


@pytest.mark.parametrize("method", [None, "enumeration"])
def test_the_verdicts_agree_with_the_images_of_the_vertices(method):
    rng, keeping, seen = random.Random(1), pv.AffineMap.keeping("ab"), set()
    for _ in range(25):
        first = small_side(rng)
        for second in (small_side(rng), image(first, keeping).facets()):
            for kind, question in (("subset", pv.is_subset), ("equal", pv.are_equal)):
                result = question(first, second, on=["a", "b"], method=method)
                assert bool(result) == truth(kind, first, second, keeping)
                certificate = result.certificate()
                assert not checker.check(certificate.data).assumptions
                seen.add(certificate.kind)
                if witness := result.counterexample:
                    assert set(witness.row.coefficients) <= {"a", "b"} and not witness.row.holds_at(
                        witness.point
                    )
    assert len(seen) == 4


def test_elimination_agrees_with_the_images_of_the_vertices_under_any_map(monkeypatch):
    monkeypatch.setattr(projections, "has_few_vertices", lambda _: False)
    rng, verdicts = random.Random(2), []
    while len(verdicts) < 40:
        if (source := small_side(rng)).generators is None:
            pool = [
                *map(Expression.of, source.variables),
                Expression({"a": 2, "b": -1, "": 1}),
                Expression({"": 1}),
            ]
            mapping = pv.AffineMap({name: rng.choice(pool) for name in "bu"})
            exact = image(source, mapping).facets()
            for target in (exact, exact.replace(rows=exact.rows[:-1])):
                verdicts.append(result := pv.projects_onto(source, target, mapping))
                assert bool(result) == truth("equal", source, target, mapping)
                assert not result or "eliminated" in result.certificate().data["proof"]
    assert {result.verdict for result in verdicts} == {"holds", "refuted"}


def test_subtour_rows_are_stronger_than_miller_tucker_zemlin():
    subtour, compact = subtour_rows(5), miller_tucker_zemlin(5)
    result = testing.assert_holds(pv.is_subset(subtour, compact, on="x"))
    assert result.trusts == ("the checker, with non-negative combination, the double description method",)
    witness = pv.are_equal(subtour, compact, on="x").counterexample
    assert (
        witness.kind == "missed" and witness.row in subtour.rows and not compact.violated_row(witness.point)
    )


def test_further_variables_of_one_name_are_not_shared():
    low, high = (
        pv.Polyhedron.from_matrices([[1, 0]], [1], [[0, 1]], [k], variables=["x", "u"]) for k in (0, 1)
    )
    assert pv.are_equal(low, high, on="x") and not pv.are_equal(low, high, on=["x", "u"])
    lifted = pv.is_subset(miller_tucker_zemlin(4, lifted=True), miller_tucker_zemlin(4), on="x")
    assert list(lifted.certificate().data["proof"]["forward"]) == ["inside"]


def test_past_its_allowance_elimination_gives_way(monkeypatch):
    monkeypatch.setattr(shared, "_SHORT_WORK", 1)
    monkeypatch.setattr(shared, "_LONG_WORK", 1)
    result = pv.are_equal(multicommodity_flow(4), subtour_rows(4), on="x")
    document = result.certificate().data
    assert [next(iter(part)) for part in document["proof"].values()] == ["eliminated", "between"]
    assert "complete" in result.trusts[-1] and not checker.check(document).assumptions
    weak = pv.is_subset(miller_tucker_zemlin(6), multicommodity_flow(6), on="x")
    assert weak.verdict == "refuted" and weak.certificate().check()


def test_hints_of_both_routes_stand_in_their_order():
    flow = multicommodity_flow(3)
    hull = pv.Polyhedron(subtour_rows(3).variables, generators=subtour_rows(3).vertices())
    assert pv.are_equal(hull, flow, on="x").certificate().check()
    with pytest.MonkeyPatch.context() as patch:
        real = elimination.eliminated
        patch.setattr(shared, "eliminated", lambda outer, *rest: outer is flow and real(outer, *rest))
        document = pv.are_equal(flow, subtour_rows(3), on="x").certificate().data
    assert len(document["enumerations"]) > 1 and all(document["enumerations"]) and pv.check(document)


def test_flows_project_onto_the_subtour_rows_without_any_vertex():
    flow = disguised(multicommodity_flow(5, upper=1))
    result = pv.projects_onto(flow, disguised(subtour_rows(5)))
    proof = result.certificate().data["proof"]["eliminated"]
    assert result and len(result.trusts) == 1 and len(proof["cones"]) == 4 and proof["implied"]
    weaker = subtour_rows(5).replace(rows=[row for row in subtour_rows(5).rows if "subtour" not in row.name])
    assert pv.projects_onto(flow, weaker).counterexample.kind == "missed"


@pytest.mark.parametrize(
    ("on", "message"),
    [("u", "in subtour rows, 'u' is no variable"), ([], "at least one"), ([3], "expected a variable")],
)
def test_bad_names_are_refused(on, message):
    with pytest.raises(pv.InputError, match=message):
        pv.is_subset(miller_tucker_zemlin(3), subtour_rows(3), on=on)


def test_other_variables_are_refused_with_the_remedy():
    with pytest.raises(pv.InputError, match="subtour rows has the variable 'x_0_3', and MTZ has not"):
        pv.are_equal(miller_tucker_zemlin(3), subtour_rows(4), on="x")
    for other in (["x", "u", "v"], ["x", "v"]):
        with pytest.raises(pv.InputError, match="--on"):
            pv.is_subset(pv.Polyhedron(["x", "u"]), pv.Polyhedron(other))


@pytest.mark.parametrize(("command", "status"), [("subset", 0), ("equal", 1)])
def test_both_verdicts_have_certificates_that_speak_of_the_files(command, status):
    files = ["subtour.lp", "mtz.lp"]
    for model, path in zip((subtour_rows(4), miller_tucker_zemlin(4)), files):
        pv.write_polyhedron(model, path)
    assert main([command, *files, "--on", "x", "-o", "c.json", "--proof", "c.tex"]) == status
    assert main(["check", "c.json", "--against", *files, "--on", "x", "--proof", "-"]) == 0
    assert main(["check", "c.json", "--against", *files, "--on", "x_0_1"]) == 1
    assert main(["check", "c.json", "--against", *files[::-1]]) == 1 - status


def is_true(statement):
    kind, sides = statement["kind"], [decoded_polyhedron(statement[role]) for role in ("source", "target")]
    forms = statement.get("map") or {name: {name: 1} for name in statement["on"]}
    mapping = pv.AffineMap({name: Expression(decoded_vector(form)) for name, form in forms.items()})
    return truth("subset" if "subset" in kind else "equal", *sides, mapping) != kind.startswith("not-")


@pytest.mark.parametrize("name", STORED)
def test_no_tampering_gets_a_false_statement_or_a_traceback(name):
    document = json.loads((ROOT / "tests" / "stored" / f"{name}.json").read_text())
    assert pv.Certificate(document).text()
    rejections = (checker.Rejected, checker.Unreadable, checker.TooLarge)
    assert_accepted_forgeries_are_true((document, *tampered(document, JUNK)), is_true, rejections, 200)


def test_a_missing_ray_or_a_row_in_a_hidden_variable_is_rejected():
    document = json.loads((ROOT / "tests" / "stored" / "projects-eliminated.json").read_text())
    proof = document["proof"]["eliminated"]
    assert not proof["cones"][-1]["lines"]
    del proof["cones"][-1]["rays"][-1], proof["multipliers"][-1]
    assert "not complete" in pv.check(document).reason
    low, high = (pv.Polyhedron.from_matrices([], [], [[0, 1]], [k], variables=["x", "u"]) for k in (0, 1))
    document = pv.is_subset(low, high, on=["x", "u"]).certificate().data
    document["statement"]["on"] = ["x"]
    assert "not shared" in pv.check(document).reason
