from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy

import polyverify as pv


def triangle():
    model = pv.Model("triangle")
    x = model.variables("x", [1, 2], lower=0)
    model.add(np.int64(2) * x[1] + x[2] / 2 <= 1.5, "cap")
    return model.polyhedron()


def test_a_model_keeps_names_and_exact_numbers():
    assert triangle().variables == ("x_1", "x_2")
    assert triangle().rows[-1] == pv.Row({"x_1": 2, "x_2": Fraction(1, 2)}, "<=", Fraction(3, 2), "cap")


def test_every_way_of_building_gives_the_same_set():
    x = sympy.IndexedBase("x")
    a, b = [[-1, 0], [0, -1], [4, 1]], [0, 0, 3]
    for other in (
        pv.Polyhedron.from_sympy({"a": x[1] >= 0, "b": x[2] >= 0, "c": 2 * (x[1] + 0.25 * x[2]) <= 1.5}),
        pv.Polyhedron.from_matrices(a, b),
        pv.Polyhedron.from_matrices(np.array(a, float), np.array([b]).T, None, None),
        pv.Polyhedron.from_matrices(sympy.Matrix(a), sympy.Matrix(b)),
        pv.Polyhedron.from_matrices(flint.fmpz_mat(a), b),
        pv.Polyhedron.from_points([(0, 0), ("3/4", 0), (0, 3), (0.1, 0.1)]),
    ):
        assert other.vertices() == triangle().vertices()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: m.add(0 <= x[1] <= 1), "two rows"),
        (lambda m, x: x[1] * x[2], "not linear"),
        (lambda m, x: x[1] < 1, "strict"),
        (lambda m, x: x[3], "index 3"),
        (lambda m, x: x[1] / 0, "zero"),
        (lambda m, x: m.add(sum([]) <= 1), "not a row"),
        (lambda m, x: (m.variable("x_1"), m.polyhedron()), "used 2 times"),
        (lambda m, x: (m.add(x[1] <= 1, "a"), m.add(x[2] <= 1, "a"), m.polyhedron()), "used 2 times"),
        (lambda m, x: (m.add(pv.Model().variable("y") <= 1), m.polyhedron()), "undeclared"),
        (lambda m, x: pv.total({1: x[1]}), "keys"),
        (lambda m, x: m.polyhedron().violated_row({"x_3": 1}), "no variable"),
        (lambda m, x: pv.projects_onto(triangle(), triangle(), "file.map"), "read_map"),
        (lambda m, x: pv.project(triangle(), 1), "a variable or its name"),
        (lambda m, x: pv.Polyhedron.from_sympy(sympy.Symbol("a", nonnegative=True) >= 0), "assumptions"),
        (lambda m, x: pv.Polyhedron.from_sympy(sympy.Symbol("a", nonnegative=True) <= 1), "assumption"),
        (lambda m, x: pv.is_integral("m.lp"), "read_polyhedron"),
        (lambda m, x: pv.Polyhedron.from_points([(0, 0), (1,)]), "point 2 has 1 entries"),
        (lambda m, x: pv.Polyhedron.from_sympy(["__import__('os')"]), "not a sympy relation"),
        (lambda m, x: pv.Polyhedron.from_sympy([sympy.Symbol("a") ** 2 <= 1]), "not linear"),
        (lambda m, x: pv.Polyhedron.from_sympy([sympy.Symbol("a") < 1]), "not a sympy relation"),
    ],
)
def test_a_modelling_mistake_is_named(mistake, message):
    model = pv.Model()
    with pytest.raises(pv.InputError, match=message):
        mistake(model, model.variables("x", [1, 2]))


def test_sets_index_variables_and_variables_stand_for_their_names():
    model = pv.Model()
    x = model.variables("x", [frozenset({8, 0}), frozenset("ba")], lower=0, upper=float("inf"))
    assert x.names == ["x_0_8", "x_a_b"] and repr(x[frozenset({0, 8})]) == "x_0_8"
    assert pv.project(model.polyhedron(), x).variables == tuple(x.names)
    assert model.polyhedron().violated_row((1, -1)).name == "lower_x_a_b"


def test_notebooks_get_mathematics_and_names_stay_text():
    assert r"2 x_{1} + \tfrac{1}{2} x_{2} \le \tfrac{3}{2}" in triangle()._repr_latex_()
    hostile = pv.Polyhedron.from_points([["1/2"]], variables=[r"<script>\input{x}$"], name="<b>$")
    shown = pv.is_integral(hostile)._repr_html_() + hostile._repr_latex_()
    assert r"\tfrac{1}{2}" in shown
    assert "<script>" not in shown and r"\input" not in shown and "<b>$" not in shown


def test_a_model_keeps_its_marks_and_its_objective():
    model = pv.Model()
    count = model.variable("n", lower=-2, integer=True)
    model.variable("flow")
    model.variable("on", binary=True, upper=7)
    model.minimize(3 - count / 2)
    found = model.polyhedron()
    assert found.integer == ("n", "on") and found.objective == ({"": 3, "n": Fraction(-1, 2)}, False)
    assert list(map(str, found.rows)) == ["n >= -2", "on >= 0", "on <= 1"]
    assert found.facets().integer == found.integer and found.add_rows([]).objective == found.objective


@pytest.mark.parametrize(
    "upper",
    [
        {(0, 0): 1, (0, 1): None, (1, 0): 3, (1, 1): 4},
        [[1, None], [3, 4]],
        np.array([[1, np.inf], [3, 4]]),
        lambda i, j: [1, None, 3, 4][2 * i + j],
    ],
)
def test_bounds_go_by_index(upper):
    model = pv.Model()
    model.variables("x", range(2), range(2), upper=upper)
    assert list(map(str, model.polyhedron().rows)) == ["x_0_0 <= 1", "x_1_0 <= 3", "x_1_1 <= 4"]


def test_a_missing_bound_is_named_and_adds_nothing():
    model = pv.Model()
    with pytest.raises(pv.InputError, match="no bound is given for x_2"):
        model.variables("x", [1, 2], upper=[5, 6])
    assert model.polyhedron().variables == ()
