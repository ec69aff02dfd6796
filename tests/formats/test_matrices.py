import random
from contextlib import suppress
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify.formats.matrices import read_matrix_with_notes
from polyverify.paper.orbitopes.matrix import exact_matrix
from tests.support import written

POINT = [[Fraction(1, 2), 0, 0], [Fraction(1, 4), Fraction(1, 2), 0], [0, Fraction(1, 8), Fraction(3, 8)]]


def read(text, name="m.csv", encoding="utf-8", **options):
    return exact_matrix(pv.read_matrix(written(name, text, encoding), **options)).rows()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "0.5,0,0\n0.25,0.5,0\n0,0.125,0.375",
        "1/2\r\n1/4, 1/2\r\n0, 1/8, 3/8\r\n",
        "0,5;;\r\n0,25;0,5;\r\n0;0,125;0,375\r\n;;\r\n",
        "sep=;\n0,5\n0,25;0,5\n0;0,125;0,375\n",
        "0,5\t\t\n0,25\t0,5\t\n0\t0,125\t0,375\n",
        "# a comment\n\n  .5\n  .25   .5\n  0  1/8  3/8\n",
        "0,5\n0,25 0,5\n0 0,125 0,375\n",
        '"0,5",,\n"0,25","0,5",\n0,"0,125","0,375"\n',
        "Größe 3, März,,\n\nc1,c2,c3\n50%,,\n25%,5e-1,\n0,12.5%,0.375\n",
        ",0,1,2\n0,0.5,0,0\n1,0.25,0.5,0\n2,0,0.125,0.375\n",
        "row,a,b,c\nfirst,0.5,,\nsecond,0.25,0.5,\nthird,0,0.125,0.375\n",
        "name,1,2,3\na,0.5,0,0\nb,0.25,0.5,0\nc,0,0.125,0.375\n",
        "V1 V2 V3\n1 0.5 0 0\n2 0.25 0.5 0\n3 0 0.125 0.375\n",
        "   0 1 2\n0 0.5 0 0\n1 0.25 0.5 0\n2 0 0.125 0.375\n",
        "Table 1\n0.5 0 0\n0.25 0.5 0\n0 0.125 0.375\n",
        ",,,\n,0.5,,\n,0.25,0.5,\n,0,0.125,0.375\n",
        '[[0.5], ["1/4", 5e-1], [0, 0.125, 0.375]]',
        '{"x": [[0.5, null, null], [0.25, 0.5, ""], [0, 0.125, 0.375]]}',
    ],
)
def test_a_spreadsheets_file_reads_like_a_clean_one(text, encoding):
    assert read(text, encoding=encoding) == POINT


def test_json_decimals_do_not_pass_through_floats():
    assert read("[[0.1000000000000000000000000000001]]", "m.json") == [[Fraction(10**30 + 1, 10**31)]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,0\nNaN,0\n", "line 2: row 2, column 1: 'NaN'"),
        ("nan\n0,1\n", "row 1, column 1"),
        ("#DIV/0!\n0,1\n", "row 1, column 1"),
        ("O.5\n0,1\n0,0,1\n", "row 1, column 1: 'O.5'"),
        ("a,b\n1,0\n0,one\n", "line 3: row 2, column 2: 'one'"),
        ("\t0\n0.25\t0.5\n", "row 1, column 1: the entry is missing"),
        ("a,b\n1,\n1,\n", "row 2, column 2: the entry is missing"),
        ("1.250;0\n1;2\n", "line 1: '1.250' may be a decimal or have a thousands separator"),
        ("1,250\t0\n1\t2\n", "may be a decimal"),
        ("0.5;0\n0,5;1\n", "has a decimal point, but line 2"),
        ("1,0\n###,1\n0,1\n", "row 2, column 1"),
        ("1,0\n#ÜBERLAUF!,1\n", "row 2, column 1"),
        ("2-Jan\n0\n1\n", "row 1, column 1"),
        ("½,\n0,1\n1,0\n", "row 1, column 1"),
        ("abc 0\n0 1\n", "row 1, column 1"),
        ("0,5\n0,25\n", "--decimal"),
        ("1,000\n2,000\n", "thousands separator"),
        ("1\t0\n1 500\t2 250\n", "row 2, column 1"),
        ("1e999999999\n", "exponent"),
        ("[[1], [NaN, 0]]", "row 2, column 1"),
        ("[[true]]", "row 1, column 1"),
        ("[" * 100_000, "nested"),
        ("PK\3\4", "not a text file"),
        ("only a title\n", "no row of numbers"),
        (" \n", "empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_doubtful_file_is_refused_with_its_place(text, message):
    with pytest.raises(pv.InputError, match=message):
        read(text)


def test_a_no_break_space_groups_thousands():
    assert read("1\t0\n1\xa0000\t2\u202f500,5\n") == [[1, 0], [1000, Fraction(5001, 2)]]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1,0\n,\n0,1\n", "line 2 lies among"),
        ("3,5\n2,7\n", "decimal comma"),
        ("0,1,2\n1,0,0\n", "counts up"),
    ],
)
def test_a_reading_that_may_surprise_gets_a_note(text, note):
    assert note in read_matrix_with_notes(written("m.csv", text))[1][0]


def test_the_decimal_mark_settles_a_doubt():
    assert read("1.250;0\n1;2\n", decimal=".")[0][0] == Fraction(5, 4)
    assert read("1.250;0\n1;2\n", decimal=",")[0][0] == read("1.250;1.000,5\n1;2\n")[0][0] == 1250
    assert read("0,5\n0,25\n", decimal=",") == [[Fraction(1, 2)], [Fraction(1, 4)]]


def test_random_text_reads_or_is_refused_cleanly():
    rng, accepted = random.Random(0), 0
    pieces = [*'0011,,;;\t \n\n."/-%#[]{}e|', "sep=", "a", "nan", "\r"]
    for _ in range(4000):
        with suppress(pv.InputError):
            accepted += bool(read("".join(rng.choices(pieces, k=rng.randint(1, 9)))))
    assert accepted > 100
