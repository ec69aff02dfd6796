"""Looks for a flow or dynamic-programming structure that proves a system integral.

The search is greedy, so finding nothing proves nothing. It takes the bounds `x >= integer` as
arcs, and eliminates free variables through equations. Then it orders the rows so that each is a
node: +1 on the arcs that it meets first, and negative on those that it has met before.
"""

from collections import defaultdict, deque
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled
from polyverify.limits import check_deadline
from polyverify.polyhedra.expressions import Row
from polyverify.polyhedra.oracle import Escape, Oracle
from polyverify.polyhedra.polyhedron import Polyhedron

_ROOTS_TRIED = 6


class Hyperflow(NamedTuple):
    """Multipliers by row name, as the checker's hyperflow rule takes them."""

    implied: dict[str, list[Sparse]]
    faces: dict[str, tuple[int, Sparse]]
    nodes: list[Sparse]
    variables: dict[str, Sparse]


def _integers(vector: Sparse) -> bool:
    return all(value.denominator == 1 for value in vector.values())


class _Slacks:
    """The system rewritten over the slacks of its bounds."""

    def __init__(self, system: Polyhedron) -> None:
        self.forms = {row.name: row.form() for row in system.rows}
        self.equations = {row.name for row in system.rows if row.is_equation}
        self.expressions: dict[str, Sparse] = {}  # multipliers that add up to the variable plus a constant
        self.offsets: Sparse = {}
        self.used: set[str] = set()
        bounds = [row.name for row in system.rows if not row.is_equation and len(row.coefficients) == 1]
        for label in sorted(bounds, key=lambda label: self.forms[label].get(ONE, 0)):
            if min(value for name, value in self.forms[label].items() if name != ONE) > 0:
                self._solve(label)
        while sum(self._solve(label) for label in self.forms if label in self.equations):
            check_deadline()

    def cancelled(self, label: str) -> tuple[Sparse, Sparse]:
        """Multipliers that cancel the row's known variables, and the form that then remains."""
        form = self.forms[label]
        multipliers: list[tuple[Rational, Sparse]] = [(1, {label: 1})]
        rest: list[tuple[Rational, Sparse]] = [(1, form)]
        for name in (name for name in form if name in self.expressions):
            multipliers.append((-form[name], self.expressions[name]))
            rest.append((-form[name], {name: 1, ONE: self.offsets[name]}))
        return combine(multipliers), combine(rest)

    def _solve(self, label: str) -> bool:
        """Express the row's only unknown variable through it, if that takes integers only."""
        unknown = [name for name in self.forms[label] if name != ONE and name not in self.expressions]
        if len(unknown) != 1:
            return False
        multipliers, rest = self.cancelled(label)
        factor = ratio(1, rest[unknown[0]])
        multipliers, offset = scaled(factor, multipliers), factor * rest.get(ONE, 0)
        if not _integers({ONE: offset} | self.on_slacks(multipliers)):
            return False
        self.expressions[unknown[0]], self.offsets[unknown[0]] = multipliers, offset
        self.used.add(label)
        return True

    def on_slacks(self, multipliers: Sparse) -> Sparse:
        return {label: value for label, value in multipliers.items() if label not in self.equations}


def _as_node(slacks: _Slacks, label: str, row: tuple[Sparse, Sparse], has_tail: set[str]) -> Sparse | None:
    multipliers, rest = row
    coefficients = slacks.on_slacks(multipliers)
    tails = [name for name in coefficients if name not in has_tail]
    # An inequality that brings no arc but its own slack is either implied or of no use.
    if not set(tails) - {label}:
        return None
    factor = ratio(1, coefficients[tails[0]])
    coefficients, supply = scaled(factor, coefficients), factor * rest.get(ONE, 0)
    in_order = all(value < 0 if name in has_tail else value == 1 for name, value in coefficients.items())
    return (
        scaled(factor, multipliers)
        if in_order and supply >= 0 and _integers(coefficients | {ONE: supply})
        else None
    )


def _peel(slacks: _Slacks, rows: dict[str, tuple[Sparse, Sparse]], roots: list[str]) -> dict[str, Sparse]:
    """Place nodes for as long as possible, following the arcs before starting at another root."""
    meeting = defaultdict(list)
    for label, (multipliers, _) in rows.items():
        for name in slacks.on_slacks(multipliers):
            meeting[name].append(label)
    nodes: dict[str, Sparse] = {}
    has_tail: set[str] = set()
    for root in roots:
        pending = deque([root])
        while pending:
            check_deadline()
            label = pending.popleft()
            if label not in nodes and (node := _as_node(slacks, label, rows[label], has_tail)):
                nodes[label] = node
                tails = [name for name in slacks.on_slacks(node) if name not in has_tail]
                has_tail.update(tails)
                met = (other for name in tails for other in meeting[name])
                pending += (
                    other for other in met if other in slacks.equations or root not in slacks.equations
                )
    return nodes if has_tail >= slacks.used - slacks.equations else {}


def _account_for(row: Row, flow: Oracle, found: Hyperflow) -> bool:
    """A row that is no node must be implied by the flow, or cut a face out of it."""
    answers = [flow.multipliers(side) for side in row.sides()]
    if len(proofs := [answer for answer in answers if not isinstance(answer, Escape)]) == len(answers):
        found.implied[row.name] = proofs
        return True
    for position, side in enumerate(row.sides()):
        if not isinstance(reverse := flow.multipliers(scaled(-1, side)), Escape):
            found.faces[row.name] = position, reverse
            return True
    return False


def find_hyperflow(system: Polyhedron) -> Hyperflow | None:
    slacks = _Slacks(system)
    if len(slacks.expressions) < len(system.variables):
        return None
    rows = {label: slacks.cancelled(label) for label in slacks.forms if label not in slacks.used}

    def promise(label: str) -> tuple[bool, bool, bool]:
        """Equations first, bounds last, and rows with a supply early: a source is one of those."""
        inequality = label not in slacks.equations
        return inequality, inequality and len(slacks.forms[label].keys() - {ONE}) == 1, not rows[label][1]

    order = sorted(rows, key=promise)
    for root in [label for label in order if _as_node(slacks, label, rows[label], set())][:_ROOTS_TRIED]:
        if not (nodes := _peel(slacks, rows, [root, *order, *order])):
            continue
        kept = [row for row in system.rows if row.name in slacks.used or row.name in nodes]
        found = Hyperflow(
            {}, {}, list(nodes.values()), {name: slacks.expressions[name] for name in system.variables}
        )
        oracle, others = Oracle(system.with_rows(kept)), rows.keys() - nodes.keys()
        if all(_account_for(row, oracle, found) for row in system.rows if row.name in others):
            return found
    return None
