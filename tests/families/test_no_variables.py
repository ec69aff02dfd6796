import pytest

import polyverify as pv


def test_a_model_without_variables_is_refused():
    with pytest.raises(pv.InputError, match="no variables"):
        pv.describes(pv.Model(), [])
