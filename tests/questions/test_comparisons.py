import random
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import polyverify as pv
from polyverify import checker, gallery
from polyverify.engines import cones
from polyverify.polyhedra.expressions import Expression
from polyverify.polyhedra.oracle import Lifter
from polyverify.polyhedra.preimages import preimages
from tests.support import contains, needs_ppl, satisfies, small_polyhedra, small_systems

V0, V1, V2 = (pv.Model().variable(f"v{k}") for k in range(3))
maps = st.fixed_dictionaries(
    dict.fromkeys(["v0", "v1"], st.builds(lambda a, b, c: a * V0 + b * V1 + c, *[st.integers(-1, 2)] * 3))
)


def box(*uppers):
    model = pv.Model("the box")
    for k, upper in enumerate(uppers):
        model.variable(f"v{k}", lower=0, upper=upper)
    return model.polyhedron()


def assert_decided(question, arguments, expected):
    for method in ("certificate", "enumeration"):
        result = question(*arguments, method=method)
        assert result.verdict == ("holds" if expected else "refuted")
        certificate = result.certificate()
        assert certificate.data["statement"]["kind"].startswith("not-") != expected
        assert certificate.check()
        if (witness := result.counterexample) and witness.row:
            assert not satisfies(witness.row, witness.image or witness.point)
            assert contains(arguments[witness.kind == "missed"].facets(), witness.point)


@given(small_polyhedra(2), small_polyhedra(2))
@settings(max_examples=30)
def test_equality_is_having_the_same_minimal_generators(first, second):
    assert_decided(pv.are_equal, (first, second), first.vertices() == second.vertices())
    assert_decided(pv.are_equal, (first, first.facets()), True)


@given(small_systems(2), small_systems(2))
@settings(max_examples=30)
def test_containment_is_being_the_intersection(first, second):
    both = first.with_rows(row.named("") for row in first.rows + second.rows)
    assert_decided(pv.is_subset, (first, second), both.vertices() == first.vertices())


@given(small_polyhedra(3), small_polyhedra(2))
@settings(max_examples=25)
def test_a_polyhedron_projects_onto_its_projection_only(extension, target):
    shadow = pv.project(extension, ["v0", "v1"])
    assert_decided(pv.projects_onto, (extension, shadow), True)
    assert_decided(pv.projects_onto, (extension, target), shadow.vertices() == target.vertices())


@given(small_polyhedra(2), maps, small_polyhedra(2))
@settings(max_examples=25)
def test_a_map_onto_its_image_is_a_bijection_if_it_keeps_the_dimension(source, mapping, other):
    image = pv.project(source, mapping)
    injective = image.describe().dimension == source.describe().dimension
    assert_decided(pv.is_bijection, (source, image, mapping), injective)
    assert_decided(
        pv.is_bijection, (source, other, mapping), injective and other.vertices() == image.vertices()
    )


@given(small_polyhedra())
@settings(max_examples=100)
def test_integrality_has_evidence_either_way(polyhedron):
    result, (points, _, lines) = pv.is_integral(polyhedron), polyhedron.vertices()
    assert result.verdict == pv.is_integral(polyhedron, method="enumeration").verdict
    if not lines:
        assert bool(result) == all(entry == int(entry) for point in points for entry in point)
    assert result.certificate().check()


@pytest.mark.parametrize(("row", "integral"), [([2, 3], True), ([2, 4], False)])
def test_with_lines_a_minimal_face_needs_an_integer_point(row, integral):
    result = pv.is_integral(pv.Polyhedron.from_matrices([row], [1]))
    assert bool(result) is integral and result.certificate().check()


def test_witnesses_use_the_users_names():
    witness = pv.are_equal(box(1, 1), box(1, 2)).counterexample
    assert (witness.kind, witness.row.name, witness.point["v1"]) == ("missed", "upper_v1", 2)
    collision = pv.is_bijection(box(1, 1), box(2), {"v0": V0 + V1}).counterexample
    assert collision.point != collision.other and sum(collision.point.values()) == sum(
        collision.other.values()
    )


