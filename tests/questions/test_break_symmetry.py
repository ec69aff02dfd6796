import pickle
import random
from types import SimpleNamespace

import pytest

import polyverify as pv
from polyverify import gallery
from polyverify.paper.orbitopes.sorting import FORMS, sorting_system
from polyverify.paper.questions import break_symmetry as question
from polyverify.polyhedra.expressions import Expression
from polyverify.symmetry.columns.swaps import SwapSearch
from tests.support import brute_force_vertices, named
from tests.symmetric_models import (
    add_assignment,
    assignment,
    columns_at,
    disguised,
    disturbed,
    solutions,
    values,
)


def assert_one_matrix_of_each_class_is_left(model, result):
    """By column inequalities, which add no variables. The other forms have the same 0/1 points."""
    before, after = solutions(model), solutions(result.model)
    assert values(model, before) == values(model, after)
    for orbitope in result.orbitopes[:1]:
        classes = {tuple(sorted(columns_at(point, orbitope), reverse=True)) for point in before}
        assert {columns_at(point, orbitope) for point in after} == classes
    for orbitope in result.orbitopes:
        matrices = {columns_at(point, orbitope) for point in after}
        assert len(matrices) == len({tuple(sorted(columns)) for columns in matrices})


@pytest.mark.parametrize("seed", range(40))
def test_a_symmetric_model_keeps_its_optimum_and_one_matrix_of_each_class(seed):
    rng = random.Random(seed)
    p, kinds = rng.choice([(4, [0, 0]), (3, [0, 0, 0]), (2, [0, 0, 0, 0]), (3, [0, 1, 0]), (2, [0, 1, 1, 0])])
    model = assignment(rng, p, kinds)
    result = pv.break_symmetry(model, form="columns", order=rng.choice(["linked", "weight", "model"]))
    assert result
    assert_one_matrix_of_each_class_is_left(model, result)


@pytest.mark.parametrize("seed", range(80))
def test_so_does_a_nearly_symmetric_one(seed):
    rng = random.Random(seed)
    model = disturbed(assignment(rng, *rng.choice([(3, [0, 0]), (3, [0, 0, 0]), (2, [0, 0, 0, 0])])), rng)
    assert_one_matrix_of_each_class_is_left(model, pv.break_symmetry(model, form="columns"))


@pytest.mark.parametrize("seed", range(10))
def test_matrices_that_share_their_columns_or_only_a_row_do_not_interfere(seed):
    rng, model = random.Random(seed), pv.Model()
    model.maximize(add_assignment(model, rng, 2, [0, 0], "a") + add_assignment(model, rng, 2, [0, 0], "b"))
    links = (
        [["aused_0", "bused_0"], ["aused_1", "bused_1"]]
        if seed % 2
        else [["aused_0", "aused_1", "bused_0", "bused_1"]]
    )
    for names in links:
        model.add(Expression.of(*names) <= len(names) - 1)
    hidden = disguised(model.polyhedron(), rng)[0]
    result = pv.break_symmetry(hidden, form="columns")
    assert len(result.orbitopes) == (1 if seed % 2 else 2)
    assert_one_matrix_of_each_class_is_left(hidden, result)


def bare_matrix(p, q, partitioning):
    model = pv.Model()
    x = model.variables("x", range(1, p + 1), range(1, q + 1), binary=True)
    for i in range(1, p + 1):
        row = x((i, j) for j in range(1, q + 1))
        model.add(row == 1 if partitioning else row <= 1)
    return model.polyhedron()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("partitioning", [False, True])
@pytest.mark.parametrize(("p", "q"), [(1, 2), (2, 3), (3, 2), (4, 3)])
def test_each_form_leaves_exactly_the_sorted_matrices(form, partitioning, p, q):
    given = bare_matrix(p, q, partitioning)
    relaxation = pv.break_symmetry(given, matrix="x", form=form).model
    vertices = [dict(zip(given.variables, point)) for point in relaxation.vertices().points]
    integral = {tuple(point.values()) for point in vertices if set(point.values()) <= {0, 1}}
    assert integral == {tuple(named(matrix).values()) for matrix in brute_force_vertices(p, q, partitioning)}


@pytest.mark.parametrize("partitioning", [False, True])
def test_the_compact_form_is_the_papers(partitioning):
    paper = pv.formulation("compact", 5, 3, partitioning=partitioning)
    variables, rows = sorting_system(
        "compact", [[f"x_{i}_{j}" for j in (1, 2, 3)] for i in range(1, 6)], partitioning, ""
    )
    ours = {row.name: row.form() for row in rows if not row.name.startswith(("link", "zero"))}
    assert tuple(variables) == paper.variables and ours == {row.name: row.form() for row in paper.rows}


def test_the_default_form_keeps_the_added_rows_linear_in_size():
    forms = [pv.break_symmetry(gallery.identical_machines([1] * p, 2)).orbitopes[0].form for p in (20, 300)]
    assert forms == ["columns", "compact"]


def test_names_marks_and_objective_stay_and_new_names_do_not_clash():
    model = gallery.bin_packing([3, 4, 5], 9, 2)
    model = model.replace(variables=[*model.variables, "sym1_z_1_1"]).add_rows(
        pv.Row({}, "<=", 1, "SYM2_eq16")
    )
    result = pv.break_symmetry(model, form="compact").model
    assert (
        result.rows[: len(model.rows)] == model.rows
        and result.variables[: len(model.variables)] == model.variables
    )
    assert (result.integer, result.objective) == (model.integer, model.objective)
    assert result.variables[-1].startswith("sym3_")


