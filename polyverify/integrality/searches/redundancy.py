"""Drops, by linear programming, the rows that hide a structure and do not matter to integrality."""

import math

from polyverify.arithmetic.sparse import ONE, Sparse, scaled
from polyverify.integrality.searches.reductions import Reduction, oddity, width
from polyverify.lp.program import LinearProgram
from polyverify.lp.redundancy import implying_multipliers, looks_violated

_WORK = 20_000_000  # the number of linear programs times the nonzeros of each
_LARGE = 30_000  # nonzeros


class Redundancy:
    """Tests the rows of one block against each other, within a fixed amount of work."""

    def __init__(self, system: Reduction, block: list[str]) -> None:
        self._system = system
        forms = {label: system.forms[label] for label in block if label in system.forms}
        self._program = LinearProgram(system.variables(block), forms, system.equations)
        self._programs_left = _WORK // (1000 + sum(map(len, forms.values())))

    def _valid(self, form: Sparse) -> Sparse | None:
        self._programs_left -= 1
        if looks_violated(self._program, form):
            return None
        self._programs_left -= 10  # Exact arithmetic costs that much more.
        return implying_multipliers(self._program, form)

    def drop(self, label: str, faces: bool = False) -> bool:
        """Drops the row if the others imply it; or, with `faces`, if it cuts a face out of them."""
        if self._programs_left <= 0:
            return False
        self._program.switch(label, on=False)
        sides, proofs = [side for _, side in self._system.sides(label)], []
        for position, side in enumerate(sides):
            if (proof := self._valid(scaled(-1, side) if faces else side)) is not None:
                if faces:
                    self._system.drop_face(label, position, proof)
                    return True
                proofs.append(proof)
            elif not faces:
                break
        if len(proofs) == len(sides):
            self._system.drop_implied(label, proofs)
            return True
        self._program.switch(label, on=True)
        return False


def _oddest_first(system: Reduction, block: list[str]) -> list[str]:
    present = (label for label in block if label in system.forms)
    return sorted(present, key=lambda label: oddity(system.forms[label]), reverse=True)


def drop_redundant_rows(system: Reduction, block: list[str], patience: float = math.inf) -> None:
    """All but the ordinary bounds, which are many and never in the way of a network.

    It stops once `patience` rows in a row have turned out to be needed.
    """
    tester, needed = Redundancy(system, block), 0
    for label in _oddest_first(system, block):
        if width(system.forms[label]) > 1 or system.forms[label].get(ONE, 0).denominator != 1:
            needed = 0 if tester.drop(label) else needed + 1
            if needed >= patience:
                return


def drop_oddest_rows(system: Reduction, block: list[str]) -> None:
    """A quick try. On a large block each linear program is dear, so the first row that is needed ends it."""
    is_large = sum(len(system.forms[label]) for label in block) > _LARGE
    drop_redundant_rows(system, block, patience=1 if is_large else 4)


def drop_second_bounds(system: Reduction, block: list[str]) -> None:
    """Where one of a variable's two bounds is redundant, the other is its arc in a hyperflow."""
    tester = Redundancy(system, block)
    for bounds in map(system.bounds, system.variables(block)):
        if len(bounds) == 2 and not tester.drop(bounds[False]):
            tester.drop(bounds[True])


def drop_redundant_bounds(system: Reduction, block: list[str]) -> None:
    """A variable that an equation defines can be peeled once its bounds are gone."""
    tester = Redundancy(system, block)
    for name in sorted(system.variables(block), key=lambda name: len(system.holders[name])):
        for label in system.bounds(name).values():
            tester.drop(label)


def drop_faces(system: Reduction, block: list[str]) -> None:
    """Such as the equation that holds a flow to its greatest value."""
    tester = Redundancy(system, block)
    for label in _oddest_first(system, block):
        if width(system.forms[label]) > 1:
            tester.drop(label, faces=True)
