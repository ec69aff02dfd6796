import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.formats.cautions import FormatWarning
from polyverify.formats.models import as_model
from tests.support import needs_program, written

BOX = "begin\n4 3 integer\n2 1 0\n3 0 1\n2 -1 0\n3 0 -1\nend\n"
CORNERS = ((-2, -3), (-2, 3), (2, -3), (2, 3))


def points(name, text):
    return pv.read_polyhedron(written(name, text)).vertices().points


@pytest.mark.parametrize(
    "title",
    [
        "Nonnegative and more",
        "Nonnegative",
        "Equality of 2 sides",
        "equality box",
        "Linearity test",
        "Hull of a box",
        "Begin here",
        "V-representation wanted\nH-representation",
        "hull of a box\nH-representation",
        "*maxdepth 2",
    ],
)
def test_a_title_is_no_option(title):
    assert points("b.ine", f"{title}\n{BOX}") == CORNERS


@pytest.mark.parametrize(
    "top",
    ["H-representation linearity 2 1 2\n", "linearity 2 1,2\n", "linearity 2\n1\n2\n", "equality 2 1 2 "],
)
def test_a_linearity_counts_wherever_the_programs_find_it(top):
    assert points("b.ine", top + BOX) == CORNERS[:1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("nonnegative part\n" + BOX, "line 1: 'nonnegative' may be an option"),
        ("a convex hull\n" + BOX, "line 1: 'hull' may be an option"),
        ("linearity 1 1\nlinearity 1 2\n" + BOX, "line 2: a second linearity"),
        ("H-representation\n" + BOX + "hull", "line 9: the option hull contradicts"),
        (BOX + BOX, "line 9: a second matrix"),
        (BOX + "*Totals: facets=5 bases=1", "line 8: lrs counted 5 rows"),
    ],
)
def test_a_file_that_may_mean_two_things_is_refused(text, message):
    with pytest.raises(pv.InputError, match=message):
        points("b.ine", text)


def test_the_objective_and_a_commented_option_of_cddlib():
    system = pv.read_polyhedron(written("b.ine", f"* linearity 1 1\n{BOX}minimize\n5 1/2 0\n"))
    assert system.objective == ({"": 5, "x1": Fraction(1, 2)}, False)
    assert system.vertices().points == CORNERS and "cddlib would take it" in system.notes[0]


def test_a_malformed_objective_is_left_out_with_a_note():
    system = pv.read_polyhedron(written("b.ine", f"{BOX}maximize\n0 1\n"))
    assert system.objective is None and "left out" in system.notes[0]


def test_below_the_title_an_option_may_be_in_any_case():
    assert points("b.ine", f"box\nNonnegative\n{BOX}") == ((0, 0), (0, 3), (2, 0), (2, 3))


def output_of_lrs(text):
    run = subprocess.run(["lrs", written("in.ine", text)], check=True, capture_output=True, text=True)
    return pv.read_polyhedron(written("out.ext", run.stdout))


@needs_program("lrs")
@pytest.mark.parametrize(
    "option",
    [
        *("truncate", "countonly", "maxdepth 1", "mindepth 1", "maxoutput 2", "maxcobases 2", "estimates 1"),
        *("maximize 0 1 1\nbound 1", "restart 1 0 1 1 3 4"),
    ],
)
def test_each_lrs_option_that_cuts_the_list_short_is_refused(option):
    with pytest.raises(pv.InputError, match="not complete"):
        output_of_lrs(f"{BOX}{option}\n")


@needs_program("lrs")
@pytest.mark.parametrize("option", ["incidence", "printcobasis", "printslack", "allbases", "maximize 0 1 1"])
def test_an_lrs_option_that_only_adds_lines_is_read(option):
    assert output_of_lrs(f"{BOX}{option}\n").vertices().points == CORNERS


@needs_program("lrs")
@pytest.mark.parametrize("big", [10**4, 10**7, 10**15])
def test_lrs_may_start_again_with_wider_integers(big):
    rows = [[k * big + j**3 * k**2 % 97 if j else big for j in range(4)] for k in range(1, 4)]
    rows += [
        [big + k, *(sign * (big - k) * (j == k) + j for j in range(3))] for k in range(3) for sign in (1, -1)
    ]
    text = "begin\n9 4 integer\n" + "\n".join(" ".join(map(str, row)) for row in rows) + "\nend\n"
    assert output_of_lrs(text).vertices().points == points("in.ine", text)


def test_only_the_last_start_of_lrs_counts():
    start = "*lrs:lrslib v.7.1\nV-representation\nbegin\n***** 2 rational\n"
    assert points("b.ext", f"{start}1 9\n{start}1 0\n1 1\nend\n") == ((0,), (1,))


def test_a_linearity_line_too_long_for_cddlib_gets_a_warning():
    rows = [pv.Row({"x": 1}, "==", 0)] * 1100
    with pytest.warns(FormatWarning, match="4,096 characters"):
        pv.write_polyhedron(pv.Polyhedron(["x"], rows), "long.ine")


@pytest.mark.parametrize("root", ["0.8660254038", "0.8660254", "0.86603", "0.93969262079"])
def test_rounded_irrational_numbers_get_a_note(root):
    hull = pv.read_polyhedron(written("t.csv", f"0,1\n{root},-0.5\n"))
    assert f"{root}, look like rounded irrational" in hull.notes[0]
    assert not pv.read_polyhedron(written("t.csv", "0.0625,1\n12.3456,1/1024\n")).notes


