"""Pyomo models."""

from fractions import Fraction
from math import inf

import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from polyverify.formats.row_text import as_row
from tests.library_models import assert_same, half_spaces, in_pyomo, ours

pyomo = pytest.importorskip("pyomo.environ")


def test_what_is_not_linear_is_refused_from_pyomo():
    gdp = pytest.importorskip("pyomo.gdp")
    for spoil in (
        lambda model: pyomo.Constraint(expr=model.u * model.v <= 1),
        lambda model: pyomo.SOSConstraint(var=model.pair, sos=1),
        lambda model: gdp.Disjunction(expr=[[model.v <= 0], [model.v >= 1]]),
        lambda model: pyomo.Var(within=pyomo.RangeSet(0, 6, 2)),
    ):
        model = in_pyomo()[0]
        model.pair = pyomo.Var([1, 2], within=pyomo.NonNegativeReals)
        model.odd = spoil(model)
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_pyomos_fixed_variables_and_inactive_rows():
    model = in_pyomo()[0]
    model.k.fix(2)
    model.floor.deactivate()
    rows = {row.name: row for row in as_polyhedron(model).rows}
    assert "floor" not in rows and rows["lower_k"].rhs == rows["upper_k"].rhs == 2
    assert rows["cap"] == pv.Row({"b": 2, "n": 0.25}, "<=", Fraction(11, 2), "cap")


@pytest.mark.parametrize("in_a_block", [False, True])
@pytest.mark.parametrize("number", [1, -1])  # SOS1 and SOS2
def test_an_sos_that_suffixes_declare_is_refused(number, in_a_block):
    model = in_pyomo()[0]
    model.part = pyomo.Block()
    owner = model.part if in_a_block else model
    owner.sosno, owner.ref = (pyomo.Suffix(direction=pyomo.Suffix.EXPORT) for _ in range(2))
    assert_same(as_polyhedron(model), ours())
    for weight, variable in enumerate([model.u, model.v, model.k], start=1):
        owner.sosno[variable], owner.ref[variable] = number, weight
    with pytest.raises(pv.InputError, match="sosno' declares SOS"):
        as_polyhedron(model)
    owner.sosno.deactivate()
    assert_same(as_polyhedron(model), ours())


def test_other_suffixes_do_no_harm():
    model = in_pyomo()[0]
    model.priority = pyomo.Suffix(direction=pyomo.Suffix.EXPORT)
    model.priority[model.k] = 3
    assert_same(as_polyhedron(model), ours())


def test_a_deactivated_model_or_block_is_refused():
    model = in_pyomo()[0]
    model.part = pyomo.Block()
    model.part.cut = pyomo.Constraint(expr=model.k <= 0)
    model.part.deactivate()
    assert_same(as_polyhedron(model), ours())
    model.deactivate()
    for given in (model, model.part):
        with pytest.raises(pv.InputError, match="deactivated"):
            pv.is_integral(given)


def two_variables():
    model = pyomo.ConcreteModel()
    model.x, model.y = pyomo.Var(), pyomo.Var()
    return model, model.x, model.y


@pytest.mark.parametrize(
    ("relation", "rows"),
    [
        (lambda x, y: pyomo.inequality(y, x, 3), ["y <= x", "x <= 3"]),
        (lambda x, y: pyomo.inequality(-1, x + 2, 2 * y), ["x >= -3", "x + 2 <= 2 y"]),
        (lambda x, y: pyomo.inequality(-y, x, y + 1), ["x + y >= 0", "x <= y + 1"]),
        (lambda x, y: pyomo.inequality(x, 5, y), ["x <= 5", "y >= 5"]),
        (lambda x, y: pyomo.inequality(y, x, inf), ["y <= x"]),
    ],
)
def test_a_range_with_a_variable_end_is_two_rows(relation, rows):
    model, x, y = two_variables()
    model.band = pyomo.Constraint(expr=relation(x, y))
    taken = as_polyhedron(model)
    assert half_spaces(taken) == half_spaces(taken.with_rows(as_row(text, taken) for text in rows))
    assert all(row.name.startswith("band") for row in taken.rows) and taken.remarks == ()


def test_a_range_with_a_variable_end_is_no_single_row_and_must_be_linear():
    model, x, y = two_variables()
    with pytest.raises(pv.InputError, match="one side at a time"):
        pv.face(model, pyomo.inequality(y, x, 3))
    model.band = pyomo.Constraint(expr=pyomo.inequality(y * y, x, 3))
    with pytest.raises(pv.InputError, match="'band' is nonlinear"):
        as_polyhedron(model)


@pytest.mark.parametrize("place", ["side", "coefficient", "bound"])
def test_a_parameter_without_a_value_is_our_refusal(place):
    model, x, y = two_variables()
    model.p = pyomo.Param(mutable=True)
    if place == "bound":
        x.setub(model.p)
    else:
        model.row = pyomo.Constraint(expr=x <= model.p if place == "side" else model.p * x + y <= 1)
    with pytest.raises(pv.InputError, match=r"the pyomo model: the (constraint 'row'|bounds of 'x')"):
        as_polyhedron(model)


def test_a_family_of_constraints_is_no_row():
    model, x, y = two_variables()
    model.caps = pyomo.Constraint([1, 2], rule=lambda _, k: x + k * y <= 1)
    assert pv.face(model, model.caps[2]).valid
    with pytest.raises(pv.InputError, match="expected a row"):
        pv.face(model, model.caps)
