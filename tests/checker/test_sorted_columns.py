"""What the checker accepts of a `sorted-columns` certificate must be true, by brute force."""

import copy
import json

import pytest

import polyverify as pv
from polyverify import checker, gallery
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector, encoded_polyhedron
from polyverify.checker import interchange, sorted_columns
from polyverify.paper.orbitopes.sorting import FORMS, sorting_system
from polyverify.polyhedra.expressions import Objective
from tests.support import JUNK, ROOT, compiles, needs_program, tampered
from tests.symmetric_models import solutions, values


def document(form="columns", model=None):
    model = model or gallery.bin_packing([3, 4], 5, 2)
    data = pv.break_symmetry(model, form=form, order="model").certificate().data
    return json.loads(json.dumps(data))  # As from a file: in memory, the model and the result share rows.


def verdict_of(data):
    try:
        return checker.check(data)
    except (checker.Rejected, checker.Unreadable, checker.TooLarge):
        return None


def test_no_tampering_gets_a_false_statement_or_a_traceback():
    model = pv.Model()
    x = model.variables("x", (1, 2), (1, 2), lower=0, integer=True)
    for k in (1, 2):
        model.add(x[k, 1] + x[k, 2] == 1, "assign", k)
        model.add(x[1, k] + 2 * x[2, k] <= 2, "fit", k)
    model.minimize(x[1, 1] + x[1, 2])
    outcomes = [(data, verdict_of(data)) for data in tampered(document(model=model), JUNK)]
    accepted = [data["statement"] for data, report in outcomes if report]
    assert 0 < len(accepted) < len(outcomes) / 10
    for statement in accepted:
        given, result = (decoded_polyhedron(statement[key]) for key in ("polyhedron", "result"))
        given.objective = statement["objective"] and Objective(decoded_vector(statement["objective"]["form"]))
        assert set(statement["integer"]) == set(x.names)
        assert len(solutions(result)) == 1 and values(given, solutions(given)) == values(
            given, solutions(result)
        )


@pytest.mark.parametrize("form", FORMS)
def test_the_added_rows_must_be_exactly_the_form(form):
    data = document(form)
    statement = data["statement"]
    rows, count = statement["result"]["rows"], len(statement["polyhedron"]["rows"])
    assert verdict_of(data)
    for k, row in enumerate(rows[count:], start=count):
        relation = "<=" if row["relation"] == "==" else "=="
        for changed in (
            [],
            [row | {"rhs": "5"}],
            [row | {"relation": relation}],
            [row, row | {"name": "more"}],
        ):
            statement["result"]["rows"] = [*rows[:k], *changed, *rows[k + 1 :]]
            assert not verdict_of(data)


def with_row(statement, row):
    for key in ("polyhedron", "result"):
        statement[key]["rows"].insert(0, {"name": "new", "relation": "<=", "rhs": 0} | row)


def with_changed(statement, name, **fields):
    for key in ("polyhedron", "result"):
        next(row for row in statement[key]["rows"] if row["name"] == name).update(fields)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: s["objective"]["form"].update(used_2="2"), "differ in mark, cost or bounds"),
        (lambda s: s["integer"].remove("used_2"), "differ in mark, cost or bounds"),
        (lambda s: with_row(s, {"coefficients": {"used_1": 1}}), "differ in mark, cost or bounds"),
        (lambda s: with_row(s, {"coefficients": {"used_1": 1, "used_2": -1}}), "maps row 'new' to no row"),
        (lambda s: with_changed(s, "capacity_2", rhs=1), "maps row 'capacity_1' to no row"),
        (lambda s: with_changed(s, "capacity_2", relation="=="), "maps row 'capacity_2' to no row"),
        (lambda s: with_changed(s, "assign_2", rhs=2), "does not keep the sum"),
        (lambda s: with_changed(s, "assign_2", relation=">="), "does not keep the sum"),
        (lambda s: with_changed(s, "assign_2", relation="<="), "add up to 1 or more"),
        (lambda s: with_changed(s, "lower_x_2_1", rhs=-1), "lower bound 0"),
        (lambda s: s.update(integer=[]), "not an integer variable"),
        (lambda s: s["result"]["rows"][0].update(rhs=1), "does not start with the model's rows"),
        (lambda s: s["orbitopes"][0].update(form="flow"), "lacks rows|not the model's and the forms'"),
    ],
)
def test_each_condition_is_checked(change, message):
    data = document()
    change(data["statement"])
    with pytest.raises(checker.Rejected, match=message):
        checker.check(data)


def test_a_forms_variable_may_not_be_one_of_the_models():
    data = document("compact")
    data["statement"]["polyhedron"]["variables"].append("sym1_w_1_1")
    with pytest.raises(checker.Rejected, match="not the model's and the forms'"):
        checker.check(data)


def test_matrices_that_interfere_are_rejected():
    """Each row may be sorted alone, but the two items do not fit into the first bin together."""
    model = gallery.bin_packing([3, 4], 5, 2)
    data = copy.deepcopy(document(model=model))
    data["statement"]["orbitopes"], data["proof"]["orbitopes"], result = [], [], model
    for i, other in ((1, 2), (2, 1)):
        matrix, label = [[f"x_{i}_1", f"x_{i}_2"]], [f"assign_{i}"]
        swaps = [[[f"x_{other}_1", f"x_{other}_2"], ["used_1", "used_2"]]]
        result = result.add_rows(sorting_system("columns", matrix, True, f"s{i}_")[1])
        data["statement"]["result"] = encoded_polyhedron(result, "result")
        data["statement"]["orbitopes"].append(
            {"matrix": matrix, "partitioning": True, "form": "columns", "prefix": "s"}
        )
        data["proof"]["orbitopes"].append({"at_most_one": label, "at_least_one": label, "swaps": swaps})
        assert bool(verdict_of(data)) == bool(solutions(result)) == (i == 1)
    with pytest.raises(checker.Rejected, match=r"matrix 2: .* an earlier matrix"):
        checker.check(data)


def test_a_swap_must_keep_the_other_columns():
    data = document(model=gallery.identical_machines([3], 4))
    data["proof"]["orbitopes"][0]["swaps"][0].append(["x_1_3", "x_1_4"])
    with pytest.raises(checker.Rejected, match="a further entry"):
        checker.check(data)


@pytest.mark.parametrize(("module", "limit"), [(interchange, "MAX_STEPS"), (sorted_columns, "MAX_NONZEROS")])
def test_the_work_is_limited(monkeypatch, module, limit):
    data = document()
    monkeypatch.setattr(module, limit, 3)
    with pytest.raises(checker.TooLarge):
        checker.check(data)


def stored():
    return pv.Certificate(json.loads((ROOT / "tests" / "stored" / "sorted-columns.json").read_text()))


def test_the_stored_certificate_opens_and_reads_as_a_proof():
    text = stored().text()
    assert "Matrix 3" in text and "used_1 with used_2" in text and "the same optimum" in text


@needs_program("pdflatex")
def test_the_proof_compiles():
    stored().save("proof.tex")
    assert compiles("proof.tex")
