import json
import pickle
from pathlib import Path
from random import Random

import flint
import pytest

import polyverify as pv
from polyverify import testing
from polyverify.families.judging import Judge
from tests.families.theorems import blossom, blossoms, matching, odd_sets, separating
from tests.questions.lattice_models import feasible_points, random_model
from tests.support import satisfies

K5, X = matching(5)


def rank(points, names):
    entries = [
        flint.fmpq(*point.get(name, 1).as_integer_ratio()) for point in points for name in ("", *names)
    ]
    return flint.fmpq_mat(len(points), len(names) + 1, entries).rank() if points else 0


def by_brute_force(points, names, rows):
    """The counts, and the facets as sets of points."""
    counts, seen = dict.fromkeys(("invalid", "facets", "repeated", "lower"), 0), set()
    for row in rows:
        tight = frozenset(
            k for k, p in enumerate(points) if satisfies(pv.Row(row.coefficients, "==", row.rhs), p)
        )
        if not all(satisfies(row, point) for point in points):
            counts["invalid"] += 1
        elif tight and rank([points[k] for k in tight], names) == rank(points, names) - 1:
            counts["repeated" if tight in seen else "facets"] += 1
            seen.add(tight)
        else:
            counts["lower"] += 1
    return counts, seen


@pytest.mark.parametrize("seed", range(24))
def test_both_routes_agree_with_brute_force(seed):
    random, model = Random(seed), random_model(seed, continuous=seed % 3 == 0)
    names = model.variables
    points = [dict(zip(names, point)) for group in feasible_points(model).values() for point in group]
    hull = pv.integer_hull(model)
    rows = [row for row in hull.polyhedron().rows if random.random() < 0.8]
    rows += [
        pv.Row({k: 2 * a for k, a in row.coefficients.items()}, row.relation, 2 * row.rhs) for row in rows[:2]
    ]
    for _ in range(seed % 4):
        coefficients = {name: random.randint(-1, 1) for name in names}
        rows.append(pv.Row(coefficients, random.choice(["<=", "<=", "=="]), random.randint(1, 5)))
    counts, given = by_brute_force(points, names, rows)
    missing = hull.count - len(given | by_brute_force(points, names, model.rows)[1])
    family = pv.Family("f", rows)
    table, by_oracle = pv.audit(model, family), pv.audit(model, family, max_work=0)
    for line in (table["f"], by_oracle["f"]):
        assert {key: getattr(line, key) for key in counts} == counts and line.rows == len(rows)
    assert table.missing == missing and by_oracle.missing in (None, missing)
    verdict = pv.describes(model, family)
    is_hull = bool(pv.are_equal(model.add_rows([row.named("") for row in rows]), hull.polyhedron()))
    assert bool(verdict) == table.describes == (is_hull and not counts["invalid"])
    assert verdict.certificate().check()


def test_the_missing_facets_come_by_class():
    table = pv.audit(K5, pv.Family("blossom", lambda S: blossom(X, S), over=[{0, 1, 2}, {0, 1, 2, 3, 4}]))
    assert (table.missing, table.describes, bool(table)) == (9, False, False)
    assert [kind["size"] for kind in table.to_json()["missing_classes"]] == [9]
    assert "9 facets in 1 class" in repr(table) and len(table.leftover.new_rows) == 9
    assert "x_0_1 + x_0_2 + x_1_2 <= 1" not in table.leftover
    assert [len(members) for members in pv.audit(K5, []).leftover.classes] == [10, 1]
    assert json.loads("".join(pickle.loads(pickle.dumps(table)).json())) == table.to_json()


def test_a_symmetry_that_only_the_hull_has_counts():
    model = pv.Model()
    x = model.variables("x", range(3), binary=True)
    model.add(4 * x[0] + 5 * x[1] + 9 * x[2] <= 10)
    assert pv.audit(model, []).leftover.classes == ((0, 1),)


def test_one_row_of_each_orbit_is_tested_and_marks_are_kept():
    model, x = matching(6)
    judge = Judge(model.polyhedron(), None)
    judge.judge(blossoms(x, 6))
    assert judge.tests == 2
    pair = pv.Model()
    a, b = pair.variable("a", lower=0, upper=1.5, integer=True), pair.variable("b", lower=0, upper=1.5)
    assert pv.audit(pair, pv.Family("f", [a <= 1, b <= 1]), max_work=0)["f"][1:4] == (2, 1, 1)


def test_a_wrong_claim_has_its_smallest_parameters_and_evidence():
    sets = odd_sets(5, (5, 4, 3))[::-1]
    family = pv.Family("sets", lambda S: blossom(X, S), over=sets, facet=lambda S: len(S) != 5)
    wrong = {finding.fault: finding for finding in pv.audit(K5, family).wrong}
    assert [(w.cases, w.member.parameters["S"]) for w in wrong.values()] == [
        (5, {0, 1, 2, 3}),
        (1, set(range(5))),
    ]
    assert wrong["no facet"].evidence.face_dimension == 2 and wrong["unclaimed facet"].evidence
    assert all(finding.evidence.certificate().check() for finding in wrong.values())
    with pytest.raises(AssertionError, match=r"sets at S = \{0, 1, 2, 3\} is claimed to be a facet"):
        testing.assert_family(K5, family)
    assert testing.assert_family(K5, blossoms(X, 5, facet_if=lambda S: len(S) == 3))["blossom"].facets == 11


