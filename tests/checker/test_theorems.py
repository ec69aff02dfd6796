"""No certificate is accepted for a system about which enumeration shows a claim to be false."""

import copy
from contextlib import suppress

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.checker import theorems
from polyverify.checker.linear import Fact
from polyverify.checker.systems import Systems
from polyverify.lp.farkas import ColumnCone, Inside
from polyverify.paper.claims import polytopes
from polyverify.paper.claims.paper_objects import PaperObjects

P, Q = 3, 2


def regenerated(face="z_i1 = 1", p=P, q=Q):
    """The generator's argument, refitted to the checker's current systems.

    Each step keeps its claim and its case splits, but an exact LP finds its multipliers anew among
    all known facts. Steps that fail are dropped, and so are goals that no longer exist.
    """
    document = pv.prove(p, q).data
    document["statement"]["face"] = face

    def solved(facts, form):
        labels = list(facts)
        cone = ColumnCone(
            [*(facts[label].form for label in labels), {"": 1}],
            [k for k, label in enumerate(labels) if facts[label].equation],
        )
        answer = cone.decompose(form)
        weights = answer.weights.items() if isinstance(answer, Inside) else []
        return {labels[k]: str(weight) for k, weight in weights if k < len(labels)}

    def refitted(facts, form, proof):
        if isinstance(proof, dict):
            return solved(facts, form)
        rule, name, *cases = proof
        assumed = [{f"{name}:{k}": Fact(facts[f"{name}:{k}"].form, True)} for k in (1, 2) if rule == "split"]
        assumed = assumed or [{f"{name}:bit": Fact({name: 1, "": -bit}, True)} for bit in (0, 1)]
        return [rule, name, *(refitted(facts | extra, form, case) for extra, case in zip(assumed, cases))]

    for part, (derivation, choices) in zip(
        theorems.PARTS, theorems.obligations(theorems.Systems(p, q), face)
    ):
        for choice in choices:
            derivation.define(*choice)
        steps = []
        for rule, label, *arguments in document["proof"][part]:
            if rule == "goal" and label in derivation.goals:
                arguments = [
                    refitted(derivation.facts, side, arguments[0]) for side in derivation.goals[label].sides()
                ]
            elif rule == "lemma":
                arguments = [arguments[0], refitted(derivation.facts, *arguments)]
            state = copy.deepcopy(derivation)
            with suppress(checker.Rejected):
                state._apply(rule, label, arguments)
                derivation = state
                steps.append([rule, label, *arguments])
        document["proof"][part] = steps
    return document


def test_the_refitted_proof_is_accepted_for_the_true_systems():
    assert checker.check(regenerated()).proved


def dropped(_):
    return None


def with_coefficient(name, value):
    return lambda fact: Fact({**fact.form, name: value}, fact.equation)


@pytest.mark.parametrize(
    ("system", "label", "mutate", "claim"),
    [
        ("flow_system", "eq5_1_1", dropped, polytopes.projection),
        ("flow_system", "eq6_2_1", dropped, polytopes.projection),
        ("flow_system", "nonneg_y_d_2_1", dropped, polytopes.projection),
        ("flow_system", "flow_1_0", dropped, polytopes.bijection),
        ("flow_system", "eq6_3_1", with_coefficient("x_3_2", -2), polytopes.integral),
        ("flow_system", "eq5_2_2", with_coefficient("y_d_1_1", -2), polytopes.projection),
        ("compact_system", "eq14_1_0", dropped, polytopes.compact),
        ("compact_system", "eq16", with_coefficient("", 2), polytopes.compact),
        ("compact_system", "eq18_3_2", with_coefficient("z_3_2", -2), polytopes.bijection),
        ("sci_system", "sci_2_2", dropped, polytopes.sci),
        ("sci_system", "row_sum_3", with_coefficient("x_3_1", -2), polytopes.sci),
        ("sci_system", "nonneg_x_3_2", dropped, polytopes.sci),
    ],
)
def test_a_mutated_system_has_no_accepted_certificate(monkeypatch, system, label, mutate, claim):
    rows = {
        key: mutate(fact) if key == label else fact for key, fact in getattr(Systems(P, Q), system).items()
    }
    rows = {key: fact for key, fact in rows.items() if fact}
    subject = PaperObjects(P, Q)
    part = {"flow_system": "extension", "compact_system": "compact", "sci_system": "sci"}[system]
    original = getattr(subject, part)
    kept = [row for row in original.rows if row.name != label and not row.name.startswith(f"{label}_cols")]
    setattr(
        subject,
        part,
        original.with_rows(kept + [pv.Row.from_form(*rows[label]) for _ in rows.keys() & {label}]),
    )
    assert claim(subject).verdict == "refuted"

    monkeypatch.setattr(theorems, "Systems", type("Mutant", (Systems,), {system: rows}))
    documents = pv.prove(P, Q).data, regenerated()
    for document in documents:
        with pytest.raises(checker.Rejected):
            checker.check(document)
    if claim is not polytopes.integral:  # The refusal must not hang on the hyperflow part alone.
        monkeypatch.setattr(theorems, "_check_integral", lambda *_: None)
        with pytest.raises(checker.Rejected, match="never proved"):
            checker.check(documents[1])


