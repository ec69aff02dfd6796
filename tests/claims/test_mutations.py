"""Break an object, and the matching claim is refuted with a witness that is checked here."""

import pytest
import sympy

import polyverify as pv
from polyverify.claims import algebra, algorithms, paths, polytopes
from polyverify.claims.paper_objects import PaperObjects
from polyverify.orbitopes import optimization
from polyverify.orbitopes.digraph import Path
from polyverify.polyhedra.expressions import Expression
from tests.support import brute_force_vertices, changed, contains, named, satisfies, without

P, Q = 4, 3


def mutated(**objects):
    subject = PaperObjects(P, Q)
    for name, mutate in objects.items():
        setattr(subject, name, mutate(getattr(subject, name)))
    return subject


def witness_of(verdict):
    assert verdict.verdict == "refuted"
    return verdict.counterexample


def assert_leaves_the_orbitope(witness, system, partitioning=False):
    assert witness.kind == "outside" and contains(system, witness.point)
    assert not satisfies(witness.row, witness.image or witness.point)
    assert all(satisfies(witness.row, named(vertex)) for vertex in brute_force_vertices(P, Q, partitioning))


@pytest.mark.parametrize("family", ["eq5", "eq6", "nonneg_y_v", "nonneg_y_d", "flow_s"])
def test_p_without_a_family_no_longer_projects_onto_the_orbitope(family):
    subject = mutated(extension=lambda system: without(system, family))
    assert_leaves_the_orbitope(witness_of(polytopes.projection(subject)), subject.extension)


def test_a_weakened_row_gives_a_fractional_vertex():
    subject = mutated(extension=lambda system: changed(system, "eq6_3_2", rhs="1/2"))
    point, system = witness_of(polytopes.integral(subject)).point, subject.extension
    tight = [row for row in system.rows if satisfies(pv.Row(row.coefficients, "==", row.rhs), point)]
    matrix = sympy.Matrix([[row.coefficients.get(name, 0) for name in system.variables] for row in tight])
    assert (
        contains(system, point) and matrix.rank() == len(point) and any(x != int(x) for x in point.values())
    )


def test_a_tightened_row_loses_a_sorted_matrix():
    subject = mutated(extension=lambda system: changed(system, "nonneg_y_d_2_2", relation="=="))
    witness = witness_of(polytopes.projection(subject))
    assert witness.kind == "missed" and witness.point["x_3_3"] == 1
    assert any(witness.point.items() <= named(vertex).items() for vertex in brute_force_vertices(P, Q))


@pytest.mark.parametrize("family", ["sci", "sci_4_3_cols_1_1", "row_sum", "nonneg"])
def test_q_without_a_family_is_too_large_and_does_not_lift(family):
    subject = mutated(sci=lambda system: without(system, family))
    assert_leaves_the_orbitope(witness_of(polytopes.sci(subject)), subject.sci)
    witness = witness_of(algorithms.lift(subject))
    assert contains(subject.sci, witness.point) and not satisfies(witness.row, witness.point)
    assert witness.row in subject.extension.rows


@pytest.mark.parametrize("part", ["extension", "sci"])
def test_partitioning_needs_both_its_halves(part):
    subject = mutated(**{part: lambda system: without(system, "eq6" if part == "extension" else "sci_4_3")})
    assert_leaves_the_orbitope(witness_of(polytopes.partitioning(subject)), getattr(subject, part), True)


@pytest.mark.parametrize("family", ["eq14", "eq15", "eq16", "eq17", "eq18"])
def test_pcomp_without_a_family_is_no_formulation_and_no_image(family):
    subject = mutated(compact=lambda system: without(system, family))
    assert_leaves_the_orbitope(witness_of(polytopes.compact(subject)), subject.compact)
    witness = witness_of(polytopes.bijection(subject))
    assert contains(subject.compact, witness.point) and not contains(
        PaperObjects(P, Q).compact, witness.point
    )


@pytest.mark.parametrize(("which", "name"), [("transform", "w_3_2"), ("inverse", "y_v_1_0")])
def test_a_changed_map_is_no_bijection(which, name):
    def doubled(mapping):
        return pv.AffineMap(
            {key: Expression(form) * (1 + (key == name)) for key, form in mapping.forms.items()}
        )

    subject = mutated(**{which: doubled})
    point = witness_of(polytopes.bijection(subject)).point
    assert contains(subject.extension, point) and subject.inverse(subject.transform(point)) != point


@pytest.mark.parametrize("claim", [paths.cuts, paths.column_flow])
def test_the_cut_identities_need_conservation(claim):
    subject = mutated(flows=lambda system: without(system, "flow_2_1"))
    witness = witness_of(claim(subject))
    assert contains(subject.flows, witness.point) and not satisfies(witness.row, witness.point)


def test_a_wrong_t_breaks_the_remark(monkeypatch):
    monkeypatch.setattr(Path, "t_nodes", property(lambda path: []))
    assert (
        "(0,0) -> (1,0) is among the vertical arcs out on the left"
        in witness_of(paths.path_arcs(PaperObjects(P, Q))).explanation
    )


def test_a_missing_product_breaks_the_identity(monkeypatch):
    honest = algebra.nonnegative_products
    monkeypatch.setattr(algebra, "nonnegative_products", lambda *symbols: honest(*symbols)[1:])
    assert "-x_1*alpha_1 + x_1*beta_1" in witness_of(algebra.majorization(PaperObjects(P, Q))).explanation


def test_repeated_rows_break_the_size():
    subject = mutated(compact=lambda system: system.with_rows(row.named("") for row in system.rows * 2))
    assert "allows 47" in witness_of(algebra.size(subject)).explanation


def test_wrong_arc_lengths_are_beaten_by_a_vertex(monkeypatch):
    honest = optimization.arc_lengths
    monkeypatch.setattr(optimization, "arc_lengths", lambda c, flag: (c.copy(), honest(c, flag)[1] // 2))
    witness = witness_of(algorithms.optimize(PaperObjects(P, Q)))
    best = max(
        sum(c * named(v)[name] for name, c in witness.point.items()) for v in brute_force_vertices(P, Q)
    )
    assert (
        f"The maximum over O<= is {best}." in witness.explanation
        and f"the value {best}." not in witness.explanation
    )


def test_the_optimiser_is_refuted_over_a_polytope_that_lacks_one_vertex():
    lost, *rest = PaperObjects(P, Q).packing.generators.points
    subject = mutated(packing=lambda hull: pv.Polyhedron.from_points(rest, variables=hull.variables))
    assert tuple(witness_of(algorithms.optimize(subject)).other.values()) == lost
