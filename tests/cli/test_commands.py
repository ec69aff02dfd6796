import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from polyverify.cli import main
from tests.support import written


@pytest.fixture
def run(capsys):
    def run(command, status=0):
        assert main(command.split()) == status
        run.out, run.err = capsys.readouterr()
        return json.loads(run.out) if "--json" in command else run.out

    written("in.csv", "1/2\n1/4,1/2\n")
    written("out.csv", "1/4\n0,1/2\n")
    written("square.csv", "a,b\n0,0\n1,0\n0,1\n1,1\n")
    written("wedge.lp", "max\n a\nst\n cap: 2 a + b <= 1\ngeneral\n a\nend\n")
    return run


def test_verify(run):
    answer = run("verify 2 1 --json")
    assert (answer["p"], answer["q"]) == (2, 1)
    assert all(
        ("counterexample" in claim) == (claim["verdict"] == "refuted") and claim["method"]
        for claim in answer["claims"]
    )
    assert "refuted (erratum)" in run("verify 2 1 --claim compact-as-printed --claim SCI")
    assert "too many to enumerate" in run("verify 12 12 --claim sci")
    assert (
        run("verify 9 9 --force --claim sci --timeout 0.3 --json", 3)["claims"][0]["verdict"] == "undecided"
    )


def test_a_refuted_claim_fails_verify(run, monkeypatch):
    monkeypatch.setattr("polyverify.paper.claims.algebra.nonnegative_products", lambda *_: [])
    assert "refuted" in run("verify 2 1 --claim majorization", 1)


def test_sweep(run):
    assert len(run("sweep --max-p 2 --claim size --jobs 2 --out cases --json")["cases"]) == 3
    assert "3/3" in run.err and len(os.listdir("cases")) == 3


def test_listings(run):
    assert run("facets 3 3 --json")["count"] == len(run("facets 3 3").splitlines()) - 5 == 10
    assert run("vertices 3 3 --partitioning --json")["count"] == 5
    assert run("facets 100 100 --count --json")["count"] == 2**99 + 5050
    assert "--count counts them" in run("facets 40 40", 3)
    run("facets 4 3 --certificate f.json -o f.tex")
    assert "17 listed rows" in run("check f.json")
    assert "cap" in run("facets wedge.lp") and run("vertices wedge.lp --count") == "3\n"


def test_the_exports_agree_through_the_general_commands(run):
    for command in (
        "export flow 3 2 -o p.lp",
        "export sci 3 2 -o q.ieq",
        "vertices 3 2 -o o.ext",
        "convert q.ieq q.poi",
    ):
        run(command)
    assert (
        run("projects p.lp o.ext -o proof.json.gz --json")["verdict"]
        == run("equal q.poi o.ext --json")["verdict"]
        == "holds"
    )
    assert run("check proof.json.gz --json")["verdict"] == run("integral p.lp --json")["verdict"] == "holds"
    assert run("project p.lp --onto 5 --json")["count"] == 9
    assert (
        run("describe q.ieq --json").items()
        >= {"dimension": 5, "vertices": 14, "rays": 0, "lines": 0, "facets": 9, "equations": 0}.items()
    )


def test_lift(run):
    answer = run("lift in.csv --steps -o yes.json --json")
    assert (
        answer["member"]
        and answer["flow"]["y_d_1_1"] == "1/2"
        and answer["steps"][0] == {"i": 1, "j": 1, "theta": "1/2"}
    )
    inequality = run("lift out.csv -o no.json --json", 1)["inequality"]
    assert (inequality["coefficients"], inequality["rhs"]) == ({"x_2_2": "1", "x_1_1": "-1"}, "0")
    assert "is in the packing" in run("check yes.json") and "The inequality" in run("check no.json --proof -")
    run("lift in.csv --partitioning", 1)


def test_optimize(run):
    assert run("optimize in.csv --json").items() >= {"value": "1", "x": [[1, 0], [0, 1]]}.items()
    written("costs.txt", "y_d_1_1 = -5")
    assert (
        run("optimize in.csv --minimize --partitioning --arc-costs costs.txt -o c.json --json")["value"]
        == "-4"
    )
    Path("c.json").write_text(Path("c.json").read_text().replace('"value":"-4"', '"value":"-5"'))
    assert "the vertex" in run("check c.json --json", 1)["reason"]


