import csv
import random
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import highspy
import pytest
from hypothesis import given, settings

import polyverify as pv
from polyverify.cli import main
from polyverify.formats.polyhedra import own_projection
from tests.support import ENGINES, SAMPLES, needs_program, needs_samples, small_polyhedra, written

CLEAN = {
    "a.ine": "* a triangle\nH-representation\nlinearity 1 4\nbegin\n 4 4 real\n"
    "0 1 0 0\n0 0 1 0\n1.5 -1 -1 0\n0 0 0 1\nend\nmaximize\n0 1 1 1\n",
    "a.ext": "name\nV-representation\nbegin\n***** 4 rational\n"
    "1 0 0 0\n*progress\n1 3/2 0 0\n 2 0 3 0\nend\n*Totals: 3\n",
    "a.ieq": "DIM = 3\n\nINEQUALITIES_SECTION\n"
    "( 1) x3 == 0\n(2) -x1 <= 0\n+ x2 => 0\n2/3x1+2/3x2 =< 1\nEND\n",
    "a.poi": "DIM = 3\nCOMMENT\nthree points\nCONV_SECTION\n( 1) 0 0 0\n3/2 0 0\n0 3/2 0\nEND\n",
    "a.lp": "\\ comment\nMaximize\n obj: x1 + 0 x2\nSubject To\n cap: x1\n + x2 <= 1.5\n"
    "Bounds\n x3 = 0\nEnd\n",
    "a.mps": "NAME t\nROWS\n N obj\n L cap\nCOLUMNS\n x1 obj 1 cap 1\n x2 cap 1\n x3 obj 0\n"
    "RHS\n R cap 1.5\nRANGES\n R cap 9\nBOUNDS\n FX B x3 0\nENDATA\n",
    "a.csv": "x1,x2,x3\n0,0,0\n1.5,0,0\n0,3/2,0\n",
}
TRIANGLE = ((0, 0, 0), (0, Fraction(3, 2), 0), (Fraction(3, 2), 0, 0))


@pytest.mark.parametrize("name", CLEAN)
def test_other_encodings_line_ends_and_cases_read_like_the_clean_file(name):
    clean = pv.read_polyhedron(written(name, CLEAN[name]))
    assert clean.vertices().points == TRIANGLE
    for encoding, newline in (
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\r"),
        ("utf-32", "\n"),
        ("cp1252", " \n\n"),
    ):
        other = pv.read_polyhedron(written("b" + name.upper(), CLEAN[name].replace("\n", newline), encoding))
        assert (other.variables, other.rows, other.generators) == (
            clean.variables,
            clean.rows,
            clean.generators,
        )
    for case in (str.upper, str.lower):
        assert pv.read_polyhedron(written(name, case(CLEAN[name]))).vertices().points == TRIANGLE


