"""`is_integral` and `is_ideal`: refutation by linear programming, hyperflows, and what a user is told."""

import json
import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpz_mat

import polyverify as pv
from polyverify import cli
from polyverify.arithmetic.lattices import Lattice
from polyverify.arithmetic.linalg import integer_kernel
from polyverify.arithmetic.sparse import sparse
from tests import textbook
from tests.support import SAMPLES, contains, needs_samples, written
from tests.textbook import disguised

FIXED_CHARGE = "Minimize\n obj: flow\nSubject To\n link: flow - 1.5 on <= 0\nBinaries\n on\nEnd\n"


@pytest.fixture
def no_enumeration(monkeypatch):
    monkeypatch.setattr(pv.Polyhedron, "vertices", lambda *_: pytest.fail("it enumerated"))


def random_model(seed):
    """Often empty, unbounded, flat or with lines."""
    rng = random.Random(seed)
    names = [f"v{k}" for k in range(rng.randint(1, 5))]
    entries = rng.choice([[0, 0, 1, -1], [0, 0, 0, 1, 1], [0, 0, 0, 1, 1, -1, -1, 2, -2, Fraction(1, 2)]])
    rows = []
    for _ in range(rng.randint(0, 5)):
        relation, rhs = (
            rng.choice(["<=", "<=", ">=", "=="]),
            rng.choice([0, 0, 1, 1, 2, 3, -1, Fraction(1, 2)]),
        )
        rows.append(pv.Row({name: rng.choice(entries) for name in names}, relation, rhs))
    rows += [pv.Row({name: 1}, ">=", 0) for name in names if rng.random() < 0.7]
    rows += [
        pv.Row({name: 1}, "<=", rng.choice([1, 2, Fraction(3, 2)])) for name in names if rng.random() < 0.4
    ]
    return disguised(pv.Polyhedron(names, rows, integer=rng.sample(names, rng.randint(1, len(names)))), seed)


@pytest.mark.parametrize("question", [pv.is_integral, pv.is_ideal])
def test_certificates_agree_with_enumeration_on_random_models(question):
    verdicts = []
    for seed in range(200):
        model = random_model(seed)
        result, listed = question(model, method="certificate"), question(model, method="enumeration")
        points, _, lines = model.vertices()
        marked = model.variables if question is pv.is_integral else model.integer
        if not lines:
            values = (
                value for point in points for name, value in zip(model.variables, point) if name in marked
            )
            assert bool(listed) == all(value % 1 == 0 for value in values)
        assert result.verdict in (listed.verdict, "undecided") and listed.certificate().check()
        assert not result or ("empty" in str(result.notes)) == (not points)
        verdicts.append(result.verdict)
    assert verdicts.count("refuted") > 30 and verdicts.count("undecided") < 8


@pytest.mark.parametrize(
    "model",
    [
        lambda: textbook.matching(12),
        lambda: textbook.big_m_lot_sizing(30),
        lambda: textbook.subtour(8),
        lambda: textbook.mccormick(7),
        lambda: textbook.cut_cube(80),
        lambda: textbook.cut_cube(80, lopsided=True),
    ],
)
def test_weak_formulations_are_refuted_by_linear_programming(model, no_enumeration):
    system = disguised(model())
    for question in (pv.is_integral, pv.is_ideal):
        result = question(system)
        assert result.verdict == "refuted" and contains(system, result.counterexample.point)
    assert any(result.counterexample.point[name] % 1 for name in system.integer)
    assert pv.is_ideal(system).counterexample == result.counterexample


def test_a_fraction_too_small_for_floating_point_is_found(no_enumeration):
    model, tiny = pv.Model(), Fraction(1, 10**20)
    x = model.variables("x", range(30), binary=True)
    model.add(x(range(30)) <= 30 - tiny)
    assert min(pv.is_ideal(model).counterexample.point.values()) == 1 - tiny


@needs_samples
@pytest.mark.parametrize("name", ["flugpl", "egout", "lseu"])
def test_miplib_models_are_not_ideal(name, no_enumeration):
    assert pv.is_ideal(pv.read_polyhedron(SAMPLES / "miplib" / f"{name}.mps")).verdict == "refuted"


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "model",
    [
        lambda: pv.formulation("flow", 4, 3),
        lambda: pv.formulation("flow", 11, 9),
        lambda: pv.formulation("flow", 6, 4, partitioning=True),
        lambda: textbook.search_trees(7, unreachable=[(2, 6), (0, 4)], dead=[(3, 7), (1, 3)]),
        lambda: textbook.search_trees(6, flipped=[(0, 3, 6), (2, 4, 6), (1, 2, 3)]),
        lambda: textbook.shortest_path_lot_sizing(15, stock=True),
        lambda: textbook.shortest_path_lot_sizing(12, stock=True, big_m=True, upper=1),
    ],
)
def test_hyperflows_are_found_in_disguise(model, seed, no_enumeration, monkeypatch):
    monkeypatch.setattr("polyverify.integrality.searches.composition._WORK", -(10**9))
    result = pv.is_integral(disguised(model(), seed))
    assert result and "the hyperflow rule" in result.trusts[0]


