"""`cut` and `strengthen`, against brute force and on textbook cases."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product

import pytest

import polyverify as pv
from polyverify.arithmetic.sparse import combine, dot
from polyverify.integer.program import IntegerProgram
from polyverify.lp import program as linear
from polyverify.programs.oracle import IntegerOracle
from tests.lp.models import dimension, knapsack, random_model, random_row, spanning_points, written_model

HALF = Fraction(1, 2)
WEIGHTS = (11, 6, 6, 5, 5, 4, 1)


def binary_knapsack(weights=WEIGHTS, capacity=19):
    model = pv.Model("knapsack")
    x = [model.variable(f"x{k + 1}", binary=True) for k in range(len(weights))]
    model.add(pv.total(weight * item for weight, item in zip(weights, x)) <= capacity, "capacity")
    return model.polyhedron()


def slack(row, point):
    return dot(row.form(), {"": 1, **point})


def tight(row, points):
    return [point for point in points if not slack(row, point)]


def is_facet(row, points, names):
    face = tight(row, points)
    return all(map(row.holds_at, points)) and face and dimension(face, names) == dimension(points, names) - 1


def listed_hull(points, names):
    return pv.Polyhedron.from_points([[p[name] for name in names] for p in points], variables=names).facets()


def summed(result, names):
    return {n: sum(w * vector[n] for w, vector in (*result.combination, *result.rays)) for n in names}


def points_to_cut(model, rng):
    anywhere = {name: Fraction(rng.randint(-1, 4), 2) for name in model.variables}
    if (optimum := pv.solve(model, relax=True).point) is None:
        return [anywhere]
    return [anywhere, optimum, {name: (3 * optimum[name] + anywhere[name]) / 4 for name in anywhere}]


def judge_cut(model, points, point):
    """Returns the kind of answer."""
    result, names = pv.cut(model, point), model.variables
    if not points:
        assert (result.member, result.facet, result.dimension, str(result.row)) == (
            False,
            False,
            -1,
            "0 <= -1",
        )
        return "empty"
    rows = listed_hull(points, names).rows
    assert result.member == all(row.holds_at(point) for row in rows)
    if result.member:
        assert summed(result, names) == point and sum(weight for weight, _ in result.combination) == 1
        assert len(result.combination) <= dimension(points, names) + 1
        return "member"
    assert result.violation == -slack(result.row, point) > 0
    assert result.violated_rows == tuple(row for row in model.rows if not row.holds_at(point))
    if all(row.holds_at(point) for row in rows if row.is_equation):
        assert result.facet and is_facet(result.row, points, names) and not result.violated_equations
        return "facet"
    assert not result.facet and tight(result.row, points) == points and result.violated_equations
    assert all(tight(row, points) == points and slack(row, point) for row in result.violated_equations)
    return "equation"


def rows_to_strengthen(model, points, rng):
    row = random_row(rng, model.variables, ("<=", ">="))
    if not points:
        return [row]
    values = [dot(row.coefficients, point) for point in points]
    return [row, pv.Row(row.coefficients, "<=", max(values)), pv.Row(row.coefficients, ">=", min(values))]


def judge_strengthening(model, points, row, rng):
    result = pv.strengthen(model, row, rng.sample(model.variables, rng.randint(0, len(model.variables))))
    assert result.valid == all(map(row.holds_at, points))
    if not result.valid:
        assert result.verdict == "refuted" and not row.holds_at(result.counterexample.point)
        return "invalid"
    if len({slack(row, point) for point in points}) <= 1:
        assert (result.verdict, result.facet, result.row) == ("refuted", False, None)
        return "constant"
    assert result and is_facet(result.row, points, model.variables)
    face = tight(result.moved or row, points)
    assert face and tight(result.row, face) == face and bool(result.moved) != bool(tight(row, points))
    return "rotated" if result.rotations else "lifted" if result.lifted else "facet"


def test_bounded_models_against_brute_force():
    kinds = Counter()
    for seed in range(45):
        model, rng = random_model(seed), random.Random(seed)
        points = spanning_points(model)
        kinds.update(judge_cut(model, points, point) for point in points_to_cut(model, rng))
        kinds.update(
            judge_strengthening(model, points, r, rng) for r in rows_to_strengthen(model, points, rng)
        )
    assert set(kinds) == {"empty", "member", "facet", "equation", "invalid", "constant", "rotated", "lifted"}


def test_unbounded_models_against_the_listed_hull():
    kinds = Counter()
    for seed in range(40):
        model, rng = random_model(seed, boxed=False), random.Random(seed)
        if not model.integer or not pv.solve(model.replace(objective=None)):
            continue
        rows = pv.integer_hull(model).polyhedron().rows
        listed = pv.Polyhedron(model.variables, rows)
        for point in points_to_cut(model, rng):
            result = pv.cut(model, point)
            assert result.member == all(row.holds_at(point) for row in rows)
            kinds[result.member, result.facet, bool(result.rays)] += 1
            if result.member:
                assert summed(result, model.variables) == point
            else:
                assert slack(result.row, point) < 0 and bool(pv.face(listed, result.row)) == result.facet
        if len(facets := [row for row in rows if not row.is_equation]) > 1:
            weak = pv.Row.from_form(combine(zip((1, 2), (row.form() for row in rng.sample(facets, 2)))))
            if result := pv.strengthen(model, weak):
                assert pv.face(listed, result.row)
                kinds["strengthened"] += 1
    assert {(True, None, True), (False, True, False), (False, False, False), "strengthened"} <= set(kinds)


@pytest.mark.parametrize("blindness", [0, 0.3, 1])
def test_proposals_that_overlook_points_change_no_verdict(monkeypatch, blindness):
    monkeypatch.setattr(linear, "SMALL", 0)
    rng, propose = random.Random(1), IntegerProgram.propose
    monkeypatch.setattr(
        IntegerProgram, "propose", lambda *given: None if rng.random() < blindness else propose(*given)
    )
    model = binary_knapsack()
    points = spanning_points(model, range(2))
    for entries, kind in [((0, 0, 1, 0.8, 1, 1, 0), "facet"), ((0.5, 0.5, 0.5, 0, 0, 0.5, 1), "member")]:
        assert judge_cut(model, points, dict(zip(model.variables, map(Fraction, map(str, entries))))) == kind
    assert str(pv.strengthen(model, "x3 + x4 + x5 + x6 <= 3").row) == "2 x1 + x2 + x3 + x4 + x5 + x6 <= 3"
    assert judge_strengthening(model, points, model.rows[-1], rng) == "rotated"


def test_lifting_follows_the_order_as_the_textbook_recursion_does():
    weights, capacity, cover = (5, 5, 5, 5, 8, 7, 3), 17, range(4)
    model, found = binary_knapsack(weights, capacity), set()
    for order in permutations(range(4, 7)):
        entries = dict.fromkeys(cover, 1)
        for k in order:
            choices = (dict(zip(entries, bits)) for bits in product((0, 1), repeat=len(entries)))
            fitting = (x for x in choices if dot(x, dict(enumerate(weights))) <= capacity - weights[k])
            entries[k] = 3 - max(dot(x, entries) for x in fitting)
        result = pv.strengthen(model, "x1 + x2 + x3 + x4 <= 3", [f"x{k + 1}" for k in order])
        assert result.row == pv.Row({f"x{k + 1}": entry for k, entry in entries.items()}, "<=", 3)
        found.add(str(result.row))
    assert len(found) > 1


def test_a_variable_is_lifted_down_and_a_general_integer_up():
    down = pv.strengthen(written_model(["x >= 0", "y <= 1", "2x <= 2y + 1"]), "x <= 1")
    assert (str(down.row), down.lifted[0][:2]) == ("x <= y", ("y", "down"))
    up = pv.strengthen(written_model(["x >= 0", "y >= 0", "y <= 5", "4x + 2y <= 11"]), "x <= 2")
    assert (str(up.row), up.lifted, up.rotations) == ("x <= 2", (), 0)
    up = pv.strengthen(written_model(["x >= 0", "y >= 0", "3x + 2y <= 7"]), "x <= 2")
    assert (str(up.row), up.lifted[0][:2]) == ("2 x + y <= 4", ("y", "up"))


def test_a_flow_cover_is_found_and_lifted():
    model = pv.Model("node")
    on, flow = model.variables("x", range(4), binary=True), model.variables("y", range(4), lower=0)
    for k, capacity in enumerate((7, 6, 4, 9)):
        model.add(flow[k] <= capacity * on[k])
    model.add(pv.total(flow[k] for k in range(4)) <= 10)
    points, names = spanning_points(model.polyhedron(), range(2)), model.polyhedron().variables
    cover = flow[0] + flow[1] + 4 * (1 - on[0]) + 3 * (1 - on[1]) <= 10
    assert pv.strengthen(model, cover).row == cover.named("")
    weak = pv.strengthen(model, flow[0] + flow[1] <= 10, order=["x_0", "x_1"])
    assert is_facet(weak.row, points, names)
    assert tight(weak.row, face := tight(weak.given, points)) == face
    found = pv.cut(model, {"x_0": 1, "y_0": 7, "x_1": HALF, "y_1": 3})
    assert is_facet(found.row, points, names) and found.violation > 0


def test_a_half_integral_cycle_gets_its_blossom():
    model, edges = pv.Model("matching"), list(combinations(range(7), 2))
    x = {(u, v): model.variable(f"x{u}{v}", binary=True) for u, v in edges}
    for node in range(7):
        model.add(pv.total(x[edge] for edge in edges if node in edge) <= 1)
    result = pv.cut(model, dict.fromkeys(["x01", "x12", "x23", "x34", "x04"], 0.5))
    assert result.row == pv.Row({f"x{u}{v}": 1 for u, v in combinations(range(5), 2)}, "<=", 2)
    assert (result.violation, len(result.points)) == (HALF, 21)


def test_rounds_move_the_bound_to_the_optimum():
    for seed in range(25):
        model = random_model(seed)
        if not pv.solve(model, relax=True):
            continue
        result, rows = pv.cut(model, rounds=30), model.facets().rows if model.generators else model.rows
        assert result.optimum == pv.solve(model).value
        for count, step in enumerate(result.rounds, start=1):
            cuts = [earlier.row.named("") for earlier in result.rounds[:count]]
            tightened = pv.Polyhedron(model.variables, [*rows, *cuts], objective=model.objective)
            assert step.bound == pv.solve(tightened).value


def test_rounds_stop_at_their_number_and_may_start_from_a_point():
    model, _ = knapsack(8, seed=3)
    whole = pv.cut(model, rounds=20)
    assert len(whole.rounds) > 1 and pv.cut(model, rounds=1).rounds == whole.rounds[:1]
    assert pv.cut(model, rounds=1).optimum is None and whole.row == pv.cut(model).row
    started = pv.cut(model, {"x_0": -1}, rounds=20)
    assert str(started.rounds[0].row) == "x_0 >= 0" and started.optimum == whole.optimum
    assert pv.cut(model, {}, rounds=2).member
    drawn = pv.plots.bounds(whole).axes[0].lines[0].get_ydata().tolist()
    assert drawn == [float(whole.relaxation), *(float(step.bound) for step in whole.rounds)]
    with pytest.raises(pv.InputError, match="no rounds"):
        pv.plots.bounds(pv.cut(model))


@pytest.mark.parametrize(
    ("model", "arguments", "words"),
    [
        (written_model(["x >= 0"]), {}, "no objective.*--point"),
        (written_model(["x >= 0"]), {"point": [1], "rounds": 2}, "no objective.*--rounds"),
        (written_model(["x >= 0"], {"x": -1}), {}, "unbounded"),
        (written_model(["x >= 1", "x <= 0"], {"x": 1}), {}, "infeasible"),
        (written_model(["x >= 0"]), {"point": {"X": 1}}, "'X' is no variable of the model, which has 'x'"),
        (written_model(["x >= 0"]), {"point": [1, 2]}, "2 numbers, and the model has 1 variable"),
        (written_model(["x >= 0"]), {"point": {"x": float("nan")}}, "x: 'nan' is not a finite number"),
        (written_model(["x >= 0"]), {"point": 3}, "expected a dict"),
        (written_model(["x >= 0"], {"x": 1}), {"rounds": 0}, "positive integer"),
    ],
)
def test_a_question_without_a_point_gets_a_message(model, arguments, words):
    with pytest.raises(pv.InputError, match=words):
        pv.cut(model, **arguments)


def test_a_rounded_point_is_taken_as_written_with_a_note():
    model = written_model(["3x = 1"], integer="")
    assert pv.cut(model, ["1/3"]).member
    rounded = pv.cut(model, [0.333333333])
    assert not rounded.member and "rounding" in rounded.notes[-1]


def test_results_display_and_pickle():
    model, _ = knapsack(6)
    asked = [pv.cut(model), pv.cut(model, [0.1] * 6), pv.cut(model, [2] * 6), pv.cut(model, rounds=3)]
    asked += [pv.strengthen(model, row) for row in ("x_0 <= 2", "x_0 <= 0", "0 <= 0")]
    for result in asked:
        copy = pickle.loads(pickle.dumps(result))
        assert (repr(copy), copy.to_json()) == (repr(result), result.to_json())
        assert result.verdict in result._repr_html_() and pv.check(copy.certificate(), against=model)
    assert "violates the model's row capacity:" in repr(asked[2])
    hostile = pv.Polyhedron(["<b>"], [pv.Row({"<b>": 2}, "<=", 1, "<i>")], integer=["<b>"])
    assert not any(tag in pv.cut(hostile, [1])._repr_html_() for tag in ("<b>", "<i>"))


def test_a_limit_is_undecided_and_keeps_the_rounds_that_are_done(monkeypatch):
    model, _ = knapsack(8, seed=3)
    assert pv.cut(model, timeout=1e-9).member is None
    assert pv.strengthen(model, "x_0 <= 1", timeout=1e-9).verdict == "undecided"
    first, proofs, prove = pv.cut(model, rounds=1).rounds, [], IntegerOracle.proof

    def prove_once(oracle, form):
        if proofs:
            raise pv.LimitReached("no more")
        proofs.append(form)
        return prove(oracle, form)

    monkeypatch.setattr(IntegerOracle, "proof", prove_once)
    result = pv.cut(model, rounds=5)
    assert (result.verdict, result.rounds) == ("undecided", first) and "no more" in result.reason
    assert "so far, the row is valid" in pv.strengthen(model, "x_0 <= 1").reason
    outside = pv.cut(model, [1] * 8)
    assert (outside.verdict, outside.member, outside.violated_rows[0].name) == (
        "undecided",
        False,
        "capacity",
    )


def test_a_point_near_many_bounds_is_judged_as_it_is():
    """At the bounds nearby, both points are cut off by x1 + x2 <= 1 + x3."""
    model = binary_knapsack((2, 2, -2, *[0] * 7), 3)
    assert str(pv.cut(model, [0.99, 0.06, 0.04, *[0.01] * 7]).row) == "x1 + x2 <= x3 + 1"
    assert pv.cut(model, [0.96, 0.06, 0.04, *[0.01] * 7]).member


def test_another_library_names_its_variables_itself():
    pulp = pytest.importorskip("pulp")
    model = pulp.LpProblem("pair")
    x, y = (getattr(model, "add_variable", pulp.LpVariable)(name, cat="Binary") for name in "xy")
    model += 2 * x + 2 * y <= 3
    assert (
        str(pv.cut(model, {x: 1, y: 0.5}).row) == str(pv.strengthen(model, x <= 1, [y]).row) == "x + y <= 1"
    )
