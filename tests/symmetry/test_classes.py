import csv
import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from math import factorial
from random import Random

import pytest

import polyverify as pv
from polyverify import gallery
from polyverify.symmetry.classes import budgets, frames
from tests.planted import incidences, orbit_sizes, planted, scrambled, without_symmetry
from tests.support import ENGINES, SAMPLES, needs_samples

CUBE = pv.Polyhedron.from_points(product((0, 1), repeat=3), variables=["x", "y", "z"])


def profile(table):
    return table.group_order, sorted((kind.size, kind[2]) for kind in table)


def assert_agrees_with_enumeration(polytope, **options):
    facets, table = incidences(polytope), pv.facet_classes(polytope, **options)
    assert table.complete and table.count == len(facets)
    met = Counter((table.class_of(row).name, len(vertices)) for row, vertices in facets)
    assert met == {(kind.name, kind.vertices): kind.size for kind in table}
    assert all(table.class_of(kind.row) == kind for kind in table)
    return table


@pytest.mark.parametrize("seed", range(18))
def test_planted_symmetry_in_any_coordinates_and_from_either_side(seed, deep):
    polytope, maps, moves = planted(seed)
    given = assert_agrees_with_enumeration(polytope, group=maps)
    on_faces = [lambda face, move=move: frozenset(map(move, face)) for move in moves]
    expected = orbit_sizes([face for _, face in incidences(polytope)], on_faces)
    assert sorted(kind.size for kind in given) == expected
    full = pv.facet_classes(polytope)
    assert full.group_order % given.group_order == 0 and full.count == given.count
    flat = scrambled(polytope, seed, extra=seed % 3)
    assert profile(assert_agrees_with_enumeration(flat)) == profile(full)
    if full.count <= 60:
        assert profile(pv.facet_classes(flat.facets("cdd"))) == profile(full)
        assert profile(pv.vertex_classes(flat.facets("cdd"))) == profile(pv.vertex_classes(polytope))
        by_rows = pv.vertex_classes(polytope.facets("cdd"), group=maps)
        assert sorted(kind.size for kind in by_rows) == orbit_sizes(polytope.vertices("cdd").points, moves)


@pytest.mark.parametrize("seed", range(4))
def test_without_symmetry_each_facet_is_a_class(seed, request):
    if seed % 2:
        request.getfixturevalue("deep")
    assert assert_agrees_with_enumeration(without_symmetry(seed)).group_order == 1


def test_with_little_symmetry_the_engine_races_the_decomposition(monkeypatch):
    monkeypatch.setattr(budgets, "FEW_FACETS", 0)
    assert_agrees_with_enumeration(gallery.cut_polytope(5), group="none")
    assert_agrees_with_enumeration(gallery.cut_polytope(4), group="none", jobs=1)


@pytest.mark.parametrize("seed", range(6))
def test_dense_subsets_of_a_cube_under_a_small_group(seed, deep):
    """Their bounds are heavy facets, and the others hide between them."""
    random = Random(seed)
    necklaces = sorted({min(v[k:] + v[:k] for k in range(6)) for v in product((0, 1), repeat=6)})
    points = {v[k:] + v[:k] for v in random.sample(necklaces, 11) for k in range(6)}
    assert_agrees_with_enumeration(pv.Polyhedron.from_points(sorted(points)))


def test_a_facet_that_touches_heavy_facets_alone_is_found(deep):
    cube = [v for v in product((0, 1), repeat=6) if any(v)]
    assert assert_agrees_with_enumeration(pv.Polyhedron.from_points(cube)).count == 13


def test_numbers_beyond_machine_words(deep):
    polytope = scrambled(gallery.cut_polytope(5), 0, extra=1, scale=10**6)
    assert max(abs(x) for point in polytope.generators.points for x in point) > 2**64
    assert profile(assert_agrees_with_enumeration(polytope)) == (1920, [(16, 10), (40, 12)])


@pytest.mark.parametrize("engine", ENGINES)
def test_each_engine_serves_the_leaves(engine, deep):
    table = pv.facet_classes(gallery.bell_polytope(2, 2), engine=engine)
    assert profile(table) == (128, [(8, 8), (16, 12)]) and ("PPL" in table.trusts[0]) == (engine == "ppl")


