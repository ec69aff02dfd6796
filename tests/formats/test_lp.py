from fractions import Fraction
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.formats.cautions import FormatWarning
from tests.support import written

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"


def read(rows, rest="", top="Minimize\n"):
    return pv.read_polyhedron(written("m.lp", f"{top}Subject To\n{rows}\n{rest}\nEnd\n"))


def texts(model):
    return [repr(row) for row in model.rows if not row.name.startswith("lower_")]


@pytest.mark.parametrize(
    ("top", "rest"),
    [
        (GUROBI, ""),
        ("\\ SCIP STATISTICS\n", ""),
        ("\\ File written by HiGHS .lp file handler\n", ""),
        ("", "Generals\n y_a-1"),
    ],
)
def test_a_solvers_hyphenated_names_stay_whole(top, rest):
    model = read(
        " p: y_a-1 + y_b-1 <= 1\n q: y_b-1 + y_c-1 <= 1\n r: y_a-1 + y_c-1 <= 1", rest, top + "Minimize\n"
    )
    assert model.variables == ("y_a-1", "y_b-1", "y_c-1")
    assert (Fraction(1, 2),) * 3 in model.vertices().points and not pv.is_integral(model)


@pytest.mark.parametrize(
    ("top", "rows", "message"),
    [
        ("", " y_a-1 + y_b-1 <= 1", "'y_a-1' may be one name"),
        ("", " to_a-b + to_c-d <= 1", "'to_a-b' may be one name"),
        ("", " y(a-b) <= 1", "may be one name"),
        (GUROBI, " x + y <= 1\n x-y <= 0", "'x-y' may be one name"),
        (GUROBI, " x <= 1\n x+new <= 1", "may be one name"),
        (GUROBI, " x <= 1\n 2x <= 1", "'2x' may be one name"),
        (GUROBI, " c: x + 7 <= 1", "named by a number"),
        (GUROBI, " c: 7 <= 1", "named by a number"),
        (GUROBI, " c: x + 3 7 <= 1", "named by numbers"),
        ("", " c: 7 + 8 <= 1", "named by a number"),
        (GUROBI, " c: b = 1 -> x <= 1", "indicator"),
        (GUROBI, " c: [ x ^2 ] <= 1", "quadratic"),
        ("", " c: x * y <= 1", "quadratic"),
        ("", " c: x >= 1e20", "nothing is"),
    ],
)
def test_what_cannot_be_told_apart_or_is_not_linear_is_refused(top, rows, message):
    with pytest.raises(pv.InputError, match=f"line .*{message}"):
        read(rows, top=top + "Minimize\n")


def test_arithmetic_without_spaces_is_arithmetic():
    model = read("a:x-y<=1\nb : x-2y + z >= -3\nc: x-2 y=0\nd: 1/2*x - z*2 < 4")
    assert texts(model) == ["a: x <= y + 1", "b: x + z >= 2 y - 3", "c: x = 2 y", "d: 1/2 x <= 2 z + 4"]


def test_a_bound_ends_with_its_line():
    model = read("", "Bounds\n 0 <= k\n -2 <= n <= 5\n 1 <= m\n -inf <= u <= 4")
    assert list(map(str, model.rows)) == ["k >= 0", "n >= -2", "n <= 5", "m >= 1", "u <= 4"]


def test_1e20_is_infinite_in_rows_and_bounds():
    model = read(" a: x + y <= 1e20\n b: -1e+21 <= x <= 9e19", "Bounds\n -1e20 <= y <= 1E30")
    assert texts(model) == [f"b: x <= {9 * 10**19}"] and len(model.rows) == 2
    assert "infinite" in model.notes[-1]


