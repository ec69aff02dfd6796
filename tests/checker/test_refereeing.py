"""True certificates that could mislead a referee, and short ones that could keep the checker busy."""

import pytest

import polyverify as pv
from polyverify import checker
from polyverify.checker.__main__ import main
from polyverify.checker.enumeration import enumerated
from polyverify.checker.ranks import whole
from polyverify.checker.reading import number
from polyverify.lists.integer_hulls import hull_certificate


@pytest.fixture
def pair():
    model = pv.Model("pair")
    a, b = (model.variable(name, lower=0, integer=True) for name in "ab")
    model.add(2 * a + 2 * b <= 3, "cap")
    return model.polyhedron()


def test_the_relaxation_does_not_pass_for_the_integer_hull(pair):
    without_marks = hull_certificate(pair.replace(integer=()), pair.rows, "auto")
    assert pv.check(without_marks)
    assert "has the integer variable 'a'" in pv.check(without_marks, against=pair).reason


def test_a_list_that_was_compared_with_nothing_is_noted(pair):
    verdict = pv.check(pv.integer_hull(pair).certificate(), against=pair)
    assert verdict and any("its list was compared with nothing" in note for note in verdict.notes)


def test_an_invalid_row_is_shown_and_not_only_named(pair):
    family = pv.Family("clique", lambda k: pv.Row({"a": 7, "b": 1}, "<=", k), over=[0])
    [sentence] = checker.check(pv.describes(pair, family).certificate().data).proved
    assert "7 'a'" in sentence


def test_long_numbers_count_as_work():
    def work(scale):
        spent = []
        enumerated(3, [], [(scale, 1, 0), (1, scale, 1), (0, 1, scale), (1, -1, scale + 1)], spent.append)
        return sum(spent)

    assert work(10**2000) > 50 * work(10)
    with pytest.raises(checker.TooLarge, match="common denominator"):
        whole({str(k): number(f"1/{10**4000 + k}") for k in range(1, 40)})


def test_the_copied_checker_shows_the_further_rows_and_the_kept_variables(pair, capsys):
    pv.describes(pair, ["pick: a + b <= 1"]).certificate().save("rows.json")
    pv.projection_table(pair, ["b"]).certificate().save("image.json")
    assert main(["rows.json"]) == main(["image.json"]) == 0
    shown = capsys.readouterr().out
    assert "The further row 'pick' is 'a' + 'b' <= 1" in shown and "The map keeps 'b'" in shown
