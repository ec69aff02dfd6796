"""Closures against brute force, against the literature, and at the command line."""

import json
import math
import pickle
import random
from fractions import Fraction
from itertools import combinations, product

import pytest

import polyverify as pv
from polyverify.arithmetic import linalg
from polyverify.cli import main
from polyverify.closures import residues, rounds, stages
from tests import textbook

KINDS = ("chvatal", "lift-and-project")
SHAPES = ("bounded", "mixed", "flat", "unbounded", "lines", "thin")


def small_model(shape, seed):
    rng = random.Random(f"{shape} {seed}")
    names = ["a", "b", "c"][: 3 if shape in ("mixed", "flat", "lines") else rng.choice((2, 2, 3))]
    names = names[:2] if shape == "thin" else names
    size = 3 if len(names) == 2 else 2

    def normal():
        entries = [rng.randint(-size, size) for _ in names]
        if shape == "lines":  # Every row is constant along (1, -1, 2).
            entries[2] = rng.randint(-1, 1)
            entries[:2] = (first := rng.choice((-1, 0)) - entries[2]), first + 2 * entries[2]
        return dict(zip(names, entries))

    rows = [pv.Row(normal(), "<=", Fraction(rng.randint(0, 7), 2)) for _ in range(3)]
    if shape == "flat":
        rows.append(pv.Row(normal(), "==", rng.randint(0, 2)))
    if shape == "thin":
        form = normal()
        rows += [pv.Row(form, ">=", Fraction(rng.randint(0, 1), 3)), pv.Row(form, "<=", Fraction(2, 3))]
    if shape not in ("unbounded", "lines"):
        rows += [pv.Row({name: sign}, "<=", 1 + (sign > 0)) for name in names for sign in (1, -1)]
    return pv.Polyhedron(names, rows, integer=names[:2] if shape == "mixed" else names)


def chvatal_by_brute_force(model):
    """Each normal that matters is a sum of at most one row's normal per variable, with weights up to 1."""
    shadow = pv.project(model, model.integer)
    points, rays, lines = shadow.vertices()
    sizes = [[abs(row.coefficients.get(name, 0)) for row in shadow.rows] for name in shadow.variables]
    reach = [sum(sorted(column)[-len(sizes) :]) for column in sizes]
    cuts = []
    for normal in product(*(range(-size, size + 1) for size in reach)) if points else ():
        rates = linalg.products([normal], [*rays, *lines, *(tuple(-x for x in line) for line in lines)])[0]
        if math.gcd(*normal) == 1 and all(rate <= 0 for rate in rates):
            most = max(sum(a * x for a, x in zip(normal, point)) for point in points)
            if most.denominator > 1:
                cuts.append(pv.Row(dict(zip(shadow.variables, normal)), "<=", math.floor(most)))
    return model.add_rows(cuts)


def balas_formulation(model, name, bound):
    """Of the hull of the two sides, where y is the part from the lower side and t is its weight."""
    rows = [pv.Row({"t": 1}, ">=", 0), pv.Row({"t": 1}, "<=", 1)]
    lower, upper = pv.Row({name: 1}, "<=", bound), pv.Row({name: 1}, ">=", bound + 1)
    for row in (*model.rows, lower, upper):
        part = {f"y{key}": a for key, a in row.coefficients.items()} | {"t": -row.rhs}
        if row is not upper:
            rows.append(pv.Row(part, row.relation, 0))
        if row is not lower:
            rows.append(
                pv.Row({key: -a for key, a in part.items()} | row.coefficients, row.relation, row.rhs)
            )
    return pv.Polyhedron([*model.variables, *(f"y{key}" for key in model.variables), "t"], rows)


def lift_and_project_by_brute_force(model):
    cuts = []
    for k, name in enumerate(model.variables):
        values = [math.floor(point[k]) for point in model.vertices().points]
        for bound in set(values) if name in model.integer else ():
            hull = pv.project(balas_formulation(model, name, bound), model.variables)
            cuts += [row.named("") for row in hull.rows]
    return model.add_rows(cuts)


BRUTE_FORCE = dict(zip(KINDS, (chvatal_by_brute_force, lift_and_project_by_brute_force)))


