"""Floats such as 1/3 in the model of another library."""

import random
from fractions import Fraction
from math import sqrt

import highspy
import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from polyverify.formats.rounding import simplest_fraction
from tests.library_models import ours


def test_the_float_of_a_short_fraction_gives_it_back():
    rng = random.Random(0)
    for _ in range(300):
        top, bottom = rng.randint(-(10**5), 10**5), rng.randint(1, 10**5)
        assert (
            simplest_fraction(top / bottom) == Fraction(top, bottom) == simplest_fraction(top * (1 / bottom))
        )


@pytest.mark.parametrize(
    "value", [sqrt(2), -sqrt(7) / 1000, 1e-30, 5e-324, 2**51 + 0.5, 1e15 / 7, 0.123456789012]
)
def test_any_other_float_gives_the_simplest_fraction_that_rounds_to_it(value):
    found = Fraction(simplest_fraction(value))
    assert float(found) == value
    assert float(Fraction(value).limit_denominator(found.denominator - 1)) != value


def highs_with(coefficient=1, upper=9, cost=1):
    solver = highspy.Highs()
    solver.silent()
    n = solver.addIntegral(ub=upper, obj=cost, name="n")
    solver.addConstr(coefficient * n <= 1, "cap")
    return solver, n


@pytest.mark.parametrize("place", ["coefficient", "upper", "cost"])
@pytest.mark.parametrize(("value", "meant"), [(1 / 3, "1/3"), (7 / 101, "7/101"), (0.1 + 0.2, "3/10")])
def test_the_note_names_the_option_and_the_option_is_noted(place, value, meant):
    solver = highs_with(**{place: value})[0]
    [note] = as_polyhedron(solver).remarks
    assert f"{value!r} for {meant}" in note and 'floats="fraction"' in note
    taken = as_polyhedron(solver, floats="fraction")
    numbers = {
        "coefficient": taken.rows[0].coefficients["n"],
        "upper": taken.rows[2].rhs,
        "cost": taken.objective.form["n"],
    }
    assert numbers[place] == Fraction(meant)
    assert len(taken.remarks) == 1 and "simplest fraction" in taken.remarks[0]


@pytest.mark.parametrize(("value", "doubt"), [(0.3333333, "look rounded"), (sqrt(2), "1.4142135623730951")])
@pytest.mark.parametrize("floats", ["decimal", "fraction"])
def test_the_option_is_not_offered_where_it_cannot_help(value, doubt, floats):
    notes = as_polyhedron(highs_with(value)[0], floats=floats).remarks
    assert doubt in notes[-1] and not any("floats=" in note for note in notes)


def test_plain_decimals_need_no_note():
    assert as_polyhedron(highs_with(0.1, 2.75, 1e-5)[0]).remarks == ()


def test_a_row_is_read_as_its_model_was():
    solver, n = highs_with(1 / 3)
    assert pv.face(as_polyhedron(solver, floats="fraction"), n * (1 / 3) <= 1).face_dimension == 0
    assert pv.face(solver, n * (1 / 3) <= 1).face_dimension == -1


def test_misuse_of_the_option_is_refused():
    with pytest.raises(pv.InputError, match="not 'exact'"):
        as_polyhedron(highs_with()[0], floats="exact")
    with pytest.raises(pv.InputError, match="other libraries"):
        as_polyhedron(ours(), floats="fraction")