@needs_samples
@pytest.mark.parametrize(
    ("name", "build", "arguments"),
    [
        ("cut K6", gallery.cut_polytope, [6]),
        ("cut K7", gallery.cut_polytope, [7]),
        ("symmetric TSP 6", gallery.tsp_polytope, [6]),
        ("symmetric TSP 7", gallery.tsp_polytope, [7]),
        ("linear ordering 6", gallery.linear_ordering_polytope, [6]),
        ("Bell", gallery.bell_polytope, [3, 4]),
    ],
)
def test_the_classics_have_their_published_counts(name, build, arguments):
    with open(SAMPLES / "classics-expected.csv") as file:
        [expected] = (row[1:] for row in csv.reader(file) if row[0].startswith(name))
    polytope = build(*arguments)
    table = pv.facet_classes(polytope)
    counts = [len(polytope.generators.points), table.count, table.group_order, len(table.classes)]
    assert table.complete and counts == list(map(int, expected))


def test_the_tsp_polytope_on_eight_cities_is_shown_complete():
    table = pv.facet_classes(gallery.tsp_polytope(8))
    assert (table.complete, table.count, len(table.classes)) == (True, 194_187, 24)
    assert all(len({value > 0 for value in kind.row.coefficients.values()}) == 1 for kind in table)
    assert all(table.class_of(kind.row) == kind for kind in table)


def test_a_million_facets_in_one_class():
    points = [[sign * (i == k) for k in range(20)] for i in range(20) for sign in (1, -1)]
    assert profile(pv.facet_classes(pv.Polyhedron.from_points(points))) == (
        2**20 * factorial(20),
        [(2**20, 20)],
    )


def test_representatives_are_the_textbook_ones():
    *simple, comb = (kind.row for kind in pv.facet_classes(gallery.tsp_polytope(6)))
    assert list(map(str, simple)) == ["x_1_2 >= 0", "x_1_2 <= 1", "x_1_2 + x_1_3 + x_2_3 <= 2"]
    degrees = Counter(city for name in comb.coefficients for city in name.split("_")[1:])
    assert (set(comb.coefficients.values()), comb.rhs, sorted(degrees.values())) == (
        {1},
        4,
        [1, 1, 1, 3, 3, 3],
    )
    permutahedron = pv.facet_classes(pv.Polyhedron.from_points(permutations([1, 2, 3, 4])))
    assert [str(kind.row) for kind in permutahedron] == ["x1 >= 1", "x1 + x2 >= 3"]
    assert list(map(str, permutahedron.equations)) == ["x1 + x2 + x3 + x4 = 10"]


@pytest.mark.parametrize("by_rows", [False, True])
def test_permuting_variables_is_the_smaller_group(by_rows):
    for polytope, orders in (
        (gallery.cut_polytope(5), [1920, 120, 1]),
        (pv.Polyhedron.from_points(permutations([1, 2, 3, 4])), [48, 24, 1]),
    ):
        subject = polytope.facets("cdd") if by_rows else polytope
        tables = [pv.facet_classes(subject, group=group) for group in ("affine", "variables", "none")]
        assert [table.group_order for table in tables] == orders


def test_a_projective_symmetry_of_the_rows_does_not_count():
    trapezium = pv.Polyhedron.from_points([(0, 0), (3, 0), (1, 1), (2, 1)]).facets("cdd")
    assert pv.facet_classes(trapezium).group_order == 2


@pytest.mark.parametrize("by_engine", [False, True])
def test_points_that_are_no_vertices_hide_no_symmetry(by_engine, monkeypatch):
    monkeypatch.setattr(frames, "_LP_WORK_PER_ENTRY", 10**6 if by_engine else 0)
    more = [(0, 0, 0), (Fraction(1, 3), 0, 0), (0.5, 0.25, 1), (0.1, 0.2, 0.3)]
    assert profile(pv.facet_classes(pv.Polyhedron.from_points([*CUBE.generators.points, *more]))) == (
        48,
        [(6, 4)],
    )


def test_redundant_repeated_and_always_tight_rows_hide_no_symmetry():
    family = pv.Model().variables("x", range(3))
    x, y, z = (family[k] for k in range(3))
    rows = [x >= 0, 7 * x <= 7, y >= 0, y + z <= 5, 2 * y + 2 * z <= 10, x + y <= 3, x <= 9, z <= 3, z >= 3]
    table = pv.facet_classes(pv.Polyhedron(["x_0", "x_1", "x_2"], rows))
    assert profile(table) == (8, [(4, 2)]) and list(map(str, table.equations)) == ["x_2 = 3"]
    assert (
        table.classes[0].name == "r1"
        and table.class_of("x_1 <= 2") == table.class_of("r2") == table.classes[0]
    )
    assert table.class_of("r6") is None


