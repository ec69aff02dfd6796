import random
from fractions import Fraction
from itertools import cycle

import pytest

from polyverify.lp import program
from polyverify.lp.farkas import ColumnCone, Inside, Outside


def decided(columns, free, target):
    answer = ColumnCone(columns, free).decompose(target)
    if isinstance(answer, Inside):
        assert all(weight >= 0 or k in free for k, weight in answer.weights.items())
        for key in target:
            assert sum(weight * columns[k][key] for k, weight in answer.weights.items()) == target[key]
        return True
    values = [
        sum(answer.separator.get(key, 0) * vector[key] for key in vector) for vector in (*columns, target)
    ]
    assert min(values[:-1]) >= 0 > values[-1] and not any(values[k] for k in free)
    return False


@pytest.mark.parametrize("scale", [3, 10**9, 10**400])
@pytest.mark.parametrize("guide", ["none", "HiGHS", "a liar"])
def test_each_answer_carries_exact_evidence(monkeypatch, guide, scale):
    monkeypatch.setattr(program, "SMALL", 10**9 if guide == "none" else 0)
    if guide == "a liar":
        lies = cycle([Inside({0: 1, 1: 2}), Outside({"a": 1}), Outside({})])
        monkeypatch.setattr(ColumnCone, "_guess", lambda *_: next(lies))
    rng = random.Random(1)

    def vector():
        return {key: Fraction(rng.randint(-scale, scale), rng.randint(1, 3)) for key in "abcde"}

    answers = {decided([vector() for _ in range(8)], range(rng.randrange(2)), vector()) for _ in range(30)}
    assert answers == {True, False}


@pytest.mark.parametrize(("gap", "inside"), [(0, True), (Fraction(1, 10**30), False)])
def test_a_gap_far_below_floating_point_decides(monkeypatch, gap, inside):
    monkeypatch.setattr(program, "SMALL", 0)
    assert decided([{"a": 1, "b": 0}, {"a": 1, "b": 1}], [], {"a": 1, "b": 1 + gap}) is inside
