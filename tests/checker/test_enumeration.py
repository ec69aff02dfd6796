"""The checker's own enumeration, against brute force, and what a certificate's hint can and cannot do."""

import random
from itertools import combinations
from pathlib import Path

import pytest

import polyverify as pv
from polyverify import checker, gallery
from polyverify.arithmetic import linalg
from polyverify.certificates import orders
from polyverify.certificates.encoding import encoded_polyhedron
from polyverify.checker import covering
from polyverify.checker.__main__ import main
from polyverify.checker.covering import Side, Work, is_covered
from polyverify.checker.enumeration import Cone, enumerated, product
from polyverify.checker.polyhedra import Polyhedron
from polyverify.cli import main as command
from tests.lists.samples import random_hull, random_system
from tests.support import ROOT


def brute_force(width, equations, rows):
    """The dimension of the lines' span, and for each extreme ray the signs of the rows."""
    lines = linalg.kernel(equations + rows, width)
    rays = set()
    for size in range(min(width, len(rows) + 1)):
        for tight in combinations(rows, size):
            if len(kernel := linalg.kernel([*equations, *tight, *lines], width)) == 1:
                values = [product(row, kernel[0]) for row in rows]
                if min(values) >= 0 or max(values) <= 0:
                    rays.add(tuple(map(bool, values)))
    return len(lines), sorted(rays)


def test_the_rays_and_lines_are_those_of_brute_force():
    rng = random.Random(1)
    for _ in range(250):
        width, lead = rng.randint(1, 5), rng.choice([(1,), (-1, 0, 1)])
        rows = [
            (rng.choice(lead), *rng.choices((-1, 0, 1, 2), k=width - 1)) for _ in range(rng.randint(0, 8))
        ]
        equations = [rows.pop() for _ in range(rng.choice((0, 0, 1, 2))) if rows]
        rows += [
            tuple(factor * x for x in row) for row in rows[:1] for factor in rng.choice([(), (-1,), (2,)])
        ]
        rng.shuffle(rows)
        cone = enumerated(width, equations, rows, Work().spend)
        rays = list(cone.rays.values())
        assert all(product(row, ray) >= 0 for row in rows for ray in rays)
        assert not any(product(row, v) for row in equations for v in rays + cone.lines)
        assert not any(product(row, line) for row in rows for line in cone.lines)
        signs = sorted(tuple(bool(product(row, ray)) for row in rows) for ray in rays)
        assert (len(cone.lines), signs) == brute_force(width, equations, rows)


def read(polyhedron):
    return Polyhedron(encoded_polyhedron(polyhedron, "it"))


def test_no_hint_changes_whether_a_system_is_covered():
    rng, outcomes = random.Random(2), set()
    for _ in range(150):
        system = random_system(rng)
        points, rays, lines = (list(part) for part in system.vertices())
        extra = random_hull(rng, len(system.variables)).generators
        for part, more in zip((points, rays, lines), extra):
            part += more if rng.random() < 0.3 else ()
            if part and rng.random() < 0.3:
                part.pop(rng.randrange(len(part)))
        hull = pv.Polyhedron(system.variables, generators=type(extra)(*map(tuple, (points, rays, lines))))
        expected, pair = bool(pv.is_subset(system, hull)), (read(system), read(hull))
        outcomes.add(expected)
        hints = [
            {"from": start, "order": rng.sample(range(len(side.one_way())), len(side.one_way()))}
            for start, side in zip(covering.SIDES, pair)
        ]
        assert [is_covered(*pair, hint, Work()) for hint in (None, *hints)] == [expected] * 3
    assert outcomes == {True, False}


def test_a_stand_in_of_the_same_sort_is_compared_as_a_set():
    rng, outcomes = random.Random(6), set()
    for sample in [random_system, random_hull] * 60:
        inner, outer = sample(rng, 2), sample(rng, 2)
        outcomes.add((sample, expected := bool(pv.is_subset(inner, outer))))
        assert is_covered(read(inner), read(outer), None, Work()) == expected
    assert len(outcomes) == 4


def cycle_certificate():
    return pv.are_equal(*gallery.cycle_stable_sets(6)).certificate()


@pytest.mark.parametrize("change", [lambda o: o[1:], lambda o: [o[1], *o[1:]], lambda o: [-1, *o[1:]], str])
def test_an_order_that_leaves_something_out_is_rejected(change):
    document = cycle_certificate().data
    [hint] = document["enumerations"]
    hint["order"] = change(hint["order"])
    with pytest.raises(checker.Rejected, match="the order of enumeration 1"):
        checker.check(document)


def test_every_stored_certificate_stands_alone():
    documents = [checker.load(path) for path in (ROOT / "tests" / "stored").glob("*.json")]
    resting = [document for document in documents if checker.check(document, max_work=0).assumptions]
    assert {"integral", "equal", "projects"} <= {doc["statement"]["kind"] for doc in resting}
    assert not any(checker.check(document).assumptions for document in resting)


def test_past_the_limit_the_assumption_is_named_and_an_engine_is_trusted(capsys):
    cycle_certificate().save("proof.json")
    assert main(["proof.json", "--max-work", "100"]) == 3
    assert "lies in 'its generators', as the enumeration takes more than 100 units" in capsys.readouterr().out
    assert main(["proof.json", "--max-work", "unlimited"]) == main(["proof.json"]) == 0
    assert "enumeration is complete" in pv.check("proof.json", max_work=100).trusts[-1]
    [trusted] = pv.check("proof.json", max_work=None).trusts
    assert trusted.endswith("the double description method")
    assert command(["check", "proof.json", "--max-work", "100"]) == 0
    assert "left it to an engine" in capsys.readouterr().out
    assert command(["check", "proof.json", "--max-work", "much"]) == 2
    with pytest.raises(pv.InputError, match="max_work"):
        pv.check("proof.json", max_work=-1)


def test_a_time_limit_stops_the_enumeration():
    with pytest.raises(pv.LimitReached, match="repeating an enumeration"):
        cycle_certificate().check(timeout=1e-9)


def test_a_question_repeats_no_enumeration_and_says_so(monkeypatch):
    monkeypatch.setattr(Cone, "__init__", lambda *_: pytest.fail("the checker enumerated"))
    assert "enumeration is complete" in pv.are_equal(*gallery.cycle_stable_sets(6)).trusts[-1]


def test_a_short_file_cannot_ask_for_a_huge_matrix():
    names = [f"x{k}" for k in range(20_000)]
    space = {"name": "space", "variables": names, "rows": []}
    origin = {"name": "origin", "variables": names, "points": [{}], "rays": [], "lines": []}
    forged = pv.Certificate.of(
        {"kind": "integral", "polyhedron": space}, {"generators": origin, "weights": [{}]}
    )
    assert checker.check(forged.data).assumptions


def test_the_search_is_repeatable_and_finds_the_cheap_side():
    cycle_certificate().save("one.json")
    cycle_certificate().save("two.json")
    assert Path("one.json").read_bytes() == Path("two.json").read_bytes()
    cut = gallery.cut_polytope(5)
    sides = [Side.of(read(side), Work().spend) for side in (cut.facets(), cut)]
    start, order = orders.best_order(sides)
    found, given = Work(), Work()
    sides[start].solutions(order, found.spend)
    sides[0].solutions(range(56), given.spend)
    assert start == 1 and found.spent < given.spent