def test_variables_match_by_name_or_else_by_position():
    swapped = pv.Polyhedron(["v1", "v0"], box(1, 2).rows)
    assert pv.are_equal(box(1, 2), swapped)
    assert pv.projects_onto(swapped, pv.Polyhedron.from_points([[0], [2]]))
    assert pv.is_bijection(box(1), box(2), {"v0": 2 * sympy.Symbol("v0")})
    with pytest.raises(pv.InputError, match="lacks t"):
        pv.projects_onto(swapped, pv.Polyhedron(["t"]))


def test_systems_are_compared_without_any_enumeration(monkeypatch):
    monkeypatch.setattr(cones, "extreme_rays", lambda *_: pytest.fail("an engine ran"))
    flow, compact = pv.formulation("flow", 9, 5), pv.formulation("compact", 9, 5)
    result = pv.is_bijection(flow, compact, pv.to_compact(9, 5))
    assert result and not checker.check(result.certificate().data).assumptions
    assert pv.are_equal(pv.formulation("sci", 8, 5), pv.facets(8, 5, method="rule").polyhedron())


def test_a_projection_says_that_it_trusts_an_enumeration_and_check_redoes_it():
    result = pv.projects_onto(box(1, 1, 1), box(1, 1))
    assert "enumeration is complete" in result.trusts[-1]
    forged = result.certificate().data
    forged["statement"]["target"]["rows"][1]["rhs"] = "2"
    assert checker.check(forged, max_work=0).assumptions
    for verdict in (pv.check(forged), pv.check(forged, max_work=0)):
        assert verdict.verdict == "refuted" and verdict.counterexample.point


@needs_ppl
def test_a_second_engine_confirms_and_exposes_a_lost_vertex(monkeypatch):
    extension, target = gallery.cycle_stable_sets(4)
    verdict = pv.is_subset(extension, target, engine="cdd", confirm=True)
    assert "one of the enumerations by cddlib and PPL" in verdict.trusts[-1]
    assert "one of the enumerations by PPL and " in pv.is_subset(extension, target, confirm=True).trusts[-1]
    honest = cones.extreme_rays
    monkeypatch.setattr(
        cones, "extreme_rays", lambda e, *cone: [r for r in honest(e, *cone) if e != "ppl" or r[0] == 1]
    )
    with pytest.raises(pv.EngineError, match="disagree"):
        pv.is_subset(*gallery.cycle_stable_sets(5), confirm=True)


def shuffled(system, seed):
    return system.with_rows(random.Random(seed).sample(system.rows, len(system.rows)))


@pytest.mark.parametrize("seed", range(4))
def test_a_knapsack_flow_is_found_in_any_row_order_with_its_redundant_rows(seed):
    model, weights, capacity = pv.Model(), [2, 3, 4, 5, 3, 2], 9
    states = [{0}]
    for weight in weights:
        states.append(
            {
                used + take * weight
                for used in states[-1]
                for take in (0, 1)
                if used + take * weight <= capacity
            }
        )
    arcs = [
        (k, used, take)
        for k, w in enumerate(weights)
        for used in states[k]
        for take in (0, 1)
        if used + take * w <= capacity
    ]
    y, x = (
        model.variables("y", arcs, lower=0, upper=1),
        model.variables("x", range(len(weights)), lower=0, upper=1),
    )
    for k in range(len(weights)):
        model.add(x[k] == y(arc for arc in arcs if arc[0] == k and arc[2]))
        for used in states[k]:
            entering = y(arc for arc in arcs if arc[0] == k - 1 and arc[1] + arc[2] * weights[k - 1] == used)
            model.add(entering + int(k == 0) == y(arc for arc in arcs if arc[:2] == (k, used)))
    model.add(y(arc for arc in arcs if arc[0] == len(weights) - 1) == 1, "sink")
    assert pv.is_integral(shuffled(model.polyhedron(), seed), method="certificate").certificate().check()
    model.add(2 * x[0] <= 1)
    assert pv.is_integral(model.polyhedron(), method="certificate").verdict == "refuted"


