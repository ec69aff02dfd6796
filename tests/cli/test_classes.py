import csv
import json
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import written


@pytest.fixture
def run(capsys):
    def run(command, *more, status=0):
        assert main([*command.split(), *more]) == status
        run.out, run.err = capsys.readouterr()
        return json.loads(run.out) if "--json" in command else run.out

    pv.write_polyhedron(pv.gallery.cut_polytope(5), "cut.ext")
    written("box.lp", "max\n a\nst\n top: b <= 2\n right: a <= 1\nend\n")
    return run


def test_facets_by_class(run):
    answer = run("facets cut.ext --classes --json")
    assert (answer["count"], answer["group_order"], answer["complete"]) == (56, 1920, True)
    assert [(kind["size"], kind["vertices"]) for kind in answer["classes"]] == [(40, 12), (16, 10)]
    assert "found 40 facets like x_1_2 + x_1_3 + x_2_3 <= 2" in run.err and answer["trusts"]
    assert run("facets cut.ext --classes --count") == "56\n"
    assert run("facets cut.ext --classes --group variables --json")["group_order"] == 120


def test_vertices_by_class_and_orbitopes(run):
    [corner] = run("vertices box.lp --classes --json")["classes"]
    assert (corner["size"], corner["facets"], corner["point"]) == (4, 2, {"a": "0", "b": "0"})
    assert run("facets 4 3 --classes --json")["count"] == pv.facet_count(4, 3)
    assert run("vertices 4 3 --partitioning --classes --json")["count"] == pv.vertex_count(4, 3, True)


def test_generators_come_from_map_files(run):
    written("flip.map", "a = 1 - a\n")
    written("turn.map", "a = b / 2\nb = 2 a\n")
    written("wrong.map", "a = b\nb = a\n")
    assert len(run("facets box.lp --classes --generators flip.map --json")["classes"]) == 3
    assert run("facets box.lp --classes --generators flip.map turn.map --json")["group_order"] == 8
    run("facets box.lp --classes --generators flip.map wrong.map", status=2)
    assert "generator 2 is no symmetry" in run.err


def test_the_class_of_a_row_or_a_point(run):
    assert run("facets cut.ext --classes --json --class-of", "x_2_5 <= x_2_4 + x_4_5")["class"]["size"] == 40
    assert "valid, but no facet" in run("facets cut.ext --classes --class-of", "x_2_5 >= 0", status=1)
    assert "It is in class_1" in run("vertices box.lp --classes --class-of 1,2")
    assert run("vertices box.lp --classes --json --class-of 1/2,2", status=1)["class"] is None


def test_a_time_limit_that_ends_the_reading_gives_an_incomplete_table(run):
    answer = run("facets cut.ext --classes --timeout 1e-9 --json", status=3)
    assert (answer["complete"], answer["classes"]) == (False, []) and "time limit" in answer["stopped"]
    run("facets cut.ext --classes --timeout 1e-9 --count", status=3)
    assert run.out == "" and "time limit" in run.err


def test_the_time_limit_gives_exit_3_with_what_was_found(run, monkeypatch):
    polytope = pv.read_polyhedron("cut.ext")
    monkeypatch.setattr("polyverify.cli.listings.polyhedron_in", lambda *_: polytope)  # so the search starts
    answer = run("facets cut.ext --classes --timeout 1e-9 --json", status=3)
    assert not answer["complete"] and "time limit" in answer["stopped"]
    run("facets cut.ext --classes --timeout 1e-9 --count", status=3)
    assert run.out == "" and "at least" in run.err


@pytest.mark.parametrize("ending", [".csv", ".json", ".md", ".tex", ".txt", ".ine", ".ieq", ".lp", ".mps"])
def test_the_table_exports(run, ending):
    run(f"facets cut.ext --classes -o out{ending}")
    if ending == ".csv":
        with open("out.csv") as file:
            assert [(row["size"], row["rhs"]) for row in csv.DictReader(file)] == [("40", "2"), ("16", "6")]
    elif ending in (".ine", ".ieq", ".lp", ".mps"):
        assert len(pv.read_polyhedron(f"out{ending}").rows) == 2 and "does not describe" in run.err
    else:
        assert "1920" in Path(f"out{ending}").read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("facets cut.ext --out run", "goes with --classes"),
        ("facets 3 3 --classes --method rule", "not go with --classes"),
        ("facets cut.ext --classes --jobs 0", "jobs"),
        ("facets cut.ext --classes --class-of y<=1", "'y' is not among"),
        ("vertices box.lp --classes --class-of 1,2,3", "point"),
    ],
)
def test_a_slip_is_named(run, command, message):
    run(command, status=2)
    assert message in run.err
