import random
import sys
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given, settings

import polyverify as pv
from polyverify import engines
from polyverify.arithmetic.linalg import coprime
from polyverify.arithmetic.rationals import exact
from polyverify.engines import cones, incidence
from polyverify.engines.entries import entries
from polyverify.engines.portfolio import first_answer
from polyverify.runtime.limits import work_limit
from tests.support import contains, small_polyhedra, small_systems

ENGINES = [engine for engine in engines.ENGINES if engine == "auto" or engine in engines._routines()]


@given(small_polyhedra())
def test_the_engines_agree_to_the_letter(polyhedron):
    first, *others = (
        (polyhedron.vertices(e), polyhedron.facets(e).rows, polyhedron.describe(e)) for e in ENGINES
    )
    assert all(other == first for other in others)


@given(small_polyhedra())
@settings(max_examples=40)
def test_converting_there_and_back_changes_nothing(polyhedron):
    hull = pv.Polyhedron(polyhedron.variables, generators=polyhedron.vertices())
    assert hull.facets().vertices() == polyhedron.facets().vertices() == polyhedron.vertices()
    assert hull.describe() == polyhedron.describe()


@given(small_systems(2))
@settings(max_examples=40)
def test_vertices_are_the_feasible_basic_solutions(system):
    expected = set()
    for pair in combinations(system.rows, 2):
        matrix = sympy.Matrix([[row.coefficients.get(name, 0) for name in system.variables] for row in pair])
        if matrix.det():
            point = tuple(map(exact, matrix.solve(sympy.Matrix([row.rhs for row in pair]))))
            expected |= {point} if contains(system, dict(zip(system.variables, point))) else set()
    points, _, lines = system.vertices()
    assert sorted(expected) == ([] if lines else list(points))


@pytest.mark.parametrize("engine", ENGINES)
def test_huge_numbers_pass_through(engine):
    big = 10 ** (900 if engines.backend(engine) == "cddexec" else 5000) + 7
    points = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [big, 1]], [0, 0, 1]).vertices(engine).points
    assert [point[0] * big for point in points] == [0, 0, 1]


def test_the_program_is_not_given_numbers_that_overrun_its_buffer():
    with pytest.raises(pv.LimitReached, match="1000 digits"):
        pv.Polyhedron.from_matrices([[-1], [10**1100]], [0, 1]).vertices("cddexec")


def test_without_pycddlib_the_program_serves(monkeypatch):
    monkeypatch.setattr(engines, "_has_exact_pycddlib", lambda: False)
    assert engines._routines.__wrapped__()["cdd"] == "cddexec"


def install_only(monkeypatch, *names):
    monkeypatch.setattr(engines, "_routines", lambda: {name: name for name in (*names, "python")})


@pytest.mark.parametrize(
    ("platform", "engine", "remedy"),
    [
        ("linux", "normaliz", "pip install PyNormaliz"),
        ("linux", "ppl", "pip install passagemath-ppl"),
        ("linux", "cdd", "pip install passagemath-cddlib"),
        ("win32", "cdd", "pip install pycddlib"),
        ("win32", "cddexec", "use the engine cdd"),
        ("win32", "ppl", "no wheels for Windows"),
    ],
)
def test_a_missing_engine_names_its_remedy(monkeypatch, platform, engine, remedy):
    install_only(monkeypatch)
    with monkeypatch.context() as patch, pytest.raises(pv.InputError, match=remedy):
        patch.setattr(sys, "platform", platform)
        engines.backend(engine)


def test_confirming_takes_two_libraries_and_never_a_race(monkeypatch):
    install_only(monkeypatch, "cdd", "cddexec", "ppl", "normaliz")
    for engine in engines.ENGINES:
        pair = engines.confirming_engines(engine)
        assert (
            "auto" not in pair and pair[1] != "python" and len({engines.ENGINES[name] for name in pair}) == 2
        )
    install_only(monkeypatch, "cdd", "cddexec")
    with pytest.raises(pv.InputError, match="needs a second engine"):
        engines.confirming_engines("auto")


@pytest.mark.parametrize(
    ("rays", "message"),
    [
        ([(1, 2, 3)], "malformed"),
        ([(1, -5)], "violates"),
        ([(1, 0), (2, 1), (1, 1)], "not extreme"),
        ([(1, 0), (1, 1), (2, 2)], "twice"),
    ],
)
@pytest.mark.parametrize("many", [0, 5000])
def test_a_wrong_answer_is_an_error(monkeypatch, rays, message, many):
    monkeypatch.setattr(cones, "_MANY_RAYS", many)
    monkeypatch.setattr(cones, "extreme_rays", lambda *_: rays)
    with pytest.raises(pv.EngineError, match=message):
        pv.Polyhedron.from_matrices([[-1], [1]], [0, 1]).vertices()


@pytest.mark.parametrize("entry", [1, 2**31, 2**62, 2**70])
def test_many_rays_are_expanded_and_checked_like_few(monkeypatch, entry):
    rays = [(2, 0), (3, entry), (entry, 1), (6, 9)]
    for basis, rows in (
        (None, [(0, 1), (entry, 1)]),
        ([(2, 0, entry), (0, 2, entry)], [(0, 0, 1), (1, 1, 0)]),
    ):
        for last, obeyed in (((1, 1), True), ((1, -2), False)):
            few = cones._inspect_few([*rays, last], basis, rows)
            assert cones._inspect_many([*rays, last], basis, rows) == few
            assert few.feasible == obeyed