def test_rows_of_the_model_and_equations():
    model = pv.Model()
    a, b, c = (model.variable(name, binary=True) for name in "abc")
    model.add(2 * a + 2 * b <= 3), model.add(2 * a + 2 * b >= 1)
    table = pv.audit(model, pv.Family("f", [c >= 0, a + b <= 1, a <= 1, b >= 0, a == 0, a <= 2]))
    assert table["f"] == ("f", 6, 1, 2, 1, 2, 0, 1, 2) and table.missing == 0
    assert [str(row) for row in table.leftover.new_equations] == ["a + b = 1"]
    assert not pv.audit(model, [a + b <= 1]) and pv.audit(model, [a + b == 1])


def test_out_of_reach_a_missing_facet_is_found_by_a_cut():
    model, x = matching(9)
    table = pv.audit(model, blossoms(x, 9, [3]), max_work=1_500_000)
    assert (table.missing, table.describes, table.complete, table["blossom"].facets) == (
        None,
        False,
        True,
        84,
    )
    [row] = table.leftover.new_rows
    assert (len(row.coefficients), row.rhs) in ((10, 2), (21, 3), (36, 4)) and "at least 1 facet" in repr(
        table
    )


def test_an_ideal_model_misses_nothing_though_its_points_are_too_many():
    model = pv.Model()
    x = model.variables("x", range(24), binary=True)
    model.add(2 * x(range(24)) <= 25)
    table = pv.audit(model, [x(range(24)) <= 12], max_work=300_000)
    assert table and table.missing == 0 and "ideal" in table.obtained


def test_a_timeout_returns_what_is_known():
    table = pv.audit(K5, blossoms(X, 5), timeout=1e-9)
    assert (table.complete, table.missing, table.describes, bool(table)) == (False, None, None, False)
    assert table["blossom"][1:7] == (11, 0, 0, 0, 0, 11) and "UNDECIDED" in repr(table)
    with pytest.raises(AssertionError, match="time limit"):
        testing.assert_family(K5, blossoms(X, 5), timeout=1e-9)


def test_an_unbounded_hull_and_one_by_points():
    table = pv.audit(*pv.gallery.mixing_set([1.4, 2.6, 0.7]))
    assert table and [line.facets for line in table] == [7, 7]
    square = pv.Polyhedron.from_points([(0, 0), (1, 0), (0, 1), (1, 1)])
    assert pv.audit(square, ["x1 <= 1"]).missing == 3


def test_a_separation_routine_is_checked_and_trusted():
    table = pv.audit(K5, separating(X, 5))
    assert table and table["blossom"].facets == 11 and "miss no violated row" in table.trusts[-1]
    assert pv.audit(K5, separating(X, 5, sizes=[3])).missing == 1
    assert pv.audit(K5, separating(X, 5, slack=-1))["blossom"].invalid


@pytest.mark.parametrize("max_work", [0, 3000, 30_000])
def test_work_that_ends_inside_a_routine_loses_no_row(max_work):
    def by_our_own_cut(point):
        return pv.cut(K5, point).row

    table = pv.audit(K5, pv.Family("cuts", separate=by_our_own_cut), max_work=max_work)
    assert table.missing in (None, 0) and table["cuts"].rows == table["cuts"].facets


def test_the_missing_facets_are_rewritten_and_saved():
    table = pv.audit(pv.gallery.lot_sizing([2, 3])[0], []).rewritten(eliminate="s", unit="x")
    assert [str(facet.row) for facet in table.leftover] == ["x_1 + 3 y_2 >= 5"]
    assert table.latex({"x": r"\xi"}).count(r"\begin{tabular}") == 2
    for ending in ("md", "txt", "tex", "json"):
        table.save(f"audit.{ending}")
        assert "new" in Path(f"audit.{ending}").read_text()


def test_hull_names_the_families():
    def families(**options):
        return {facet.family for facet in pv.integer_hull(K5, **options)}

    assert families() == families(families=["x_0_1 <= 1"]) == {"lower", "degree", "facet"}
    assert (
        families(families=blossoms(X, 5))
        == families(families=separating(X, 5))
        == {"lower", "degree", "blossom"}
    )
    some = pv.Family("blossom", lambda S: blossom(X, S), over=odd_sets(5, [3])[:4])
    table = pv.integer_hull(K5, classes=True, group="variables", families=some, jobs=1)
    found = sorted((kind["size"], kind["family"]) for kind in table.to_json()["classes"])
    assert found == [(1, "facet"), (5, "degree"), (10, "blossom"), (10, "lower")] and "blossom (4)" in repr(
        table
    )