def test_fractional_demands_leave_lot_sizing_ideal_and_integral_points_there(no_enumeration):
    model = disguised(textbook.shortest_path_lot_sizing(12, stock=True, fractional=True))
    assert pv.is_ideal(model) and not pv.is_ideal(model).notes
    assert "`ideal`" in pv.is_integral(model).notes[-1]
    assert "`ideal`" not in str(pv.is_integral(textbook.matching(5)).notes)


@pytest.mark.parametrize(("integer", "ideal"), [(["x"], True), (["x", "y"], False)])
@pytest.mark.parametrize("method", ["certificate", "enumeration"])
def test_with_lines_a_minimal_face_needs_one_good_point(integer, ideal, method):
    model = pv.Polyhedron(["x", "y", "free"], [pv.Row({"x": 2, "y": 4}, "<=", 1)], integer=integer)
    result = pv.is_ideal(model, method=method)
    assert bool(result) is ideal and result.certificate().check()
    assert ideal or "minimal face" in result.counterexample.explanation


@pytest.mark.parametrize(("top", "ideal"), [((1, "1/2"), True), (("1/2", 0), True), (("1/2", 1), False)])
def test_a_hull_is_ideal_if_its_vertices_are(top, ideal):
    hull = pv.Polyhedron.from_points([(0, 0), (1, 0), top], variables=["n", "c"]).replace(integer=["n"])
    result = pv.is_ideal(hull)
    assert bool(result) is ideal and result.certificate().check() and result.certificate().text()


def test_a_model_without_marks_is_refused():
    with pytest.raises(pv.InputError, match=r"no integer variables.*`integral`"):
        pv.is_ideal(pv.Polyhedron.from_matrices([[2]], [1]))


def test_each_method_keeps_to_itself():
    model = textbook.bipartite_matching(2)
    assert (
        pv.is_ideal(model, method="enumeration").reason
        == "all 7 vertices are integer in the marked variables"
    )
    result = pv.is_integral(pv.formulation("sci", 4, 3), method="certificate")
    assert result.verdict == "undecided"
    assert all(words in result.reason for words in ("no network", "linear programs found no", "Try next"))


def test_a_time_limit_names_the_step():
    result = pv.is_ideal(textbook.bipartite_matching(10), timeout=1e-9)
    assert result.verdict == "undecided" and "while looking for a network matrix" in result.reason


def test_an_empty_model_holds_by_a_contradiction_and_says_so():
    model = textbook.matching(7).polyhedron()
    result = pv.is_ideal(model.add_rows(pv.Row(dict.fromkeys(model.variables, 1), ">=", 4), name="M"))
    assert result.notes == ("M is empty, so this holds vacuously",)
    assert result.certificate().check().statement.endswith("It is empty.")


@pytest.mark.parametrize("method", [None, "enumeration"])
def test_a_result_pickles_with_its_evidence(method):
    result = pickle.loads(pickle.dumps(pv.is_ideal(textbook.bipartite_matching(2), method=method)))
    assert result.certificate().check()


def test_the_commands(capsys):
    written("charge.lp", FIXED_CHARGE)
    assert cli.main(["ideal", "charge.lp", "-o", "proof.json", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["statement"] == "charge.lp is ideal"
    assert cli.main(["check", "proof.json", "--against", "charge.lp"]) == 0
    assert cli.main(["integral", "charge.lp"]) == 1 and "`ideal`" in capsys.readouterr().out
    written("general.lp", FIXED_CHARGE.replace("End", "Generals\n flow\nEnd"))
    assert cli.main(["ideal", "general.lp"]) == 1
    assert cli.main(["check", "proof.json", "--against", "general.lp"]) == 1
    assert cli.main(["export", "flow", "5", "4", "-o", "flow.lp"]) == 0
    assert cli.main(["integral", "flow.lp", "--method", "certificate"]) == 0
    assert cli.main(["ideal", "flow.lp"]) == 2


def test_the_sparse_lattice_is_the_one_that_hermite_form_gives(monkeypatch):
    monkeypatch.setattr("polyverify.arithmetic.lattices.MAX_DENSE_VARIABLES", 0)
    names = list("abcde")
    for seed in range(60):
        rng = random.Random(seed)
        lines = [tuple(rng.choice([0, 0, 1, -2, 3, 6]) for _ in names) for _ in range(rng.randint(1, 4))]
        forms = Lattice([sparse(names, line) for line in lines], names).constant_forms
        ours = fmpz_mat([[form.get(name, 0) for name in names] for form in forms])
        assert ours.hnf() == fmpz_mat(list(map(list, integer_kernel(lines, 5)))).hnf()


def test_a_row_that_cuts_out_a_face_of_a_network_is_dropped(no_enumeration):
    system = textbook.bipartite_matching(5).polyhedron()
    heaviest = {f"x_{u}_{v}": 1 + (u < 2) + 2 * (v < 3) for u in range(5) for v in range(5)}
    result = pv.is_integral(disguised(system.add_rows(pv.Row(heaviest, "==", 13))))
    assert result and "network" in result.reason and "empty" not in str(result.notes)
    assert pv.is_integral(system.add_rows(pv.Row(heaviest, "==", 12))).verdict == "refuted"