@pytest.mark.parametrize("name", [*CLEAN, "a.map"])
def test_fuzzed_files_read_or_are_refused_cleanly(name):
    rng, refused = random.Random(name), 0
    original = CLEAN.get(name, "z = x1 + 2 x2 - 1/3\nw = -x2/4\n").encode()
    pieces = [
        b"",
        b"-",
        b"/0",
        b"1e999999999",
        b"9" * 12,
        b"\n",
        b"\0",
        b"\xff",
        b'"',
        b"end",
        b":",
        b"<=",
        b"inf",
        b"x9",
        b",",
        b"*",
        "²".encode(),
        b"[",
        b'* variable names: "\n',
    ]
    for _ in range(1500):
        data = original
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(data) + 1)
            data = data[:start] + rng.choice(pieces) + data[start + rng.choice([0, 1, 4, 999]) :]
        Path(name).write_bytes(data)
        try:
            (pv.read_map if name == "a.map" else pv.read_polyhedron)(name)
        except pv.InputError as error:
            assert str(error).startswith(name) and "\n" not in str(error)
            refused += 1
    assert 100 < refused < 1500


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("a.ine", "1.5", "1,5", "line 8: '1,5' is not"),
        ("a.ine", "0 0 1 0", "0 0 1", "line 7: expected 4 rows of 4"),
        ("a.ine", "1 4\n", "1 5\n", "line 3: linearity"),
        ("a.ine", "end", "", "without the word end"),
        ("a.ine", " 4 4 real", " 999999999999 4 real", "line 5: expected 999999999999 rows"),
        ("a.ext", " 2 0 3", " -2 0 3", "line 8: a point starts with 1"),
        ("a.ieq", "+ x2", "+ x4", "line 6: 'x4' is not among"),
        ("a.ieq", "=> 0", "0", "line 6: expected"),
        ("a.ieq", "END", "", "without END"),
        ("a.poi", "3/2 0 0", "3/2 0", "line 6: expected 3 numbers"),
        ("a.lp", "+ x2 <=", "+ [ x2 ^ 2 ] <=", "line 6: expected a number or a variable"),
        ("a.lp", "<= 1.5", "<= 1.5 + x3", "line 6: expected a new line"),
        ("a.lp", "Bounds", "Semi-continuous", "line 8: this section"),
        ("a.lp", "x3 = 0", "x3 >= inf", "line 8: nothing is"),
        ("a.lp", "End", "", "without End"),
        ("a.lp", "+ x2 <=", "+ x2/2 <=", "line 6: this format has no division"),
        ("a.lp", "Bounds", "End", "line 8: expected nothing after End"),
        ("a.ext", "*Totals", "*Maximum number of output lines =", "line 10: lrs stopped early"),
        ("a.ieq", "+ x2", "COMMENT\n+ x2", "line 7: this looks like data"),
        ("a.csv", "0,0,0", "½,½,½", "line 2: row 1, column 1"),
        ("a.csv", "0,0,0", "a,b,b", "line 2: this is neither a point nor a header"),
        ("a.csv", "x1,x2,x3", "x,y", "line 1: this is neither"),
        ("a.csv", "1.5,0,0", "1.5,,0", "line 3: row 2, column 2"),
    ],
)
def test_a_malformed_file_gets_its_name_line_and_cause(name, old, new, message):
    with pytest.raises(pv.InputError, match=f"^{name}: .*{message}"):
        pv.read_polyhedron(written(name, CLEAN[name].replace(old, new)))


def test_lp_bounds_follow_the_format():
    text = """minimize\n a + b + c + d + e + gen\nst\n -1 <= a - b + 1 <= 2\n max: gen + c >= -8
    bounds\n a free\n -inf <= b <= 4\n 2 >= c\n c <= 3\n -1e30 <= d <= 1e30
    binary\n e\n generals\n a\nend"""
    system = pv.read_polyhedron(written("b.lp", text))
    assert list(map(str, system.rows)) == [
        *("a >= b - 2", "a <= b + 1", "gen + c >= -8"),
        *("b <= 4", "c >= 0", "c <= 3", "e >= 0", "e <= 1", "gen >= 0"),
    ]
    assert (
        "2 variable(s) have the format's default" in system.notes[0]
        and "2 variable(s) are relaxed" in system.notes[-1]
    )


def test_lp_variables_may_be_named_like_keywords():
    text = "min\n end + bin + b\nst\n gen >= 0\nbounds\n gen Free\ngenerals\nend\nbin\nBinaries\nb\nEnd\n"
    system = pv.read_polyhedron(written("b.lp", text))
    assert list(map(str, system.rows)) == ["gen >= 0", "end >= 0", "bin >= 0", "b >= 0", "b <= 1"]


def test_a_modelling_tools_dummy_column_and_rounding_get_notes():
    text = "min\n __dummy\nst\n 0.333333333333 x + 2 __dummy <= 1\nbounds\n __dummy = 1\nend\n"
    system = pv.read_polyhedron(written("b.lp", text))
    assert system.variables == ("x",) and system.rows[0].rhs == -1
    assert "__dummy" in system.notes[-2] and "rounded" in system.notes[-1]


