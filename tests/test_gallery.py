from fractions import Fraction
from itertools import groupby, product

import pytest

import polyverify as pv
from polyverify import gallery, testing


@pytest.mark.parametrize("n", [2, 3, 4])
@pytest.mark.parametrize(
    "build", [gallery.birkhoff_permutahedron, gallery.parity_flow, gallery.martin_spanning_trees]
)
def test_the_true_formulations_project_onto_their_polytopes(build, n):
    assert testing.assert_projects_onto(*build(n)).certificate().check()


def test_the_targets_have_the_known_numbers_of_vertices():
    builds = (
        gallery.birkhoff_permutahedron,
        gallery.parity_flow,
        gallery.martin_spanning_trees,
        gallery.cycle_stable_sets,
    )
    assert [len(build(5)[1].generators.points) for build in builds] == [120, 16, 125, 11]


def test_the_parity_flow_is_integral_by_the_hyperflow_rule():
    assert testing.assert_integral(gallery.parity_flow(12)[0], method="certificate").certificate().check()


def test_the_five_cycle_has_its_half_integral_vertex():
    relaxation, stable_sets = gallery.cycle_stable_sets(5)
    assert set(pv.is_integral(relaxation).counterexample.point.values()) == {Fraction(1, 2)}
    with pytest.raises(AssertionError, match=r"x_1 = 1/2(.|\n)*x_5 <= 2"):
        testing.assert_projects_onto(relaxation, stable_sets)
    testing.assert_equal(*gallery.cycle_stable_sets(6))


def test_each_assertion_fails_with_its_counterexample():
    relaxation, stable_sets = gallery.cycle_stable_sets(3)
    identity = pv.AffineMap.keeping(relaxation.variables)
    for failing in (
        lambda: testing.assert_integral(relaxation),
        lambda: testing.assert_subset(relaxation, stable_sets),
        lambda: testing.assert_equal(relaxation, stable_sets),
        lambda: testing.assert_bijection(relaxation, stable_sets, identity),
    ):
        with pytest.raises(AssertionError, match="x_1 = 1/2, x_2 = 1/2, x_3 = 1/2"):
            failing()


def test_what_is_no_verdict_cannot_pass_for_one():
    with pytest.raises(TypeError, match="not a verdict"):
        testing.assert_holds(pv.is_integral)


def test_an_undecided_question_fails_its_assertion():
    with pytest.raises(AssertionError, match="undecided"):
        testing.assert_integral(pv.formulation("sci", 9, 9), timeout=0.3)


def without_last(families):
    return [pv.Family(family.name, list(family)[:-1]) for family in families]


def tightened(families):
    """The last row's right-hand side moves inward by 1/7."""
    *others, row = (row for family in families for row in family)
    step = Fraction(-1 if row.relation == "<=" else 1, 7)
    return [*others, pv.Row(row.coefficients, row.relation, row.rhs + step, "mutant")]


@pytest.mark.parametrize(
    ("theorem", "instance", "weakened"),
    [
        (
            gallery.shifted_columns,
            (4, 3),
            lambda families: [row for row in families[0] if "_3_2_" not in row.name],
        ),
        (gallery.edmonds_matching, (5,), without_last),
        (gallery.lot_sizing_l_s, ([2, 3, 4],), lambda families: list(families[0])[:4]),
        (gallery.up_and_down_times, (5, 3, 2), lambda families: families[1:]),
        (gallery.mixing_set, ([1.4, 2.6, 0.7],), lambda families: families[:1]),
        (gallery.orbisack, (3,), without_last),
        (gallery.relu, ([2, -1, 3], 1), lambda families: list(families[0])[:-2]),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_theorem_holds_and_its_mutations_are_refuted(theorem, instance, weakened):
    model, families = theorem(*instance)
    testing.assert_describes(model, families)
    assert pv.audit(model, families)
    assert pv.describes(model, tightened(families)).family == "mutant"
    assert pv.face(model, pv.describes(model, weakened(families)).missing)


def test_the_models_of_the_theorems_have_the_right_points():
    points = pv.integer_points(gallery.shifted_columns(4, 3)[0])
    assert pv.are_equal(
        pv.Polyhedron.from_points(list(points), variables=points.variables), pv.orbitope(4, 3)
    )
    assert pv.integer_points(gallery.orbisack(3)[0]).count == 8 * 9 // 2
    runs = (["".join(run) for _, run in groupby(states)] for states in product("01", repeat=6))
    allowed = sum(all(len(run) >= (3 if "1" in run else 2) for run in inner[1:-1]) for inner in runs)
    assert pv.integer_points(gallery.up_and_down_times(6, up=3, down=2)[0]).count == allowed
