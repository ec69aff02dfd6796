"""Shifted-column inequalities as cuts in SCIP, through PySCIPOpt (the extra `scip`)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from polyverify.arithmetic.rationals import excerpt
from polyverify.errors import InputError
from polyverify.paper.orbitopes.separation import Cut
from polyverify.paper.questions.separate import separate

# SCIP would spend rounds on cuts that are violated by less, for next to no gain.
_LEAST_VIOLATION = 1e-3
Matrix = list[list[Any]]  # of SCIP's variables


class SciSeparator:
    """The callbacks of a constraint handler. `cuts` counts the inequalities that it has added.

    A plain separator would be unsafe: SCIP must know that unsorted solutions are infeasible, or its
    presolving might keep only those that the cuts then remove.
    """

    model: Any  # SCIP sets it

    def __init__(self, matrices: list[Matrix], results: Any) -> None:
        self._matrices, self._results = matrices, results
        self.cuts = 0

    def _violated(self, solution: Any, rounded: bool) -> list[tuple[Matrix, Cut]]:
        found = []
        for matrix in self._matrices:
            values = np.array([[self.model.getSolVal(solution, entry) for entry in row] for row in matrix])
            cuts = separate(np.rint(values) if rounded else values, tolerance=_LEAST_VIOLATION)
            found += [(matrix, cut) for cut in cuts]
        return found

    def _add_cuts(self, enforcing: bool, otherwise: Any) -> dict[str, Any]:
        outcome = otherwise
        for matrix, cut in self._violated(None, rounded=enforcing):
            row = self.model.createEmptyRowUnspec("sci", lhs=None, rhs=0.0, local=False, removable=True)
            self.model.cacheRowExtensions(row)
            for (i, j), sign in cut.coefficients.items():
                self.model.addVarToRow(row, self.model.getTransformedVar(matrix[i][j]), sign)
            self.model.flushRowExtensions(row)
            infeasible = self.model.addCut(row, forcecut=enforcing)
            self.model.releaseRow(row)
            self.cuts += 1
            if infeasible:
                return {"result": self._results.CUTOFF}
            outcome = self._results.SEPARATED
        return {"result": outcome}

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self._add_cuts(enforcing=False, otherwise=self._results.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        return self._add_cuts(enforcing=True, otherwise=self._results.FEASIBLE)

    def consenfops(self, *_: Any) -> dict[str, Any]:
        return {"result": self._results.INFEASIBLE if self._violated(None, True) else self._results.FEASIBLE}

    def conscheck(self, _constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        unsorted = self._violated(solution, rounded=True)
        return {"result": self._results.INFEASIBLE if unsorted else self._results.FEASIBLE}

    def constrans(self, original: Any) -> dict[str, Any]:
        """Gives the transformed problem a constraint of its own.

        PySCIPOpt's default shares the original's Python object without counting the reference. Then
        `freeTransform` frees that object, and the next `optimize` crashes.
        """
        return {"targetcons": self.model.createCons(self, original.name, propagate=False)}

    def conslock(self, constraint: Any, lock_type: Any, positive: int, negative: int) -> None:
        """Tells presolving that raising or lowering any entry may leave the columns unsorted."""
        for entry in (entry for matrix in self._matrices for row in matrix for entry in row):
            variable = entry if constraint.isOriginal() else self.model.getTransformedVar(entry)
            self.model.addVarLocksType(variable, lock_type, positive + negative, positive + negative)


def _scip_matrix(orbitope: Any, variables: dict[str, Any]) -> Matrix:
    if not hasattr(orbitope, "matrix"):
        raise InputError(f"expected the `orbitopes` that break_symmetry found, not {type(orbitope).__name__}")
    for name in (name for row in orbitope.matrix for name in row):
        if name not in variables:
            raise InputError(f"SCIP's model has no variable {excerpt(name)}")
    return [[variables[name] for name in row] for row in orbitope.matrix]


def add_scip_separator(solver: Any, orbitopes: Iterable[Any]) -> SciSeparator:
    """Make SCIP keep the columns sorted by adding shifted-column inequalities as it needs them.

    This switches off SCIP's own symmetry handling, which might sort the columns another way.

    Args:
        solver: A `pyscipopt.Model` that is not yet solved. It must hold the very model in which the
            orbitopes were found, and needs none of the rows that `break_symmetry` adds.
        orbitopes: The `orbitopes` of that model's `break_symmetry`.

    Returns:
        The handler, whose `cuts` counts the inequalities added.

    Example:
        >>> import polyverify as pv
        >>> import pytest
        >>> scip = pytest.importorskip("pyscipopt").Model()
        >>> model = pv.gallery.identical_machines([3, 4, 5, 6], machines=2)
        >>> pv.write_polyhedron(model, "jobs.lp")
        >>> scip.hideOutput()
        >>> scip.readProblem("jobs.lp")
        >>> handler = pv.add_scip_separator(scip, pv.break_symmetry(model).orbitopes)
        >>> scip.optimize()
        >>> round(scip.getObjVal())
        9
    """
    try:
        import pyscipopt
    except ImportError:
        raise InputError("this needs PySCIPOpt: pip install pyscipopt") from None
    if not isinstance(solver, pyscipopt.Model):
        raise InputError(f"expected a pyscipopt.Model, not {type(solver).__name__}")
    if solver.getStage() != pyscipopt.SCIP_STAGE.PROBLEM:
        raise InputError("add the separator after SCIP has read the model, and before it solves it")
    if any(constraint.getConshdlrName() == "sci" for constraint in solver.getConss()):
        raise InputError("this model has the separator already: give it all the orbitopes in one call")
    variables = {variable.name: variable for variable in solver.getVars()}
    matrices = [_scip_matrix(orbitope, variables) for orbitope in getattr(orbitopes, "orbitopes", orbitopes)]
    handler_class = type("SciHandler", (SciSeparator, pyscipopt.Conshdlr), {})
    handler: SciSeparator = handler_class(matrices, pyscipopt.SCIP_RESULT)
    if matrices:
        solver.setParam("misc/usesymmetry", 0)
        # With negative priorities SCIP calls the handler only on solutions that are integer already.
        solver.includeConshdlr(
            handler, "sci", "shifted-column inequalities", enfopriority=-10, chckpriority=-10, sepafreq=1
        )
        solver.addPyCons(solver.createCons(handler, "sorted_columns", propagate=False))
        for matrix in matrices:
            for entry in (entry for i, row in enumerate(matrix, start=1) for entry in row[i:]):
                solver.chgVarUb(entry, 0)
    return handler