def test_an_objective_does_not_reorder_the_variables_that_are_compared():
    system = pv.read_polyhedron(written("b.lp", "max\n x2\nst\n x1 + 2 x2 <= 2\nend\n"))
    assert pv.are_equal(system, pv.Polyhedron.from_points([(0, 0), (2, 0), (0, 1)]))
    pv.write_polyhedron(pv.Polyhedron(["a b", "c d"], [pv.Row({"a b": 1, "c d": 2}, "<=", 2)]), "c.lp")
    edited = written("c.lp", Path("c.lp").read_text().replace("+ 0 _1_a_b ", ""))
    assert pv.read_polyhedron(edited).rows[0].coefficients == {"a b": 1, "c d": 2}


def test_a_points_column_is_a_coordinate_unless_it_is_an_index():
    assert pv.read_polyhedron(written("b.csv", "i,j\n0,0\n1,0\n2,1\n")).variables == ("i", "j")
    assert pv.read_polyhedron(written("b.csv", ",x,y\n0,0,0\n2,1,0\n5,0,1\n")).variables == ("x", "y")


def test_a_title_above_a_gap_is_not_the_header():
    assert pv.read_polyhedron(written("b.csv", "My points,\n,\na,b\n0,1\n")).variables == ("a", "b")


def test_a_linearity_after_the_end_counts():
    text = "H-representation\nbegin\n2 2 integer\n0 1\n1 -1\nend\nlinearity 1 2\n"
    assert pv.read_polyhedron(written("b.ine", text)).vertices().points == ((1,),)


@needs_samples
@pytest.mark.parametrize(
    "program", [pytest.param(name, marks=needs_program(name)) for name in ("scdd_gmp", "lrs")]
)
def test_the_sample_with_a_late_linearity_reads_as_the_programs_read_it(program):
    shutil.copy(SAMPLES / "cddlib" / "samplev2.ext", "sample.ext")
    subprocess.run(
        [program, "sample.ext", *["sample.ine"] * (program == "lrs")], check=True, capture_output=True
    )
    assert pv.are_equal(pv.read_polyhedron("sample.ext"), pv.read_polyhedron("sample.ine"))


def test_the_lrs_option_nonnegative_adds_its_rows():
    system = pv.read_polyhedron(
        written("b.ine", "H-representation\nnonnegative\nbegin\n1 3 integer\n1 -1 -1\nend\n")
    )
    assert len(system.vertices().points) == 3


@given(small_polyhedra())
@settings(max_examples=20)
def test_each_format_round_trips(polyhedron):
    points, rays, lines = expected = polyhedron.vertices()
    for ending in [".ine", ".ext", ".ieq", ".poi", ".lp", ".mps"] + [".csv"] * bool(
        points and not rays and not lines
    ):
        pv.write_polyhedron(polyhedron, "p" + ending)
        back = pv.read_polyhedron("p" + ending)
        assert (back.variables, back.vertices()) == (polyhedron.variables, expected)


AWKWARD = ["begin", "linearity 1", "e1", "=cmd|' /c'!A0", "α β", "free"]


def awkward_simplex():
    rows = [pv.Row({name: 1}, ">=", 0, name) for name in AWKWARD]
    return pv.Polyhedron(
        AWKWARD, [*rows, pv.Row(dict.fromkeys(AWKWARD, Fraction(1, 3)), "<=", Fraction(1, 7), "end")]
    )


@pytest.mark.parametrize("ending", [".ine", ".ext", ".ieq", ".poi", ".lp", ".mps", ".csv"])
def test_awkward_names_survive(ending):
    pv.write_polyhedron(awkward_simplex(), "p" + ending)
    assert pv.are_equal(pv.read_polyhedron("p" + ending), awkward_simplex())
    assert pv.read_polyhedron("p" + ending).variables == tuple(AWKWARD)


@pytest.mark.parametrize(
    "program", [pytest.param(name, marks=needs_program(name)) for name in ("scdd_gmp", "lrs")]
)
@pytest.mark.parametrize(("given_as", "answer"), [("ours.ine", "ours.ext"), ("ours.ext", "ours.ine")])
@pytest.mark.parametrize("build", [awkward_simplex, lambda: pv.formulation("flow", 3, 3, partitioning=True)])
def test_cdd_and_lrs_read_our_files_and_we_read_theirs(program, given_as, answer, build):
    pv.write_polyhedron(build(), given_as)
    subprocess.run([program, given_as, *[answer] * (program == "lrs")], check=True, capture_output=True)
    assert pv.read_polyhedron(answer).vertices() == build().vertices()


