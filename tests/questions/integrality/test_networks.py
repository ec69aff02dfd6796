"""Recognition of network matrices: it misses none, and accepts nothing else."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest
from flint import fmpz_mat

import polyverify as pv
from polyverify.arithmetic.systems import System
from polyverify.integrality.searches.graph_realization import realize
from polyverify.integrality.searches.network import find_network
from polyverify.integrality.searches.reductions import Reduction
from tests import textbook
from tests.textbook import disguised

# Totally unimodular, but neither a network matrix nor the transpose of one.
R10 = [[1, -1, 0, 0, -1], [-1, 1, -1, 0, 0], [0, -1, 1, -1, 0], [0, 0, -1, 1, -1], [-1, 0, 0, -1, 1]]


def are_paths(ends, sets):
    """In a tree, a set of edges is a path exactly if two nodes have odd degree in it."""
    for edges in sets:
        odd = set()
        for edge in edges:
            odd ^= set(ends[edge])
        if len(odd) != 2:
            return False
    return True


def is_realized(count, sets):
    tree = realize(count, sets)
    return bool(tree) and are_paths({edge: (tail, head) for head, (edge, tail) in enumerate(tree, 1)}, sets)


def is_recognised(matrix):
    forms = {f"r{i}": {f"x{j}": a for j, a in enumerate(row) if a} | {"": 1} for i, row in enumerate(matrix)}
    names = {f"x{j}" for j in range(len(matrix[0]))}
    blocks = Reduction(System(sorted(names), forms)).blocks(forms)
    return all(find_network({label: forms[label] for label in block}, names) for block in blocks)


def is_totally_unimodular(matrix):
    height, width = len(matrix), len(matrix[0])
    return all(
        abs(fmpz_mat([[matrix[i][j] for j in columns] for i in rows]).det()) <= 1
        for size in range(1, min(height, width) + 1)
        for rows, columns in product(combinations(range(height), size), combinations(range(width), size))
    )


def test_paths_in_any_tree_are_realized():
    for seed in range(400):
        rng = random.Random(seed)
        arcs = rng.randint(2, 30)
        assert is_realized(arcs, textbook.tree_paths(arcs, rng.randint(1, 2 * arcs), seed, seed % 4)), seed


def test_realization_agrees_with_trying_every_tree():
    shapes = list(product(*(range(head) for head in range(1, 5))))
    labellings = [order for order in product(range(4), repeat=4) if len(set(order)) == 4]
    trees = [
        {edge: (shape[k], k + 1) for k, edge in enumerate(order)} for shape in shapes for order in labellings
    ]
    answers = set()
    for seed in range(150):
        rng = random.Random(seed)
        sets = [rng.sample(range(4), rng.randint(2, 4)) for _ in range(rng.randint(2, 5))]
        answers.add(exists := any(are_paths(ends, sets) for ends in trees))
        assert is_realized(4, sets) == exists, sets
    assert answers == {True, False}


def test_with_four_rows_recognition_is_total_unimodularity():
    """The least matrices that are neither kind have five rows. These are networks with one entry changed."""
    answers = []
    for seed in range(250):
        rng = random.Random(seed)
        columns = textbook.tree_paths(4, 6, seed)
        matrix = [[column.get(i, 0) for column in columns] for i in range(4)]
        matrix[rng.randrange(4)][rng.randrange(6)] = rng.choice((0, 1, -1))
        answers.append(is_totally_unimodular(matrix))
        assert is_recognised(matrix) == is_recognised(list(zip(*matrix))) == answers[-1], matrix
    assert 50 < sum(answers) < 220


def test_a_totally_unimodular_matrix_of_neither_kind_is_left_to_enumeration():
    assert is_totally_unimodular(R10) and not is_recognised(R10)
    box = [[sign * (i == j) for j in range(5)] for i in range(5) for sign in (1, -1)]
    result = pv.is_integral(pv.Polyhedron.from_matrices(R10 + box, [1] * 5 + [2] * 10))
    assert result and result.method == "enumeration"


@pytest.mark.parametrize("transposed", [False, True])
def test_a_network_with_one_fault_gets_the_verdict_of_enumeration(transposed):
    verdicts = []
    for seed in range(40):
        rng = random.Random(seed)
        system = textbook.network(5, 5, seed, transposed=transposed).polyhedron()
        victim = rng.choice([row for row in system.rows if len(row.coefficients) > 1])
        coefficients = victim.coefficients | {rng.choice(system.variables): rng.choice((1, -1, -1, 2))}
        faulty = pv.Row(coefficients, "<=", victim.rhs + Fraction(seed % 10 == 0, 2), victim.name)
        system = disguised(
            system.replace(rows=[faulty if row is victim else row for row in system.rows]), seed
        )
        verdicts.append(pv.is_integral(system, method="certificate").verdict)
        assert verdicts[-1] in (pv.is_integral(system, method="enumeration").verdict, "undecided")
    assert verdicts.count("holds") > 8 and verdicts.count("refuted") > 8


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda: textbook.bipartite_matching(13), "a network matrix"),
        (lambda: textbook.bipartite_matching(9, "=="), "a network matrix"),
        (lambda: textbook.transportation(8), "a network matrix"),
        (lambda: textbook.capacitated_flow(30, node_capacities=True), "a network matrix"),
        (lambda: textbook.intervals(30), "network"),
        (lambda: textbook.network(20, 60), "to a network matrix"),
        (lambda: textbook.network(20, 60, transposed=True), "the transpose of a network matrix"),
        (lambda: textbook.shortest_path_lot_sizing(20), "a network matrix"),
        (lambda: textbook.with_redundant_rows(textbook.bipartite_matching(7), 9), "after dropping 9 rows"),
        (lambda: textbook.with_redundant_rows(textbook.capacitated_flow(15), 6), "after dropping"),
    ],
)
def test_textbook_networks_hold_in_disguise_with_no_engine(model, words):
    system = disguised(model())
    for question in (pv.is_integral, pv.is_ideal):
        result = question(system)
        assert result and words in result.reason and result.method == "certificate"
        assert "enumeration" not in str(result.trusts) and "empty" not in str(result.notes)


def test_each_block_of_a_mixture_has_its_own_rule():
    blocks = textbook.network(15, 40), textbook.network(15, 40, transposed=True), textbook.search_trees(5)
    proof = pv.is_integral(disguised(textbook.side_by_side(*blocks))).certificate().data["proof"]
    kinds = {(block["rule"], block["proof"].get("transposed")) for block in proof["blocks"]}
    assert kinds == {("network", False), ("network", True), ("hyperflow", None)}
    spoilt = pv.is_integral(disguised(textbook.side_by_side(*blocks, textbook.matching(3))))
    fractional = {name[:2] for name, value in spoilt.counterexample.point.items() if value % 1}
    assert fractional == {"b3"}


def test_equations_that_were_added_to_other_rows_are_taken_out_again():
    system = textbook.bipartite_matching(4, "==").polyhedron()
    first, second = (row.form() for row in system.rows if row.name in ("left_0", "right_1"))

    def mixed(row):
        form = row.form()
        if row.name not in ("left_0", "right_1"):
            form = {
                n: form.get(n, 0) + 2 * first.get(n, 0) - 3 * second.get(n, 0)
                for n in {*form, *first, *second}
            }
        return pv.Row.from_form(form, row.is_equation, row.name)

    assert pv.is_integral(system.replace(rows=map(mixed, system.rows)), method="certificate")


def test_a_continuous_column_may_be_scaled_and_an_integer_one_may_not():
    system = textbook.transportation(5).polyhedron()

    def stretched(row):
        return pv.Row(
            {n: 101 * v if n == "x_0_0" else v for n, v in row.coefficients.items()}, row.relation, row.rhs
        )

    system = system.replace(rows=map(stretched, system.rows))
    assert pv.is_ideal(system).verdict == "refuted"
    assert "network" in pv.is_ideal(system.replace(integer=set(system.variables) - {"x_0_0"})).reason


def test_an_empty_network_says_so():
    system = textbook.bipartite_matching(6, "==").polyhedron()
    result = pv.is_ideal(system.add_rows(pv.Row({"x_0_0": 1, "x_0_1": 1}, ">=", 2), name="too many"))
    assert result and result.notes == ("too many is empty, so this holds vacuously",)