def test_a_dynamic_programme_with_two_heads_is_a_hyperflow():
    n, model = 6, pv.Model("binary search trees")
    splits = [(a, k, b) for a, k, b in product(range(n + 1), repeat=3) if a < k < b]
    y = model.variables("y", splits, lower=0)
    for a, b in sorted({(a, b) for a, _, b in splits}):
        parents = y(s for s in splits if (a, b) in (s[:2], s[1:]))
        model.add(y(s for s in splits if s[::2] == (a, b)) == parents + int((a, b) == (0, n)))
    assert pv.is_integral(model.polyhedron()).method == "certificate"


@pytest.mark.parametrize("fixed", [0, 1])
def test_dead_ends_and_fixed_arcs_cut_a_face_out_of_a_flow(fixed):
    model = pv.Model()
    arcs = [(v, v + 1) for v in range(9) if v % 3 < 2] + [(v, v + 3) for v in range(6)]
    y = model.variables("y", arcs, lower=0)
    for v in range(9):
        model.add(y(a for a in arcs if a[0] == v) - y(a for a in arcs if a[1] == v) == (v == 0) - (v == 7))
    model.add(y[0, 1] == fixed, "fixed")
    forged = pv.is_integral(model.polyhedron(), method="certificate").certificate().data
    assert pv.check(forged) and "fixed" in forged["proof"]["faces"]
    forged["statement"]["polyhedron"]["rows"][-1]["rhs"] = "1/2"
    assert "row 'fixed'" in pv.check(forged).reason


def test_a_packing_row_is_a_node_too():
    simplex = pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 1]], [0, 0, 3])
    assert pv.is_integral(simplex, method="certificate")
    assert not pv.is_integral(pv.Polyhedron.from_matrices([[-1, 0], [0, -1], [1, 1]], [0, 0, Fraction(5, 2)]))


@pytest.mark.parametrize("scale", [1, Fraction(1, 3), Fraction(1, 101), 10**400], ids=lambda s: str(s)[:5])
def test_many_points_are_lifted_in_bulk_and_singly_where_floats_fail(monkeypatch, scale):
    extension, target = gallery.parity_flow(7)
    mapping = {name: scale * Expression.of(name) for name in target.variables}
    points = [[scale * entry for entry in point] for point in target.generators.points]
    single, lift = [], Lifter.lift
    monkeypatch.setattr(Lifter, "lift", lambda self, vector: single.append(vector) or lift(self, vector))
    assert pv.projects_onto(extension, pv.Polyhedron.from_points(points, variables=list(mapping)), mapping)
    assert len(single) == (len(points) if scale == 10**400 else 0)
    odd = [scale, 0, 0, 0, 0, 0, 0]
    larger = pv.Polyhedron.from_points([*points, odd], variables=list(mapping))
    assert list(pv.projects_onto(extension, larger, mapping).counterexample.point.values()) == odd


def test_bulk_preimages_are_exact_for_points_and_directions_or_absent():
    wedge = pv.Polyhedron.from_matrices([[-1, 0]], [0], [[1, -3]], [1])  # x1 >= 0, x1 = 1 + 3 x2
    vectors = [{"": 1, "x1": Fraction(1, 2)}, {"x1": Fraction(6, 7)}, {"": 1, "x1": -1}, {"x1": -1}, {}]
    assert list(preimages(wedge, pv.AffineMap.keeping(["x1"]), vectors)) == [
        {"": 1, "x1": Fraction(1, 2), "x2": Fraction(-1, 6)},
        {"x1": Fraction(6, 7), "x2": Fraction(2, 7)},
        None,
        None,
        {},
    ]


def test_an_undecided_comparison_says_what_was_tried_and_what_to_try(monkeypatch):
    cube = box(*[1] * 40)
    assert pv.projects_onto(cube, cube)  # by elimination, which lists no vertex
    monkeypatch.setattr("polyverify.comparisons.projections.eliminated", lambda *_: None)
    verdict = pv.projects_onto(cube, cube, timeout=1.5)
    assert verdict.verdict == "undecided"
    assert "while enumerating from 81 rows or points in dimension 40" in verdict.reason
    assert "Tried before that: " in verdict.reason and verdict.reason.endswith("a longer timeout")
    verdict = pv.is_subset(cube, cube, method="enumeration", timeout=0.2)
    assert "Try next: the method certificate" in verdict.reason