@pytest.mark.parametrize(
    ("row", "bounds"),
    [
        (" w: 2 x + y + Rgw = 5", "Rgw <= 4"),
        (" w: 2 x + y - Rgw = 1", "0 <= Rgw <= 4"),
        (" w: 2 x + y - Rgw = 5", "-4 <= Rgw <= 0"),
        (" w: + 2 x + y - ~r_1 = 1", "0 <= ~r_1 <= 4"),
    ],
)
def test_the_slack_of_a_ranged_row_is_no_variable(row, bounds):
    model = read(row, f"Bounds\n {bounds}")
    assert model.rows == read(" w: 1 <= 2 x + y <= 5").rows and "slack" in model.notes[-1]


@pytest.mark.parametrize(
    ("rows", "rest"),
    [
        (" v: x + Rgw = 5", ""),
        (" w: x + Rgw <= 5", ""),
        (" w: x + Rgw = 5\n v: Rgw >= 1", ""),
        (" w: x + Rgw = 5", "Generals\n Rgw"),
    ],
)
def test_a_variable_that_only_looks_like_a_slack_stays(rows, rest):
    assert read(rows, f"Bounds\n Rgw <= 4\n{rest}").variables == ("x", "Rgw")


def test_row_names_may_be_anything_and_may_repeat():
    model = read(" no-loop[1]: x <= 1\n 2nd: x <= 2\n 2nd: x <= 3\n 2nd#2: x <= 4\n 5: x <= 5")
    assert [row.name for row in model.rows[:5]] == ["no-loop[1]", "2nd", "2nd#3", "2nd#2", "5"]
    assert "repeated" in model.notes[-1]


def test_lazy_constraints_are_rows_and_user_cuts_are_not():
    model = read(" a: x <= 3", "Lazy Constraints 3\n b: x <= 2\nUser Cuts\n c: x <= 1")
    assert texts(model) == ["a: x <= 3", "b: x <= 2"] and len(model.notes) == 3


def test_several_objectives_leave_none():
    top = "Maximize multi-objectives\n A: Priority=2 Weight=1 AbsTol=0 RelTol=0\n y\n B: Priority=1\n x\n"
    model = read(" x + y <= 1", top=top)
    assert (model.variables, model.objective) == (("y", "x"), None) and "several" in model.notes[-1]


def test_a_heading_of_a_solver_may_be_a_variables_name():
    top = "\\ File written by HiGHS .lp file handler\nmin\n"
    model = read(" c: +1 gen +1 b +1 n <= +9", "bounds\nbin\n b\ngen\n n\nsemi", top)
    assert model.integer == ("b", "n") and texts(model)[1:] == ["upper_b: b <= 1"]


def test_lp_solves_dialect_is_named():
    with pytest.raises(pv.InputError, match="line 1: this is lp_solve's dialect"):
        pv.read_polyhedron(written("m.lp", "min: 2 x;\nx >= 1;\n"))


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_a_fractional_objective_is_scaled_with_a_warning_and_read_back(name):
    model = pv.Model()
    model.maximize(model.variable("x", upper=1) / 3 + 0.5)
    with pytest.warns(FormatWarning, match="6 times its value"):
        pv.write_polyhedron(model, name)
    back = pv.read_polyhedron(name)
    assert back.objective == model.polyhedron().objective and "divided by 6" in back.notes[-1]


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_a_huge_right_hand_side_is_not_written_as_infinity(name):
    rows = [pv.Row({"x": 1}, "<=", 10**25 + 1, "upper_x"), pv.Row({"x": Fraction(1, 3**50)}, ">=", -1)]
    pv.write_polyhedron(pv.Polyhedron(["x"], rows), name)
    assert pv.read_polyhedron(name).vertices().points == ((-(3**50),), (10**25 + 1,))


def test_bounds_are_written_as_bounds():
    model = pv.Model()
    x, b = model.variable("x", lower=-0.25, upper=3), model.variable("b", binary=True)
    model.add(x <= 2.5 * b, "link")
    pv.write_polyhedron(model, "m.lp")
    expected = "Subject To\n link: + x - 2.5 b <= 0\nBounds\n -0.25 <= x <= 3\nBinaries\n b\nEnd\n"
    assert Path("m.lp").read_text().endswith(expected)
