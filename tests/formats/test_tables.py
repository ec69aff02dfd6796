"""Labels and remarks beside the numbers, and data frames."""

import json
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.paper.orbitopes.matrix import exact_matrix
from tests.support import written

POINTS = ((0, 0), (5, 0), (0, Fraction(1, 2)))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,y,name\n0,0,A\n5,0,B\n0,0.5,C\n", {}),
        ("x,y\n0,0,origin\n5,0\n0,0.5,far; up\n", {}),
        ("x;y;why\n0;0;\n5;0;\n0;0,5;see page 3\n", {}),
        ("x y\n0 0 the origin\n5 0 east\n0 0.5 a bit north\n", {}),
        ("x,y\n0,0 # origin\n5,0\n0,0.5\n", {}),
        ("point,x,y,kind,who\nA,0,0,low,me\nB,5,0,,\nC,0,0.5,high,you\n", {}),
        ("x y label\n1 0 0 a\n2 5 0 b\n3 0 0.5 c\n", {}),
        ("x,y,id\n0,0,1\n5,0,2\n0,0.5,3\n", {}),
        ("x,y,weight\n0,0,7\n5,0,n/a\n0,0.5,2\n", {"labels": "right"}),
        ("k,x,y\n7,0,0\n9,5,0\n4,0,0.5\n", {"labels": "left"}),
        ("k,x,y,w\n7,0,0,1\n9,5,0,1\n4,0,0.5,1\n", {"labels": "both"}),
    ],
)
def test_points_with_labels_or_remarks(text, options):
    hull = pv.read_polyhedron(written("p.csv", text), **options)
    assert (hull.variables, hull.generators.points) == (("x", "y"), POINTS)
    assert "#" in text or "labels" in hull.notes[-1]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1,,,a\n2,3,,b\n4,5,6,c\n", {}),
        ("1,a\n2,3,b\n4,5,6,c\n", {}),
        ("1,0,0,check this\n2,3,0\n4,5,6\n", {}),
        ("1,7\n2,3,8\n4,5,6,9\n", {"labels": "right"}),
        ("Run A\n10,20,30\n1,0,0\n2,3,0\n4,5,6\n", {"header": True}),
    ],
)
def test_a_matrix_with_labels_or_remarks(text, options):
    assert exact_matrix(pv.read_matrix(written("m.csv", text), **options)).rows() == [
        [1, 0, 0],
        [2, 3, 0],
        [4, 5, 6],
    ]


@pytest.mark.parametrize(
    "text", ["1\n2,3\n4,5,six\n", "1,,,a\n2,3,,b\n4,5,six,c\n", "1,a\n2,3,b\n4,5,six,c\n"]
)
def test_a_damaged_last_entry_is_no_remark(text):
    with pytest.raises(pv.InputError, match="is not a finite number"):
        pv.read_matrix(written("m.csv", text))


def test_a_guess_can_be_overruled():
    path = written("p.csv", "id,x\n1,5\n2,6\n")
    assert pv.read_polyhedron(path).variables == ("x",)
    assert pv.read_polyhedron(path, labels="none").variables == ("id", "x")
    with pytest.raises(pv.InputError, match="line 1: row 1, column 1: 'id'"):
        pv.read_polyhedron(path, header=False)
    with pytest.raises(pv.InputError, match="labels stand"):
        pv.read_matrix(path, labels=True)


def test_the_flags_reach_the_commands(capsys):
    path = written("p.csv", "9,9,9\n7,0,0\n8,1,0\n6,0,1\n")
    assert main(["vertices", path, "--header", "--labels", "left", "--count", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["count"] == 3
    assert main(["lift", written("m.csv", "1,0,7\n0,1,8\n"), "--labels", "right"]) == 0
    assert main(["lift", "m.csv"]) == 1


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


@pytest.mark.parametrize("kind", ["float64", "float32", "Float64", "object"])
def test_nan_is_an_empty_cell_above_the_diagonal_only(pandas, kind):
    frame = pandas.DataFrame([[0.5, None], [0.1, 0.3]], columns=["a", "b"]).astype(kind)
    assert exact_matrix(frame).rows() == [[Fraction(1, 2), 0], [Fraction(1, 10), Fraction(3, 10)]]
    assert pv.lift(frame) and pv.optimize(frame).value == Fraction(4, 5)
    with pytest.raises(pv.InputError, match="row 2, column 1: the entry is missing"):
        pv.lift(frame.T)
    with pytest.raises(pv.InputError, match="point 1"):
        pv.Polyhedron.from_points(frame)


def test_a_frames_columns_go_by_name_and_keep_their_own_type(pandas):
    corners = pandas.DataFrame({"u": [2**60 + 1, 0], "v": [0.1, 2.0]})
    hull = pv.Polyhedron.from_points(corners, rays=pandas.DataFrame({"v": [1], "u": [0]}))
    assert hull.variables == ("u", "v") and not hull.positional
    assert hull.generators[:2] == (((2**60 + 1, Fraction(1, 10)), (0, 2)), ((0, 1),))
    assert exact_matrix(corners).rows()[0][0] == 2**60 + 1
    with pytest.raises(pv.InputError, match="does not pair off"):
        pv.Polyhedron.from_points(corners, variables=["u", "w"])


def test_a_frames_index_names_the_rows(pandas):
    a = pandas.DataFrame({"u": [1, 0], "v": [2, -1]}, index=["cap", "sign"])
    system = pv.Polyhedron.from_matrices(
        a, pandas.Series({"sign": 0, "cap": 3}), a[["v", "u"]][:1].rename(str.upper), [1]
    )
    assert list(map(repr, system.rows)) == ["cap: u + 2 v <= 3", "sign: v >= 0", "CAP: u + 2 v = 1"]
    assert system.violated_row(pandas.Series({"v": 0, "u": 1})) is None
