import json
import pickle
import subprocess
from collections import Counter
from fractions import Fraction
from itertools import permutations
from pathlib import Path
from random import Random

import pytest

import polyverify as pv
from polyverify.hulls import by_union, listing, spanning
from polyverify.hulls.lattice_model import LatticeModel
from polyverify.hulls.spanning import spanned
from polyverify.integer.points.outer import outer_points
from tests import composed
from tests.questions.lattice_models import feasible_points, model_of, random_model
from tests.support import needs_program, written


@pytest.fixture(params=["points", "oracle"])
def route(request, monkeypatch):
    if request.param == "oracle":
        monkeypatch.setattr(spanning, "_listed", lambda *_: None)
        monkeypatch.setattr(spanning, "_ideal", lambda *_: None)


def tight(row, variables, points):
    slack = pv.Row(row.coefficients, "==", row.rhs)
    return frozenset(point for point in points if slack.holds_at(dict(zip(variables, point))))


def agrees_with_brute_force(model):
    hull, points = pv.integer_hull(model), set().union(*feasible_points(model).values())
    if not points:
        assert hull.count == 0 and not hull.polyhedron().vertices().points
        return "empty"
    expected = pv.Polyhedron.from_points(points, variables=model.variables)
    assert hull.polyhedron().vertices() == expected.vertices()
    assert (hull.count, len(hull.equations)) == expected.describe()[-2:]
    # A row of the model is a facet's row just if it is tight at the same points.
    faces = {row.name: tight(row, model.variables, points) for row in model.rows}
    for facet in hull:
        same = [name for name, face in faces.items() if face == tight(facet.row, model.variables, points)]
        assert facet.new == (not same) and (facet.new or facet.row.name in same)
    assert model.add_rows(hull.new_rows).vertices() == expected.vertices()
    for row in hull.equations:
        holds = all(row.holds_at(dict(zip(model.variables, point))) for point in model.vertices().points)
        assert holds == (row not in hull.new_equations)
    return "flat" if hull.equations else "full"


def test_random_models_against_brute_force(route):
    assert {agrees_with_brute_force(random_model(seed)) for seed in range(24)} == {"empty", "flat", "full"}


def test_mixed_models_against_brute_force(route):
    kinds = {agrees_with_brute_force(random_model(seed, 1 + seed % 2)) for seed in range(10)}
    assert {"flat", "full"} <= kinds


def normaliz_hull(model):
    lines = [f"amb_space {len(model.variables)}", f"inhom_inequalities {len(model.rows)}"]
    lines += [" ".join(str(row.form().get(name, 0)) for name in (*model.variables, "")) for row in model.rows]
    written("peer.in", "\n".join([*lines, "IntegerHull", ""]))
    subprocess.run(["normaliz", "-x=1", "peer.in"], check=True)
    text = Path("peer.IntHull.out").read_text()

    def block(heading):
        rows = text.split(heading)[1].split("\n\n")[0].splitlines()[1:]
        return sorted(tuple(map(int, row.split()))[:-1] for row in rows)

    return block("vertices of polyhedron:"), block("extreme rays of recession cone:")


@needs_program("normaliz")
@pytest.mark.parametrize("seed", range(6))
def test_against_normaliz(seed):
    """Packing models are bounded, and covering models are not."""
    random, sign = Random(seed), (-1) ** seed
    a = [[sign * random.randint(2, 19) for _ in range(3)] for _ in range(2)]
    model = pv.Polyhedron.from_matrices(
        [*a, [-1, 0, 0], [0, -1, 0], [0, 0, -1]], [sign * 97, sign * 89, 0, 0, 0]
    )
    points, rays, _ = pv.integer_hull(model).polyhedron().vertices()
    assert (sorted(points), sorted(rays)) == normaliz_hull(model)


