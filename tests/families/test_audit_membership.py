import pytest

import polyverify as pv


def pick():
    model = pv.Model("pick")
    x = model.variables("x", range(3), binary=True)
    model.add(2 * x(range(3)) <= 3)
    return model, x


def test_an_audit_holds_names_and_refuses_rows():
    model, x = pick()
    row = x(range(3)) <= 1
    table = pv.audit(model, pv.Family("clique", [row]))
    assert "clique" in table and "cover" not in table
    with pytest.raises(pv.InputError, match="leftover"):
        table.__contains__(row)
