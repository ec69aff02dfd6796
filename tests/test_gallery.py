from fractions import Fraction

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
