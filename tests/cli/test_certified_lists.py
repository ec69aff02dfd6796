"""`--certificate` on the commands that list, and `certificate()` on their tables."""

import json
import pickle
from pathlib import Path

import pytest

import polyverify as pv
from polyverify.cli import main
from tests.support import written

MODEL = "Maximize\n obj: a + b\nSubject To\n cap: 2 a + 2 b - s <= 3\n{}End\n"
MIXED, UNMARKED = MODEL.format("Binaries\n a b\n"), MODEL.format("Bounds\n s <= 0\n")


def answer(capsys, command, status=0):
    assert main([*command.split(), "--json"]) == status
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("text", [MIXED, UNMARKED], ids=["mixed", "unmarked"])
@pytest.mark.parametrize(
    "command",
    [
        "vertices",
        "facets",
        "project --onto a s --",
        "hull",
        "hull --count",
        "hull -o h.ext",
        "hull --unit a --",
    ],
)
def test_a_list_comes_with_a_certificate_that_speaks_of_the_file(command, text, capsys):
    written("model.lp", text)
    name, *options = command.removesuffix(" --").split()
    found = answer(capsys, f"{name} model.lp {' '.join(options)} --certificate list.json --proof list.txt")
    assert all("checker alone" in trusted for trusted in found.get("trusts", []))
    checked = answer(capsys, "check list.json --against model.lp")
    assert len(checked["trusts"]) == 1 and "What this trusts" in Path("list.txt").read_text()
    written("other.lp", text.replace("<= 3", "<= 1"))
    assert answer(capsys, "check list.json --against other.lp", 1)["verdict"] == "refuted"


def test_a_table_makes_its_certificate_on_demand():
    table = pickle.loads(pickle.dumps(pv.integer_hull(pv.read_polyhedron(written("model.lp", MIXED)))))
    assert any("enumeration is complete" in trusted for trusted in table.trusts)
    assert table.certificate().check() and "checker alone" in table.certified().trusts[0]
    with pytest.raises(pv.InputError, match="no certificate"):
        pv.integer_points(table).certificate()


def test_a_certificate_made_with_all_integer_is_checked_with_it(capsys):
    written("model.lp", UNMARKED)
    answer(capsys, "solve model.lp --all-integer -o best.json")
    assert answer(capsys, "check best.json --against model.lp --all-integer")["verdict"] == "holds"


@pytest.mark.parametrize(
    "command", ["hull model.lp --classes", "vertices 2 2", "project model.lp --onto a -o p.ext"]
)
def test_what_has_no_certificate_says_so(command, capsys):
    written("model.lp", MIXED)
    assert "certificate" in answer(capsys, f"{command} --certificate list.json", 2)["error"]
    assert not Path("list.json").exists()
