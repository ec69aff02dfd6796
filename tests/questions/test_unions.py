import pytest

import polyverify as pv
from tests.composed import polytopes


def rows(*texts, variables="xy"):
    return pv.Polyhedron(variables, [pv.Row(*row) for row in texts])


def points(*listed, rays=(), lines=(), variables="xy"):
    return pv.Polyhedron.from_points(listed, rays, lines, variables=list(variables))


def shadow(model):
    return pv.project(model, ["x", "y"])


TRIANGLE = rows(({"x": 1}, ">=", 0), ({"y": 1}, ">=", 0), ({"x": 2, "y": 2}, "<=", 1))


def test_members_by_rows_and_by_points_in_any_order_of_variables():
    model = pv.union([TRIANGLE, points((3, 2), (4, 2), variables="yx")])
    assert pv.is_ideal(model, method="certificate") and not model.remarks
    assert pv.are_equal(shadow(model), points((0, 0), ("1/2", 0), (0, "1/2"), (2, 3), (2, 4)))
    assert pv.are_equal(shadow(model.add_rows(pv.Row({"member_1": 1}, "==", 1))), TRIANGLE)


def test_a_larger_union_is_proved_by_cut_cones():
    assert "the cut cone rule" in pv.is_ideal(pv.union(polytopes(3, 4)), method="certificate").trusts[0]


def test_an_empty_member_adds_no_direction():
    model = pv.union([rows(({"x": 1}, ">=", 1), ({"x": 1}, "<=", 0)), TRIANGLE])
    assert model.remarks == ("member 1 is empty, so it is never chosen",)
    assert pv.are_equal(shadow(model), TRIANGLE) and pv.is_ideal(model)
    assert not pv.union([rows(({}, ">=", 1))]).vertices().points


def test_unbounded_members():
    upwards = rows(({"x": 1}, "==", 0), ({"y": 1}, ">=", 0))
    alike = pv.union([upwards, points((1, 1), rays=[(0, 2)])])
    assert not alike.remarks and pv.is_ideal(alike)
    for other in (points((1, 1)), points((1, 1), lines=[(0, 1)])):
        assert "more than their union" in pv.union([upwards, other]).remarks[0]
    assert pv.are_equal(shadow(pv.union([upwards, points((1, 1))])), points((0, 0), (1, 1), rays=[(0, 1)]))


def test_names_that_clash():
    names = ["x", "x_in_1", "member_1"]
    cube = pv.Polyhedron.from_points([(0, 0, 0), (1, 2, 3)], variables=names).facets()
    model = pv.union([cube, pv.Polyhedron.from_points([(5, 5, 5)])])
    assert model.integer == ("member_1_", "member_2")
    assert len(pv.project(model, names).vertices().points) == 3


@pytest.mark.parametrize(
    ("given", "message"),
    [([], "at least one"), (TRIANGLE, "a list of"), ([TRIANGLE, points((0, 0), variables="xz")], "in y, z")],
)
def test_bad_input(given, message):
    with pytest.raises(pv.InputError, match=message):
        pv.union(given)
