"""The commands `cut` and `strengthen`: keys, exit codes and files."""

import json
from pathlib import Path

import pytest

from polyverify.cli import main
from tests.support import written

MODEL = "maximize\n 3 x + 2 y + z\nsubject to\n cap: 2 x + 2 y + 2 z <= 3\nbinary\n x y z\nend\n"
CLIQUE = {"name": "", "coefficients": {"x": "1", "y": "1", "z": "1"}, "relation": "<=", "rhs": "1"}


@pytest.fixture
def answer(capsys):
    written("m.lp", MODEL)

    def run(command, status=0):
        assert main([*command.split(), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return run


def test_cut_exits_with_0_for_both_answers(answer):
    found = answer("cut m.lp")
    assert (found["member"], found["row"], found["violation"]) == (False, CLIQUE, "1/2")
    written("p.sol", "x = 1/2\n")
    found = answer("cut m.lp --point p.sol")
    assert (found["member"], found["row"], found["violation"]) == (True, None, None)
    assert [term["weight"] for term in found["combination"]] == ["1/2", "1/2"]
    assert answer("cut m.lp --relax")["member"]
    found = answer("cut m.lp --rounds 4")
    assert (found["relaxation"], [step["bound"] for step in found["rounds"]], found["optimum"]) == (
        "4",
        ["3"],
        "3",
    )


def test_strengthen_gives_a_facet_or_a_violating_point(answer):
    found = answer("strengthen m.lp x<=1 --order z y")
    assert (found["row"], found["facet"]) == (CLIQUE, True)
    assert [lift["variable"] for lift in found["lifted"]] == ["z", "y"]
    assert answer("strengthen m.lp -x<=0")["facet"]
    found = answer("strengthen m.lp x<=0", 1)
    assert (found["row"], found["facet"], found["counterexample"]["point"]["x"]) == (None, False, "1")


@pytest.mark.parametrize("command", ["cut m.lp", "cut m.lp --rounds 2", "strengthen m.lp cap"])
def test_the_certificate_speaks_of_the_file_and_a_limit_leaves_none(answer, command):
    assert answer(f"{command} -o c.json --timeout 1e-9", 3)["verdict"] == "undecided"
    assert not Path("c.json").exists()
    answer(f"{command} -o c.json --proof c.txt")
    assert "x + y + z <= 1" in Path("c.txt").read_text(encoding="utf-8")
    assert answer("check c.json --against m.lp")["verdict"] == "holds"
    written("other.lp", MODEL.replace("<= 3", "<= 4"))
    assert answer("check c.json --against other.lp", 1)["verdict"] == "refuted"


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("cut m.lp --point p.txt", "p.txt: line 2: 'w' is no variable"),
        ("cut m.lp --point p.txt --proof p.txt", "also uses it as an input"),
        ("cut m.lp --point absent.txt", "absent.txt: cannot read"),
        ("strengthen m.lp x<=1 --order w", "'w' is no variable"),
    ],
)
def test_bad_input_gets_a_message(command, words, capsys):
    written("m.lp", MODEL)
    written("p.txt", "x 1\nw 1\n")
    assert main(command.split()) == 2 and words in capsys.readouterr().err