@pytest.mark.parametrize("form", FORMS)
def test_a_second_run_finds_nothing(form):
    once = pv.break_symmetry(gallery.bin_packing([3, 4, 5, 6], 9, 3), form=form).model
    assert not pv.break_symmetry(once)


def test_where_nothing_is_found_the_model_stays_as_it_is():
    model = gallery.bin_packing([3, 4], 9, 2).replace(integer=[])
    result = pv.break_symmetry(model)
    assert not result and result.model is model and result.to_json()["orbitopes"] == []
    assert (
        "unchanged" in repr(result)
        and "no variable is marked" in repr(result)
        and result.certificate().check()
    )


@pytest.mark.parametrize(
    "matrix",
    [
        "x",
        "x_{i}_{j}",
        "x_1_1 x_1_2 x_1_3; x_2_1 x_2_2 x_2_3",
        [[f"x_{i}_{j}" for j in (1, 2, 3)] for i in (1, 2)],
        [[Expression.of(f"x_{i}_{j}") for j in (1, 2, 3)] for i in (1, 2)],
        pv.Model().variables("x", (1, 2), (1, 2, 3)),
        {i: {j: SimpleNamespace(name=f"x_{i}_{j}") for j in (1, 2, 3)} for i in (1, 2)},
    ],
)
def test_the_ways_to_name_a_matrix(matrix):
    [found] = pv.break_symmetry(gallery.bin_packing([3, 4], 9, 3), matrix=matrix).orbitopes
    assert found.matrix == (("x_1_1", "x_1_2", "x_1_3"), ("x_2_1", "x_2_2", "x_2_3"))
    assert found.partitioning and found.companions == ("used_1", "used_2", "used_3")


def test_a_named_matrix_is_confirmed_too():
    result = pv.break_symmetry(assignment(random.Random(1), 3, [0, 1, 0, 2]), matrix="x")
    assert [o.matrix[0] for o in result.orbitopes] == [("x_0_0", "x_0_2")] and "groups of 2" in result.notes[
        0
    ]
    shifted = pv.break_symmetry(gallery.bin_packing([3, 4], 9, 3), matrix="x_1_1 x_1_2; x_2_2 x_2_3")
    assert not shifted and "in no pair" in shifted.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"matrix": "y"}, "no variable with two indices matches 'y'"),
        ({"matrix": "x_{i}"}, "must hold"),
        ({"matrix": "x_{j}_{i}"}, "row 1 of the matrix is no packing row"),
        ({"matrix": "x_1_1 x_1_2; x_2_1"}, "rows of one length"),
        ({"matrix": []}, "rows of one length"),
        ({"matrix": "x_1_1 x_1_1"}, "2 times"),
        ({"matrix": "x_1_1 z"}, "'z', which is no variable"),
        ({"matrix": "x_1_1 makespan"}, "no integer"),
        ({"matrix": 3}, "not int"),
        ({"form": "sci"}, "unknown form"),
        ({"order": None}, "unknown order"),
        ({"timeout": -1}, "positive number"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(pv.InputError, match=message):
        pv.break_symmetry(gallery.identical_machines([3, 4], 2), **options)


def test_a_list_of_points_is_no_model():
    with pytest.raises(pv.InputError):
        pv.break_symmetry(pv.Polyhedron.from_points([(0, 1), (1, 0)]))


def test_limits_of_time_and_size(monkeypatch):
    model = gallery.bin_packing(range(1, 30), 50, 10)
    with pytest.raises(pv.LimitReached, match="time limit"):
        pv.break_symmetry(model, timeout=1e-6)
    monkeypatch.setattr(question, "MAX_NONZEROS", 1000)
    with pytest.raises(pv.LimitReached, match="use the compact form"):
        pv.break_symmetry(model, form="flow")


def test_of_a_huge_matrix_the_first_rows_are_sorted(monkeypatch):
    monkeypatch.setattr(question, "MAX_CELLS", 5)
    model = gallery.bin_packing([3, 4, 5, 2], 9, 2)
    result = pv.break_symmetry(model, form="columns")
    assert result.orbitopes[0].p == 2 and "leaves out 2 matrix row(s)" in result.notes[0]
    assert_one_matrix_of_each_class_is_left(model, result)


def test_the_checker_stops_a_faulty_search(monkeypatch):
    found = SwapSearch.swap

    def without_companions(self, pairs):
        return {u: v for u, v in found(self, pairs).items() if u < 4}

    monkeypatch.setattr(SwapSearch, "swap", without_companions)
    with pytest.raises(pv.EngineError, match="maps row 'capacity_1' to no row"):
        pv.break_symmetry(gallery.bin_packing([3, 4], 9, 2))


def test_the_result_pickles_and_shows_names_as_text():
    model = gallery.bin_packing([3, 4], 9, 2).replace(notes=["<b>"])
    result = pickle.loads(pickle.dumps(pv.break_symmetry(model)))
    assert "2×2 partitioning matrix" in repr(result) and "&lt;b&gt;" in result._repr_html_()
    assert result.certificate().data["notes"] == ["bin packing: <b>"]
