import os
import random

import pytest

import polyverify as pv
from polyverify.integer import search
from polyverify.lp import program
from tests.lp.models import best_value, dimension, random_model, random_row, spanning_points, value_at

SEEDS = int(os.environ.get("POLYVERIFY_SEEDS", 60))


@pytest.fixture(params=["exact pivots", "HiGHS"])
def seeds(request, monkeypatch):
    if request.param == "HiGHS":
        monkeypatch.setattr(program, "SMALL", 0)
        monkeypatch.setattr(search, "_HEURISTIC_NODES", {3: 10})
        monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 0)
        return range(SEEDS, 2 * SEEDS)
    return range(SEEDS)


def test_bounded_models_have_the_optimum_of_brute_force(seeds):
    statuses = set()
    for seed in seeds:
        model = random_model(seed)
        solution, points = pv.solve(model), spanning_points(model)
        assert solution.status == ("optimal" if points else "infeasible"), seed
        if points:
            assert solution.value == best_value(model, points) == value_at(model.objective, solution.point)
        if corners := spanning_points(model.replace(integer=())):
            assert pv.solve(model, relax=True).value == best_value(model, corners)
            assert solution.relaxation == (best_value(model, corners) if model.integer else None)
        statuses.add(solution.status)
    assert statuses == {"optimal", "infeasible"}


def test_faces_have_the_dimensions_of_brute_force(seeds):
    outcomes = set()
    for seed in seeds:
        model, rng = random_model(seed), random.Random(seed)
        points = spanning_points(model)
        rows = [random_row(rng, model.variables), *rng.sample(model.rows, min(2, len(model.rows)))]
        if points:
            form = random_row(rng, model.variables).coefficients
            rows.append(pv.Row(form, "<=", max(sum(c * p[name] for name, c in form.items()) for p in points)))
        for row in rows:
            result, whole = pv.face(model, row), dimension(points, model.variables)
            assert (result.valid, result.dimension) == (all(map(row.holds_at, points)), whole), seed
            if not result.valid:
                assert result.verdict == "refuted" and not row.holds_at(result.counterexample.point)
                outcomes.add("violated")
                continue
            tight = list(filter(pv.Row(row.coefficients, "==", row.rhs).holds_at, points))
            size = dimension(tight, model.variables)
            assert result.face_dimension == size == dimension(result.points, model.variables), seed
            assert bool(result) == (0 <= size == whole - 1)
            assert (result.equation is not None) == (0 <= size < whole - 1)
            assert result.equation is None or all(map(result.equation.holds_at, tight))
            outcomes.add("empty" if size < 0 else min(whole - size, 2))
    assert outcomes == {"violated", "empty", 0, 1, 2}


def test_unbounded_models_are_decided_and_agree_with_a_box(seeds):
    statuses = set()
    for seed in seeds:
        model = random_model(seed, boxed=False)
        solution = pv.solve(model, timeout=60)
        box = [pv.Row({name: sign}, "<=", 1000) for name in model.variables for sign in (1, -1)]
        boxed = pv.solve(model.add_rows(box), timeout=60)
        assert boxed.status == ("infeasible" if solution.status == "infeasible" else "optimal"), seed
        if solution.status == "optimal":
            assert solution.value == boxed.value, seed
        row = random_row(random.Random(seed), model.variables)
        assert pv.face(model, row, timeout=60).dimension is not None, seed
        statuses.add(solution.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}
