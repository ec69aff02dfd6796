"""A valid certificate about another model must not pass for one about the referee's."""

import json

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import written

WEDGE = "max\n a\nst\n cap: 2 a + b <= 1\nend\n"


def box(a, b, name="box"):
    return pv.Polyhedron.from_matrices(
        [[-1, 0], [0, -1], [1, 0], [0, 1]], [0, 0, a, b], variables=["a", "b"], name=name
    )


def test_the_command_tells_the_kind_and_whose_model_it_is(capsys):
    written("wedge.lp", WEDGE)
    written("other.lp", WEDGE.replace("2 a", "3 a"))
    assert main(["integral", "wedge.lp", "-o", "c.json"]) == 1
    capsys.readouterr()
    assert main(["check", "c.json", "--against", "wedge.lp", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["kind"] == "not-integral"
    assert main(["check", "c.json", "--against", "other.lp"]) == 1
    assert "speaks of something else" in capsys.readouterr().out
    assert main(["check", "c.json", "--against", "absent.lp"]) == 2


def test_order_names_and_scale_of_the_rows_do_not_matter():
    certificate = pv.is_integral(box(1, 1)).certificate()
    rows = [
        pv.Row({name: 3 * x for name, x in row.coefficients.items()}, "<=", 3 * row.rhs)
        for row in box(1, 1).rows
    ]
    assert (
        "Its polyhedron, 'box', is given polyhedron 1."
        in pv.check(certificate, against=pv.Polyhedron("ba", rows[::-1])).statement
    )
    corners = pv.Polyhedron.from_points([(0, 0), (0, 1), (1, 0), (1, 1)], variables=["a", "b"])
    assert "written otherwise" in pv.check(certificate, against=corners).statement


@pytest.mark.parametrize(
    "other",
    [
        box(1, "1/2"),
        box(1, 1).add_rows(pv.Row({"a": 2, "b": 2}, "<=", 3), name="box"),
        box(1, 1).with_rows(box(1, 1).rows[1:]),
        pv.Polyhedron("abc", box(1, 1).rows),
        box(1, 1).with_rows(pv.Row(row.coefficients, "==", row.rhs) for row in box(1, 1).rows),
    ],
)
def test_another_set_of_the_same_name_is_told_apart(other):
    assert pv.check(pv.is_integral(box(1, 1)).certificate(), against=other).verdict == "refuted"


def test_the_empty_set_is_not_the_whole_space():
    nothing, everything = pv.Polyhedron.from_points([], variables=["a"]), pv.Polyhedron(["a"])
    assert not pv.check(pv.is_integral(nothing).certificate(), against=everything)


def test_which_side_is_which_counts_unless_the_statement_is_symmetric():
    small, large = box(1, 1, "small"), box(2, 2, "large")
    inside = pv.is_subset(small, large).certificate()
    assert pv.check(inside, against=[small, large])
    assert "other way round" in pv.check(inside, against=[large, small]).reason
    assert pv.check(pv.are_equal(small, large).certificate(), against=[large, small])
    assert "its source, 'small', was compared with nothing" in pv.check(inside, against=large).notes


def test_a_certificate_that_swaps_the_variables_is_about_other_polyhedra():
    wide, tall = box(2, 1, "wide"), box(1, 2, "tall")
    a, b = map(pv.Model().variable, "ab")
    swap = {"a": b, "b": a}
    forged = pv.is_bijection(wide, tall, swap).certificate().data
    honest = json.loads(json.dumps(forged))
    forged["statement"]["kind"] = "equal"
    del forged["proof"]["one-to-one"]
    assert (
        pv.check(forged) and "pairs the variables otherwise" in pv.check(forged, against=[wide, tall]).reason
    )
    assert "map was compared with nothing" in pv.check(honest, against=[wide, tall]).notes[0]
    assert pv.check(honest, against=[wide, tall], mapping=swap)
    assert not pv.check(honest, against=[wide, tall], mapping={"a": a, "b": b})


def test_a_matrix_is_compared_entry_by_entry():
    certificate = pv.lift([["1/2"], [0, "1/2"]]).certificate()
    assert pv.check(certificate, against=written("x.csv", "0.5,0\n0,0.5\n"))
    assert not pv.check(certificate, against=written("y.csv", "0.5,0\n0.5,0\n"))


def test_the_theorems_speak_of_no_file():
    assert "the paper's objects" in pv.check(pv.prove(2, 2), against=pv.orbitope(2, 2)).reason


def knapsack(marked="ab", profit=3):
    model = pv.Model("knapsack")
    a, b = (model.variable(name, lower=0, upper=1, integer=name in marked) for name in "ab")
    model.add(2 * a + 2 * b <= 3)
    model.maximize(profit * a + b)
    return model


def test_marks_and_objective_must_be_the_referees():
    optimum = pv.solve(knapsack()).certificate()
    assert pv.check(optimum, against=knapsack())
    assert "integer variable 'b'" in pv.check(optimum, against=knapsack(marked="a")).reason
    assert "objective" in pv.check(optimum, against=knapsack(profit=4)).reason
    assert not pv.check(pv.is_ideal(knapsack(marked="a")).certificate(), against=knapsack())


def test_a_certificate_about_the_relaxation_says_so():
    relaxed = pv.solve(knapsack(), relax=True).certificate()
    assert "is the relaxation of the given 'knapsack'" in pv.check(relaxed, against=knapsack()).statement


def test_a_check_shows_the_row_that_is_called_a_facet():
    assert "the row is a + b <= 1" in repr(pv.check(pv.face(knapsack(), "a + b <= 1").certificate()))


def test_a_check_finds_out_for_itself_that_a_proof_is_vacuous():
    document = pv.is_subset(box(-1, 1), box(1, 1)).certificate().data
    del document["notes"]
    assert pv.check(document).notes == ("'box' is empty, so this holds vacuously",)
    assert pv.check(pv.is_subset(box(1, 1), box(1, 1)).certificate()).notes == ()


def test_the_json_says_whether_only_the_relaxation_is_spoken_of():
    rows = [pv.Row({"x": 1}, ">=", 0), pv.Row({"x": 2}, "<=", 3)]
    marked = pv.Polyhedron(["x"], rows, integer=["x"])
    relaxed = pv.face(marked, rows[1], relax=True).certificate()
    assert pv.check(relaxed, against=marked).to_json()["relaxation"] is True
    assert pv.check(relaxed, against=marked.replace(integer=())).to_json()["relaxation"] is False
    assert pv.check(pv.face(marked, rows[0]).certificate(), against=marked).relaxation is False
    assert pv.check(relaxed).to_json()["relaxation"] is None


def test_a_model_without_marks_is_taken_as_integer_only_on_request():
    unmarked = pv.Polyhedron(["x"], [pv.Row({"x": 1}, ">=", 0), pv.Row({"x": 2}, "<=", 3)])
    certificate = pv.face(unmarked.replace(integer=["x"]), pv.Row({"x": 1}, "<=", 1)).certificate()
    assert pv.check(certificate, against=unmarked).verdict == "refuted"
    assert pv.check(certificate, against=unmarked, all_integer=True).relaxation is False