def test_the_empty_set_has_no_facets():
    empty = pv.read_polyhedron(written("e.ine", "linearity 2 1 2\nbegin\n2 2 integer\n2 1\n3 1\nend\n"))
    assert pv.facet_table(empty).count == empty.describe().facets == 0


@pytest.mark.parametrize("comment", ["End of the points", "End", "Valid for all n", "DIM = 7", "Rays"])
def test_a_porta_comment_ends_only_at_a_keyword(comment):
    text = f"DIM = 1\nCONV_SECTION\n(a) 3 / 2 # a point\nCOMMENT\n{comment}\nCONE_SECTION\n1\nEND\n"
    assert pv.read_polyhedron(written("p.poi", text)).generators == (((Fraction(3, 2),),), ((1,),), ())


def test_porta_rows_may_have_text_labels_and_remarks():
    text = "DIM = 2\nINEQUALITIES_SECTION # all\n(cut #1) x1+2x2-x1 <= 3 # why\n( 2) -2/3x1 => -1\nEND\n"
    assert pv.read_polyhedron(written("p.ieq", text)).rows == (
        pv.Row({"x2": 2}, "<=", 3, "cut #1"),
        pv.Row({"x1": Fraction(-2, 3)}, ">=", -1, "r2"),
    )


def test_pandas_names_and_keywords():
    hull = pv.read_polyhedron(written("p.poi", "DIM=2\nINDEX\np Q\nCONV_SECTION\n0 1\n2 1\nEND\n"))
    text = "Names:\np Q\nMaps:\np Q\nEquations:\nQ = 1\nInequalities:\n-p <= 0\np -2Q <= 0\n"
    assert hull.variables == ("p", "Q") and pv.are_equal(hull, pv.read_polyhedron(written("p.ieq", text)))
    with pytest.raises(pv.InputError, match="line 3: a reduced list"):
        points("p.poi", "Names:\np Q\nReduced Vertices:\n0 1\n")


def test_pandas_own_output():
    hull = pv.read_polyhedron(written("p.poi", "Vertices / Rays:\n  1  0  3\n -4  0  2\n  0  1  0\n"))
    assert hull.generators[:2] == (((Fraction(1, 3), 0), (-2, 0)), ((0, 1),))
    named = pv.read_polyhedron(written("p.ieq", "Inequalities:\n3s <= 1\n-s <= 2\n-t(0|1) <= 0\n"))
    numbers = pv.read_polyhedron(written("p.ieq", "Inequalities:\n  3  0 -1\n -1  0 -2\n  0 -1  0\n"))
    assert named.variables == ("s", "t(0|1)") and pv.are_equal(hull, named) and pv.are_equal(hull, numbers)
    segment = "Equations:\n  1  1 -2\n\nInequalities:\n -1  0  0\n  0 -1  0\n"
    assert pv.read_polyhedron(written("p.ieq", segment)).vertices().points == ((0, 2), (2, 0))
    assert pv.read_polyhedron(written("p.ieq", "Inequalities:\nx2 <= 1\nx1 <= 2\n")).variables == ("x1", "x2")
    for text, message in (
        ("Reduced Vertices / Rays:\n 0 1\n", "line 1: a reduced list"),
        ("DIM=2\nVertices / Rays:\n 0 1\n", "line 3: expected 3 numbers"),
        ("Inequalities:\n2e1 +f <= 1\n", "line 2: in a row, the name 'e1' would read as a number"),
    ):
        with pytest.raises(pv.InputError, match=message):
            pv.read_polyhedron(written("p.ieq", text))


def test_portas_bounds_make_an_integer_model_and_leave_the_rows_alone():
    text = "DIM = 2\nLOWER_BOUNDS\n0 -1\nUPPER_BOUNDS\n2 3\nINEQUALITIES_SECTION\nx1+x2 <= 4\nEND\n"
    system = pv.read_polyhedron(written("p.ieq", text))
    assert len(system.rows) == 1 and system.integer == ("x1", "x2")
    assert as_model(system).vertices().points == ((0, -1), (0, 3), (1, 3), (2, -1), (2, 2))
    assert as_model(system).remarks == (
        "LOWER_BOUNDS and UPPER_BOUNDS count as rows here, as in PORTA's vint",
    )
    pv.write_polyhedron(system, "q.ieq")
    assert pv.read_polyhedron("q.ieq").integer_bounds == system.integer_bounds
    with pytest.warns(FormatWarning, match="left out"):
        pv.write_polyhedron(system, "q.lp")


@pytest.mark.parametrize("name", ["p.ieq", "p.poi"])
@pytest.mark.filterwarnings("error")
def test_a_number_past_32_bits_gets_a_warning_for_porta(name):
    pv.write_polyhedron(pv.Polyhedron.from_points([[0], [2**31 - 1]]), name)
    with pytest.warns(FormatWarning, match="32 bits"):
        pv.write_polyhedron(pv.Polyhedron.from_points([[0], [Fraction(1, 2**31)]]), name)
    assert str(2**31) in Path(name).read_text()
