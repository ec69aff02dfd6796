import json
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.formats.row_files import read_rows
from tests.support import written

MODEL = "max\n a\nst\n cap: 2 a + 2 b + 2 c <= 3\n z - a = -1\nbounds\n z free\nbinary\n a b c\nend\n"
PAIRS = ["pair_1: a + b <= 1", "pair_2: z + c <= 0"]


@pytest.fixture
def run(capsys):
    def run(command, status=0):
        assert main(command.split()) == status
        run.out, run.err = capsys.readouterr()
        return json.loads(run.out) if "--json" in command else run.out

    written("m.lp", MODEL)
    written("pairs.txt", "\n".join(PAIRS))
    written("all.txt", "\n".join([*PAIRS, "clique: a + b + c <= 1"]))
    return run


def test_audit(run):
    found = run("audit m.lp pairs.txt --json --missing rest.lp")
    counts = {"name": "pair", "rows": 2, "invalid": 0, "facets": 0, "repeated": 0, "lower": 2}
    assert found["families"][0].items() >= counts.items() and found["missing"] == 1
    assert run("audit m.lp rest.lp --json")["describes"] is True
    assert "b + c + z <= 0" in run("audit m.lp pairs.txt --eliminate a")
    run("audit m.lp pairs.txt -o t.tex --fragment --symbols b=\\beta")
    assert "\\beta" in Path("t.tex").read_text()
    assert run("audit m.lp pairs.txt --json --max-work 0")["missing"] is None
    assert run("audit m.lp pairs.txt --json --timeout 1e-9", 3)["complete"] is False
    for wrong in ("-o pairs.txt", "--missing m.lp", "--unit q", "--max-work x"):
        run(f"audit m.lp pairs.txt {wrong}", 2)


def test_describes(run):
    assert "the model is ideal" in run("describes m.lp all.txt -o yes.json --proof -")
    assert run("check yes.json --against m.lp --json")["kind"] == "describes"
    assert run("describes m.lp pairs.txt --json", 1)["counterexample"]["kind"] == "fractional"
    written("bad.txt", "zero_1: a <= 0")
    assert run("describes m.lp bad.txt --json", 1)["family"] == "zero"


def test_check_compares_the_model_and_the_rows(run):
    run("describes m.lp all.txt -o yes.json")
    assert "further rows are the given ones" in run("check yes.json --against m.lp all.txt")
    assert "'clique' is not among the given rows" in run("check yes.json --against m.lp pairs.txt", 1)
    assert "further rows were compared with nothing" in run("check yes.json --against m.lp") + run.err
    written("unmarked.lp", "max\n a\nst\n cap: 2 a + 2 b <= 3\nend\n")
    run(f"describes unmarked.lp {written('one.txt', PAIRS[0])} -o plain.json")
    run("check plain.json --against unmarked.lp one.txt")


def test_hull_names_the_families(run):
    assert {f["family"] for f in run("hull m.lp --families all.txt --json")["facets"]} == {"lower", "clique"}
    [kind] = run("hull m.lp --families all.txt --classes --jobs 1 --json")["classes"]
    assert kind["families"] == {"lower": 3, "clique": 1}


MPS = """NAME rows
ROWS
 N obj
 L pair_1
 L pair_2
COLUMNS
 M 'MARKER' 'INTORG'
 a pair_1 1
 b pair_1 1
 c pair_2 1
 z pair_2 1
 M 'MARKER' 'INTEND'
RHS
 rhs pair_1 1
ENDATA
"""


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("r.lp", "min\n obj: 0 q\nst\n {}\n {}\nend", "utf-8"),
        ("r.lp", "Subject To\n {}\n {}\nBounds\n 0 <= a <= 1\nBinary\n z\nEnd", "utf-8"),
        ("r.LP", "\\ bare\r\n{}\r\n{}\r\nEnd", "utf-16"),
        ("r.txt", "# bare\n{};\n\npair_2: z +\n c ≤\n 0  # wrapped", "utf-8-sig"),
        ("r.mps", MPS, "utf-8"),
    ],
)
def test_the_files_own_default_bounds_do_not_count(name, text, encoding):
    model = pv.read_polyhedron(written("m.lp", MODEL))
    rows, notes = read_rows(written(name, text.format(*PAIRS), encoding), model)
    assert [(row.name, row.coefficients, row.rhs) for row in rows] == [
        ("pair_1", {"a": 1, "b": 1}, 1),
        ("pair_2", {"z": 1, "c": 1}, 0),
    ]
    assert not any("bound" in note for note in notes)


def test_stated_bounds_unnamed_rows_and_positions(run):
    written("r.lp", "st\n a + b <= 1\n a + c <= 1\n x: a <= 2\n x: a <= 3\nbounds\n z >= 0\nend")
    lines = run("audit m.lp r.lp --json")["families"]
    assert [(f["name"], f["rows"], f["invalid"]) for f in lines] == [
        ("rows", 2, 0),
        ("x", 2, 0),
        ("lower", 1, 1),
    ]
    written("r.ine", "begin\n1 5 integer\n1 -1 -1 -1 0\nend")
    assert run("describes m.lp r.ine --json")["verdict"] == "holds" and "by position" in run.err


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("r.txt", "ok: a <= 1\nbad: a + q <= 1", "r.txt: line 2: the row 'a + q <= 1': 'q' is not among"),
        ("r.txt", "cut: a + b\nok: a <= 1", "r.txt: line 1: expected a row"),
        ("r.txt", "ok: a <= 1\n + b", "r.txt: line 2: expected a row"),
        ("r.lp", "st\n cut_1: q <= 1\nend", "r.lp: row 'cut_1': 'q' is not among"),
        ("r.lp", "st\n cut_1: a <= 1", "ends without End"),
        ("r.ine", "begin\n1 3 integer\n1 -1 -1\nend", "match by position, but the model has 4"),
        ("r.ext", "", ".lp"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(run, name, text, message):
    run(f"audit m.lp {written(name, text)}", 2)
    assert message in run.err
