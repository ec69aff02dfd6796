import json
import math
import pickle
from fractions import Fraction
from itertools import islice, permutations, product
from random import Random

import pytest

import polyverify as pv
from polyverify.hulls import lattice_model
from polyverify.integer.points import walk
from tests.questions.lattice_models import feasible_points, model_of, random_model
from tests.support import contains, written


def agrees(model, expected):
    points = pv.integer_points(model)
    assert list(points) == list(expected) and points.count == len(expected)
    return len(expected)


def test_random_models_against_brute_force():
    counts = [agrees(model, feasible_points(model)) for model in map(random_model, range(150))]
    assert counts.count(0) > 10 and sum(count > 20 for count in counts) > 10


def test_tiny_batches_and_constant_probing_change_nothing(monkeypatch):
    for name, value in {"COUNTING_BYTES": 0, "LISTING_BYTES": 0, "LEAST_BYTES": 0, "CROWD": 0}.items():
        monkeypatch.setattr(walk, name, value)
    for model in map(random_model, range(150, 190)):
        agrees(model, feasible_points(model))


@pytest.mark.parametrize("few", [0, 10**9], ids=["projected", "an LP for each"])
def test_mixed_models_against_brute_force(monkeypatch, few):
    monkeypatch.setattr(lattice_model, "FEW_ASSIGNMENTS", few)
    for seed in range(16):
        model = random_model(seed, continuous=1 + seed % 2)
        agrees(model, feasible_points(model))
    points = pv.integer_points(model)
    assert points.variables == model.integer and "feasible assignment" in repr(points)


def test_a_projection_that_takes_too_long_is_done_without(monkeypatch):
    monkeypatch.setattr(lattice_model, "FEW_ASSIGNMENTS", 0)
    monkeypatch.setattr(lattice_model, "PROJECTING_TURN", 1)
    weak, _ = pv.gallery.lot_sizing([2, 3, 4])
    agrees(weak, list(product([1], [0, 1], [0, 1])))


@pytest.mark.parametrize("shift", [2**31, 2**59, 2**63, -(10**30)])
def test_numbers_past_machine_integers(shift):
    for model in map(random_model, range(20)):
        rows = [
            pv.Row(row.coefficients, row.relation, row.rhs + shift * sum(row.coefficients.values()))
            for row in model.rows
        ]
        agrees(model.with_rows(rows), [tuple(x + shift for x in point) for point in feasible_points(model)])


def test_a_hair_decides():
    for hair, count in ((0, 6), (Fraction(1, 10**40), 3)):
        triangle = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 1]], [0, 0, 2 - hair])
        assert pv.integer_points(triangle).count == count


def test_counts_that_no_list_could_reach():
    model = pv.Model()
    x = model.variables("x", range(100), binary=True)
    model.add(x(range(100)) == 50)
    assert pv.integer_points(model).count == math.comb(100, 50)
    box = model_of("x >= 0", "y >= 0", "x <= 1e12", "y <= 1e12")
    assert pv.integer_points(box).count == (10**12 + 1) ** 2
    assert list(islice(pv.integer_points(box), 2)) == [(0, 0), (0, 1)]


def test_a_list_starts_before_the_count_is_known():
    random, model = Random(1), pv.Model()
    x = model.variables("x", range(70), binary=True)
    model.add(pv.total(random.randrange(10**12) * x[i] for i in range(70)) <= 17 * 10**12)
    assert next(iter(pv.integer_points(model, lazy=True))) == (0,) * 70
    with pytest.raises(pv.LimitReached, match="counting the integer points"):
        pv.integer_points(model, timeout=0.2)


def test_equations_give_the_steps():
    a, b = 10**9 + 7, 10**9 + 9
    coins = model_of("x >= 0", "y >= 0", f"{a} x + {b} y = {2 * a * b}")
    assert list(pv.integer_points(coins, timeout=20)) == [(0, 2 * a), (b, a), (2 * b, 0)]
    parity = model_of("x - 2 y = 0", "x - 2 z = 1", "x >= 0", "x <= 1e15")
    assert pv.integer_points(parity, timeout=20).count == 0


def test_a_thin_slanted_body_is_not_searched_through_its_box():
    """It is the image of {0, 1, 2}^6 under a unimodular map, and its box has over 10^15 points."""
    names, rows = [f"x{k}" for k in range(6)], []
    for k, name in enumerate(names):
        form = {name: 1} | {later: 7 + j for j, later in enumerate(names[k + 1 : k + 3])}
        rows += [pv.Row(form, ">=", 0), pv.Row(form, "<=", 2)]
    slanted = pv.Polyhedron(names, rows)
    points = pv.integer_points(slanted, timeout=60)
    assert points.count == len(set(points)) == 3**6
    assert all(contains(slanted, dict(zip(names, point))) for point in points)


def test_unbounded_models():
    wedge = model_of("3 x - 2 y = 1", "x >= 0")
    points = pv.integer_points(wedge)
    assert points.count == math.inf and "infinitely many" in repr(points)
    far = {name: points.point[name] + 1000 * points.ray[name] for name in "xy"}
    assert contains(wedge, points.point) and contains(wedge, far) and far != points.point
    assert json.loads("".join(points.json()))["count"] is None
    for attempt in (lambda: list(points), lambda: points.save("all.csv")):
        with pytest.raises(pv.InputError, match="cannot be listed"):
            attempt()
    assert pv.integer_points(model_of("3 x - 3 y >= 1", "3 x - 3 y <= 2")).count == 0
    agrees(model_of("x - y >= 0", "y >= 0", "2 y <= 5", integer="y"), [(0,), (1,), (2,)])


def test_a_model_without_marks_means_its_lattice_points():
    hexagon = pv.Polyhedron.from_points(permutations((1, 2, 3)))
    agrees(hexagon, sorted([*permutations((1, 2, 3)), (2, 2, 2)]))
    assert "all are taken as integer" in pv.integer_points(hexagon).notes[0]
    agrees(pv.Polyhedron.from_points([(0.5,), (2.5,)]), [(1,), (2,)])
    corners = pv.integer_points(pv.Polyhedron.from_points([(1, 0), (0, 1), (1, 0)]))
    assert list(corners) == [(0, 1), (1, 0)] and corners.count == 2 and not corners.trusts


@pytest.mark.parametrize("ending", ["csv", "poi", "ext"])
def test_saved_points_read_back(ending):
    points = pickle.loads(pickle.dumps(pv.integer_points(model_of("a >= -1", "b >= 0", "2 a + 3 b <= 4"))))
    points.save(f"points.{ending}")
    back = pv.read_polyhedron(f"points.{ending}")
    assert back.variables == ("a", "b") and back.generators == points.polyhedron().generators
    assert len(back.generators.points) == 7


def test_a_file_has_a_limit():
    with pytest.raises(pv.LimitReached, match="a file is limited"):
        pv.integer_points(model_of("x >= 0", "x <= 1e12")).save("all.csv")


def test_portas_bounds_count():
    text = "DIM = 2\nLOWER_BOUNDS\n0 1\nUPPER_BOUNDS\n5 2\nINEQUALITIES_SECTION\nx1+x2 <= 2\nEND\n"
    agrees(pv.read_polyhedron(written("boxed.ieq", text)), [(0, 1), (0, 2), (1, 1)])