def test_names_and_marks():
    hull = pv.integer_hull(model_of("cap: 2 a + 2 b <= 3", "new_1: 3 a >= 0", "low: b >= 0", "top: a <= 1"))
    assert [(repr(facet.row), facet.new) for facet in hull] == [
        ("new_1: 3 a >= 0", False),
        ("low: b >= 0", False),
        ("new_2: a + b <= 1", True),
    ]
    assert hull.redundant == ("cap", "top") and "3 facets, 1 new" in repr(pickle.loads(pickle.dumps(hull)))


def test_rows_are_compared_modulo_the_hulls_equations():
    model = model_of(
        "a >= 0", "b >= 0", "c >= 0", "5 c <= 4", "both: a + b + 7 c <= 1", "up: d <= 2", "d >= 2"
    )
    hull = pv.integer_hull(model)
    assert [repr(row) for row in hull.equations] == ["up: d = 2", "new_equation_1: c = 0"]
    assert [row.name for row in hull.new_rows] == ["new_equation_1"] and hull.count == 3
    assert [row["new"] for row in json.loads("".join(hull.json()))["equations"]] == [False, True]
    assert next(hull.csv()).startswith("name,family,new,")


def test_the_permutahedron_has_its_textbook_facets():
    hull = pv.integer_hull(pv.Polyhedron.from_points(permutations((1, 2, 3))))
    assert {str(facet.row) for facet in hull} == {f"x{k} {end}" for k in "123" for end in (">= 1", "<= 3")}
    assert not hull.new_rows and "taken as integer" in hull.notes[0]


def test_fractional_points_are_not_their_own_hull():
    hull = pv.integer_hull(pv.Polyhedron.from_points([(0, 0), (1.5, 0), (0, 1.5)]))
    assert [str(row) for row in hull.new_rows] == ["x1 + x2 <= 1"] and hull.count == 3
    diagonal = pv.integer_hull(pv.Polyhedron.from_points([(3, 3), (1.5, 1.25), (1.25, 2.5)]))
    assert [(str(facet.row), facet.new) for facet in diagonal] == [("x1 <= 3", False), ("x1 >= 2", True)]


def test_empty_hulls():
    for rows, words in [
        (("3 x - 3 y >= 1", "3 x - 3 y <= 2"), "no integer point"),
        (("x >= 1", "x <= 0"), "even in the relaxation"),
    ]:
        hull = pv.integer_hull(model_of(*rows))
        assert hull.count == 0 and words in hull.notes[-1] and ": empty" in repr(hull)
        assert pv.solve(hull.polyhedron(), relax=True).status == "infeasible"


def test_rays_and_lines_are_kept():
    strip = pv.integer_hull(model_of("2 x - 2 y >= -1", "2 x - 2 y <= 5"))
    assert pv.are_equal(strip.polyhedron(), model_of("x - y >= 0", "x - y <= 2"))
    assert "unbounded" in strip.notes[-1]
    charge = pv.integer_hull(
        model_of("x - 2 y >= -1", "x >= 0", "y >= 0", "y <= 1", "x + z >= 0", integer="y")
    )
    assert [str(row) for row in charge.new_rows] == ["y <= x"]


def test_a_trillion_points_with_few_vertices(monkeypatch):
    monkeypatch.setattr(listing, "MOST_SEEN", 1000)
    model = model_of("x >= 0", "y >= 0", "z >= 0", "2 x + 2 y + 2 z <= 40001")
    hull = pv.integer_hull(model, timeout=60)
    assert [str(row) for row in hull.new_rows] == ["x + y + z <= 20000"] and hull.method == "oracle"


def test_an_ideal_model_needs_no_list_of_its_vertices():
    model = pv.Model()
    x = model.variables("x", range(40), binary=True)
    model.add(x(range(40)) <= 20)
    hull = pv.integer_hull(model, timeout=60)
    assert (hull.count, hull.new_rows, hull.method) == (81, [], "ideal")


def test_too_many_vertices_are_refused(monkeypatch):
    monkeypatch.setattr(listing, "MOST_KEPT", 5)
    monkeypatch.setattr(listing, "MAX_VERTICES", 10)
    with pytest.raises(pv.LimitReached, match=r"limited to 10 vertices.*`face`"):
        pv.integer_hull(pv.gallery.lifted_cover([9, 5, 4, 4, 2], 12, [2, 3, 4])[0])


