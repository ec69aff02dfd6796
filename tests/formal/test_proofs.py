"""The whole development: it proves every claim, and fails when a constraint is weakened."""

import csv
import json
import shutil
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.paper.formal import verification
from polyverify.paper.formal.assumptions import ALLOWED_AXIOMS
from tests.support import ROOT, needs_program

pytestmark = [pytest.mark.formal, needs_program("coqc")]


def test_every_claim_is_proved_and_every_erratum_refuted(capsys):
    assert main(["verify", "--all-sizes", "--json"]) == 0
    output = capsys.readouterr()
    answer = json.loads(output.out)
    expected = {claim.id: "refuted" if claim.erratum else "holds" for claim in pv.verify(2, 1)}
    assert {claim["id"]: claim["verdict"] for claim in answer["claims"]} == expected | {"facet-rule": "holds"}
    assert answer["verdict"] == "holds" and "Coq has compiled" in output.err
    for claim in answer["claims"]:
        assert claim["method"] == "Coq proof" and claim["theorem"].endswith("_theorem")
        assert set(claim["axioms"]) <= set(ALLOWED_AXIOMS)
    with (ROOT / "results" / "verdicts-all-sizes.csv").open() as file:
        published = [(row["claim"], row["theorem"], row["how"]) for row in csv.DictReader(file)]
    assert published == [(claim["id"], claim["theorem"], claim["reason"]) for claim in answer["claims"]]


@pytest.mark.parametrize(
    ("claim", "right", "weaker", "proof"),
    [
        ("projection", "<== y (diagonal_in (col i j))]", "<== y (diagonal_in (col i j)) + 1]", "Extension.v"),
        ("compact", "[z i j - w i j <== 0]", "[z i j - w i j <== 1]", "Transform.v"),
        ("sci", "for j in range 2 q, for l", "for j in range 3 q, for l", "ShiftedColumns.v"),
    ],
    ids=["(6)", "(18)", "the SCIs of column 2"],
)
def test_a_weakened_constraint_fails_the_build(monkeypatch, claim, right, weaker, proof):
    sources = shutil.copytree(verification.SOURCES, Path("sources").absolute())
    text = (sources / "Statements.v").read_text(encoding="utf-8")
    assert text.count(right) == 1
    (sources / "Statements.v").write_text(text.replace(right, weaker), encoding="utf-8")
    monkeypatch.setattr(verification, "SOURCES", sources)
    [verdict] = pv.verify_all_sizes(claim)
    assert verdict.verdict == "undecided" and proof in verdict.reason