def flat_box(seed):
    """A box with implicit equations, a repeated row and maybe a line."""
    draw = random.Random(seed)
    size, line = draw.randint(3, 4), [0] * (seed % 4 == 0)
    rows = [
        ([s * (i == j) for j in range(size)], draw.randint(1, 2) * (s > 0))
        for i in range(size)
        for s in (1, -1)
    ]
    normals = [[draw.randint(-1, 1) for _ in range(size)] for _ in range(1 + seed % 2)]
    normals.append([-sum(column) for column in zip(*normals)])
    corner = [draw.randint(0, 1) for _ in range(size)]
    rows += [(normal, sum(a * x for a, x in zip(normal, corner))) for normal in normals]
    rows.append(draw.choice(rows))
    draw.shuffle(rows)
    return pv.Polyhedron.from_matrices([row + line for row, _ in rows], [rhs for _, rhs in rows])


@pytest.mark.parametrize("pairs_are_seen", [True, False])
def test_the_engines_agree_despite_implicit_equations(monkeypatch, pairs_are_seen):
    if not pairs_are_seen:
        monkeypatch.setattr(cones, "_opposed", lambda _: [])
    for seed in range(100):
        first, *others = (
            flat_box(seed).vertices(e) for e in ["cdd", *sorted(set(ENGINES) - {"cdd", "cddexec"})]
        )
        assert all(other == first for other in others), seed


def test_an_engine_that_trips_on_an_implicit_equation_is_asked_again_without_it(monkeypatch):
    honest = cones.extreme_rays

    def tripping(engine, rows, basis, ordered):
        rays = honest("cdd", rows, basis, ordered)
        return rays if basis else [*rays, tuple(map(sum, zip(*rays)))]

    monkeypatch.setattr(cones, "extreme_rays", tripping)
    rows = [[-1, 0, 0], [0, -1, 0], [1, 1, 0], [0, 0, -1], [0, 0, 1]]
    assert pv.Polyhedron.from_matrices(rows, [0, 0, 0, 0, 1]).vertices().points == ((0, 0, 0), (0, 0, 1))


@pytest.mark.parametrize("density", [0.15, 0.5, 0.85])
def test_inclusions_are_counted_as_by_comparing_all_pairs(monkeypatch, density):
    monkeypatch.setattr(incidence, "_FEW_SUPERSETS", 100)
    monkeypatch.setattr(incidence, "_SMALL_PRODUCT", 0)
    sets = np.random.default_rng(1).random((700, 14)) < density
    assert incidence.count_inclusions(sets, sets[:500]) == (sets[:, None] <= sets[:500]).all(axis=2).sum()
    sets = np.unique(sets, axis=0)
    middle = sets[abs(sets.sum(axis=1) - 14 * density) < 2]
    inside = (middle[:, None] <= middle).all(axis=2).sum(axis=1) > 1
    assert incidence.is_antichain(middle[~inside])
    assert not incidence.is_antichain(np.concatenate([middle[~inside], middle[inside][:1]]))


@given(small_systems())
@settings(max_examples=30)
def test_every_entry_of_the_race_finds_the_same_rays(system):
    def by_each(engine, rows, basis, ordered):
        field = [entry for name in ENGINES for entry in entries(name, rows, basis, ordered)]
        first, *others = (sorted(map(coprime, first_answer([entry]))) for entry in field)
        assert all(other == first for other in others)
        return first

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cones, "extreme_rays", by_each)
        system.vertices()


def test_a_work_limit_is_charged_before_an_engine_starts():
    counts = []
    for size in (3, 40):
        with work_limit(10**6):
            rows = [[sign * (i == j) for j in range(size)] for i in range(size) for sign in (1, -1)]
            counts.append(len(pv.Polyhedron.from_matrices(rows, [1] * 2 * size).vertices(timeout=5).points))
    assert counts == [8]


def test_too_many_variables_are_refused():
    with pytest.raises(pv.LimitReached, match="limited to"):
        pv.Polyhedron([f"x{k}" for k in range(cones.MAX_DIMENSION + 1)]).vertices()


def test_a_face_is_filtered_only_if_it_is_one():
    square = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 0], [0, 1]], [0, 0, 2, 2])
    assert square.face([pv.Row({"x1": 1}, "==", 2)], "edge").vertices().points == ((2, 0), (2, 2))
    assert square.face([pv.Row({"x1": 1}, "==", 1)], "slice").vertices().points == ((1, 0), (1, 2))


@pytest.mark.parametrize("engine", ENGINES)
def test_products_that_wrap_around_in_64_bits_lose_no_facet(engine):
    far = 2**31
    quadrilateral = pv.Polyhedron.from_points([(-far, far), (1, -far), (far, 1), (far, far)])
    assert len(quadrilateral.facets(engine).rows) == 4


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("power", [5, 10, 20, 31, 62])
def test_powers_of_two_do_not_wrap_around(engine, power):
    """Stretching and shifting a polytope keeps the number of its facets."""
    draw = random.Random(power)
    for _ in range(12):
        points = [[draw.randint(0, 2) for _ in range(4)] for _ in range(9)]
        moves = [(draw.choice([1, 2**power]), draw.choice([0, 2**power, -(2**power)])) for _ in range(4)]
        moved = [[factor * x + shift for x, (factor, shift) in zip(point, moves)] for point in points]
        expected = len(pv.Polyhedron.from_points(points).facets("cdd").rows)
        assert len(pv.Polyhedron.from_points(moved).facets(engine).rows) == expected
