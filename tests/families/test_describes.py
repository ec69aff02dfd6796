import copy
import json
import pickle
import runpy
from fractions import Fraction
from functools import cache

import pytest

import polyverify as pv
from polyverify import checker, testing
from polyverify.certificates.encoding import decoded_polyhedron, decoded_row
from polyverify.comparisons.further_rows import difference
from tests.families.theorems import blossoms, matching, separating
from tests.support import ROOT, compiles, needs_program, tampered, written
from tests.test_docs import blocks

K5, X = matching(5)
KINDS = ("describes", "invalid-row", "missing-row")


def test_an_invalid_row_is_refuted_though_the_system_is_ideal():
    rows = [*blossoms(X, 5), (X[0, 1] <= 0).named("wrong_1")]
    assert pv.is_ideal(K5.polyhedron().add_rows(rows))
    verdict = pv.describes(K5, rows)
    assert (verdict.verdict, verdict.family, verdict.counterexample.point["x_0_1"]) == ("refuted", "wrong", 1)
    assert pv.check(verdict.certificate(), against=K5).kind == "invalid-row"


def test_a_fractional_vertex_comes_with_the_missing_facet():
    verdict = pv.describes(K5, blossoms(X, 5, [3]))
    assert Fraction(1, 2) in verdict.counterexample.point.values()
    assert verdict.missing.coefficients == dict.fromkeys(X.names, 1) and verdict.missing.rhs == 2
    assert "is a facet of" in verdict.certificate().check().statement
    with pytest.raises(AssertionError, match="a missing facet"):
        testing.assert_describes(K5, blossoms(X, 5, [3]))


def test_the_certificate_of_holds_needs_no_engine():
    verdict = pickle.loads(pickle.dumps(testing.assert_describes(K5, blossoms(X, 5), confirm=True)))
    assert not checker.check(verdict.certificate().data).assumptions
    assert pv.check(verdict.certificate(), against=matching(4)[0]).verdict == "refuted"


def test_redundant_rows_are_proved_valid_and_then_left_out():
    data = pv.describes(*pv.gallery.lot_sizing_l_s([2, 3, 4, 5, 1])).certificate().data
    assert len(data["proof"]["needed"]) < len(data["proof"]["trees"]) == 57
    assert "of them are needed" in pv.Certificate(data).text()


def test_a_proof_cites_earlier_rows_but_no_later_one():
    data = pv.describes(*pv.gallery.mixing_set([0.1, 0.5, 0.3, 0.8])).certificate().data
    assert checker.check(data)
    data["statement"]["rows"].reverse(), data["proof"]["trees"].reverse()
    with pytest.raises(checker.Rejected, match="the validity"):
        checker.check(data)


def test_a_row_cannot_prove_itself():
    data = copy.deepcopy(stored("describes"))
    [row] = data["statement"]["rows"]
    data["proof"]["trees"] = [[{"claim": "1", "rows": {row["name"]: "1"}, "splits": {}}]]
    with pytest.raises(checker.Rejected, match="the validity"):
        checker.check(data)


def test_glued_blocks_trust_no_engine():
    model = pv.Model()
    x = model.variables("x", range(21), binary=True)
    triples = [range(k, k + 3) for k in range(0, 19, 2)]
    for triple in triples:
        model.add(2 * x(triple) <= 3)
    verdict = pv.describes(
        model, pv.Family("clique", lambda C: x(C) <= 1, over=triples), method="certificate"
    )
    assert len(verdict.trusts) == 1 and verdict.certificate().check()


def test_separation_routines():
    verdict = pv.describes(K5, separating(X, 5))
    assert verdict and any("miss no violated row" in trusted for trusted in verdict.trusts)
    assert "separation returned" in verdict.certificate().text()
    short = pv.describes(K5, separating(X, 5, sizes=[3]))
    assert short.missing.rhs == 2 and "miss no violated row" in short.trusts[-1]
    only_at_a_vertex = pv.Family("odd", separate=lambda p: X[0, 1] <= 0 if p[X[0, 1]] == 1 else None)
    assert pv.describes(K5, [blossoms(X, 5), only_at_a_vertex]).family == "odd"


def test_a_routine_is_asked_far_along_the_rays():
    model = pv.Model()
    y = model.variable("y", lower=0, integer=True)
    assert (
        pv.describes(model, pv.Family("far", separate=lambda p: y <= 99 if p[y] > 99 else None)).family
        == "far"
    )


def test_what_is_not_decided():
    assert pv.describes(K5, blossoms(X, 5), timeout=1e-9).verdict == "undecided"
    with pytest.raises(pv.InputError, match="given by points"):
        pv.describes(pv.Polyhedron.from_points([(0,), (1,)]), ["x1 <= 1"])


def test_further_rows_are_compared_up_to_order_and_scale():
    rows = pv.describes(K5, blossoms(X, 5)).certificate().data["statement"]["rows"]
    model = K5.polyhedron()
    assert difference(rows, [blossoms(X, 5, (5, 3)), "2 x_0_1 + 2 x_0_2 + 2 x_1_2 <= 2"], model) == ""
    assert "is not among the given rows" in difference(rows, blossoms(X, 5, [3]), model)
    assert "is not among its further rows" in difference(rows[1:], blossoms(X, 5), model)


@cache
def stored(kind):
    return json.loads((ROOT / "tests" / "stored" / f"{kind}.json").read_text())


def is_true(statement):
    """By the list of the hull's facets, which shares nothing with the certificate."""
    model = decoded_polyhedron(statement["polyhedron"]).replace(integer=statement["integer"])
    hull = pv.integer_hull(model).polyhedron() if model.integer else model
    joined = model.add_rows(map(decoded_row, statement["rows"]))
    return bool(pv.are_equal(joined, hull)) == (statement["kind"] == "describes")


@pytest.mark.parametrize("kind", KINDS)
def test_no_tampering_gets_a_false_statement_or_a_traceback(kind):
    document, rejected, judged = stored(kind), 0, []
    others = [document | {"statement": document["statement"] | {"kind": other}} for other in KINDS]
    for forged in [*others, *tampered(document, [None, [], {}, -1])]:
        try:
            checker.check(forged)
        except (checker.Rejected, checker.Unreadable, checker.TooLarge):
            rejected += 1
            continue
        if forged["statement"] not in judged:
            judged.append(forged["statement"])
            assert is_true(forged["statement"])
    assert rejected > 200 and document["statement"] in judged


@needs_program("pdflatex")
def test_the_proof_compiles():
    pv.Certificate(stored("missing-row")).save("proof.tex")
    assert compiles("proof.tex")


@pytest.mark.parametrize(("kind", "words"), [*zip(KINDS, ["are valid", "It violates", "What is missing"])])
def test_the_proof_reads_in_words(kind, words):
    text = pv.Certificate(stored(kind)).text()
    assert words in text and text.count("It is the set of the real points") == 1


def test_hypothesis_shrinks_the_guides_counterexample():
    [code] = (block for block in blocks(ROOT / "docs" / "families.md", "python") if "@given" in block)
    quick = code.replace("deadline=None", "deadline=None, phases=['generate', 'shrink']")
    names = runpy.run_path(written("covers.py", quick))
    with pytest.raises(AssertionError, match=r"x_0 \+ x_1 \+ x_2 <= 1") as failure:
        names["test_covers_describe_a_knapsack"]()
    assert "weights=[3, 3, 3]" in "".join(failure.value.__notes__)
