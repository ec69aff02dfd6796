import random
from fractions import Fraction
from itertools import product

import pytest

import polyverify as pv
from polyverify.arithmetic import lattices, linalg
from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import ONE, combine, dot, sparse
from polyverify.arithmetic.substitution import independent
from polyverify.arithmetic.systems import hidden
from polyverify.lp.program import LinearProgram
from polyverify.lp.redundancy import implying_multipliers
from polyverify.polyhedra.oracle_hull import OracleHull

NAMES = "abcd"


def random_form(rng, names=(ONE, *NAMES)):
    return sparse(names, [rng.choice([-3, -1, 0, 0, 1, 2]) for _ in names])


def rank(forms):
    return len(linalg.echelon([primitive(form.get(name, 0) for name in (ONE, *NAMES)) for form in forms]))


def test_no_model_can_have_a_hidden_name():
    with pytest.raises(pv.InputError, match="printable"):
        pv.Polyhedron([hidden("weight", 1)])


def test_a_set_given_by_points_has_no_system():
    with pytest.raises(pv.InputError, match="generators"):
        pv.Polyhedron.from_points([(0,), (1,)]).system()


def test_activity_bounds_and_propagation_against_the_points_of_a_box():
    rng = random.Random(0)
    rows = [form for name in NAMES for form in ({name: 2, ONE: 3}, {name: -1, ONE: 1}, {name: -1, ONE: 5})]
    points = [{ONE: 1, **dict(zip(NAMES, values))} for values in product((-1, 0, 1), repeat=4)]
    for _ in range(40):
        bounds, form = Bounds(dict(enumerate(rows)), NAMES), random_form(rng)
        values = [dot(form, point) for point in points]
        assert [bounds.activity(form, greatest).value for greatest in (False, True)] == [
            min(values),
            max(values),
        ]
        bounds.propagate([form])
        inside = [point for point in points if dot(form, point) >= 0]
        assert bounds.are_contradictory() == (not inside) or form.keys() <= {ONE}
        for name in NAMES if inside else ():
            assert bounds.lower[name] == min(point[name] for point in inside)
            assert bounds.upper[name] == max(point[name] for point in inside)


def test_a_missing_bound_leaves_only_its_own_residual_finite():
    greatest = Bounds({0: {"a": -1, ONE: 4}}).activity({"a": 2, "b": 1, ONE: 1}, greatest=True)
    assert (greatest.value, greatest.without("a"), greatest.without("b")) == (None, None, 9)


def test_independent_forms_are_those_that_raise_the_rank():
    rng = random.Random(0)
    for _ in range(60):
        forms = [random_form(rng, rng.sample([ONE, *NAMES], 2)) for _ in range(8)]
        assert independent(forms) == [
            f for k, f in enumerate(forms) if rank(forms[: k + 1]) > rank(forms[:k])
        ]


@pytest.mark.parametrize("dense", [0, 100], ids=["Euclid", "Hermite"])
def test_a_point_slides_along_the_lines_to_an_integer_one(monkeypatch, dense):
    monkeypatch.setattr(lattices, "MAX_DENSE_VARIABLES", dense)
    rng = random.Random(0)
    for _ in range(40):
        lines = [random_form(rng, NAMES) for _ in range(rng.randint(0, 3))]
        lattice = Lattice(lines, "abc")
        assert not any(dot(form, line) for form in lattice.constant_forms for line in lines)
        assert len(lattice.constant_forms) + len(lattice.coordinate_forms()) == 3
        point = combine([(1, random_form(rng, NAMES)), *((Fraction(rng.randint(1, 6), 7), v) for v in lines)])
        slid = lattice.integer_point(point)
        assert all(slid.get(name, 0).denominator == 1 for name in "abc")
        assert rank([*lines, combine([(1, slid), (-1, point)])]) == rank(lines)


def test_a_row_is_implied_only_while_its_reasons_are_on():
    program = LinearProgram("ab", {"a": {"a": 1}, "b": {"b": 1}, "sum": {"a": 1, "b": 3}})
    program.switch("sum", on=False)
    assert implying_multipliers(program, {"a": 1, "b": 3}) == {"a": 1, "b": 3}
    assert implying_multipliers(program, {"a": 1, "b": 3, ONE: Fraction(-1, 10**30)}) is None
    program.switch("b", on=False)
    assert implying_multipliers(program, {"a": 1, "b": 3}) is None


def test_an_oracle_hull_finds_points_and_rays_and_the_empty_set():
    def hull_of(vectors):
        hull = OracleHull("ab", lambda form: next((v for v in vectors if dot(form, v) < 0), None), "cdd")
        return hull.complete().generators

    vectors = [{ONE: 1, "a": 1, "b": 1}, {ONE: 1}, {ONE: 1, "a": 2}, {"b": 1}]
    assert hull_of(vectors) == (((0, 0), (2, 0)), ((0, 1),), ())
    assert hull_of([]).points == ()
