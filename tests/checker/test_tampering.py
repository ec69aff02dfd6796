"""Change, drop or duplicate each field. What the checker then accepts must still be true."""

import gzip
import json
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.certificates.encoding import decoded_polyhedron, decoded_vector
from polyverify.checker import reading
from polyverify.integrality.enumeration import by_enumeration
from polyverify.polyhedra.expressions import Expression
from tests.examples import NAMES, certificates
from tests.support import JUNK, ROOT, brute_force_vertices, contains, inner, named, tampered, written


def is_true(statement):
    """Judged by brute force or by enumeration, not by the checker."""
    kind = statement["kind"]
    if kind == "theorems":
        return statement["face"] == "z_i1 = 1" or statement["p"] == 1
    if "p" in statement:
        p, q, partitioning = statement["p"], statement["q"], statement["partitioning"]
        if kind == "facets":
            found = pv.facets(p, q, partitioning=partitioning, method="enumeration")
            return sorted(statement["rows"]) == sorted(facet.row.name for facet in found)
        matrix = [list(map(Fraction, row)) for row in statement.get("point") or statement["objective"]]
        if kind != "optimum":
            triangular = not any(any(row[i + 1 :]) for i, row in enumerate(matrix))
            member = triangular and contains(
                pv.formulation("sci", p, q, partitioning=partitioning), named(matrix)
            )
            return member == (kind == "member")
        values = [
            inner(matrix, vertex) + path_cost(vertex, statement["arc_costs"])
            for vertex in brute_force_vertices(p, q, partitioning)
        ]
        return Fraction(statement["value"]) == (min if statement["minimize"] else max)(values)
    if "polyhedron" in statement:
        holds = by_enumeration(decoded_polyhedron(statement["polyhedron"]), "cdd")
    else:
        mapping = pv.AffineMap(
            {name: Expression(decoded_vector(form)) for name, form in statement["map"].items()}
        )
        sides = [decoded_polyhedron(statement[side]) for side in ("source", "target")]
        image = pv.project(sides[0], mapping)
        holds = image.vertices() == sides[1].vertices()
        if kind.endswith("subset"):
            holds = pv.is_subset(image, sides[1], method="enumeration")
        elif kind.endswith("bijection"):
            holds = holds and image.describe().dimension == sides[0].describe().dimension
    return bool(holds) != kind.startswith("not-")


def path_cost(vertex, costs):
    if costs is None:
        return 0
    reached, cost = 0, Fraction(costs["source"])
    for i, row in enumerate(vertex):
        opens = any(row[reached:])
        cost += Fraction(costs["diagonal" if opens else "vertical"][i][reached])
        reached += opens
    return cost + Fraction(costs["vertical"][-1][reached])


def without_names(node):
    if isinstance(node, dict):
        return {key: without_names(item) for key, item in node.items() if key != "name"}
    return list(map(without_names, node)) if isinstance(node, list) else node


@pytest.mark.parametrize("name", NAMES)
def test_no_tampering_gets_a_false_statement_or_a_traceback(name):
    document = certificates()[name].data
    assert pv.check(document) and is_true(document["statement"])
    judged, rejected = {json.dumps(without_names(document["statement"]))}, 0
    # The proof of the theorems is long and repeats itself cell by cell, so every fifth forgery is enough.
    for forged in (
        islice(tampered(document, JUNK[:1]), 0, None, 5) if name == "theorems" else tampered(document, JUNK)
    ):
        try:
            report = checker.check(forged)
        except (checker.Rejected, checker.Unreadable, checker.TooLarge):
            rejected += 1
            continue
        if (key := json.dumps(without_names(forged["statement"]))) not in judged:
            judged.add(key)
            assert not report.assumptions and is_true(forged["statement"])
    assert rejected > 200


@pytest.mark.parametrize(
    ("place", "value", "step"),
    [
        (("flow", "vertical", 1, 0), "1/3", r"the flow: .* at \(1,0\)"),
        (("traces", 2, 0, 1), "diagonal", r"the traces: the path into \(3,1\)"),
        (("decomposition", 1, 0, 0), "1/5", "the decomposition: row 2"),
    ],
)
def test_a_rejection_names_its_step(place, value, step):
    node = forged = json.loads(json.dumps(certificates()["member"].data))
    for key in ("proof", *place[:-1]):
        node = node[key]
    node[place[-1]] = value
    with pytest.raises(checker.Rejected, match=step):
        checker.check(forged)


def test_a_decomposition_into_unsorted_matrices_is_rejected():
    forged = pv.lift([["1/2"], [0, "1/2"]]).certificate().data
    forged["proof"]["decomposition"][1].reverse()
    assert "before any 1 in the previous column" in pv.check(forged).reason


def test_a_name_cannot_pass_for_a_theorem():
    forged = pv.is_integral(pv.Polyhedron.from_points([[0]], name="For p = 6 and q = 6, P")).certificate()
    assert forged.check().statement == "As this file defines it, 'For p = 6 and q = 6, P' is integral."


HEAD = '{"format":"polyverify-certificate","version":1,'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not valid JSON"),
        (HEAD.encode(), "not valid JSON"),
        (b"[" * 100_000, "nested"),
        (b"[]", "not a certificate"),
        (HEAD.replace("1", "2").encode() + b'"proof":0}', "version is 2"),
        (HEAD.encode() + b'"proof":1e999999999}', "not exact"),
        (HEAD.encode() + b'"proof":NaN}', "not exact"),
        (HEAD.encode() + b'"proof":' + b"9" * 10**5 + b"}", "not valid JSON"),
        (HEAD.encode() + b'"version":1}', "same key twice"),
        (gzip.compress(b"{}")[:-6], "cannot read"),
        (b"\xff\xfe\x00", "not valid JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_bad_input(content, message):
    Path("bad.json").write_bytes(content)
    with pytest.raises(pv.InputError, match=rf"bad\.json: .*{message}"):
        pv.check("bad.json")


def test_a_gzip_bomb_is_cut_off_at_the_limit(monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 10**6)
    Path("bomb.json.gz").write_bytes(gzip.compress(b" " * 10**7))
    with pytest.raises(pv.LimitReached, match="limited to"):
        pv.check("bomb.json.gz")


def test_a_short_file_cannot_ask_for_quadratic_work():
    hull = {"name": "a", "variables": [], "points": [{}] * 6000, "rays": [], "lines": []}
    rows = [{"name": f"r{k}", "coefficients": {}, "relation": "<=", "rhs": 0} for k in range(6000)]
    statement = {
        "kind": "subset",
        "source": hull,
        "target": {"name": "b", "variables": [], "rows": rows},
        "map": {},
    }
    with pytest.raises(pv.LimitReached, match="evaluations"):
        pv.Certificate.of(statement, {"inside": {"generators": None, "weights": [{}] * 6000}}).check()


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [("theorems", 0, "P is integral"), ("equal", 0, "Proved"), (None, 1, "Rejected")],
)
def test_the_copied_checker_runs_on_the_bare_standard_library(name, status, words):
    shutil.copytree(ROOT / "polyverify" / "checker", "checker")
    certificates()[name].save("proof.json") if name else written(
        "proof.json", HEAD + '"statement":{},"proof":{}}'
    )
    run = subprocess.run(
        [sys.executable, "-S", "-E", "-m", "checker", "proof.json"], capture_output=True, text=True
    )
    assert (run.returncode, run.stderr) == (status, "") and words in run.stdout