def test_the_printed_face_is_provable_only_where_it_is_true():
    assert "w_11 = 1" in checker.check(regenerated("w_11 = 1", 1, 1)).proved[-1]
    relabelled = pv.prove(P, Q).data
    relabelled["statement"]["face"] = "w_11 = 1"
    with pytest.raises(checker.Rejected, match="face-forward"):
        checker.check(relabelled)
    with pytest.raises(checker.Rejected, match="face-backward: the goal row_sum_2 is never proved"):
        checker.check(regenerated("w_11 = 1"))


@pytest.mark.parametrize(("p", "q"), [(3, 3), (4, 2), (4, 4), (5, 3), (1, 1), (3, 4), (10**9, 3)])
def test_a_relabelled_certificate_is_rejected(p, q):
    document = pv.prove(4, 3).data
    document["statement"] |= {"p": p, "q": q}
    assert pv.check(document).verdict == "refuted"


def test_no_goal_may_be_left_out():
    document = pv.prove(2, 2).data
    for part in theorems.PARTS:
        steps = document["proof"][part]
        for position in (k for k, step in enumerate(steps) if step[0] == "goal"):
            document["proof"][part] = steps[:position] + steps[position + 1 :]
            assert f"rejected at {part}" in pv.check(document).reason
        document["proof"][part] = steps
    assert pv.check(document)


@pytest.mark.parametrize(("p", "q"), [(25, 25), (60, 4), (30, 1), (14, 13)])
def test_larger_proofs_are_accepted(p, q):
    assert pv.prove(p, q).check()


@pytest.mark.parametrize(("p", "q"), [(300, 300), (10_000, 1), (10**12, 10**12)])
def test_sizes_past_the_limit_are_refused(p, q):
    with pytest.raises(pv.LimitReached, match="limited to"):
        pv.prove(p, q)


@pytest.mark.parametrize("partitioning", [False, True])
@pytest.mark.parametrize(("p", "q"), [(1, 1), (3, 1), (2, 2), (5, 3), (7, 7), (10, 4)])
def test_the_facet_rule_is_certified(p, q, partitioning):
    certificate = pv.certify_facets(p, q, partitioning)
    assert certificate.check() and len(certificate.data["statement"]["rows"]) == pv.facet_count(
        p, q, partitioning
    )


def test_a_wrong_facet_list_is_rejected():
    honest = pv.certify_facets(3, 3).data
    short, padded = copy.deepcopy(honest), copy.deepcopy(honest)
    short["statement"]["rows"].remove(facet := "row_sum_2")
    short["proof"]["implied"][facet] = {"row_sum_3": 1}
    del short["proof"]["needed"][facet]
    assert f"the multipliers for {facet}" in pv.check(short).reason
    padded["statement"]["rows"].append("nonneg_x_1_1")
    padded["proof"]["needed"]["nonneg_x_1_1"] = {"x_1_1": -1}
    del padded["proof"]["implied"]["nonneg_x_1_1"]
    assert "that row alone" in pv.check(padded).reason
