"""Gluing, cut cones and odd cycles: on formulations from papers, and against listing the vertices."""

import os
import random

import pytest

import polyverify as pv
from polyverify.integrality.question import Question
from polyverify.integrality.searches import composition
from tests import composed, textbook
from tests.composed import balas, berge_acyclic, linearisation, polytopes, relu, with_cycle

SEEDS = range(int(os.environ.get("POLYVERIFY_SEEDS", "14")))


def odd_holes_along_edges(count):
    """Stable sets of 5-cycles, each of which shares an edge with the one before."""
    model = pv.Model("holes")
    x = model.variables("x", range(3 * count + 2), binary=True)
    for start in range(0, 3 * count, 3):
        hole = [start + k for k in (0, 2, 3, 4, 1)]
        model.add(x(hole) <= 2)
        for edge in zip(hole, [*hole[1:], hole[0]]):
            model.add(x(edge) <= 1)
    return model.polyhedron()


@pytest.mark.parametrize(
    ("build", "rule"),
    [
        (lambda: linearisation(berge_acyclic(6)), "gluing"),
        (lambda: linearisation(berge_acyclic(3, largest=14), "x"), "cut cone"),
        (lambda: linearisation(berge_acyclic(5), "x, bounds"), "double description"),
        (lambda: composed.chordal(60, seed=1), "gluing"),
        (lambda: odd_holes_along_edges(4), "gluing"),
        (lambda: relu(12, bounds=True), "cut cone"),
        (lambda: relu(12, "one copy"), "cut cone"),
        (lambda: balas(polytopes(3, 4), bounds=True, substituted=True), "cut cone"),
    ],
)
def test_formulations_from_papers_get_a_certificate(build, rule, few_programs):
    answer = pv.is_ideal(textbook.disguised(build()), method="certificate")
    assert answer.verdict == "holds" and rule in answer.trusts[0] and len(answer.trusts) == 1
    assert not pv.checker.check(answer.certificate().data).assumptions


@pytest.fixture
def few_programs(monkeypatch):
    """Random objectives would cost most of the time, and on small models they would find each defect."""
    search = "polyverify.integrality.searches.fractional.VertexSearch"
    monkeypatch.setattr(f"{search}._at_random", lambda *_: None)
    monkeypatch.setattr(f"{search}._on_rows", lambda *_: None)


@pytest.mark.parametrize(
    "build",
    [
        lambda: linearisation(with_cycle(berge_acyclic(25))),
        lambda: linearisation(with_cycle(berge_acyclic(25), span=2), "x"),
        lambda: composed.matching_with_an_edge(8),
        lambda: composed.matching_with_an_edge(8, capacity=2),
    ],
)
def test_one_defect_is_found(build, few_programs):
    answer = pv.is_ideal(textbook.disguised(build()), method="certificate")
    assert answer.verdict == "refuted" and answer.certificate().check()


def test_a_fractional_vertex_of_one_part_is_found_in_the_whole(few_programs):
    model = linearisation(berge_acyclic(12))
    corner = pv.Row({"x_3": 2, "u": 2, "v": 2}, "<=", 5)
    bounds = [pv.Row({name: 1}, *limit) for name in "uv" for limit in ((">=", 0), ("<=", 1))]
    names = {"variables": [*model.variables, "u", "v"], "integer": [*model.integer, "u", "v"]}
    answer = pv.is_ideal(model.replace(rows=[*model.rows, corner, *bounds], **names), method="certificate")
    assert sum(answer.counterexample.point[name] for name in ("x_3", "u", "v")) == 2.5


def random_part(rng, shared, own):
    """The hull of some points, which is ideal; or with one more row, which may not be."""
    names = [*shared, *own]
    corners = [[int(k == j) for k in range(len(shared))] for j in range(-1, len(shared))]
    if rng.random() < 0.1:  # It is no simplex then.
        corners.append([rng.randint(1, 2)] * len(shared))
    points = [(*corner, *(rng.randint(0, 1 + k % 2) for k in range(len(own)))) for corner in 3 * corners]
    rays = [(*[0] * (len(names) - 1), 1)] if rng.random() < 0.15 else []
    rows = list(pv.Polyhedron.from_points(points, rays, variables=names).facets().rows)
    if rng.random() < 0.1:
        rows.append(pv.Row({name: rng.randint(-2, 2) for name in names}, "<=", rng.randint(0, 2)))
    return [row.named("") for row in rows]


