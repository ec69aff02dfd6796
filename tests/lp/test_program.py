import random
import subprocess
import sys
from fractions import Fraction

import highspy
import pytest

from polyverify.arithmetic import linalg
from polyverify.arithmetic.rationals import primitive
from polyverify.arithmetic.sparse import ONE, combine, dot
from polyverify.lp import highs, program
from polyverify.lp.floating import FloatingCopy
from polyverify.lp.program import Infeasible, LinearProgram, Optimal, Unbounded

NAMES = "abcde"


def rank(forms):
    return len(linalg.echelon([primitive(form.get(name, 0) for name in NAMES) for form in forms]))


def confirm(answer, forms, equations, objective):
    def inside(vector):
        return all(dot(f, vector) == 0 if k in equations else dot(f, vector) >= 0 for k, f in forms.items())

    if isinstance(answer, Unbounded):
        assert inside(answer.point) and answer.point[ONE] == 1
        assert inside(answer.ray) and ONE not in answer.ray and dot(objective, answer.ray) < 0
        return
    assert all(weight > 0 or k in equations for k, weight in answer.multipliers.items())
    total = combine((weight, forms[k]) for k, weight in answer.multipliers.items())
    if isinstance(answer, Infeasible):
        assert total == {ONE: -1}
        return
    assert inside(answer.point) and dot(objective, answer.point) == answer.value
    assert total == combine([(1, objective), (-answer.value, {ONE: 1})])
    assert not any(dot(forms[k], answer.point) for k in answer.tight)
    assert len(answer.tight) == rank(forms[k] for k in answer.tight) == rank(forms.values())


@pytest.mark.parametrize("sizes", [[1], [1, 10**9], [Fraction(1, 10**400), 1, 10**400]], ids=len)
@pytest.mark.parametrize("guide", ["none", "HiGHS", "a liar"])
def test_each_answer_carries_exact_evidence_as_rows_come_and_go(monkeypatch, guide, sizes):
    rng = random.Random(1)
    monkeypatch.setattr(program, "SMALL", 10**9 if guide == "none" else 0)
    if guide == "a liar":
        monkeypatch.setattr(FloatingCopy, "members", lambda _: rng.sample(range(6), rng.randint(0, 6)))

    def form():
        names = rng.sample(NAMES, rng.choice([0, 1, 1, 1, 2, 2, 3, 4, 5, 5]))
        entries = {name: rng.randint(-3, 3) * rng.choice(sizes) for name in names}
        return entries | {ONE: rng.randint(-1, 4) * rng.choice(sizes)}

    kinds = set()
    for _ in range(12):
        forms = {k: form() for k in range(rng.randint(6, 12))}
        equations, off = set(range(rng.randrange(3))), set()
        lp = LinearProgram(NAMES, forms, equations)
        for _ in range(6):
            objective = form()
            answer = lp.minimize(objective)
            confirm(answer, {k: f for k, f in forms.items() if k not in off}, equations, objective)
            kinds.add(type(answer))
            off ^= {k := rng.choice(list(forms))}
            lp.switch(k, on=k not in off)
            forms[len(forms)] = form()
            lp.add(len(forms) - 1, forms[len(forms) - 1])
    assert kinds == {Optimal, Infeasible, Unbounded}


@pytest.mark.parametrize("small", [0, 10**9])
def test_a_proposal_is_near_the_answer(monkeypatch, small):
    monkeypatch.setattr(program, "SMALL", small)
    lp = LinearProgram("xy", {"sum": {"x": -3, "y": -3, ONE: 1}, "x": {"x": 1}, "y": {"y": 1}})
    status, value, point = lp.propose({"x": -1, ONE: 2})
    assert (status, value, point) == ("optimal", pytest.approx(5 / 3), pytest.approx({"x": 1 / 3, "y": 0}))
    lp.switch("y", on=False)
    assert lp.propose({"x": -1}).status == "unbounded"
    lp.add("far", {"y": 1, ONE: -1})
    assert lp.propose({"x": -1}).status == "infeasible"


def test_a_tiny_program_does_not_import_highs():
    code = "import sys; from polyverify.lp.program import LinearProgram as L; "
    code += "print(L('x', {0: {'x': 1}}).minimize({'x': 1}).value, 'highspy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["0", "False"]


@pytest.mark.parametrize("threads", [1, 2])
def test_our_solves_and_the_users_follow_each_other_in_either_order(threads):
    def loaded(**options):
        solver = highs.new_solver(**options)
        solver.addVar(0, 1)
        return solver

    highspy.Highs.resetGlobalScheduler(True)
    try:
        for _ in range(2):
            assert highs.run(loaded()) == "optimal"
            assert loaded(threads=threads).run() == highspy.HighsStatus.kOk
    finally:
        highspy.Highs.resetGlobalScheduler(True)


def test_we_can_be_called_from_a_callback_of_the_users_solver():
    code = """
from polyverify.lp import highs
def ours(event):
    solver = highs.new_solver()
    solver.addVar(0, 1)
    print(highs.run(solver))
theirs = highs.new_solver(threads=1, presolve="off")
x = theirs.addBinaries(20)
theirs.addConstr(sum((31 + k * k % 47) * x[k] for k in range(20)) <= 400)
theirs.cbMipImprovingSolution.subscribe(ours)
theirs.maximize(sum((36 + k * k % 47) * x[k] for k in range(20)))
"""
    assert set(subprocess.check_output([sys.executable, "-c", code], text=True).split()) == {"optimal"}
