import csv
import gzip
from fractions import Fraction
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.formats import text
from tests.support import SAMPLES, needs_samples, written

SMALL = """NAME small
ROWS
 N cost
 L cap
COLUMNS
 x cost 1 cap 0.1
RHS
 RHS cap 4
BOUNDS
 LO BND x 0
ENDATA
"""


def read(*changes):
    content = SMALL
    for old, new in zip(changes[::2], changes[1::2]):
        assert old in content
        content = content.replace(old, new)
    return pv.read_polyhedron(written("m.mps", content))


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [
        ("L", 3, [1, 4]),
        ("L", -3, [1, 4]),
        ("G", -3, [4, 7]),
        ("E", 3, [4, 7]),
        ("E", -3, [1, 4]),
        ("G", 0, [4]),
    ],
)
def test_ranges(kind, width, sides):
    model = read(" L cap", f" {kind} cap", "BOUNDS", f"RANGES\n RNG cap {width}\nBOUNDS")
    assert model.vertices().points == tuple((10 * side,) for side in sides)


@pytest.mark.parametrize(
    ("cards", "rows", "integer"),
    [
        ("UP B x 2", ["x >= 0", "x <= 2"], False),
        ("UP x 2.5D0", ["x >= 0", "x <= 5/2"], False),
        ("LO B x -2", ["x >= -2"], False),
        ("FX B x -2", ["x >= -2", "x <= -2"], False),
        ("FR B x", [], False),
        ("FR x", [], False),
        ("MI B x 0", [], False),
        ("UP B x -2\n MI B x", ["x <= -2"], False),
        ("PL B x", ["x >= 0"], False),
        ("LO B x -1e30\n UP B x Infinity", [], False),
        ("BV B x", ["x >= 0", "x <= 1"], True),
        ("BV x 1", ["x >= 0", "x <= 1"], True),
        ("LI B x 2", ["x >= 2"], True),
        ("UI B x 2", ["x >= 0", "x <= 2"], True),
    ],
)
def test_each_type_of_bound(cards, rows, integer):
    model = read("LO BND x 0", cards)
    assert (list(map(str, model.rows[1:])), bool(model.integer)) == (rows, integer)


def test_a_marked_column_is_binary_only_if_it_has_no_bound():
    marked = (" x cost", " M 'MARKER' 'INTORG'\n x cost", "RHS\n", " M 'MARKER' 'INTEND'\n y cap 1\nRHS\n")
    assert read(*marked).integer == ("x",) and "upper_x" not in [row.name for row in read(*marked).rows]
    bare = read(*marked, " LO BND x 0\n", "")
    assert str(bare.rows[2]) == "x <= 1" and "binary" in bare.notes[1]


@pytest.mark.parametrize("sense", ["OBJSENSE\n MAX", "OBJSENSE MAXIMIZE", "*SENSE:Maximize"])
def test_the_objective_has_its_sense_and_the_negated_rhs(sense):
    model = read("ROWS", f"{sense}\nROWS", "RHS cap 4", "RHS cap 4 cost 2.5")
    assert model.objective == ({"x": 1, "": Fraction(-5, 2)}, True)


def test_lazy_constraints_are_rows_and_user_cuts_are_not():
    model = read("COLUMNS\n", "LAZYCONS 2\n L slow\nUSERCUTS\n L cut\nCOLUMNS\n x slow 1 cut 1\n")
    assert [row.name for row in model.rows] == ["cap", "slow", "lower_x"] and len(model.notes) == 2


def test_objname_chooses_among_free_rows():
    model = read("ROWS", "OBJNAME\n other\nROWS\n N first\n N other", "RHS\n", " x other 7\nRHS\n")
    assert model.objective.form == {"x": 7} and len(model.rows) == 2