def random_glued_system(rng):
    names, rows = ["a", "b"], [pv.Row({name: 1}, ">=", 0) for name in "ab"]
    rows.append(pv.Row({"a": 1, "b": 1}, "<=", rng.choice((1, 1, 1, 1, 1, 2))))
    for part in range(rng.randint(2, 3)):
        shared = rng.choice((["a", "b"], [rng.choice(names)], [rng.choice(names)], rng.sample(names, 2)))
        own = [f"x{part}{k}" for k in range(rng.randint(2, 3))]
        rows += random_part(rng, shared, own)
        names += own
    return pv.Polyhedron(names, rows, integer=[name for name in names if name == "a" or rng.random() < 0.7])


def random_union(rng):
    """Balas's formulation, perhaps with an empty member, a further row, or another integer variable."""
    members = polytopes(rng.randint(2, 3), 2, rng.random())
    if rng.random() < 0.3:
        members[0] = members[0].add_rows(pv.Row({"x0": 1}, ">=", rng.choice((10, 30))))
    model = balas(members, bounds=rng.random() < 0.5, substituted=rng.random() < 0.5)
    if rng.random() < 0.5:
        model = model.add_rows(pv.Row({rng.choice(model.variables): 1}, "<=", rng.randint(0, 14)))
    return model.replace(integer=[*model.integer, *rng.sample(model.variables, rng.random() < 0.3)])


def random_chain(rng):
    """Short rows on neighbouring variables, with bounds that are missing, loose or fractional."""
    names, rows = [f"v{k}" for k in range(rng.randint(3, 8))], []
    for name in names:
        rows += [pv.Row({name: 1}, ">=", rng.choice((0, 0, 0, 0, 1, -1)))] * (rng.random() < 0.85)
        rows += [pv.Row({name: 1}, "<=", rng.choice((1, 1, 1, 1, 2, 0, "1/2")))] * (rng.random() < 0.6)
    for _ in range(rng.randint(2, 7)):
        near = names[(k := rng.randrange(len(names) - 2)) : k + 4]
        terms = {name: rng.choice((1, 1, 1, -1, -1, 2)) for name in rng.sample(near, rng.randint(2, 3))}
        rows.append(pv.Row(terms, rng.choice(("<=", "<=", "<=", "==")), rng.choice((0, 1, 1))))
    return pv.Polyhedron(names, rows, integer=[name for name in names if name == "v0" or rng.random() < 0.6])


def test_the_search_for_parts_proves_only_what_is_so(monkeypatch):
    monkeypatch.setattr(composition, "_SHORT_ENUMERATION", 0)
    steps = set()
    for seed in range(10 * len(SEEDS)):
        parts = composition.Composition((model := random_chain(random.Random(seed))).system())
        if parts.by_splitting() or parts.with_more_effort():
            assert Question(model, "ideal").proved("", parts.proof()) and pv.is_ideal(
                model, method="enumeration"
            )
            steps.update(step[0] for step in parts.proof().get("steps", ()))
    assert {"split", "cone"} <= steps


@pytest.mark.parametrize("build", [random_glued_system, random_union])
def test_random_systems_agree_with_their_vertices(build, few_programs):
    verdicts = []
    for seed in SEEDS:
        model = textbook.disguised(build(random.Random(seed)), seed)
        marked = [k for k, name in enumerate(model.variables) if name in model.integer]
        is_ideal = all(point[k] % 1 == 0 for point in model.vertices().points for k in marked)
        answer = pv.is_ideal(model, method="certificate")
        assert answer.verdict in ("holds" if is_ideal else "refuted", "undecided"), seed
        assert answer.verdict != "undecided" or bool(pv.is_ideal(model)) == is_ideal, seed
        verdicts.append("glued" if answer and "gluing" in answer.trusts[0] else answer.verdict)
    assert verdicts.count("glued") >= 2 and "refuted" in verdicts
