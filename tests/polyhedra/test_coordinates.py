import pytest

import polyverify as pv


def test_frames_with_unrelated_columns_are_not_matched_by_position():
    pandas = pytest.importorskip("pandas")
    a = pandas.DataFrame([[1, 2]], columns=["x", "y"])
    with pytest.raises(pv.InputError, match="share no column name"):
        pv.Polyhedron.from_matrices(a, [3], pandas.DataFrame([[1, 0]], columns=["Y", "X"]), [1])
    system = pv.Polyhedron.from_matrices(a, [3], pandas.DataFrame([[1, 0]], columns=["y", "x"]), [1])
    assert system.rows[1].coefficients == {"y": 1}
