import random
from itertools import combinations, permutations, product

import pytest

import polyverify as pv
from polyverify import gallery
from polyverify.symmetry.columns import detection
from polyverify.symmetry.columns.refinement import Colouring
from tests.symmetric_models import PETERSEN, add_assignment, assignment, disguised

CYCLE = [(k, k % 7 + 1) for k in range(1, 8)]
MODELS = {
    "Petersen's graph": (lambda: gallery.colouring(10, PETERSEN, 4), 10, 4),
    "two colours": (lambda: gallery.colouring(10, PETERSEN, 2), 10, 2),
    "a clique with as many colours": (lambda: gallery.colouring(4, combinations(range(1, 5), 2), 4), 4, 4),
    "twins and isolated nodes": (lambda: gallery.colouring(6, [(1, 2), (1, 3), (2, 3), (3, 4)], 3), 6, 3),
    "a cycle in parts": (lambda: gallery.graph_partitioning(7, dict.fromkeys(CYCLE, 1), 3), 7, 3),
    "equal items": (lambda: gallery.bin_packing([3, 3, 3, 6, 6, 6, 6, 6], 10, 4), 8, 4),
    "equal jobs": (lambda: gallery.identical_machines([5] * 6, 2), 6, 2),
    "more bins than items": (lambda: gallery.bin_packing([3, 3], 10, 5), 2, 5),
    "one job": (lambda: gallery.identical_machines([5], 3), 1, 3),
}


def shapes(model, **options):
    return sorted((o.p, o.q, o.partitioning) for o in pv.break_symmetry(model, **options).orbitopes)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_the_matrix_is_found_whatever_the_names_order_and_scale(name, seed):
    build, p, q = MODELS[name]
    model, old_name = disguised(build(), random.Random(seed))
    [found] = pv.break_symmetry(model).orbitopes
    assert (found.p, found.q, found.partitioning) == (p, q, True)
    indices = [[old_name[entry].split("_")[1:] for entry in row] for row in found.matrix]
    assert all(len({i for i, _ in row}) == 1 for row in indices)
    assert all(len({j for _, j in column}) == 1 for column in zip(*indices))
    assert all(old_name[companion].startswith("used") for companion in found.companions)


def test_alike_columns_form_groups_which_are_packing_matrices():
    found = pv.break_symmetry(assignment(random.Random(1), 4, [0, 1, 0, 2, 1, 0])).orbitopes
    assert [(o.p, o.partitioning, o.companions) for o in found] == [
        (4, False, ("xused_0", "xused_2", "xused_5")),
        (4, False, ("xused_1", "xused_4")),
    ]


def test_independent_matrices_are_all_found():
    model, rng = pv.Model(), random.Random(0)
    model.maximize(
        pv.total(add_assignment(model, rng, p, [0] * 3, stem) for p, stem in zip((3, 4, 5), "abc"))
    )
    assert [shape[:2] for shape in shapes(disguised(model.polyhedron(), rng)[0])] == [(3, 3), (4, 3), (5, 3)]


def test_of_the_rows_and_the_columns_of_a_permutation_matrix_only_one_is_sorted():
    model = pv.Model()
    x = model.variables("x", range(4), range(4), binary=True)
    for k in range(4):
        model.add(x((k, j) for j in range(4)) == 1)
        model.add(x((i, k) for i in range(4)) == 1)
    assert shapes(model) == [(4, 4, True)]


def machines(links):
    """Three jobs on six machines, some pairs of which share a limit."""
    model = pv.Model()
    x = model.variables("x", range(3), range(6), binary=True)
    for i in range(3):
        model.add(x((i, j) for j in range(6)) == 1)
    for pair in [*links, *([j] for j in range(6))]:
        model.add(pv.total((i + 1) * x[i, j] for i, j in product(range(3), pair)) <= 9)
    return model


def test_columns_that_look_alike_are_not_taken_for_interchangeable():
    assert shapes(machines([(0, 1), (2, 3), (4, 5)])) == [(3, 2, False)] * 3
    assert shapes(machines([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])) == [(3, 3, False)] * 2
    assert max(q for _, q, _ in shapes(machines([(j, (j + 1) % 6) for j in range(6)]))) <= 3


