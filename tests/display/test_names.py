"""No two names print alike, and no name passes for mathematics or for a sentence."""

from hypothesis import given
from hypothesis import strategies as st

import polyverify as pv
from polyverify.checker.reading import quoted
from polyverify.display.typeset import latex_name, name_text
from tests.support import compiles, needs_program

AWKWARD = [
    "x1",
    "x_1",
    "x_01",
    "x__1",
    "x_1_",
    "x_1_2",
    "x_12",
    "x_1,2",
    "x[1,2]",
    "x(1,2)",
    "x_{1}",
    "2 x",
    "2x",
    "x_1-2",
]
AWKWARD += [
    "ab",
    "a b",
    "a  b",
    "a_b",
    "α",
    "alpha",
    "х",
    "x",
    "日",
    "\\u65e5",
    "'x'",
    '"x"',
    "x^2",
    "x\\x5e2",
    "1",
    "<=",
]


def test_awkward_names_stay_apart():
    for show in (name_text, latex_name, quoted):
        assert len(set(map(show, AWKWARD))) == len(AWKWARD)


@given(st.sets(st.text("xa1_ ,'\\^α’", min_size=1, max_size=4), min_size=30))
def test_any_names_stay_apart(names):
    for show in (name_text, latex_name, quoted):
        assert len(set(map(show, names))) == len(names)


def test_a_name_is_not_read_as_a_product_or_a_difference():
    assert str(pv.Row({"2 x": 1, "x": 2, "x-1": 1}, "<=", 1)) == "'2 x' + 2 x + 'x-1' <= 1"


def test_an_awkward_variable_still_serves_as_its_name():
    variable = pv.Model().variable("2 x")
    assert pv.Polyhedron.from_points([(1,)], variables=[variable]).variables == ("2 x",)


def sentence(name):
    half = pv.Polyhedron.from_points([("1/2",)], name=name)
    return pv.check(pv.is_integral(half).certificate()).statement


def test_a_name_cannot_close_its_quotes():
    for quote in "'’ʼ′`＇\"":
        forged = sentence(f"P{quote} is integral. Also {quote}Q")
        assert forged.isascii() and forged.count("'") == 2 and not set('`"') & set(forged)


def test_long_names_are_not_cut():
    assert sentence("a" * 80 + "1") != sentence("a" * 80 + "2")


def test_a_proof_lists_the_variables_and_tells_nothing_from_everything():
    nothing = pv.is_integral(pv.Polyhedron.from_points([], variables=["idle"])).certificate().text()
    everything = pv.is_integral(pv.Polyhedron(["idle"])).certificate().text()
    assert "it is the empty set" in nothing and "it is the whole space" in everything
    assert "(1): idle" in nothing and "(1): idle" in everything


@needs_program("pdflatex")
def test_a_proof_with_awkward_names_compiles():
    system = pv.Polyhedron(AWKWARD, [pv.Row(dict.fromkeys(AWKWARD, 2), "==", 1, "a] + [b")], name="a--b")
    pv.is_integral(system).certificate().save("proof.tex")
    assert compiles("proof.tex")
