from itertools import count

import pytest

import polyverify as pv
from polyverify.families import family as limits
from tests.families.theorems import matching

MODEL, X = matching(3)
edge = X[0, 1]


def test_the_ways_to_give_rows():
    by_function = pv.Family("f", lambda k, S: edge <= k + len(S), over=[(1, {10, 2}), (2, set())])
    assert [row.name for row in by_function] == ["f_1_2_10", "f_2"]
    assert by_function.members[0].label() == "f at k = 1, S = {2, 10}"
    by_dict = pv.Family("g", {(1, 2): edge <= 1, (2, 1): "x_0_1 >= 0"}, facet=lambda i, j: i > j)
    by_list = pv.Family("h", (row for row in [edge <= 3, edge <= 3]))
    table = pv.audit(MODEL, [by_function, by_dict, by_list, (edge <= 4).named("loose_1"), "x_0_1 <= 5"])
    assert [(line.name, line.rows) for line in table] == [
        ("f", 2),
        ("g", 2),
        ("h", 2),
        ("loose", 1),
        ("rows", 1),
    ]
    assert not table.wrong and pv.audit(MODEL, by_list)["h"].rows == 2


def test_rows_whose_names_collide_are_all_kept():
    family = pv.Family("degree", lambda S, T: edge <= 1 + len(S), over=[((0,), ()), ((), (0,))])
    assert len(pv.audit(MODEL, family).polyhedron().rows) == 6 + 2
    assert pv.describes(MODEL, family).certificate().check()


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((lambda k: edge <= 1 / k, [1, 0]), {}, "'f' at k = 0: it raised ZeroDivisionError"),
        ((lambda k: None, [4]), {}, "'f' at k = 4: it gave 'None', which is no row"),
        ((lambda S: sum(S) <= 1, [()]), {}, r"at S = \(\): .*use total\(\)"),
        ((lambda k: edge + k, [1]), {}, "at k = 1: .* compare expressions"),
        ((lambda k: X[k, 9] <= 1, [1]), {}, r"at k = 1: no variable has the index \(1, 9\)"),
        ((lambda k: pv.Row({"z": k}, "<=", 1), [2]), {}, "at k = 2: 'z' is not among the model's variables"),
        ((lambda k: [edge <= k], [2]), {}, "at k = 2: expected a row"),
        ((lambda k, j: edge <= 1, [1]), {}, r"'f': its function takes \(k, j\), but is given '1'"),
        ((lambda k: edge <= 1, count()), {}, "'f': it may never end"),
        ((lambda S: edge <= 1, (list(range(9 * k)) for k in count())), {}, "'f': it may never end"),
        (((edge <= k for k in count()),), {}, "'f': it may never end"),
        ((lambda k: edge <= 1, (1 // k for k in [1, 0])), {}, "'f': it raised ZeroDivisionError"),
        (
            (lambda k: edge <= 1, [3]),
            {"facet": lambda k: None},
            "condition of the family 'f' at k = 3: it gave None",
        ),
        ((lambda k: edge <= 1,), {}, "needs `over`"),
        (([edge <= 1], [1]), {}, "`over` goes with a function"),
        (([edge <= 1],), {"facet": lambda k: True}, "no parameters for a condition"),
        ((), {}, "either its rows or `separate`"),
        (
            (),
            {"separate": lambda point: edge <= 9},
            "routine of the family 'f', at .*does not violate its row",
        ),
        ((), {"separate": lambda point: point["z"]}, "routine of the family 'f', at .*raised KeyError"),
        ((), {"separate": lambda point: False}, "routine of the family 'f', at .*no row"),
    ],
)
def test_bad_input_names_the_family_and_its_parameters(arguments, options, message, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 500)
    monkeypatch.setattr(limits, "MAX_ENTRIES", 5000)
    with pytest.raises(pv.InputError, match=message):
        pv.audit(MODEL, pv.Family("f", *arguments, **options))


@pytest.mark.parametrize("question", [pv.audit, pv.describes])
def test_two_families_cannot_share_a_name(question):
    family = pv.Family("f", [edge <= 1])
    for other in (family, (edge <= 2).named("f_1")):
        with pytest.raises(pv.InputError, match="two families have the name 'f'"):
            question(MODEL, [family, other])