def test_fixed_columns_allow_spaces_in_names_and_blank_fields():
    cards = [
        "ROWS",
        " N  cost",
        " G  my row",
        "COLUMNS",
        "    my x      cost                1.   $ a remark",
        "              my row              2.",
        "RHS",
        "              my row              3.",
        "BOUNDS",
        " UP           my x                4.".ljust(72) + "CARD0010",
        "ENDATA",
    ]
    model = pv.read_polyhedron(written("m.mps", "\n".join(cards)))
    assert model.rows[0] == pv.Row({"my x": 2}, ">=", 3, "my row") and model.rows[2].rhs == 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("LO BND x 0", "UP BND x -1", "line 10: 'x' has a negative upper bound"),
        ("LO BND x 0", "SC BND x 5", "line 10: a semi-continuous"),
        ("LO BND x 0", "LO BND y 0", "line 10: 'y' is not among the COLUMNS"),
        ("LO BND x 0", "LO BND x 0\n LO BND x 1", "line 11: 'x' has two lower bounds"),
        ("LO BND x 0", "LO BND x 0\n UP TWO x 1", "line 11: BOUNDS has the sets"),
        ("cap 0.1", "cup 0.1", "line 6: 'cup' is not among the ROWS"),
        ("cap 0.1", "cost 2", "line 6: 'x' has a second entry"),
        ("cap 0.1", "cap 0,1", "line 6: '0,1' is not"),
        (" L cap", " L cap\n G cap", "line 5: the row name 'cap' is used twice"),
        ("ENDATA", "QUADOBJ\n x x 1\nENDATA", "line 12: QUADOBJ holds quadratic"),
        ("ENDATA", "ENDATA\nNAME q\nQSECTION cost\n x x 1\nENDATA", "line 14: QSECTION holds"),
        ("ENDATA", "SOS\n S1 s\n x 1\nENDATA", "line 12: SOS holds"),
        ("ENDATA", "INDICATORS\n IF cap x 1\nENDATA", "line 12: INDICATORS holds"),
        ("ENDATA", "NEWS\nENDATA", "line 11: 'NEWS' is not"),
        ("ENDATA\n", "", "ends without ENDATA"),
    ],
)
def test_a_doubtful_or_nonlinear_file_is_refused_with_its_line(old, new, message):
    with pytest.raises(pv.InputError, match=message):
        read(old, new)


@needs_samples
def test_miplib_reads_with_its_sizes_and_survives_both_formats():
    with open(SAMPLES / "miplib-expected.csv") as file:
        table = list(csv.DictReader(file))
    assert len(table) == 7
    for expected in table:
        model = pv.read_polyhedron(SAMPLES / "miplib" / expected["file"])
        rows = [row for row in model.rows if not row.name.startswith(("lower_", "upper_"))]
        sizes = [len(model.variables), len(rows), len(model.integer)]
        assert sizes == [int(expected[key]) for key in ("variables", "rows", "integer variables")]
        for name in ("m.lp", "m.mps"):
            pv.write_polyhedron(model, name)
            back = pv.read_polyhedron(name)
            for part in ("variables", "rows", "integer", "objective"):
                assert getattr(back, part) == getattr(model, part)


@pytest.mark.parametrize("ending", [".lp", ".mps", ".ine", ".ext", ".ieq", ".poi", ".csv"])
def test_each_format_may_be_packed(ending):
    for name in (f"p{ending}", f"p{ending}.GZ"):
        pv.write_polyhedron(read(), name)
    assert gzip.decompress(Path(name).read_bytes()) == Path(f"p{ending}").read_bytes()
    assert pv.read_polyhedron(name).vertices().points == ((0,), (40,))


def test_a_packed_file_must_be_whole_and_within_the_limit(monkeypatch):
    packed = gzip.compress(SMALL.encode() + b" " * 5000)
    Path("m.mps.gz").write_bytes(packed[:-12])
    with pytest.raises(pv.InputError, match="damaged"):
        pv.read_polyhedron("m.mps.gz")
    Path("m.mps.gz").write_bytes(packed)
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    with pytest.raises(pv.LimitReached, match="unpacked"):
        pv.read_polyhedron("m.mps.gz")
