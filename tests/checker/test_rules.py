"""Each trusted rule against brute force, and with each side condition broken."""

import random
from fractions import Fraction
from itertools import product

import pytest

import polyverify as pv
from polyverify.checker import Rejected, TooLarge
from polyverify.checker.derivation import Derivation
from polyverify.checker.facets import listed_system
from polyverify.checker.hyperflow import check_hyperflow
from polyverify.checker.linear import Fact
from polyverify.checker.matrices import Matrix, upper_bound
from polyverify.checker.systems import Systems, dense_nonzeros
from tests.support import brute_force_vertices, contains, inner, is_sorted, named


def value(form, point):
    return sum(coefficient * {**point, "": 1}[name] for name, coefficient in form.items())


def true_at(facts, point):
    return all(
        value(form, point) == 0 if equation else value(form, point) >= 0 for form, equation in facts.values()
    )


def extended(point, choices):
    point = dict(point)
    for name, operation, *forms in choices:
        point[name] = {"min": min, "max": max, "sum": sum}[operation]([value(form, point) for form in forms])
    return point


def test_whatever_is_derived_is_true_at_every_point():
    """Random steps over a 0/1 variable b and a real r. Those accepted must hold on a fine grid."""
    rng, accepted = random.Random(0), {"combine": 0, "split": 0, "branch": 0}
    for _ in range(250):

        def form(names):
            return {name: c for name in names if (c := rng.randint(-1, 1))}

        def proof(labels, depth=0):
            if depth == 2 or rng.random() < 0.4 + 0.4 * depth:
                return {label: rng.choice([-1, 1, 1]) for label in rng.sample(labels, rng.randint(1, 2))}
            rule, name = rng.choice([("split", "v"), ("branch", "b"), ("branch", "r"), ("split", "r")])
            return [rule, name, *(proof([*labels, f"{name}:bit"], depth + 1) for _ in range(2))]

        premises = {"p": Fact(form(["", "b", "r"])), "e": Fact(form(["", "b", "r"]), rng.random() < 0.3)}
        choice = ("v", rng.choice(["min", "max"]), form(["", "b"]), form(["", "r"]))
        grid = ({"b": b, "r": Fraction(r, 2)} for b in (0, 1) for r in range(-6, 7))
        points = [extended(point, [choice]) for point in grid if true_at(premises, point)]
        for _ in range(400):
            derivation = Derivation(["b", "r"], premises, {}, binary=["b"])
            derivation.define(*choice)
            argument, claim = proof(["p", "e", "v:1", "v:2"]), form(["", "b", "r", "v"])
            # Most random claims follow from nothing, so aim half of them at what a split can show.
            if rng.random() < 0.5:
                argument = ["split", "v", *({f"v:{k}": -1} | proof(["p", "e"], 2) for k in (1, 2))]
            try:
                derivation.run([["lemma", "claim", claim, argument]])
            except Rejected:
                continue
            accepted["combine" if isinstance(argument, dict) else argument[0]] += 1
            assert all(true_at(derivation.facts, point) for point in points)
    assert min(accepted.values()) >= 5


def derive(*steps, goal=None):
    premises = {"low": Fact({"r": 1}), "fixed": Fact({"s": 1, "": -1}, True)}
    Derivation(["b", "r", "s"], premises, {"goal": goal} if goal else {}, binary=["b"]).run(list(steps))


MINIMUM = ["min", "v", {"r": 1}, {"s": 1}]
BITS = [{"b:bit": 1}, {"b:bit": 1}]


def test_each_rule_proves_what_it_should():
    derive(["lemma", "a", {"r": 2, "s": -1, "": 5}, {"low": 2, "fixed": -1}])
    derive(
        ["combine", "two", {"low": 2}],
        ["combine", "one", {"two": "1/2"}],
        ["goal", "goal", {"one": 1}],
        goal=Fact({"r": 1}),
    )
    derive(MINIMUM, ["lemma", "a", {"v": 1}, ["split", "v", {"v:1": -1, "low": 1}, {"v:2": -1, "fixed": 1}]])
    derive(["lemma", "a", {"b": 1}, ["branch", "b", *BITS]])
    derive(["goal", "goal", {"fixed": 1}, {"fixed": -1}], goal=Fact({"s": 1, "": -1}, True))