def test_prove(run):
    run("prove 8 8 -o t.json.gz")
    assert "For p = 8 and q = 8, P is integral." in run("check t.json.gz")


def test_refutations_come_with_counterexamples_and_certificates(run):
    assert run("integral wedge.lp -o no.json --json", 1)["counterexample"]["point"] == {"a": "1/2", "b": "0"}
    assert "relaxed" in run.err and "is not integral" in run("check no.json")
    assert run("equal square.csv wedge.lp --json", 1)["counterexample"]["row"]["name"] == "cap"
    run("subset wedge.lp square.csv")
    written("swap.map", "a = b\nb = 1 - a\n")
    run("bijection square.csv square.csv --map swap.map")
    run("bijection wedge.lp wedge.lp --map swap.map", 1)


@pytest.mark.parametrize(
    "figure",
    ["digraph 2 2", "path-sets 2 1", "trace out.csv", "trace in.csv 2 1", "polytope wedge.lp", "growth 3"],
)
def test_draw(run, figure):
    run(f"draw {figure} -o f.svg")
    assert "<svg" in Path("f.svg").read_text()


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("verify 2 3", 2, "p >= q"),
        ("verify 0 0", 2, "positive integer"),
        ("verify -1 1", 2, "positive integer"),
        ("verify two 1", 2, "'two'"),
        ("verify 2 1 --claim nope", 2, "unknown claim"),
        ("verify 2 1 --timeout nan", 2, "time limit"),
        ("sweep --max-p 2 --jobs 0", 2, "jobs"),
        ("sweep --max-p 1 --out in.csv", 2, "folder"),
        ("facets 3", 2, "P and Q"),
        ("facets 3 2 -o t.xlsx", 2, "extension"),
        ("export other 3 2 -o t.lp", 2, "unknown formulation"),
        ("prove 3 2 -o missing/t.json", 2, "folder does not exist"),
        ("lift missing.csv", 2, "missing.csv: cannot read"),
        ("lift . ", 2, "cannot read"),
        ("check in.csv", 2, "not valid JSON"),
        ("convert square.csv square.csv", 2, "as an input"),
        ("project square.csv --onto c", 2, "no variable c"),
        ("draw flow -o f.png", 2, "POINT"),
        ("draw trace in.csv 1 2 -o f.png", 2, "not a cell"),
        ("", 2, "required"),
        ("verify 8 8 --method enumeration", 3, "21,147 vertices"),
        ("vertices 1000000000 5", 3, "limited"),
        ("vertices 20 20", 3, "474,869,816,156,751 vertices"),
        ("export sci 40 40 -o t.lp", 3, "SCIs"),
        ("export flow 9 9 -o t.ext", 3, "vertices"),
        ("prove 999999 999 -o t.json", 3, "limited"),
        ("prove 200 200 -o t.json --timeout 0.05", 3, "time limit"),
    ],
)
def test_bad_input_and_limits_get_one_line_and_write_nothing(run, command, status, words):
    before = sorted(os.listdir())
    assert run(command, status) == ""
    assert words in run.err and run.err.count("\n") == 1 and sorted(os.listdir()) == before


def test_a_stream_obeys_the_time_limit(run):
    assert "nonneg" in run("facets 40 20 --force --timeout 1", 3) and "time limit" in run.err


def test_a_terminated_command_leaves_no_draft():
    with subprocess.Popen(
        [sys.executable, "-m", "polyverify", "facets", "40", "40", "--force", "-o", "t.md"]
    ) as process:
        while not os.listdir():
            assert process.poll() is None
            time.sleep(0.01)
        process.terminate()
    assert (process.returncode, os.listdir()) == (143, [])


def test_a_closed_pipe_ends_a_stream_quietly():
    command = [sys.executable, "-m", "polyverify", "facets", "40", "40", "--force"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"packing orbitope" in process.stdout.readline()
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (141, b"")
