"""All tables answer in one manner."""

import json
import pickle
from fractions import Fraction

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.errors import EngineError
from tests.support import written

PAIR = "Maximize\n obj: a + b\nSubject To\n cap: 2 a + 2 b <= 3\nBinaries\n a b\nEnd\n"
UNMARKED = "Maximize\n obj: x\nSubject To\n cap: 2 x <= 3\nEnd\n"
TABLES = {
    pv.FacetTable: pv.facets,
    pv.VertexTable: pv.vertices,
    pv.HullTable: pv.integer_hull,
    pv.PointTable: pv.integer_points,
    pv.ClassTable: pv.facet_classes,
}


@pytest.fixture
def pair():
    return pv.read_polyhedron(written("pair.lp", PAIR))


def answer(capsys, *words, status=0):
    assert main([*words, "--json"]) == status
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("kind", TABLES, ids=lambda kind: kind.__name__)
def test_each_table_has_the_same_methods(kind, pair):
    table = pickle.loads(pickle.dumps(TABLES[kind](pair)))
    assert type(table) is kind and isinstance(table, pv.Listing) and table.trusts
    whole, summary = table.to_json(), table.summary()
    assert whole == json.loads("".join(table.json())) and summary["trusts"] == list(table.trusts)
    [long_list] = whole.keys() - summary.keys()
    assert len(whole[long_list]) == len(list(table)) == len(table.to_pandas())
    again = pv.as_polyhedron(table)
    assert (again.integer, again.objective) == (pair.integer, pair.objective)
    assert pv.solve(table).value == 1
    assert bool(pv.are_equal(table, pair)) == (kind not in (pv.HullTable, pv.PointTable))


def test_a_data_frame_stays_exact(pair):
    assert Fraction(1, 2) in pv.vertices(pair).to_pandas()["a"].tolist()
    frame = pv.facets(pv.Polyhedron.from_points([(-1,), (2**70 + 1,)])).to_pandas()
    assert sorted(frame["rhs"]) == [1, 2**70 + 1]


def test_rows_go_in_sets():
    rows = {pv.Row({"x": 1, "y": 2}, "<=", 1), pv.Row({"y": 2.0, "x": 1}, "<=", 1), pv.Row({"x": 1}, "<=", 1)}
    assert len(rows) == 2


def test_a_row_is_in_a_table_at_any_scale_and_modulo_the_equations():
    table = pv.facets(pv.Polyhedron.from_points([(1, 0, 0), (0, 1, 0), (0, 0, 1)], variables=list("xyz")))
    assert "3 x + 3 y <= 3" in table and pv.Row({"z": 5}, ">=", 0) in table and next(iter(table)) in table
    assert "2 x + 2 y + 2 z = 2" in table
    assert not any(row in table for row in ("x + y >= 1", "x <= 1", "z = 0", "x + y + z <= 1"))
    with pytest.raises(pv.InputError, match="'w' is not among"):
        assert "w <= 1" in table


def test_points_and_classes_are_in_their_tables(pair):
    points, classes = pv.integer_points(pair), pv.integer_hull(pair, classes=True, jobs=1, out="steps")
    assert (0, 1) in points and {"a": 1} in points and (1, 1) not in points
    assert "a + b <= 1" in classes and "a <= 1" not in classes
    assert "x_2_2 <= x_1_1" in pv.facets(3, 2) and "x_2_2 <= 1" not in pv.facets(3, 2)


@pytest.mark.parametrize("listing", [pv.facets, pv.integer_hull])
@pytest.mark.parametrize(
    "rows", [["x + y <= 1", "x + y >= 1"], ["x <= y", "y <= z", "z <= x"], ["x + y + z <= 0", "2 x <= 1"]]
)
def test_what_is_called_redundant_can_be_deleted(listing, rows):
    text = "Minimize\n x\nSubject To\n" + "\n".join(f" {row}" for row in rows)
    text = text.replace("<= y", "- y <= 0").replace("<= z", "- z <= 0").replace("<= x", "- x <= 0")
    model = pv.read_polyhedron(written("flat.lp", text + "\nBounds\n x <= 1\n y <= 1\n z <= 1\nEnd\n"))
    redundant = listing(model).redundant
    assert redundant and pv.are_equal(
        model, model.with_rows(r for r in model.rows if r.name not in redundant)
    )


