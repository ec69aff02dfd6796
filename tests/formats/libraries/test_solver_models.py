"""What holds for every library, and the models of HiGHS and SCIP."""

import subprocess
import sys

import highspy
import pytest

import polyverify as pv
from polyverify.formats.models import as_polyhedron
from tests.library_models import (
    BUILDERS,
    assert_same,
    in_highs,
    in_scip,
    ours,
)


@pytest.mark.parametrize("build", BUILDERS)
def test_a_librarys_model_is_taken_directly(build):
    model = as_polyhedron(build()[0])
    assert_same(model, ours())
    assert model.variables == ours().variables and model.rows[0].name.startswith("cap")
    assert pv.are_equal(build()[0], ours())


def test_a_solved_model_is_still_the_original():
    scip, highs = in_scip()[0], in_highs()[0]
    scip.optimize()
    highs.run()
    highs.resetGlobalScheduler(True)
    for model in (scip, highs, highs.getLp()):
        assert_same(as_polyhedron(model), ours())


def test_what_is_not_linear_is_refused_from_scip():
    for spoil in (
        lambda model, x: model.addCons(x[0] * x[1] <= 1),
        lambda model, x: model.addConsSOS1(x[:2]),
        lambda model, x: model.addConsIndicator(x[0] <= 1, model.addVar("on", "B")),
    ):
        model = in_scip()[0]
        spoil(model, model.getVars())
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_what_is_not_linear_is_refused_from_highs():
    semi, quadratic = in_highs()[0], in_highs()[0]
    semi.changeColIntegrality(5, highspy.HighsVarType.kSemiContinuous)
    quadratic.passHessian(6, 1, 1, [0, 1, 1, 1, 1, 1], [0], [-2.0])
    for model in (semi, quadratic):
        with pytest.raises(pv.InputError, match="no polyhedron"):
            as_polyhedron(model)


def test_an_implied_integer_of_scip_is_continuous_with_a_note():
    model = in_scip()[0]
    assert as_polyhedron(model).remarks == ()
    model.addVar("load", "M")
    taken = as_polyhedron(model)
    assert "load" not in taken.integer and "1 implied integer variable(s), such as 'load'" in taken.remarks[0]


def test_an_implied_integer_of_highs_is_continuous_with_a_note():
    lp = in_highs()[0].getLp()
    lp.integrality_ = [*lp.integrality_[:-1], highspy.HighsVarType.kImplicitInteger]
    taken = as_polyhedron(lp)
    assert "w" not in taken.integer and "1 implied integer variable(s), such as 'w'" in taken.remarks[0]


def test_no_modelling_library_is_imported_unasked():
    code = "import sys, polyverify.formats.polyhedra; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    assert "polyverify.formats.models" in loaded and not {"pulp", "pyomo", "pyscipopt", "gurobipy"} & set(
        loaded.split()
    )
