"""Proves many rows valid, one after another, so that a proof may cite the rows before it."""

from dataclasses import replace

from polyverify.arithmetic.sparse import Sparse
from polyverify.integer.program import IntegerProgram
from polyverify.integer.trees import Tree
from polyverify.polyhedra.expressions import Row
from polyverify.programs.problem import Problem

_LONG_TREE, _MOST_CITED = 8, 50


class Prover:
    """A paper proves a family by induction, from the rows with one variable less. Here that is one split,
    where the model alone may need a hundred. It costs a program for each row, so short trees do without.
    """

    def __init__(self, problem: Problem, program: IntegerProgram) -> None:
        self._problem, self._program = problem, program
        self._proved: dict[frozenset[str], list[Row]] = {}  # by their variables
        self._has_long_trees = False

    def _program_for(self, row: Row) -> IntegerProgram:
        if not self._has_long_trees or self._problem.model.generators is not None:
            return self._program
        support = frozenset(row.coefficients)
        parts = [support, *(support - {name} for name in row.coefficients)]
        if not (cited := [other for part in parts for other in self._proved.get(part, ())][:_MOST_CITED]):
            return self._program
        system = self._problem.system
        forms = {**system.forms, **{other.name: other.form() for other in cited}}
        equations = {*system.equations, *(other.name for other in cited if other.is_equation)}
        return IntegerProgram(replace(system, forms=forms, equations=equations))

    def prove(self, row: Row) -> list[Tree] | Sparse:
        """A tree for each side, or an integer point that the row cuts off. The row's name must be new."""
        program, trees = self._program_for(row), []
        for side in row.sides():
            if isinstance(found := program.violation(side), dict):
                return found
            trees.append(found)
            self._has_long_trees |= len(found) > _LONG_TREE
        self._proved.setdefault(frozenset(row.coefficients), []).append(row)
        return trees