def highs_optimum(path, costs):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    for position, cost in enumerate(costs):
        solver.changeColCost(position, -cost)
    solver.run()
    return -solver.getObjectiveValue()


@pytest.mark.parametrize("ending", [".lp", ".mps"])
@pytest.mark.parametrize("partitioning", [False, True])
def test_highs_finds_our_optimum_over_the_exported_compact_formulation(ending, partitioning):
    rng = random.Random(3)
    c = [[rng.randint(-9, 9) for _ in range(min(i, 9))] for i in range(1, 16)]
    pv.write_polyhedron(pv.formulation("compact", 15, 9, partitioning=partitioning), "p" + ending)
    on_z = [entry - before for row in c for before, entry in zip([0, *row], row)]
    assert highs_optimum("p" + ending, on_z) == pytest.approx(pv.optimize(c, partitioning=partitioning).value)
    pv.write_polyhedron(awkward_simplex(), "p" + ending)
    assert highs_optimum("p" + ending, range(6)) == pytest.approx(15 / 7)


def test_a_map_file_reads_like_algebra():
    mapping = pv.read_map(
        written("m.map", "# comment\nz = x1 + 2 x2 - 1/3\r\nw[1] = -0.5*x2/4 + x1 - x1\nc = 7\n")
    )
    assert mapping({"x1": 1, "x2": 8}) == {"z": Fraction(50, 3), "w[1]": -1, "c": 7}
    for text, message in (
        ("z = x1 x2", "line 1: expected"),
        ("z = 1\nz = 2", "line 2: z is defined twice"),
        ("z = __import__('os')", "line 1"),
    ):
        with pytest.raises(pv.InputError, match=message):
            pv.read_map(written("m.map", text))


@needs_samples
@pytest.mark.parametrize("engine", ENGINES)
def test_the_cddlib_samples_match_their_table(engine):
    with open(SAMPLES / "cddlib-expected.csv") as file:
        table = list(csv.DictReader(file))
    assert {row["file"] for row in table} == {path.name for path in (SAMPLES / "cddlib").iterdir()}
    for expected in table:
        polyhedron = pv.read_polyhedron(SAMPLES / "cddlib" / expected["file"])
        found = {
            "file": polyhedron.name,
            "ambient": len(polyhedron.variables),
            **polyhedron.describe(engine)._asdict(),
        }
        found["integral"] = str(bool(pv.is_integral(polyhedron, engine=engine))).lower()
        assert {key: str(found[key]) if value else "" for key, value in expected.items()} == expected


@needs_samples
@pytest.mark.parametrize("stem", ["project1", "project2"])
def test_the_sample_projections(stem):
    path = SAMPLES / "cddlib" / f"{stem}.ine"
    extension, target = pv.read_polyhedron(path), pv.read_polyhedron(path.with_stem(f"{stem}res"))
    assert pv.projects_onto(extension, target).certificate().check()
    assert len(pv.project(extension, own_projection(path, extension)).rows) == len(target.rows)
    assert not pv.projects_onto(extension, target.with_rows(target.rows[1:]))


@needs_samples
def test_the_porta_samples():
    system, hull = (pv.read_polyhedron(SAMPLES / "porta" / f"example.{ending}") for ending in ("ieq", "poi"))
    assert (
        system.violated_row(dict(zip(system.variables, [3, 3, 0, 2, 3]))) is None
        and "LOWER_BOUNDS" in system.notes[0]
    )
    assert pv.projects_onto(system, hull) and hull.describe() == (3, 3, 1, 0, 4, 0)


@pytest.mark.parametrize(("ending", "relaxed"), [("mps", False), ("lp", False), ("ine", True)])
def test_convert_says_that_marks_are_relaxed_only_if_they_are(capsys, ending, relaxed):
    assert main(["convert", written("m.lp", "max\n x\nst\n 2 x <= 1\nbinary\n x\nend"), f"out.{ending}"]) == 0
    assert ("relaxed" in capsys.readouterr().err) == relaxed
    assert bool(pv.read_polyhedron(f"out.{ending}").integer) != relaxed