@pytest.mark.parametrize(
    ("steps", "goal", "message"),
    [
        ([["lemma", "a", {"r": -1}, {"low": -1}]], None, "negative multiplier"),
        ([["lemma", "a", {"r": 1, "": -1}, {"low": 1}]], None, "does not give"),
        ([["goal", "goal", {"low": 1}]], Fact({"r": 1}, True), "not the claimed equation"),
        ([["goal", "goal", {"low": 1}, {"low": 1}]], Fact({"r": 1}, True), "does not give"),
        ([["goal", "goal", {"goal": 1}]], Fact({"r": -1}), "not known"),
        ([["lemma", "a", {"r": -1}, {"a": 1}]], None, "not known"),
        ([["combine", "goal", {"low": 1}]], Fact({"r": -1}), "taken"),
        ([], Fact({"r": 1}), "never proved"),
        ([["sum", "r", {"": -1}]], None, "exists already"),
        ([["sum", "v", {"v": 1, "": 1}]], None, "not known"),
        ([["min", "v", {"r": 1}]], None, "sum, min or max"),
        ([["goal", "goal", {}]], Fact({"later": 1}), "not defined"),
        ([MINIMUM, ["lemma", "a", {"v": 1, "r": -1}, {"v:1": -1}]], None, "negative multiplier"),
        (
            [MINIMUM, ["lemma", "a", {"v": 1, "r": -1}, ["split", "v", {"v:1": -1}, {"v:1": -1}]]],
            None,
            "negative",
        ),
        ([["sum", "v", {}], ["lemma", "a", {}, ["split", "v", {}, {}]]], None, "no minimum"),
        ([["lemma", "a", {"r": -1, "": 1}, ["branch", "r", *[{"r:bit": -1}] * 2]]], None, "0/1 variable"),
        ([["lemma", "a", {"b": -1}, ["branch", "b", *[{"b:bit": -1}] * 2]]], None, "does not give"),
        ([["lemma", "a", {"b": 1}, ["branch", "b", *BITS]], ["combine", "c", BITS[0]]], None, "not known"),
    ],
)
def test_a_broken_side_condition_is_rejected(steps, goal, message):
    with pytest.raises(Rejected, match=message):
        derive(*steps, goal=goal)


def test_a_derivation_cannot_grow_without_bound():
    with pytest.raises(Rejected, match="too large"):
        derive(["combine", "c0", {"low": 1}], *(["combine", f"c{k + 1}", {f"c{k}": 10**6}] for k in range(9)))
    with pytest.raises(TooLarge):
        derive(*(["combine", f"c{k}", {"fixed": 1}] for k in range(9000)))


def flow_system(matrix, supplies):
    """{s >= 0 : matrix s = supplies}, with the certificate that reads each row as a node."""
    names = [f"s{k}" for k in range(len(matrix[0]))]
    rows = {f"{name}>=0": Fact({name: 1}) for name in names}
    nodes = []
    for k, (row, supply) in enumerate(zip(matrix, supplies)):
        rows[f"e{k}"] = Fact({name: c for name, c in zip(["", *names], [-supply, *row]) if c}, True)
        nodes.append({f"{name}>=0": str(c) for name, c in zip(names, row) if c} | {f"e{k}": -1})
    return names, rows, {}, nodes, {name: {f"{name}>=0": 1} for name in names}


def enumerated_integral(names, rows):
    system = pv.Polyhedron(names, [pv.Row.from_form(*fact) for fact in rows.values()])
    return bool(pv.is_integral(system, method="enumeration"))


def test_every_accepted_hyperflow_is_integral():
    rng, accepted = random.Random(0), 0
    while accepted < 40:
        tails = [0, 1, 2, *rng.choices(range(3), k=3)]
        matrix = [
            [1 if k == tail else rng.choice([0, -1, -2]) * (k > tail) for tail in tails] for k in range(3)
        ]
        rng.choice(matrix)[rng.randrange(6)] = rng.choice([-3, -1, 0, 1, 2])
        system = flow_system(matrix, [rng.choice([1, 1, 2, 3, 0, -1, Fraction(1, 2)]) for _ in matrix])
        try:
            check_hyperflow(*system)
        except Rejected:
            continue
        accepted += 1
        assert enumerated_integral(*system[:2])


def with_hidden_equation():
    names, rows, *rest = flow_system([[1, 1]], [1])
    return names, rows | {"half": Fact({"s0": 1, "s1": -1}, True)}, *rest


def with_hidden_inequality():
    names, rows, *rest = flow_system([[1, 1]], [1])
    return names, rows | {"half": Fact({"s0": -2, "": 1})}, *rest


def with_a_false_node():
    names, rows, sums, _, variables = flow_system([[2, 1]], [1])
    return names, rows, sums, [{"s0>=0": 1, "s1>=0": 1, "e0": -1}], variables