def test_variables_for_pairs_of_columns_move_along():
    model = machines([])
    x = model.variables("gap", permutations(range(6), 2), lower=0)
    for j, k in permutations(range(6), 2):
        load = {f"x_{i}_{j}": i + 1 for i in range(3)} | {f"x_{i}_{k}": -i - 1 for i in range(3)}
        model.add(pv.Row(load | {f"gap_{j}_{k}": -1}, "<=", 0))
    [found] = pv.break_symmetry(model).orbitopes
    assert (found.p, found.q, found.companions) == (3, 6, tuple(x.names))


def two_items(row, **options):
    model = pv.Model()
    x, chosen = (
        model.variables("x", range(2), range(3), **options),
        model.variables("y", range(2), binary=True),
    )
    for i in range(2):
        for constraint in row(x((i, j) for j in range(3)), chosen[i]):
            model.add(constraint)
    for j in range(3):
        model.add(x[0, j] + 2 * x[1, j] <= 9)
    return model


@pytest.mark.parametrize(
    ("row", "options", "expected"),
    [
        (lambda s, y: [s <= y], {"binary": True}, [(2, 3, False)]),
        (lambda s, y: [s + y == 1], {"binary": True}, [(2, 3, False)]),
        (lambda s, y: [s <= 1, s >= 1], {"binary": True}, [(2, 3, True)]),
        (lambda s, y: [2 * s <= 3], {"integer": True, "lower": 0}, [(2, 3, False)]),
        (lambda s, y: [s <= 1 + y], {"binary": True}, []),
        (lambda s, y: [s >= 1], {"binary": True}, []),
        (lambda s, y: [s == 1], {"integer": True, "lower": -1, "upper": 1}, []),
        (lambda s, y: [s == 1], {"lower": 0, "upper": 1}, []),
    ],
)
def test_what_counts_as_a_packing_row(row, options, expected):
    assert shapes(two_items(row, **options)) == expected


def test_a_mark_on_one_companion_tells_its_column_apart():
    model = gallery.bin_packing([3, 4, 5], 9, 3)
    assert shapes(model.replace(integer=model.integer[:-1])) == [(3, 2, False)]


def test_the_orders_of_the_rows():
    star_and_triangle = [(2, 1), (2, 7), (2, 8), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6)]
    model = gallery.colouring(8, star_and_triangle, 3)
    rows = {
        order: pv.break_symmetry(model, order=order).orbitopes[0].matrix
        for order in ("model", "weight", "linked")
    }
    nodes = {order: [int(row[0].split("_")[1]) for row in matrix[:3]] for order, matrix in rows.items()}
    assert (nodes["model"], nodes["weight"][:2], nodes["linked"]) == ([1, 2, 3], [2, 4], [2, 3, 4])


def test_the_search_says_when_it_stops_early(monkeypatch):
    monkeypatch.setattr(detection, "WORK_AT_LEAST", 0)
    monkeypatch.setattr(detection, "WORK_PER_NONZERO", 2)
    result = pv.break_symmetry(gallery.bin_packing([3, 4, 5], 9, 12))
    assert 1 < result.orbitopes[0].q < 12 and "limit of work" in result.notes[0]


@pytest.mark.parametrize("seed", range(20))
def test_refinement_ends_in_the_coarsest_stable_colouring_and_can_be_undone(seed):
    rng, neighbours = random.Random(seed), [{} for _ in range(12)]
    for u, v in rng.sample(list(combinations(range(12), 2)), rng.randint(3, 14)):
        neighbours[u][v] = neighbours[v][u] = rng.choice([1, 1, 100])

    def naive(colour):
        for _ in neighbours:
            keys = [(colour[u], *sorted((colour[v], w) for v, w in neighbours[u].items())) for u in range(12)]
            colour = [sorted(keys).index(key) for key in keys]
        return sorted(sorted(u for u in range(12) if colour[u] == c) for c in set(colour))

    colouring = Colouring(neighbours, [0] * 12)
    before = list(colouring.colour)
    assert sorted(map(sorted, colouring.cells)) == naive([0] * 12)
    colouring.distinguish([[0]])
    assert sorted(map(sorted, colouring.cells)) == naive([1] + [0] * 11)
    colouring.undo(len(set(before)))
    assert colouring.colour == before