def test_a_row_that_only_the_new_rows_replace_is_not_shown_as_redundant(pair):
    assert "Not needed once the new rows are added: cap" in repr(pv.integer_hull(pair))


def test_a_projection_keeps_the_rows_that_it_can(capsys):
    text = "Minimize\n x\nSubject To\n r1: y - x >= 0\n top: 2 y <= 4\n tie: 2 x - 2 w = 0\nEnd\n"
    found = answer(capsys, "project", written("strip.lp", text), "--onto", "x", "w")
    assert found["method"] == "projection" and [row["name"] for row in found["equations"]] == ["tie"]
    assert {row["name"] for row in found["facets"]} == {"lower_x", "r2"}


@pytest.mark.parametrize(("name", "meant"), [("optimize", "solve"), ("lift", "face"), ("separate", "cut")])
def test_a_model_given_to_a_function_of_the_paper_gets_the_right_name(name, meant, pair, capsys):
    for arguments in ([pair], [pv.Model(), "a <= 1"], ["pair.lp"]):
        with pytest.raises(pv.InputError, match=f"`{meant}`"):
            getattr(pv, name)(*arguments)
    assert f"`{meant}`" in answer(capsys, name, "pair.lp", "a <= 1", status=2)["error"]


def test_a_size_needs_both_numbers(pair):
    with pytest.raises(pv.InputError, match="give q"):
        pv.facets(3)
    with pytest.raises(pv.InputError, match="not with a model"):
        pv.vertices(pair, partitioning=True)


def test_all_integer_makes_the_commands_agree(capsys):
    path = written("plain.lp", UNMARKED)
    hull, face = answer(capsys, "hull", path), answer(capsys, "face", path, "x <= 1", status=1)
    assert all("--all-integer" in " ".join(found["notes"]) for found in (hull, face))
    assert answer(capsys, "hull", path, "--all-integer")["facets"] == hull["facets"]
    assert answer(capsys, "face", path, "x <= 1", "--all-integer")["verdict"] == "holds"
    assert answer(capsys, "solve", path, "--all-integer")["value"] == "1"
    assert answer(capsys, "points", path, "--all-integer")["count"] == 2
    assert answer(capsys, "ideal", path, "--all-integer", status=1)["verdict"] == "refuted"
    assert "only one" in answer(capsys, "solve", path, "--all-integer", "--relax", status=2)["error"]
    model = pv.read_polyhedron(path)
    assert pv.face(model, "x <= 1", all_integer=True) and pv.solve(model, all_integer=True).value == 1


def test_help_groups_the_commands(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    groups = capsys.readouterr().out.split("If you have ")[1:]
    assert "\n  hull " in groups[0] and "\n  verify " in groups[-1] and len(groups) >= 5


@pytest.mark.parametrize("error", [EngineError("it fails its check"), KeyError("x")])
def test_a_fault_does_not_pass_for_a_limit(error, pair, monkeypatch, capsys):
    def broken(*_):
        raise error

    assert "fault" not in answer(capsys, "verify", "99", "99", "--method", "enumeration", status=3)
    monkeypatch.setattr("polyverify.questions.programs.solved", broken)
    found = answer(capsys, "solve", "pair.lp", status=3)
    assert str(error) in found["fault"] and "more time will not mend" in found["reason"]


def test_a_fault_in_a_search_for_classes_is_named(pair, monkeypatch, capsys):
    def broken(*_):
        raise EngineError("it fails its check")

    monkeypatch.setattr("polyverify.classification.survey.Survey.run", broken)
    assert "Stopped by a fault" in repr(pv.facet_classes(pair))
    for more in ([], ["--count"]):
        assert (
            answer(capsys, "facets", "pair.lp", "--classes", *more, status=3)["fault"] == "it fails its check"
        )