def test_midpoints_are_dropped_in_any_lattice():
    model = LatticeModel(model_of("a >= 0", "a <= 90", "b >= 0", "b <= 90", "a + 3 b - 3 c = 0"), "auto")
    outer = outer_points(model.assignments(model.box), most_seen=10**6, most_kept=10**6)
    assert outer == [(0, 0, 0), (0, 90, 90), (90, 0, 30), (90, 90, 120)]


def test_classes_agree_with_the_plain_table():
    for model in map(random_model, range(16)):
        hull, classes = pv.integer_hull(model), pv.integer_hull(model, classes=True)
        assert classes.complete and classes.count == hull.count
        assert len(classes.equations) == len(hull.equations)
        lacking = Counter(classes.class_of(facet.row).name for facet in hull if hull.count and facet.new)
        assert lacking == {kind.name: kind.lacking for kind in classes if kind.new}


def test_classes_of_a_points_file_need_no_facets(monkeypatch):
    monkeypatch.setattr(LatticeModel, "relaxation", None)
    classes = pickle.loads(pickle.dumps(pv.integer_hull(pv.gallery.cut_polytope(5), classes=True)))
    assert [(kind.size, kind.new) for kind in classes] == [(40, False), (16, False)]


@pytest.mark.parametrize("demands", [(2, 3, 4), (5, 0, 1, 3)])
def test_lot_sizing(demands):
    weak, strong = pv.gallery.lot_sizing(demands)
    hull = pv.integer_hull(weak)
    assert pv.are_equal(hull.polyhedron(), strong) and hull.new_rows and not pv.integer_hull(strong).new_rows
    hull.save("ideal.lp")
    ideal = pv.read_polyhedron("ideal.lp")
    assert set(ideal.integer) == set(weak.integer) and pv.is_ideal(ideal)
    assert pv.solve(weak, relax=True).value < pv.solve(weak).value == pv.solve(ideal, relax=True).value


@pytest.mark.parametrize("demand", [2.25, Fraction(-7, 3), 4])
def test_mixed_integer_rounding(demand):
    weak, strong = pv.gallery.mixed_integer_rounding(demand)
    hull = pv.integer_hull(weak)
    assert pv.are_equal(hull.polyhedron(), strong) and len(hull.new_rows) == (demand != 4)


@pytest.mark.parametrize("cover", [(3, 4, 5, 6), (1, 2, 3), (2, 3, 4, 5)])
def test_a_lifted_cover_is_a_facet(cover):
    knapsack, row = pv.gallery.lifted_cover([11, 6, 6, 5, 5, 4, 1], 19, cover)
    assert row.name in [facet.row.name for facet in pv.integer_hull(knapsack.add_rows(row))]
    with pytest.raises(pv.InputError, match="do not fit together"):
        pv.gallery.lifted_cover([11, 6, 6, 5, 5, 4, 1], 19, cover[:-1])


@pytest.mark.parametrize(
    "model",
    [
        composed.relu(3, "big-M"),
        composed.lot_sizing(3, stock=True, without=(0, 1, 0)),
        composed.binary_mixing(3),
        pv.Polyhedron(
            "xyz", [pv.Row({"x": 1, "y": 1, "z": 2}, ">=", 1), pv.Row({"z": 1}, "==", 1)], integer="z"
        ),
    ],
)
def test_projecting_the_union_gives_the_rows_of_the_enumeration(model):
    subject = LatticeModel(model, "auto")
    projected = by_union._projected_union(subject, by_union.few_assignments(subject))
    assert model.with_rows(projected).rows == spanned(subject).hull.facets().rows


def test_an_ideal_model_lists_no_points(monkeypatch):
    monkeypatch.setattr("polyverify.hulls.spanning.listed_generators", None)
    model = pv.Model()
    model.variables("x", range(3), integer=True, lower=0, upper=10**6)
    hull = pv.integer_hull(model)
    assert (hull.method, hull.count) == ("ideal", 6)
