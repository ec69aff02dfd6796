"""The runner, on tiny developments: only an honest proof of the stated type gives a verdict."""

import json
import os
import pickle
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

import polyverify as pv
from polyverify.cli import main
from polyverify.paper.formal import __main__ as make_formal
from polyverify.paper.formal import verification
from polyverify.paper.formal.assumptions import printed_assumptions
from polyverify.paper.formal.catalogue import FORMAL_CLAIMS, chosen_formal_claims
from polyverify.testing import assert_holds
from tests.support import needs_program

needs_coq = needs_program("coqc")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins for Coq are shell scripts")


def develop(monkeypatch, statements, theorems):
    sources = Path("sources").absolute()
    sources.mkdir()
    (sources / "Statements.v").write_text(statements)
    (sources / "Theorems.v").write_text("From Orbitopes Require Import Statements.\n" + theorems)
    monkeypatch.setattr(verification, "SOURCES", sources)


def only_program(monkeypatch, script):
    """Leaves one program on the path, a stand-in for coqc."""
    Path("bin").mkdir()
    Path("bin/coqc").write_text(f"#!/bin/sh\n{script}\n")
    Path("bin/coqc").chmod(0o755)
    monkeypatch.setenv("PATH", str(Path("bin").absolute()))


MIXED = """
Theorem sci_theorem : sci_statement. Proof. reflexivity. Qed.
Theorem size_as_printed_theorem : size_as_printed_statement. Proof. reflexivity. Qed.
Lemma gap : 1 = 1. Admitted.
Theorem lift_theorem : lift_statement. Proof. exact gap. Qed.
Theorem cuts_as_printed_theorem : cuts_as_printed_statement. Admitted.
Axiom further : 1 = 1.
Theorem cuts_theorem : cuts_statement. Proof. exact further. Qed.
Definition size_statement := True.
Theorem size_theorem : size_statement. Proof. exact I. Qed.
Unset Guard Checking.
Fixpoint loop (n : nat) : False := loop n.
Theorem compact_theorem : compact_statement. Proof. destruct (loop 0). Qed.
"""
FAULTS = {
    "lift": "assumes what is not proved: Theorems.gap",
    "cuts-as-printed": "assumes what is not proved: Theorems.cuts_as_printed_theorem",
    "cuts": "assumes what is not proved: Theorems.further",
    "size": "is expected to have type",
    "compact": "is assumed to be guarded",
    "integral": "integral_theorem was not found",
}


@needs_coq
def test_only_an_honest_proof_of_the_stated_type_counts(monkeypatch):
    ids = ["sci", "size-as-printed", *FAULTS]
    statements = [f"Definition {name.replace('-', '_')}_statement := 1 = 1.\n" for name in ids]
    develop(monkeypatch, "".join(statements), MIXED)
    result = pv.verify_all_sizes(ids)
    assert [claim.verdict for claim in result] == ["holds", "refuted", *["undecided"] * len(FAULTS)]
    for name, reason in FAULTS.items():
        assert reason in result[name].reason and reason in repr(result)
        assert not result[name].trusts
    assert result.verdict == "undecided" and not result
    assert "Trusted for sci, size-as-printed: the kernel of Coq" in repr(result)
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()
    assert "sci_theorem" in result._repr_html_()
    assert not result.only_errata_refuted
    erratum = replace(result, claims=(result["size-as-printed"],))
    assert erratum.to_json()["only_errata_refuted"]
    with pytest.raises(AssertionError, match="Only errata were asked for"):
        assert_holds(erratum)
    assert os.listdir() == ["sources"] and len(os.listdir("sources")) == 2


@needs_coq
def test_an_axiom_that_takes_an_allowed_name_is_refused(monkeypatch):
    impostor = "Module ClassicalDedekindReals. Axiom sig_not_dec : False. End ClassicalDedekindReals.\n"
    theorem = "Definition sci_theorem : sci_statement := ClassicalDedekindReals.sig_not_dec.\n"
    develop(monkeypatch, "Definition sci_statement := False.\n", impostor + theorem)
    assert pv.verify_all_sizes("sci").verdict == "undecided"


