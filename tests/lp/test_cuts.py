import random
from itertools import product

import polyverify as pv
from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.sparse import ONE, dot
from polyverify.integer import search
from polyverify.integer.cuts import deepest_cut
from tests.lp.models import knapsack


def test_a_cut_keeps_every_integer_point_and_cuts_off_the_given_one():
    rng, found = random.Random(1), 0
    bounds = [form for name in "abc" for form in ({name: 2, ONE: 3}, {name: -1, ONE: 2})]
    box, points = Bounds(dict(enumerate(bounds)), "abc"), list(product(range(-1, 3), repeat=3))
    for _ in range(100):
        form = {name: rng.choice([-7, -5, -2, 3, 4, 9]) for name in ("a", "b", "c", ONE)}
        point = {ONE: 1, "a": rng.choice([-1, 2]), "b": rng.choice([-1, 2])}
        point["c"] = -dot(form, point) / form["c"]
        if cut := deepest_cut(form, box, point):
            found += 1
            vectors = ({ONE: 1, **dict(zip("abc", values))} for values in points)
            assert all(dot(cut.side.form(), vector) >= 0 for vector in vectors if dot(form, vector) >= 0)
            assert dot(cut.side.form(), point) < 0
    assert found > 20


def test_cuts_that_come_in_the_middle_of_a_search_stand_first_in_its_proof(monkeypatch):
    model, _ = knapsack(30)
    plain = pv.solve(model)
    monkeypatch.setattr(search, "_NODES_BEFORE_CUTS", 3)
    solution = pv.solve(model)
    first = solution.certificate().data["proof"]["tree"][1]
    assert solution.value == plain.value and (first["claim"], first["rows"]) == ("0", {"capacity": "1"})