def agrees_with_brute_force(model, kind):
    table = pv.closure(model, kind=kind, rounds=1)
    found = table.polyhedron()
    assert found.vertices() == BRUTE_FORCE[kind](model).vertices()
    assert table.ideal == bool(pv.is_ideal(found)) and table.count == found.describe().facets
    assert pv.check(table.certificate(), against=[model, found])
    assert set(table.derivations) == {row.name for row in table.new_rows}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_one_round_agrees_with_brute_force(shape, kind):
    for seed in range(3):
        agrees_with_brute_force(small_model(shape, seed), kind)


@pytest.mark.parametrize("shape", [shape for shape in SHAPES if shape != "mixed"])
def test_chvatal_rounds_end_at_the_integer_hull(shape):
    table = pv.closure(model := small_model(shape, 4))
    assert table.polyhedron().vertices() == pv.integer_hull(model).polyhedron().vertices()
    assert f"rank is at most {table.rank}." in table.certificate().check().statement


@pytest.mark.parametrize("seed", range(6))
def test_the_residues_generate_each_integer_vector_of_a_degenerate_cone(seed):
    rng = random.Random(seed)
    rays = [
        (1, 0, 2),
        (0, 1, 3),
        (-1, -1, 2),
        *((rng.randint(-3, 3), rng.randint(-3, 3), 3) for _ in range(4)),
    ]
    steps = set(rays)
    for weights, denominator in residues.residues(rays):
        total = [sum(weight * rays[k][axis] for k, weight in weights) for axis in range(3)]
        assert not any(entry % denominator for entry in total)
        steps.add(tuple(entry // denominator for entry in total))
    reached = {(0, 0, 0)}
    for _ in range(5):
        reached |= {tuple(map(sum, zip(v, step))) for v in reached for step in steps if v[2] + step[2] <= 5}
    cone = pv.Polyhedron.from_points([(0, 0, 0)], rays).facets()
    box = product(range(-5, 6), range(-5, 6), range(6))
    assert reached == {point for point in box if not cone.violated_row(point)}


def simplex_with_its_half_point():
    units = [[int(i == j) for j in range(4)] for i in range(5)]
    return pv.Polyhedron.from_points([*units, [Fraction(1, 2)] * 4])


def test_the_simplex_with_a_half_point_has_chvatal_rank_2_and_lift_and_project_rank_1():
    model = simplex_with_its_half_point()
    first, last = pv.closure(model, rounds=1), pv.closure(model, rounds=7)
    assert (first.count, first.ideal, first.rank, first.rounds) == (8, False, None, 1)
    assert (last.count, last.ideal, last.rank, last.rounds) == (5, True, 2, 2)
    assert [cut["round"] for cut in last.cuts][-2:] == [1, 2]
    assert pv.closure(model, kind="lift-and-project").rank == 1


@pytest.mark.parametrize("height", [1, 2, 3])
def test_chvatals_triangle_needs_a_round_for_each_half_unit_of_height(height):
    triangle = pv.Polyhedron.from_points([(0, 0), (1, 0), (Fraction(1, 2), height)])
    assert pv.closure(triangle).rank == 2 * height


@pytest.mark.parametrize("kind", KINDS)
def test_one_round_on_mccormick_gives_the_triangle_inequalities(kind):
    table = pv.closure(textbook.disguised(textbook.mccormick(4)), kind=kind, rounds=1, all_integer=True)
    assert table.count == 24 + 16 and len(table.new_rows) == 16
    for i, j, k in combinations(range(4), 3):
        assert f"x_{i} + x_{j} + x_{k} - w_{i}_{j} - w_{i}_{k} - w_{j}_{k} <= 1" in table
        assert f"w_{i}_{j} + w_{i}_{k} - w_{j}_{k} <= x_{i}" in table


def test_cuts_that_come_in_many_batches_give_the_same_closure(monkeypatch):
    model = pv.Polyhedron.from_matrices([[7, 11, 13], [-1, 0, 0], [0, -1, 0], [0, 0, -1]], [30, 0, 0, 0])
    expected = pv.closure(model, rounds=1).polyhedron().vertices()
    for name, value in (("_CUTS_IN_MEMORY", 7), ("_CUTS_AT_ONCE", 1), ("_PRODUCTS_AT_ONCE", 9)):
        monkeypatch.setattr(stages, name, value)
    assert pv.closure(model, rounds=1).polyhedron().vertices() == expected


def test_a_sequence_that_stalls_says_so_and_has_no_rank():
    strip = pv.Polyhedron.from_matrices([[2, -2], [-2, 2]], [1, 0])
    for table in (pv.closure(textbook.mccormick(3)), pv.closure(strip, kind="lift-and-project")):
        assert (table.stalled, table.ideal, table.rank, table.rounds) == (True, False, None, 0)
        assert "changes nothing" in repr(table) and table.certificate().check()
    assert "--all-integer" in repr(pv.closure(textbook.mccormick(3)))


def test_a_sequence_that_does_not_end_reaches_a_limit(monkeypatch):
    monkeypatch.setattr(rounds, "MAX_ROUNDS", 1)
    # Cook, Kannan and Schrijver's cone over a triangle, whose apex no split cuts down to 0.
    model = pv.Polyhedron.from_matrices([[-1, 0, 1], [0, -1, 1], [1, 1, 2], [0, 0, -1]], [0, 0, 2, 0])
    model = model.replace(integer=["x1", "x2"])
    with pytest.raises(pv.LimitReached, match=r"need not end.*--rounds 3"):
        pv.closure(model, kind="lift-and-project")
    assert pv.closure(model, kind="lift-and-project", rounds=4).rounds == 4


@pytest.mark.parametrize("limit", ["MAX_DETERMINANT", "MAX_BASES"])
def test_a_limit_is_never_a_short_list(monkeypatch, limit):
    monkeypatch.setattr(residues, limit, 1)
    with pytest.raises(pv.LimitReached, match="limited to"):
        pv.closure(textbook.mccormick(4), all_integer=True)


@pytest.mark.parametrize("kind", KINDS)
def test_empty_and_ideal_models(kind):
    for sides, rank in (([1, -2], 0), ([2, -1], 1)):
        table = pv.closure(pv.Polyhedron.from_matrices([[3], [-3]], sides), kind=kind).certified()
        assert (table.count, table.rank, len(table.new_rows)) == (0, rank, rank) and "empty" in repr(table)
    assert pv.closure(pv.Polyhedron.from_points([], variables="x"), kind=kind).certified().rank == 0
    assert pv.closure(pv.Polyhedron(["x"]), kind=kind).certified().rank == 0


def test_a_certified_table_still_says_what_its_completeness_trusts():
    table = pickle.loads(pickle.dumps(pv.closure(simplex_with_its_half_point(), rounds=1))).certified()
    assert "derivation" in table.trusts[0] and "completeness" in table.trusts[1]
    assert "may be incomplete" in table.certificate().text()


@pytest.mark.parametrize("options", [{"kind": "split"}, {"kind": 1}, {"rounds": 0}, {"rounds": 1.5}])
def test_bad_options_are_refused(options):
    with pytest.raises(pv.InputError, match=next(iter(options))):
        pv.closure(simplex_with_its_half_point(), **options)


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_prints_derivations_and_writes_evidence(kind, capsys):
    pv.write_polyhedron(pv.gallery.cycle_stable_sets(5)[0], "cycle.lp")
    evidence = ["--certificate", "c.json", "--proof", "c.tex"]
    assert main(["closure", "cycle.lp", "--kind", kind, "--json", *evidence]) == 0
    answer = json.loads(capsys.readouterr().out)
    [new] = (facet for facet in answer["facets"] if facet["new"])
    assert (answer["ideal"], answer["rank"], answer["count"], new["rhs"]) == (True, 1, 11, "2")
    assert new["derivation"] == answer["cuts"][0] and new["derivation"]["round"] == 1
    assert main(["closure", "cycle.lp", "--kind", kind, "-o", "closed.lp"]) == 0
    assert main(["check", "c.json", "--against", "cycle.lp", "closed.lp"]) == 0
    assert main(["check", "c.json", "--against", "closed.lp"]) == 1
