import pulp
import pytest

import polyverify as pv


@pytest.mark.parametrize("ask", [pv.face, pv.strengthen, pv.audit, pv.describes])
def test_a_rounded_row_gets_a_note(ask):
    model = pulp.LpProblem("p")
    n = getattr(model, "add_variable", pulp.LpVariable)("n", 3, 6, cat="Integer")
    model += n

    def is_noted(row):
        notes = ask(model, [row] if ask in (pv.audit, pv.describes) else row).notes
        return any("0.3333333333333333 for 1/3" in note for note in notes)

    assert is_noted(n / 3 >= 1)
    assert not is_noted(n / 4 >= 0.75)
