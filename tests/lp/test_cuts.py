"""Cuts, implied bounds and blocks, which enter a proof as lemmas."""

import os
import random
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify.arithmetic.sparse import ONE, dot, scaled
from polyverify.checker.branching import Region
from polyverify.checker.polyhedra import Polyhedron
from polyverify.integer import cut_rounds, cuts, search
from polyverify.integer.cuts import Rounding, rounding_cut
from polyverify.integer.lemmas import KnownRows
from polyverify.programs.problem import Problem, encoded_tree
from tests.lp.models import (
    best_value,
    knapsack,
    lot_sizing,
    market_splits,
    mixed_model,
    side_by_side,
    spanning_points,
    written_model,
)

SEEDS = range(int(os.environ.get("POLYVERIFY_SEEDS", 12)))


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 0)
    monkeypatch.setattr(cut_rounds, "_PAYING_SHARE", 0)


def lemmas(solution):
    return [node["lemma"] for node in solution.certificate().data["proof"].get("tree", []) if "lemma" in node]


@pytest.mark.parametrize("longest", [cuts.LARGEST_EXACT, 20])
def test_any_sum_of_rows_gives_a_cut_that_keeps_every_point_and_has_its_proof(monkeypatch, longest):
    monkeypatch.setattr(cuts, "LARGEST_EXACT", longest)
    monkeypatch.setattr(cuts, "LARGEST_ROUNDED", longest)
    made = 0
    for seed in SEEDS[::3]:
        rng, model = random.Random(seed), mixed_model(seed)
        problem, points = Problem(model, relax=False), spanning_points(model)
        stated = problem.certificate("infeasible", {}, {}).data["statement"]["polyhedron"]
        region = Region(Polyhedron(stated), set(model.integer))
        known = KnownRows(problem.system, problem.program().rounded_rows)
        if seed % 2:
            known.propagate()
        for _ in range(30):
            multipliers = {label: rng.randint(-9, 9) for label in rng.sample(list(known.rows), 2)}
            rounding = Rounding(multipliers, rng.randint(2, 40), frozenset(rng.sample("abcuv", 2)))
            if cut := rounding_cut(known, rounding, {name: rng.uniform(0, 2) for name in "abcuv"}):
                made += 1
                assert all(dot(cut.form, point | {ONE: 1}) >= 0 for point in points), seed
                assert max(abs(entry) for name, entry in cut.form.items() if name != ONE) <= longest
                region.require_valid(cut.form, encoded_tree(cut.tree))
                known.add(cut, cut.form)
    assert made > 40


def test_the_textbook_cut():
    """x + y >= 3/2, with y integer and x >= 0, gives 2x + y >= 2."""
    problem = Problem(written_model(["x + y >= 3/2", "x >= 0"], integer="y"), relax=False)
    cut = rounding_cut(KnownRows(problem.system, []), Rounding({"r1": 1}, 2), {"x": 0.0, "y": 1.5})
    assert cut.form == {"x": 2, "y": 1, ONE: -2}


def test_mixed_models_with_cuts_have_the_optimum_of_brute_force(at_once):
    with_cuts = 0
    for seed in SEEDS:
        solution = pv.solve(model := mixed_model(seed))
        assert solution.value == best_value(model, spanning_points(model)), seed
        with_cuts += any(
            len(form.keys() - {ONE}) > 1 and form.keys() & {"u", "v"} for form in lemmas(solution)
        )
    assert with_cuts > len(SEEDS) / 3


def test_cuts_and_blocks_do_not_change_the_answer_where_variables_are_unbounded(monkeypatch):
    models = [mixed_model(seed, boxed=False) for seed in range(2 * len(SEEDS))]
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 10**9)
    plain = list(map(pv.solve, models))
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 0)
    assert [(s.status, s.value) for s in map(pv.solve, models)] == [(s.status, s.value) for s in plain]
    assert {solution.status for solution in plain} == {"optimal", "unbounded"}
    for k in range(0, len(models) - 1, 2):
        whole, parts = pv.solve(side_by_side(models[k : k + 2])), plain[k : k + 2]
        assert whole.value == (sum(part.value for part in parts) if all(parts) else None), k


@pytest.mark.parametrize("factor", [10**400, Fraction(1, 10**400), 10**13, Fraction(1, 7**14)], ids=range(4))
def test_the_scale_of_a_row_or_of_the_objective_does_not_matter(at_once, factor):
    for seed in SEEDS[::8]:
        value = pv.solve(model := mixed_model(seed)).value
        rows = [
            pv.Row(scaled(factor, row.coefficients), row.relation, factor * row.rhs) if k % 2 else row
            for k, row in enumerate(model.rows)
        ]
        objective = model.objective._replace(form=scaled(factor, model.objective.form))
        assert pv.solve(model.replace(rows=rows)).value == value
        assert pv.solve(model.replace(objective=objective)).value == factor * value


def test_fixed_charges_are_settled_by_cuts():
    model, optimum = lot_sizing(30)
    solution = pv.solve(model)
    assert solution.value == optimum and lemmas(solution)
    assert len(solution.certificate().data["proof"]["tree"]) < 2000


def test_blocks_add_up_their_trees_and_do_not_multiply_them():
    model, optimum = market_splits(4, 6)
    solution = pv.solve(model)
    assert solution.value == optimum and solution.reason.startswith("a point, and Farkas multipliers, after")
    assert len(solution.certificate().data["proof"]["tree"]) < 4 * 2**7


def test_one_empty_block_makes_the_model_empty_and_holds_its_conflict(at_once):
    empty = written_model(["3x + 5y = 7", "x >= 0", "y >= 0"], {"x": 1})
    solution = pv.solve(model := side_by_side([mixed_model(1), empty]), conflict=True)
    assert solution.conflict == [row.name for row in model.rows[-3:]]
    assert "there is no point." in solution.certificate().text() and {ONE: "-1"} in lemmas(solution)


def test_a_face_of_blocks_is_the_same_with_lemmas(monkeypatch):
    model = side_by_side([mixed_model(2), mixed_model(3)])
    row = pv.Row(model.objective.form, ">=", pv.solve(model).value)
    plain = pv.face(model, row)
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 0)
    result = pv.face(model, row)
    assert result.valid and (result.dimension, result.face_dimension) == (
        plain.dimension,
        plain.face_dimension,
    )
    assert not pv.face(model, pv.Row(row.coefficients, ">=", row.rhs + Fraction(1, 10**9))).valid


def test_a_search_leaves_no_cuts_behind_and_an_easy_model_needs_none(monkeypatch):
    assert not lemmas(pv.solve(knapsack(12)[0]))
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 0)
    model, optimum = lot_sizing(8)
    program, cost = Problem(model, relax=False).program(), model.objective.form
    before = program.relaxation.minimize(cost).value
    assert program.minimize(cost).value == program.minimize(cost).value == optimum
    assert program.relaxation.minimize(cost).value == before < optimum
