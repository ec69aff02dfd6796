"""What the checker accepts of a closure must be true."""

import copy
import json
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import decoded_polyhedron
from tests.support import JUNK, ROOT, assert_accepted_forgeries_are_true, tampered

STORED = ("closure-chvatal", "closure-lift-and-project")


def stored(name):
    return json.loads((ROOT / "tests" / "stored" / f"{name}.json").read_text())


def is_true(statement):
    model, listed = (decoded_polyhedron(statement[key]) for key in ("polyhedron", "list"))
    closed = model = model.replace(integer=statement["integer"])
    if statement["rounds"] and model.integer:
        closed = pv.closure(model, kind=statement["rule"], rounds=statement["rounds"]).polyhedron()
    if statement["ideal"]:
        return pv.are_equal(closed, listed) and pv.is_ideal(closed)
    return pv.is_subset(closed, listed)


@pytest.mark.parametrize("name", STORED)
def test_no_tampering_gets_a_false_statement_or_a_traceback(name):
    document = stored(name)
    rejections = (checker.Rejected, checker.Unreadable, checker.TooLarge)
    assert_accepted_forgeries_are_true((document, *tampered(document, JUNK)), is_true, rejections, 200)


def forged(name, change):
    change(document := copy.deepcopy(stored(name)))
    return pv.check(document).reason


def test_a_cut_cannot_cite_its_own_round():
    def one_round(document):
        document["statement"]["rounds"] = 1
        for cut in document["proof"]["cuts"]:
            cut["round"] = 1

    assert "not known here" in forged("closure-chvatal", one_round)


@pytest.mark.parametrize(("name", "words"), [*zip(STORED, ("not integer", "between its sides"))])
def test_a_continuous_variable_is_neither_rounded_nor_split(name, words):
    assert words in forged(name, lambda document: document["statement"].update(integer=[]))


def test_rounding_and_splitting_must_lose_no_integer():
    def halved(document):
        cut = document["proof"]["cuts"][0]
        for part in (cut["row"]["coefficients"], cut["multipliers"]):
            part.update({key: str(Fraction(x) / 2) for key, x in part.items()})

    def first_cut(**fields):
        return lambda document: document["proof"]["cuts"][0].update(fields)

    assert "fractional coefficient" in forged(STORED[0], halved)
    assert "rounded too far" in forged(STORED[0], lambda d: d["proof"]["cuts"][0]["row"].update(rhs="-1"))
    assert "between its sides" in forged(STORED[1], first_cut(bound="1/2"))
    assert "negative weight" in forged(STORED[1], first_cut(below={"multipliers": {}, "weight": "-1"}))


def test_a_list_that_is_not_the_hull_cannot_pass_for_ideal():
    def without_a_row(document):
        del document["statement"]["list"]["rows"][-1], document["proof"]["multipliers"][-1]
        del document["enumerations"]

    assert "not complete" in forged("closure-chvatal", without_a_row)


@pytest.mark.parametrize(("name", "words"), [*zip(STORED, ("It is rounded from", "On the side"))])
def test_the_proof_reads_in_words(name, words):
    assert words in pv.Certificate(stored(name)).text()