def with_variable(form, expression):
    names, rows, sums, nodes, variables = flow_system([[1, 1]], [1])
    return [*names, "x"], rows | {"x": Fact(form, True)}, sums, nodes, variables | {"x": expression}


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (flow_system([[2, 1]], [1]), r"\+1 where it first occurs"),
        (flow_system([[1, 1, 0], [1, 0, 1], [0, 1, 1]], [1, 1, 1]), "less than 0 after"),
        (flow_system([[1, 1, 0], [-2, 0, 1]], [1, -1]), "supply"),
        (flow_system([[1, 1]], [Fraction(1, 2)]), "supply"),
        (flow_system([[1, 0], [Fraction(-1, 2), 1]], [1, 0]), "no integer"),
        (flow_system([[1, -2], [-2, 1]], [-1, 0]), "supply"),
        (with_hidden_equation(), "more freedom"),
        (with_hidden_inequality(), "in no node"),
        (with_a_false_node(), "not constant"),
        (with_variable({"x": 2, "s0": -1}, {"x": "1/2", "s0>=0": "1/2"}), "no integer"),
        (with_variable({"x": 2, "": -1}, {"x": "1/2"}), "plus an integer"),
        (with_variable({"x": 2, "s0": -1}, {"s0>=0": 1}), "is not 'x'"),
    ],
)
def test_a_fractional_system_breaks_a_hyperflow_condition(system, message):
    assert not enumerated_integral(*system[:2])
    with pytest.raises(Rejected, match=message):
        check_hyperflow(*system)


def test_a_node_without_a_tail_cannot_pad_the_count():
    names, rows, sums, nodes, variables = with_hidden_equation()
    with pytest.raises(Rejected, match="no slack has its tail"):
        check_hyperflow(names, rows, sums, [*nodes, {}], variables)


@pytest.mark.parametrize(("p", "q"), [(2, 2), (4, 3), (5, 5), (6, 2)])
def test_m_describes_the_listed_scis(p, q):
    systems, listed, rng, inside = Systems(p, q), pv.formulation("sci", p, q), random.Random(0), 0
    for _ in range(400):
        point = {
            f"x_{i}_{j}": Fraction(rng.randint(0 if j > 1 else 2, 9), rng.choice([4, 9, 9, 9]) * j * j + 3)
            for i, j in systems.cells
        }
        member = contains(listed, point)
        assert true_at(systems.sci_system, extended(point, systems.lightest)) == member
        inside += member
    assert 0 < inside < 400


@pytest.mark.parametrize(("p", "q"), [(1, 1), (3, 3), (4, 4), (5, 2)])
def test_u_describes_the_sorted_matrices(p, q):
    systems = Systems(p, q)
    for bits in product((0, 1), repeat=len(systems.cells)):
        entries = dict(zip(systems.cells, bits))
        matrix = [[entries.get((i, j), 0) for j in range(1, q + 1)] for i in range(1, p + 1)]
        assert true_at(systems.sortedness, extended(named(matrix), systems.opened)) == is_sorted(matrix)


@pytest.mark.parametrize("partitioning", [False, True])
def test_accepted_potentials_bound_every_vertex(partitioning):
    rng, accepted = random.Random(0), 0
    for _ in range(600):
        c = [[rng.randint(-3, 3) for _ in range(2)] for _ in range(3)]
        potentials = [
            [x + rng.choice([0, 0, 0, 0, -1, 1]) for x in row]
            for row in pv.optimize(c, partitioning=partitioning).potentials()
        ]
        shape = Matrix(3, 2, partitioning, c)
        try:
            bound = upper_bound(shape, shape.cell, potentials)
        except Rejected:
            continue
        accepted += 1
        assert bound >= max(inner(c, vertex) for vertex in brute_force_vertices(3, 2, partitioning))
    assert 20 < accepted < 500


def test_the_checker_and_the_library_build_the_same_systems(size):
    systems = Systems(*size)
    for kind, facts in (
        ("flow", systems.flow_system),
        ("compact", systems.compact_system),
        ("sci", listed_system(systems, False)),
    ):
        assert {row.name: (row.form(), row.is_equation) for row in pv.formulation(kind, *size).rows} == facts
    for mapping, facts in (
        (pv.to_compact(*size), systems.transform),
        (pv.from_compact(*size), systems.inverse),
    ):
        graph = {
            f"map_{name}": ({name: 1} | {key: -c for key, c in form.items()}, True)
            for name, form in mapping.forms.items()
        }
        assert graph == facts
    assert dense_nonzeros(*size) == sum(
        len(fact.form) for label, fact in systems.flow_system.items() if "eq6" in label
    )
