import json

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import written


@pytest.fixture
def run(capsys):
    def run(command, status=0):
        assert main(command.split()) == status
        run.out, run.err = capsys.readouterr()
        return json.loads(run.out) if "--json" in command else run.out

    written("pick.lp", "max\n a + 2 b\nst\n cap: 2 a + 2 b + 2 c <= 3\nbinary\n a b c\nend\n")
    written("open.lp", "min\n x\nst\n need: x + y >= 1.5\ngeneral\n y\nend\n")
    written("plain.lp", "min\n x\nst\n cap: 2 x + 2 y <= 3\nend\n")
    written("none.lp", "min\n x\nst\n odd: 2 x = 1\ngeneral\n x\nend\n")
    return run


def test_points(run):
    assert run("points pick.lp --count") == "4\n"
    assert run("points pick.lp --count --json")["count"] == 4
    listed = run("points pick.lp --json")
    assert (listed["count"], listed["variables"], listed["points"][1]) == (4, [*"abc"], [*"001"])
    lines = run("points pick.lp").splitlines()
    assert lines[0] == "pick.lp: 4 integer points" and lines[-1].split() == [*"100"]
    assert run("points pick.lp -o all.poi --json")["count"] == 4
    assert len(pv.read_polyhedron("all.poi").generators.points) == 4
    assert run("points none.lp --json")["points"] == []
    run("points pick.lp --count -o all.csv", status=2)


def test_a_bare_count_comes_with_its_notes(run):
    assert run("points plain.lp --count") == "3\n" and "taken as integer" in run.err
    assert run("hull plain.lp --count") == "3\n" and "taken as integer" in run.err


def test_infinitely_many_points(run):
    assert run("points open.lp --count").startswith("infinite\n")
    answer = run("points open.lp --json")
    assert (answer["count"], answer["finite"]) == (None, False) and int(answer["ray"]["y"]) > 0
    assert "infinitely many feasible assignments" in run("points open.lp")
    run("points open.lp -o all.csv", status=2)


def test_hull(run):
    answer = run("hull pick.lp --json")
    assert [facet["inequality"] for facet in answer["facets"] if facet["new"]] == ["a + b + c <= 1"]
    assert answer["count"] == 4 and "cap" in answer["redundant"] and answer["trusts"]
    assert run("hull none.lp --json")["count"] == 0
    assert run("hull open.lp -o corners.ext --json")["count"] == 3
    assert len(pv.read_polyhedron("corners.ext").generators.rays) == 2


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_the_saved_hull_is_an_ideal_model(run, ending):
    run("ideal pick.lp", status=1)
    run(f"hull pick.lp -o ideal.{ending}")
    run(f"ideal ideal.{ending}")
    assert run(f"solve ideal.{ending} --relax --json")["value"] == "2"


def test_hull_by_classes(run):
    answer = run("hull pick.lp --classes --group variables --json")
    assert (answer["count"], answer["group_order"], answer["complete"]) == (4, 6, True)
    assert sorted((kind["size"], kind["new"]) for kind in answer["classes"]) == [(1, True), (3, False)]
    (kind,) = run("hull pick.lp --classes --json")["classes"]
    assert (kind["size"], kind["new"], kind["lacking"]) == (4, True, 1)
    run("hull open.lp --classes", status=2)
    run("hull pick.lp --group none", status=2)
