"""A system that is simplified step by step, and the steps that need no linear programming.

If what is left after a step is integral, so was the whole. docs/integrality.md proves that.
"""

from collections import defaultdict
from collections.abc import Iterable
from math import gcd, lcm
from typing import Any

from polyverify.answers.verdict import vector_json
from polyverify.arithmetic.bounds import Bounds
from polyverify.arithmetic.rationals import Rational, absolute, all_integer, ratio, rational_text
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled, variable_count, variables_in
from polyverify.arithmetic.systems import System
from polyverify.runtime.limits import check_deadline, spend

_TRIES_PER_ROW = 4  # A try costs the row's length, so more would make a long row cost its square.
_MOST_FILL = 40  # Eliminating equations may multiply the number of nonzeros by this.


def coprime(form: Sparse) -> tuple[Rational, Sparse]:
    """The positive factor that makes the coefficients coprime integers, and the form times it."""
    values = [value for name, value in form.items() if name != ONE]
    up, down = lcm(*(v.denominator for v in values)), gcd(*(v.numerator for v in values)) or 1
    if up == down:
        return 1, form
    result: Sparse = {n: v.numerator * (up // v.denominator) // down for n, v in form.items() if n != ONE}
    if ONE in form:
        result[ONE] = ratio(form[ONE] * up, down)
    return ratio(up, down), result


def irregularity(form: Sparse) -> tuple[bool, bool, int]:
    """A sort key for rows in coprime coefficients. The greater, the less the row looks like a network's.

    A fractional constant counts most, then a coefficient other than ±1, then the number of variables.
    """
    unequal = any(abs(value) != 1 for name, value in form.items() if name != ONE)
    return form.get(ONE, 0).denominator != 1, unequal, variable_count(form)


class Reduction:
    """What is left of a system, in coprime integer coefficients, and the `steps` that the checker replays."""

    def __init__(self, system: System[str]) -> None:
        self.forms: dict[str, Sparse] = {}
        self.equations, self.marked = set(system.equations), set(system.integer)
        self.steps: list[list[Any]] = []
        self.holders: dict[str, dict[str, None]] = defaultdict(dict)  # each variable's rows, in order
        self.bounds = Bounds()
        for label, form in system.forms.items():
            self._put(label, form)

    def copy(self) -> "Reduction":
        other = Reduction(System((), {}, self.equations, list(self.marked)))
        other.forms, other.steps = dict(self.forms), list(self.steps)
        other.holders.update((name, dict(labels)) for name, labels in self.holders.items())
        other.bounds = Bounds({k: form for k, form in self.forms.items() if k not in self.equations})
        return other

    def _put(self, label: str, form: Sparse) -> None:
        spend(10 + 3 * len(form))
        factor, self.forms[label] = coprime(form)
        if factor != 1:
            self.steps.append(["restate", label, rational_text(factor), {}])
        for name in variables_in(form):
            self.holders[name][label] = None
        if label not in self.equations:
            self.bounds.add(label, self.forms[label])

    def _take(self, label: str) -> Sparse:
        form = self.forms.pop(label)
        for name in variables_in(form):
            del self.holders[name][label]
            if self.bounds.labels.get((name, form[name] > 0)) == label:
                self.bounds.forget(name, is_lower=form[name] > 0)
                for other in self.holders[name]:
                    if other not in self.equations:
                        self.bounds.add(other, self.forms[other])
        return form

    def sides(self, label: str) -> list[tuple[int, Sparse]]:
        form = self.forms[label]
        return [(1, form), (-1, scaled(-1, form))] if label in self.equations else [(1, form)]

    def drop_implied(self, label: str, multipliers: list[Sparse]) -> None:
        self._take(label)
        self.steps.append(["implied", label, list(map(vector_json, multipliers))])

    def drop_face(self, label: str, side: int, multipliers: Sparse) -> None:
        self._take(label)
        self.steps.append(["face", label, [side, vector_json(multipliers)]])

    def add_equation(self, label: str, weight: Rational, equation: str) -> None:
        self.steps.append(["restate", label, "1", {equation: rational_text(weight)}])
        self._put(label, combine([(1, self._take(label)), (weight, self.forms[equation])]))

    def peel(self, name: str) -> list[str]:
        """Fourier-Motzkin elimination of a variable that is in one row, or in two opposite inequalities.

        Returns the variables of those rows, or nothing if the checker's step "peel" does not apply.
        """
        if not 0 < len(self.holders[name]) <= 2:
            return []
        signs = [self.forms[label][name] > 0 for label in self.holders[name]]
        if len(signs) == 2 and (signs[0] == signs[1] or not self.equations.isdisjoint(self.holders[name])):
            return []
        limits = {
            label: scaled(ratio(1, absolute(self.forms[label][name])), self.forms[label])
            for label in self.holders[name]
        }
        if name in self.marked and not all(all_integer(form.values()) for form in limits.values()):
            return []
        touched = [other for label in limits for other in variables_in(self._take(label))]
        if name in self.marked:
            self.marked.update(touched)
        self.steps.append(["peel", name])
        if len(limits) == 2:
            lower = next(label for label, form in limits.items() if form[name] > 0)
            self._put(lower, combine((1, form) for form in limits.values()))
        return touched

    def blocks(self, labels: Iterable[str]) -> list[list[str]]:
        """Those of the rows that still have variables, in groups that share none."""
        blocks, met, placed = [], set[str](), set[str]()
        for start in labels:
            if start not in placed and variable_count(self.forms.get(start, {})):
                block = [start]
                placed.add(start)
                for label in block:
                    for name in [name for name in variables_in(self.forms[label]) if name not in met]:
                        met.add(name)
                        block += (other for other in self.holders[name] if other not in placed)
                        placed.update(self.holders[name])
                blocks.append(block)
        return blocks

    def wide_rows(self, name: str) -> list[str]:
        """The rows that have this variable and another."""
        return [label for label in self.holders[name] if variable_count(self.forms[label]) > 1]

    def variables(self, block: list[str]) -> list[str]:
        """The variables of those of the rows that are left."""
        names = dict.fromkeys(name for label in block for name in self.forms.get(label, ()))
        return [name for name in names if name != ONE]

    def bound_rows(self, name: str) -> dict[bool, str]:
        """The label of a variable's lower bound under True, and that of its upper bound under False."""
        labels = self.bounds.labels
        return {side: labels[name, side] for side in (True, False) if (name, side) in labels}


def drop_parallel_rows(system: Reduction, block: list[str]) -> None:
    """Of the rows with one direction, an equation stays, or else the tightest inequality.

    A fixed variable keeps an integer bound, which may be its arc in a hyperflow.
    """
    tightest: dict[frozenset[tuple[str, Rational]], tuple[str, int, Rational]] = {}
    present = (label for label in block if variable_count(system.forms.get(label, {})))
    for label in sorted(present, key=lambda k: (k not in system.equations, system.forms[k].get(ONE, 0))):
        multipliers: list[Sparse] = []
        for sign, side in (sides := system.sides(label)):
            direction = frozenset(item for item in side.items() if item[0] != ONE)
            other, weight, constant = tightest.setdefault(direction, (label, sign, side.get(ONE, 0)))
            if other != label and constant <= side.get(ONE, 0):
                multipliers.append({other: weight})
        is_arc = (
            other in system.equations
            and len(sides) == variable_count(side) == 1
            and all_integer(side.values())
        )
        if len(multipliers) == len(sides) and not is_arc:
            system.drop_implied(label, multipliers)


def implied_bound(system: Reduction, bound: str, label: str) -> Sparse | None:
    """Multipliers by which the row `label`, with its other variables' bounds, implies a variable's bound."""
    [name], form = variables_in(system.forms[bound]), system.forms[label]
    weight = ratio(system.forms[bound][name], form[name])
    if weight < 0 and label not in system.equations:
        return None
    rest = system.bounds.activity(form, greatest=weight > 0).without(name)
    if rest is None or weight * rest > system.forms[bound].get(ONE, 0):
        return None
    others = ((other, weight * value) for other, value in form.items() if other not in (ONE, name))
    return {label: weight} | {system.bounds.labels[other, a < 0]: absolute(a) for other, a in others}


def peel_variables(system: Reduction, block: list[str]) -> None:
    """Peels all that it can, such as y off `flow <= y <= 1` once the implied y >= 0 is dropped."""
    pending = dict.fromkeys(system.variables(block))
    tries: dict[str, int] = defaultdict(int)
    while pending:
        name, _ = pending.popitem()
        if len(system.holders[name]) > 3:
            continue
        check_deadline()
        wide = system.wide_rows(name)
        is_alone = len(wide) == 1 and len(system.bound_rows(name)) == len(system.holders[name]) - 1
        if is_alone and tries[wide[0]] < _TRIES_PER_ROW:
            tries[wide[0]] += 1
            proofs = {k: implied_bound(system, k, wide[0]) for k in system.bound_rows(name).values()}
            # One of two bounds alone would not free an equation's variable, and may be a hyperflow's arc.
            if wide[0] not in system.equations or all(proofs.values()):
                for bound, proof in proofs.items():
                    if proof:
                        system.drop_implied(bound, [proof])
        # Folding a variable of a long row into that row costs its length too, and seldom helps.
        if len(system.holders[name]) == 1 or all(tries[label] < _TRIES_PER_ROW for label in wide):
            pending.update(dict.fromkeys(system.peel(name)))


def drop_implied_upper_bounds(system: Reduction, block: list[str]) -> None:
    """Drops each upper bound that one row implies, such as the x <= 1 of a binary in a packing row."""
    bounds = {name: system.bound_rows(name) for name in system.variables(block)}
    failures: dict[str, int] = defaultdict(int)
    for name in [name for name in bounds if len(bounds[name]) == 2]:
        check_deadline()
        wide = system.wide_rows(name)
        for label in sorted(wide, key=lambda label: len(system.forms[label])):
            if failures[label] < _TRIES_PER_ROW:
                if proof := implied_bound(system, bounds[name][False], label):
                    system.drop_implied(bounds[name][False], [proof])
                    break
                failures[label] += 1


def eliminate_equations(system: Reduction, block: list[str]) -> None:
    """Gauss-Jordan elimination, after which it does not matter which equations were added to which rows."""
    allowance = _MOST_FILL * sum(len(system.forms.get(label, ())) for label in block) + 10**6
    equations = [label for label in block if label in system.equations and label in system.forms]
    for equation in sorted(equations, key=lambda label: len(system.forms[label])):
        check_deadline()
        form = system.forms[equation]
        if not variable_count(form):
            continue
        pivot = min(
            variables_in(form), key=lambda v: (v in system.marked, abs(form[v]), len(system.holders[v]))
        )
        for label in [label for label in system.holders[pivot] if label != equation]:
            system.add_equation(label, ratio(-system.forms[label][pivot], form[pivot]), equation)
            allowance -= len(form) + len(system.forms[label])
        if allowance < 0:
            return
