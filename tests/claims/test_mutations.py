"""Break an object, and the matching claim is refuted with a witness that is checked here."""

import numpy as np
import pytest
import sympy

import polyverify as pv
from polyverify.checker import theorems
from polyverify.checker.systems import Systems
from polyverify.paper.claims import algebra, lifting, paths, polytopes
from polyverify.paper.claims.catalogue import CLAIMS
from polyverify.paper.claims.paper_objects import PaperObjects
from polyverify.paper.orbitopes.digraph import Path
from polyverify.polyhedra.expressions import Expression
from tests.claims.mutants import P, Q, mutated, witness_of
from tests.support import brute_force_vertices, changed, contains, named, satisfies, without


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
    witness = witness_of(lifting.lift(subject))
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


@pytest.mark.parametrize("claim", [claim.id for claim in CLAIMS if claim.certified])
def test_no_claim_holds_by_a_certificate_for_a_weakened_system(monkeypatch, claim):
    rows = {label: fact for label, fact in Systems(3, 2).flow_system.items() if label != "eq6_2_1"}
    monkeypatch.setattr(theorems, "Systems", type("Mutant", (Systems,), {"flow_system": rows}))
    verdict = pv.verify(3, 2, claim, method="certificate")[claim]
    assert verdict.verdict == "undecided" and "rejected" in verdict.reason and not verdict.trusts


def test_a_flow_that_is_not_rerouted_does_not_lift(monkeypatch):
    honest = lifting.lightest_columns
    monkeypatch.setattr(lifting, "lightest_columns", lambda x, unit: honest(0 * x, unit))
    assert witness_of(lifting.lift(PaperObjects(P, Q))).row.name.startswith("eq6")


def test_a_missing_product_breaks_the_identity(monkeypatch):
    honest = algebra.nonnegative_products
    monkeypatch.setattr(algebra, "nonnegative_products", lambda *symbols: honest(*symbols)[1:])
    assert "-x_1*alpha_1 + x_1*beta_1" in witness_of(algebra.majorization(PaperObjects(P, Q))).explanation


def test_the_factors_must_be_hypotheses(monkeypatch):
    monkeypatch.setattr(algebra, "nonnegative_products", lambda *symbols: [(algebra._gap(*symbols), 1)])
    assert "is no hypothesis" in witness_of(algebra.majorization(PaperObjects(P, Q))).explanation


@pytest.mark.parametrize("dropped", algebra.hypotheses([0], [0], [0], [0]))
def test_the_lemma_needs_each_hypothesis(monkeypatch, dropped):
    honest = algebra.hypotheses
    monkeypatch.setattr(algebra, "hypotheses", lambda *numbers: {**honest(*numbers), dropped: []})
    point = witness_of(algebra.majorization(PaperObjects(P, Q))).point
    x, y, alpha, beta = np.reshape(list(point.values()), (4, -1))
    broken = [name for name, values in honest(x, y, alpha, beta).items() if min(values, default=0) < 0]
    assert alpha @ x > beta @ y and broken == [dropped]


def with_spare_variables(count):
    return lambda system: pv.Polyhedron([*system.variables, *(f"u_{k}" for k in range(count))], system.rows)


def with_dense_rows(system):
    return system.add_rows(pv.Row(dict.fromkeys(system.variables, 1), "<=", 100 + k) for k in range(3))


@pytest.mark.parametrize(
    ("mutate", "excess"),
    [
        (with_spare_variables(7), "25 variables, and the statement allows 24"),
        (lambda system: system.with_rows(row.named("") for row in system.rows * 2), "allows 47"),
        (with_dense_rows, "nonzeros, and the statement allows 119"),
    ],
)
def test_each_count_can_break_the_size(mutate, excess):
    assert excess in witness_of(algebra.size(mutated(compact=mutate))).explanation


# An erratum's verdict follows the objects both ways: mended, it holds, and broken, it fails.


@pytest.mark.parametrize("claim", [polytopes.compact_as_printed, polytopes.compact_as_printed_directly])
def test_the_printed_face_follows_pcomp(claim):
    assert claim(mutated(compact=lambda _: pv.formulation("compact", P, Q, partitioning=True)))
    assert witness_of(claim(mutated(1, 1, compact=lambda system: without(system, "eq17")))).kind == "outside"


def test_the_printed_remark_follows_t(monkeypatch):
    monkeypatch.setattr(Path, "t_nodes", property(lambda path: path.nodes[:-1]))
    assert paths.path_arcs_as_printed(PaperObjects(P, Q))
    monkeypatch.setattr(Path, "t_nodes", property(lambda path: []))
    assert witness_of(paths.path_arcs_as_printed(PaperObjects(1, 1))).kind == "path"


def test_the_printed_lemma_follows_the_flows():
    no_late_entry = pv.Row({"y_d_1_0": 1}, "==", 0)
    assert paths.cuts_as_printed(mutated(2, 1, flows=lambda system: system.add_rows([no_late_entry])))
    doubled = mutated(1, 1, flows=lambda system: changed(system, "flow_s", rhs=2))
    assert witness_of(paths.cuts_as_printed(doubled)).point["y_s"] == 2


def test_the_printed_size_follows_the_variables():
    assert algebra.size_as_printed(mutated(3, 1, compact=lambda _: pv.formulation("compact", 2, 1)))
    assert algebra.size_as_printed(mutated(compact=with_spare_variables(5)))
    assert (
        "allows 23"
        in witness_of(algebra.size_as_printed(mutated(compact=with_spare_variables(6)))).explanation
    )