@needs_coq
def test_a_failed_build_is_undecided_and_names_the_place(monkeypatch, capsys):
    develop(monkeypatch, "Definition sci_statement := 0 = 1.\n", "Goal sci_statement. reflexivity. Qed.\n")
    assert main(["verify", "--all-sizes", "--claim", "sci", "--json"]) == 3
    [claim] = json.loads(capsys.readouterr().out)["claims"]
    assert claim["verdict"] == "undecided" and 'Theorems.v", line 2' in claim["reason"]


def test_a_second_statement_file_cannot_replace_the_one_that_is_read(monkeypatch):
    develop(monkeypatch, "Definition sci_statement := False.\n", "Definition sci_theorem := I.\n")
    Path("sources/proofs").mkdir()
    Path("sources/proofs/Statements.v").write_text("Definition sci_statement := True.\n")
    only_program(monkeypatch, "echo version 8.16.1")
    [claim] = pv.verify_all_sizes("sci")
    assert claim.verdict == "undecided" and "two Coq files have one name" in claim.reason


@needs_coq
def test_make_formal_fails_if_coqchk_objects(monkeypatch, capsys):
    theorem = "Definition sci_theorem : sci_statement := I.\n"
    develop(monkeypatch, "Definition sci_statement := True.\n", theorem)
    monkeypatch.setattr(make_formal, "chosen_formal_claims", lambda _: chosen_formal_claims("sci"))
    only_program(monkeypatch, f'exec "{shutil.which("coqc")}" "$@"')
    Path("bin/coqchk").write_text("#!/bin/sh\necho 'Type error' >&2; exit 1\n")
    Path("bin/coqchk").chmod(0o755)
    assert make_formal.main() == 3
    output = capsys.readouterr().out
    assert "holds" in output and "coqchk does not confirm the proofs: Type error" in output


def test_without_coq_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setenv("PATH", os.getcwd())
    result = pv.verify_all_sizes()
    assert [claim.verdict for claim in result] == ["undecided"] * len(FORMAL_CLAIMS)
    assert main(["verify", "--all-sizes"]) == 3
    assert capsys.readouterr().out.count("apt-get install coq") == 1
    assert make_formal.main() == 3


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("exit 0", "does not say its version"),
        ("echo version 8.16.1", "printed no list of the proof's assumptions"),
        ('echo version 8.5; [ "$1" = --version ]', "known to compile with the versions 8.16, "),
        (
            'echo version 9.2; echo "Cannot find logical path Reals" >&2; [ "$1" = --version ]',
            "with its standard library",
        ),
    ],
)
def test_a_broken_coq_proves_nothing(monkeypatch, script, reason):
    only_program(monkeypatch, script)
    [claim] = pv.verify_all_sizes("sci")
    assert claim.verdict == "undecided" and reason in claim.reason


def test_a_time_limit_leaves_no_process_and_no_folder(monkeypatch):
    sleep = shutil.which("sleep")
    only_program(monkeypatch, f'echo version 8.16.1; [ "$1" = --version ] || exec {sleep} 60')
    monkeypatch.setattr(tempfile, "tempdir", os.getcwd())
    before = set(psutil.Process().children())
    [claim] = pv.verify_all_sizes("sci", timeout=0.3)
    assert claim.verdict == "undecided" and "time limit of 0.3 s" in claim.reason
    assert set(psutil.Process().children()) <= before and os.listdir() == ["bin"]


@pytest.mark.parametrize("output", ["", "Axioms:\n", "Closed under the global context\nAxioms:\nf : False\n"])
def test_other_output_is_not_read_as_no_assumptions(output):
    assert printed_assumptions(output) is None


@pytest.mark.parametrize(
    ("claims", "message"),
    [("theorem-99", "unknown claim.*facet-rule"), (4, "unknown claim"), ([], "no claim")],
)
def test_an_unknown_claim_is_refused(claims, message):
    with pytest.raises(pv.InputError, match=message):
        pv.verify_all_sizes(claims)
