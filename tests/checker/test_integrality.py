"""The network rule, the reduction steps and the kinds `ideal` and `not-ideal`, against forgeries."""

import json
import shutil
import subprocess
import sys

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import decoded_polyhedron, encoded_polyhedron
from polyverify.checker import reduction
from tests.support import ROOT, compiles, needs_program, tampered

STORED = ["ideal", "ideal-steps", "ideal-hyperflow", "ideal-empty", "not-ideal", "integral-network"]
STORED += ["ideal-glued", "ideal-union"]


def stored(name):
    return json.loads((ROOT / "tests" / "stored" / f"{name}.json").read_text())


def is_true(statement):
    system = decoded_polyhedron(statement["polyhedron"])
    points, _, lines = system.vertices()
    marked = statement.get("integer", system.variables)
    if lines:
        holds = not marked or pv.is_ideal(system.replace(integer=marked), method="enumeration")
    else:
        holds = all(
            v % 1 == 0 for point in points for name, v in zip(system.variables, point) if name in marked
        )
    return bool(holds) != statement["kind"].startswith("not-")


@pytest.mark.parametrize("name", STORED)
def test_no_tampering_gets_a_false_statement_or_a_traceback(name):
    document = stored(name)
    assert checker.check(document) and is_true(document["statement"])
    all_marked = document["statement"] | {"integer": document["statement"]["polyhedron"]["variables"]}
    rejected = 0
    for forged in (document | {"statement": all_marked}, *tampered(document, [None, [], {}, "0"])):
        try:
            checker.check(forged)
        except (checker.Rejected, checker.Unreadable):
            rejected += 1
            continue
        assert forged["statement"] == document["statement"] or is_true(forged["statement"])
    assert rejected > 200


def forgery(rows, steps=(), blocks=(), integer="xy", kind="ideal", proof=None):
    """The rows are a, b, c, ...; each says that its form is at least 0, or is 0 if it ends in "=="."""
    named = [
        pv.Row.from_form({"x": x, "y": y, "": constant}, bool(equation), label)
        for label, (x, y, constant, *equation) in zip("abcdefg", rows)
    ]
    polyhedron = encoded_polyhedron(pv.Polyhedron("xy", named), "F")
    statement = {"kind": kind, "polyhedron": polyhedron, "integer": list(integer)}
    return pv.Certificate.of(statement, proof or {"steps": list(steps), "blocks": list(blocks)}).data


def block(rule, rows, proof=None):
    return {"rule": rule, "rows": list(rows), "proof": proof}


def network(rows, tree, factors=(), units=(), transposed=False, names="xy"):
    scales = {
        "factors": dict.fromkeys(rows, 1) | dict(factors),
        "units": dict.fromkeys(names, 1) | dict(units),
    }
    return block("network", rows, {"transposed": transposed, "tree": tree, **scales})


CROSSING = [(1, 1, -1), (1, -1, 0)]  # They meet at (1/2, 1/2).
HALF = [(2, 0, -1), (0, 1, 0)]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (forgery(CROSSING, blocks=[network("ab", [["a", 0], ["b", 0]])]), "no path"),
        (forgery(CROSSING, blocks=[network("ab", [["a", 0], ["b", 1]])]), "no path"),
        (forgery(CROSSING, blocks=[network("ab", [["x", 0], ["y", 1]], transposed=True)]), "no path"),
        (forgery(CROSSING, blocks=[network("ab", [["a", 0], ["b", 2]])]), "an integer from 0 to 1"),
        (forgery(CROSSING, blocks=[network("ab", [["a", 0]])]), "an arc for each row"),
        (forgery(CROSSING, blocks=[network("ab", [["a", 0], ["b", 0]], {"b": 0})]), "zero"),
        (forgery(CROSSING, blocks=[network("a", [["a", 0]])]), "in no block"),
        (forgery(CROSSING, blocks=[network("a", [["a", 0]]), block("cone", "b")]), "shares a variable"),
        (forgery(CROSSING, blocks=[block("cone", "ab")]), "has a constant"),
        (forgery(CROSSING, blocks=[block("continuous", "ab")], integer="x"), "must be integer"),
        (forgery(HALF, blocks=[network("ab", [], {"a": "1/2"})]), "fractional constant"),
        (forgery(HALF, blocks=[network("ab", [], units={"x": "1/2"})]), "no integer"),
        (forgery(HALF, blocks=[network("ab", [])]), "an arc for each row"),
        (forgery(HALF, [["peel", "y"], ["peel", "x"]]), "not integer"),
        (forgery(CROSSING, [["peel", "x"]], integer="y"), "two limits"),
        (forgery(CROSSING, [["peel", "y"], ["peel", "x"]], integer="y"), "not integer"),
        (forgery(CROSSING, [["implied", "a", [{"a": 1}]]]), "not known"),
        (forgery(CROSSING, [["implied", "a", [{"b": 1}]]]), "does not give"),
        (forgery(CROSSING, [["face", "a", [0, {"b": 1}]]]), "does not give"),
        (forgery(CROSSING, [["restate", "a", 1, {"b": 1}]]), "equations only"),
        (forgery(CROSSING, [["restate", "a", 0, {}]]), "positive factor"),
        (forgery(CROSSING, proof={"contradiction": {"a": 1}}), "does not give"),
    ],
)
def test_a_model_that_is_not_ideal_breaks_a_condition(document, message):
    assert not is_true(document["statement"])
    with pytest.raises(checker.Rejected, match=message):
        checker.check(document)


def test_a_fractional_continuous_variable_refutes_nothing():
    proof = {
        "point": {"x": "1/2"},
        "weights": {},
        "forms": [{"x": 1, "": "-1/2"}, {}],
        "multipliers": [{"a": "1/2"}, {}],
    }
    assert checker.check(forgery(HALF, integer="x", kind="not-ideal", proof=proof))
    with pytest.raises(checker.Rejected, match="continuous variable"):
        checker.check(forgery(HALF, integer="y", kind="not-ideal", proof=proof))


def test_a_short_file_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(reduction, "MAX_VALUES", 50)
    with pytest.raises(checker.TooLarge, match="terms"):
        checker.check(forgery(CROSSING, [["restate", "a", 1, {}]] * 20))


def test_no_marks_prove_nothing():
    with pytest.raises(checker.Rejected, match="no variable is marked"):
        checker.check(forgery(CROSSING, blocks=[block("continuous", "ab")], integer=""))


def test_the_copied_checker_needs_no_engine():
    shutil.copytree(ROOT / "polyverify" / "checker", "checker")
    path = ROOT / "tests" / "stored" / "ideal-steps.json"
    run = subprocess.run([sys.executable, "-S", "-E", "-m", "checker", path], capture_output=True, text=True)
    assert run.returncode == 0 and "is ideal, with" in run.stdout


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ideal", "in units of"),
        ("ideal-steps", "Peel off"),
        ("ideal-glued", "They are glued to the rest along"),
        ("ideal-union", "cone with its apex at"),
        ("ideal-union", "Change the coordinates"),
        ("ideal-hyperflow", "its supply"),
        ("ideal-empty", "It is empty"),
        ("not-ideal", "which no integers satisfy"),
        ("integral-network", "leads from node 0"),
    ],
)
def test_the_proof_in_words(name, words):
    assert words in pv.Certificate(stored(name)).text()


@needs_program("pdflatex")
@pytest.mark.parametrize("name", ["ideal-steps", "ideal-union"])
def test_the_proof_compiles(name):
    pv.Certificate(stored(name)).save("proof.tex")
    assert compiles("proof.tex")