def test_the_smallest_sets():
    x = pv.Model().variables("x", [1])[1]
    for subject, facets, vertices in (
        (pv.Polyhedron.from_points([], variables=["x"]), [], []),
        (pv.Polyhedron(["x_1"], [x >= 1, x <= 0]), [], []),
        (pv.Polyhedron.from_points([(2, 3)] * 2), [], [(1, 0)]),
        (pv.Polyhedron(["x_1"], [x >= 1, x <= 1]), [], [(1, 0)]),
        (pv.Polyhedron([]), [], [(1, 0)]),
        (pv.Polyhedron.from_points([(0,), (1,), (3,)]), [(2, 1)], [(2, 1)]),
        (pv.Polyhedron(["x_1"], [x >= 1, x <= 4]), [(2, 1)], [(2, 1)]),
    ):
        tables = pv.facet_classes(subject), pv.vertex_classes(subject)
        assert [profile(table)[1] for table in tables] == [facets, vertices]
        assert all(table.complete and ("empty" in repr(table)) == (not vertices) for table in tables)


@pytest.mark.parametrize(
    "unbounded",
    [
        pv.Polyhedron.from_points([(0, 0)], rays=[(1, 0)]),
        pv.Polyhedron.from_points([(0, 0), (1, 0)], lines=[(0, 1)]),
        pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, -1]], [0, 0, 1]),
        pv.Polyhedron.from_matrices([[1, 0], [-1, 0]], [1, 0]),
        pv.Polyhedron(["x"]),
    ],
)
def test_an_unbounded_set_is_refused(unbounded):
    for classify in (pv.facet_classes, pv.vertex_classes):
        with pytest.raises(pv.InputError, match="unbounded"):
            classify(unbounded)


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ([{"x": "y", "y": "x"}, {"x": 2}], "generator 2 is no symmetry"),
        ([{"x": "y"}], "not one-to-one"),
        ([{"w": "x"}], "'w' is not a variable"),
        ([{"x": "1 - w"}], "the image '1 - w': 'w' is not among"),
        ([{"x": "y <= 1"}], "the image 'y <= 1': expected"),
        ([(1, 0, 2)], "expected an AffineMap"),
        ("projective", "affine, variables, none"),
        (None, "affine, variables, none"),
    ],
)
def test_a_bad_group_is_refused(group, message):
    for subject in (CUBE, CUBE.facets("cdd")):
        with pytest.raises(pv.InputError, match=message):
            pv.facet_classes(subject, group=group)


def test_a_generator_may_be_text():
    for subject in (CUBE, CUBE.facets("cdd")):
        table = pv.facet_classes(subject, group=[{"x": "1 - y", "y": "x"}])
        assert profile(table) == (4, [(1, 4), (1, 4), (4, 4)])


def test_a_map_must_keep_the_affine_hull():
    square = pv.Polyhedron.from_matrices([[1, 0], [-1, 0]], [1, 0], [[0, 1]], [0])
    with pytest.raises(pv.InputError, match="affine hull"):
        pv.facet_classes(square, group=[{"x2": 1}])


def test_what_is_no_facet_or_no_vertex_has_no_class():
    table = pickle.loads(pickle.dumps(pv.facet_classes(CUBE)))
    assert table.class_of("3 z <= 3").size == 6
    assert [table.class_of(row) for row in ("x + y <= 2", "x <= 2", "x <= 1/2", "0 x <= 0")] == [None] * 4
    with pytest.raises(pv.InputError, match="equation"):
        table.class_of("x = 1")
    pairs = [[int(k in pair) for k in range(4)] for pair in combinations(range(4), 2)]
    for subject in (octahedron := pv.Polyhedron.from_points(pairs), octahedron.facets("cdd")):
        table = pv.vertex_classes(subject)
        assert table.class_of({"x1": 1, "x4": 1}).facets == 4
        assert [table.class_of(point) for point in ([0.5] * 4, [1, 1, 1, 0], [2, 0, 0, 0])] == [None] * 3
