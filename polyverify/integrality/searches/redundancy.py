"""Drops, by linear programming, the rows that hide a structure and do not matter to integrality."""

import math
from itertools import islice

from polyverify.arithmetic.sparse import ONE, Sparse, scaled, variable_count, variables_in, variables_of
from polyverify.integrality.searches.reductions import Reduction, implied_bound, irregularity
from polyverify.lp.program import LinearProgram
from polyverify.lp.redundancy import implying_multipliers, looks_violated
from polyverify.runtime.limits import spend

_WORK = 20_000_000  # the number of linear programs times the nonzeros of each
_LARGE = 30_000  # nonzeros
_SHORT, _NEAR_ROWS = 4, 16
_FAILURES_OF_A_KIND, _FAILURES = 3, 15


class _Dropper:
    """Drops rows of one block that `lp.redundancy` finds needless, within a fixed amount of work."""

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


class ImpliedRows:
    """Drops implied rows of a block in which most are implied by a few short rows near them."""

    def __init__(self, system: Reduction, block: list[str]) -> None:
        self._system, self._block = system, block
        self._program: LinearProgram[str] | None = None

    def _near(self, label: str) -> dict[str, Sparse]:
        """Other short rows. Of a variable that is in very many, it takes only the bounds."""
        system = self._system
        names, rows = variables_in(system.forms[label]), dict[str, Sparse]()
        for name in names:
            is_hub = len(system.holders[name]) > _NEAR_ROWS or len(rows) > _NEAR_ROWS
            for other in system.bound_rows(name).values() if is_hub else system.holders[name]:
                if other != label and variable_count(form := system.forms[other]) <= _SHORT:
                    rows[other] = form
                    names += [new for new in variables_in(form) if new not in names]
        return rows

    def _scaled_bounds(self, label: str) -> dict[str, Sparse]:
        """A bound's shortest rows, with the rows that limit each of their variables by integer ones alone."""
        system = self._system
        [name] = variables_in(system.forms[label])
        shortest = sorted(system.wide_rows(name), key=lambda other: len(system.forms[other]))[:2]
        rows = {other: system.forms[other] for other in shortest}
        names = dict.fromkeys(variables_of(rows.values()))
        for chosen in (False, True):  # The continuous variables lead to the integer ones.
            for held in [k for k in names if (k in system.marked) == chosen]:
                spend(len(system.holders[held]))
                for other in system.holders[held]:
                    form = system.forms[other]
                    if other != label and all(k in (ONE, held) or k in system.marked for k in form):
                        rows[other] = form
                        names.update(dict.fromkeys(variables_in(form)))
        return rows

    def _from(self, rows: dict[str, Sparse], form: Sparse) -> Sparse | None:
        equations = [label for label in rows if label in self._system.equations]
        return implying_multipliers(
            LinearProgram(variables_of([form, *rows.values()]), rows, equations), form
        )

    def _proof(self, label: str) -> Sparse | None:
        """From ever more rows."""
        system, form = self._system, self._system.forms[label]
        is_bound = variable_count(form) == 1
        if is_bound:
            [name] = variables_in(form)
            short = (k for k in system.wide_rows(name) if variable_count(system.forms[k]) <= _SHORT)
            if proof := next(filter(None, (implied_bound(system, label, other) for other in short)), None):
                return proof
        if variable_count(form) <= _SHORT and (proof := self._from(self._near(label), form)):
            return proof
        if is_bound and (proof := self._from(self._scaled_bounds(label), form)):
            return proof
        if self._program is None:
            forms = {other: system.forms[other] for other in self._block if other in system.forms}
            equations = [other for other in forms if other in system.equations]
            self._program = LinearProgram(system.variables(self._block), forms, equations)
        self._program.switch(label, on=False)
        return None if looks_violated(self._program, form) else implying_multipliers(self._program, form)

    def drop(self, label: str) -> bool:
        """For an inequality."""
        if (proof := self._proof(label)) is not None:
            self._system.drop_implied(label, [proof])
        if self._program is not None:
            self._program.switch(label, on=proof is None)
        return proof is not None


def drop_continuous_bounds(system: Reduction, block: list[str]) -> None:
    """Implied bounds tie the members of a union together. Like bounds tend to fare alike."""
    kinds: dict[tuple[int, bool, bool], list[str]] = {}
    for name in system.variables(block):
        for side, label in system.bound_rows(name).items() if name not in system.marked else ():
            kind = len(system.wide_rows(name)), ONE in system.forms[label], side
            kinds.setdefault(kind, []).append(label)
    rows, failures = ImpliedRows(system, block), 0
    for kind in sorted(kinds):
        needed = (label for label in kinds[kind] if not rows.drop(label))
        failures += len(list(islice(needed, _FAILURES_OF_A_KIND)))
        if failures >= _FAILURES:
            return


def _most_irregular_first(system: Reduction, block: list[str]) -> list[str]:
    present = (label for label in block if label in system.forms)
    return sorted(present, key=lambda label: irregularity(system.forms[label]), reverse=True)


def drop_redundant_rows(system: Reduction, block: list[str], patience: float = math.inf) -> None:
    """Drops implied rows. It skips integer bounds, which are many and never in the way of a network.

    It stops once `patience` successive rows have turned out to be needed.
    """
    dropper, needed = _Dropper(system, block), 0
    for label in _most_irregular_first(system, block):
        if variable_count(system.forms[label]) > 1 or system.forms[label].get(ONE, 0).denominator != 1:
            needed = 0 if dropper.drop(label) else needed + 1
            if needed >= patience:
                return


def drop_irregular_rows(system: Reduction, block: list[str]) -> None:
    """A quick try. On a large block each linear program is dear, so the first row that is needed ends it."""
    is_large = sum(len(system.forms[label]) for label in block) > _LARGE
    drop_redundant_rows(system, block, patience=1 if is_large else 4)


def drop_second_bounds(system: Reduction, block: list[str]) -> None:
    """Where one of a variable's two bounds is redundant, the other is its arc in a hyperflow."""
    dropper = _Dropper(system, block)
    for bounds in map(system.bound_rows, system.variables(block)):
        if len(bounds) == 2 and not dropper.drop(bounds[False]):
            dropper.drop(bounds[True])


def drop_redundant_bounds(system: Reduction, block: list[str]) -> None:
    """A variable that an equation defines can be peeled once its bounds are gone."""
    dropper = _Dropper(system, block)
    for name in sorted(system.variables(block), key=lambda name: len(system.holders[name])):
        for label in system.bound_rows(name).values():
            dropper.drop(label)


def drop_faces(system: Reduction, block: list[str]) -> None:
    """Drops rows that only cut out a face, such as the equation that holds a flow to its greatest value."""
    dropper = _Dropper(system, block)
    for label in _most_irregular_first(system, block):
        if variable_count(system.forms[label]) > 1:
            dropper.drop(label, faces=True)
