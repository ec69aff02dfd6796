from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import polyverify as pv
from polyverify.paper.orbitopes.digraph import arc_names
from tests.support import brute_force_vertices, contains, inner, is_sorted, named, satisfies

TINY = Fraction(1, 10**30)
shapes = st.tuples(st.integers(1, 5), st.integers(1, 4))
system = cache(lambda kind, p, q, partitioning: pv.formulation(kind, p, min(p, q), partitioning=partitioning))


@st.composite
def points(draw):
    """Inside, on a face, off by a hair or by far; with small or huge denominators."""
    (p, q), partitioning = draw(shapes), draw(st.booleans())
    chosen = draw(st.lists(st.sampled_from(brute_force_vertices(p, q, partitioning)), min_size=1, max_size=5))
    weights = [draw(st.integers(1, draw(st.sampled_from([4, 2**62, 10**200])))) for _ in chosen]
    x = [
        [Fraction(sum(w * v[i][j] for w, v in zip(weights, chosen)), sum(weights)) for j in range(q)]
        for i in range(p)
    ]
    if shift := draw(st.sampled_from([0, TINY, TINY, -TINY, Fraction(1, 3)])):
        i = draw(st.integers(0, p - 1))
        x[i][draw(st.integers(0, min(i + 1, q - 1)))] += shift
        if draw(st.booleans()):
            x[i][x[i].index(max(x[i]))] -= shift
    return x, partitioning


@given(points())
@settings(max_examples=500)
def test_membership_agrees_with_the_listed_scis_and_proves_itself(case):
    x, partitioning = case
    p, q = len(x), len(x[0])
    result = pv.lift(x, partitioning=partitioning)
    triangular = not any(any(row[i + 1 :]) for i, row in enumerate(x))
    assert result.member == (triangular and contains(system("sci", p, q, partitioning), named(x)))
    if result.member:
        assert contains(system("flow", p, q, partitioning), named(x) | dict(result.flow))
        terms = list(result.decomposition())
        assert all(weight > 0 and is_sorted(matrix, partitioning) for weight, matrix in terms)
        assert sum(weight for weight, _ in terms) == 1 and len(terms) <= 3 * p * q + 1
        assert [
            [sum(weight * matrix[i][j] for weight, matrix in terms) for j in range(q)] for i in range(p)
        ] == x
    else:
        assert result.inequality.relation == "<=" and not satisfies(result.inequality, named(x))
        assert all(satisfies(result.inequality, named(v)) for v in brute_force_vertices(p, q, partitioning))
    certificate = result.certificate()
    assert certificate.check() and certificate.data["statement"]["kind"] == (
        "member" if result else "non-member"
    )


@st.composite
def capacities(draw):
    p = draw(st.integers(1, 6))
    q = draw(st.integers(1, p))
    entries = st.builds(Fraction, st.sampled_from([0, 0, 1, 1, 2, 3, 9]), st.sampled_from([4, 7, 8]))
    return [[draw(entries) for _ in range(min(i, q))] for i in range(1, p + 1)]


@given(capacities())
@settings(max_examples=150)
def test_the_papers_steps_end_in_the_closed_form(x):
    result = pv.lift(x)
    steps = list(result.steps())
    assert [step.cell[::-1] for step in steps] == sorted(step.cell[::-1] for step in steps)
    assert all(step.theta == step.flow["y_d_{}_{}".format(*(k - 1 for k in step.cell))] > 0 for step in steps)
    assert steps[-1].flow == dict(result.rerouted_flow) if steps else result.rerouted_flow["y_t_0"] == 1


@given(capacities())
@settings(max_examples=150)
def test_each_trace_is_a_residual_path_closed_by_a_listed_row(x):
    result = pv.lift(x)
    y, graph, point = result.rerouted_flow, result.point.graph, named(x)
    listed = system("sci", graph.p, graph.q, False).rows
    for trace in result.traces():
        crossing = sum(y[name] for name in arc_names(graph.arcs_in(graph.bar(*trace.cell))))
        assert all(
            y[arc.name] < point["x_{}_{}".format(*arc.head)]
            for arc in trace.path.arcs
            if arc.kind == "diagonal"
        )
        assert not any(y[name] for name in arc_names(graph.vertical_out(trace.t_nodes)))
        weight = 1 if trace.case == "column-zero" else sum(point[f"x_{i}_{j}"] for i, j in trace.s_nodes)
        assert crossing == weight
        assert trace.inequality is None or trace.inequality.row(graph) in listed
        if trace.inequality is None or satisfies(trace.inequality.row(graph), point):
            assert sum(x[trace.cell[0] - 1][trace.cell[1] - 1 :]) <= crossing


def test_all_five_cases_of_the_proof_occur():
    x = [["1/2"], ["1/8", "1/2"], ["1/8", "1/4"], ["1/2", "1/8"]]
    cases = {trace.case for trace in pv.lift(x).traces()}
    assert cases == {"length-zero", "vertical", "diagonal", "empty-bar", "column-zero"}


def test_a_trace_goes_on_past_an_unsaturated_diagonal_node():
    trace = pv.lift([["1/4"], [0, "1/2"], [0, 0, "1/2"]]).trace(3, 3)
    assert trace.path.nodes == ((1, 1), (2, 2), (3, 3)) and trace.inequality.shifted_column == ((1, 1),)


@st.composite
def objectives(draw):
    p, q = draw(shapes)
    size = draw(st.sampled_from([1, 5, 2**61, 2**63, 10**60]))
    entries = st.builds(
        Fraction, st.integers(-size, size), st.sampled_from(draw(st.sampled_from([[1], [1, 3, 7**200]])))
    )
    return [[draw(entries) for _ in range(q)] for _ in range(p)]


@given(objectives(), st.booleans(), st.booleans())
@settings(max_examples=400)
def test_the_optimum_is_the_best_vertex(c, partitioning, minimize):
    result = pv.optimize(c, partitioning=partitioning, minimize=minimize)
    values = [inner(c, vertex) for vertex in brute_force_vertices(len(c), len(c[0]), partitioning)]
    assert result.value == (min if minimize else max)(values) == inner(c, result.x)
    assert is_sorted(result.x, partitioning) and result.certificate().check()


@given(st.sampled_from([(1, 1), (3, 1), (3, 3), (4, 2)]), st.booleans(), st.booleans(), st.randoms())
@settings(max_examples=100)
def test_an_objective_on_x_and_y_is_optimised_over_p(shape, partitioning, minimize, rng):
    polytope = system("flow", *shape, partitioning)
    c = [[Fraction(rng.randint(-6, 6), 2) for _ in range(shape[1])] for _ in range(shape[0])]
    costs = {name: Fraction(rng.randint(-6, 6), 3) for name in polytope.variables if name.startswith("y")}
    weights = named(c) | costs
    values = [
        sum(weights[name] * entry for name, entry in zip(polytope.variables, v))
        for v in polytope.vertices().points
    ]
    result = pv.optimize(c, partitioning=partitioning, minimize=minimize, arc_costs=costs)
    assert result.value == (min if minimize else max)(values)
    assert result.value == inner(c, result.x) + sum(costs[name] for name in arc_names(result.path.arcs))
    assert result.certificate().check()


def test_a_certificate_grows_with_the_cells_not_with_the_paths():
    def size(p):
        x = [[Fraction(1, p)] * i for i in range(1, p + 1)]
        return len(str(pv.lift(x).certificate().data))

    assert size(95) < 15 * size(30)


def test_an_unknown_arc_is_named():
    with pytest.raises(pv.InputError, match="y_d_5_5"):
        pv.optimize([[1]], arc_costs={"y_d_5_5": 1})
