"""Builds a flow in an acyclic hypergraph from a system, a row at a time.

Such flows are integral (Martin, Rardin and Campbell, Polyhedral characterization of discrete dynamic
programming, 1990).

A row becomes a node if each variable that it brings has a *limit*: an inequality in which that variable
is the only new one. The limits' slacks are the node's arcs, and the row says that they add up to a form
in earlier arcs, which must never be negative. An equation may define a variable instead. A row that
brings no variable must be implied, or cut out a face.
"""

import heapq
from collections import defaultdict
from collections.abc import Container
from math import lcm
from typing import NamedTuple

from polyverify.arithmetic.rationals import Rational, absolute, all_integer, ratio
from polyverify.arithmetic.sparse import ONE, Sparse, combine, scaled, variable_count, variables_in
from polyverify.runtime.limits import check_deadline, spend

_FRUITLESS_PASSES = 8  # Tries that place nothing may cost this many passes over the system.


class Hyperflow(NamedTuple):
    """Multipliers by row name, as the checker's hyperflow rule takes them."""

    implied: dict[str, list[Sparse]]
    faces: dict[str, tuple[int, Sparse]]
    nodes: list[Sparse]
    variables: dict[str, Sparse]


class _Node(NamedTuple):
    tails: list[str]
    terms: Sparse  # they add up to zero
    variables: dict[str, Sparse]  # terms for each variable that the node brings


def _quotient(value: Rational, divisor: Rational) -> Rational:
    return value * divisor if divisor in (1, -1) else ratio(value, divisor)


def _without_constant(terms: Sparse) -> Sparse:
    return {label: weight for label, weight in terms.items() if label != ONE}


class HyperflowBuilder:
    """*Terms* write a form as a sum of rows: a multiplier for each row's label, and a constant under ONE."""

    def __init__(self, forms: dict[str, Sparse], equations: Container[str], marked: Container[str]) -> None:
        self.forms, self.equations, self._marked = forms, equations, marked
        # For each row that has no place yet, its variables that are no sums of arcs yet.
        self.unknown = {label: dict.fromkeys(variables_in(form)) for label, form in forms.items()}
        self._holders: dict[str, list[str]] = defaultdict(list)
        for label, names in self.unknown.items():
            for name in names:
                self._holders[name].append(label)
        self._values: dict[str, Sparse] = {}
        self._nodes: list[_Node] = []
        self._node_of: dict[str, int] = {}  # where each arc has its tail
        self._feeders: list[set[int]] = []  # for each node, those with an arc into it
        self._unreachable: set[str] = set()  # arcs that no supply reaches
        self._implied: dict[str, list[Sparse]] = {}
        self._faces: dict[str, tuple[int, Sparse]] = {}
        self._work_left = _FRUITLESS_PASSES * (1000 + sum(map(len, forms.values())))
        self.failed = False

    def _known_part(self, label: str) -> Sparse:
        """Terms for the row's form without its unknown variables."""
        form, values = self.forms[label], self._values
        known = [(value, values[name]) for name, value in form.items() if name in values]
        return combine([(form.get(ONE, 0), {ONE: 1}), *known])

    def _on_arcs(self, terms: Sparse) -> list[Rational]:
        """The weights that are not on equations, the constant among them."""
        return [weight for label, weight in terms.items() if label not in self.equations]

    def _nodes_of(self, terms: Sparse) -> set[int]:
        return {self._node_of[label] for label in terms if label in self._node_of}

    def _nonnegative_terms(self, terms: Sparse) -> Sparse | None:
        """The same sum with no negative weight on an arc, if it is never negative on the hyperflow.

        This is the dynamic programme: from the last node back, take out the cheapest arc's weight.
        """
        scale = lcm(*(weight.denominator for weight in terms.values()))  # Integers are many times faster.
        weights: Sparse = defaultdict(int)
        weights.update((label, w.numerator * (scale // w.denominator)) for label, w in terms.items())
        pending, allowance = self._nodes_of(terms), self._work_left
        queue = sorted(-position for position in pending)
        while queue:
            position = -heapq.heappop(queue)
            node = self._nodes[position]
            self._work_left -= len(node.terms)
            if cheapest := min(map(weights.__getitem__, node.tails)):
                for label, weight in node.terms.items():
                    weights[label] -= cheapest * weight
                for earlier in self._feeders[position] - pending:
                    pending.add(earlier)
                    heapq.heappush(queue, -earlier)
        spend(len(terms) + allowance - self._work_left)
        if weights[ONE] < 0:
            return None
        lowest = {label: weight for label, weight in weights.items() if weight}
        return lowest if scale == 1 else {label: ratio(weight, scale) for label, weight in lowest.items()}

    def _limit(self, name: str, lower: bool, row: str) -> str | None:
        """The inequality that most likely is the tightest on this side."""
        limits = [k for k in self._holders[name] if len(self.unknown[k]) == 1 and k not in self.equations]
        fitting = [k for k in limits if k != row and (self.forms[k][name] > 0) == lower]
        has_lower_bound = any(self.forms[k][name] > 0 and variable_count(self.forms[k]) == 1 for k in limits)
        if not lower and has_lower_bound and (row in self.equations or len(self.unknown[row]) > 1):
            return None  # Otherwise an arc into a node could pass for one out of it.

        def preference(label: str) -> tuple[bool, int, Rational]:
            form = self.forms[label]
            return abs(form[name]) == 1, variable_count(form), -form.get(ONE, 0)

        best = max(fitting, key=preference, default=None)
        return next((k for k in fitting if best and self._is_tighter(k, best, name)), best)

    def _is_tighter(self, label: str, other: str, name: str) -> bool:
        """Of two limits on one side of a variable, the first implies the second, and not conversely."""
        if label == other or variable_count(self.forms[label]) == 1:
            return False
        first, second = (_quotient(1, absolute(self.forms[k][name])) for k in (label, other))
        gap = combine([(second, self._known_part(other)), (-first, self._known_part(label))])
        return self._nonnegative_terms(gap) is not None and self._nonnegative_terms(scaled(-1, gap)) is None

    def _conservation(self, label: str, sign: int) -> tuple[dict[str, str], Sparse] | None:
        """The limits of the row's new variables, and terms for what their slacks and its own add up to."""
        form, limits = self.forms[label], {}
        for name in self.unknown[label]:
            if (limit := self._limit(name, sign * form[name] < 0, label)) is None:
                return None
            limits[name] = limit
        self._work_left -= 3 * len(form)
        weights = {_quotient(-sign * form[name], self.forms[limit][name]) for name, limit in limits.items()}
        weight = weights.pop()
        if weights or (weight != 1 and label not in self.equations):
            return None
        if len(limits) == 1 and label not in self.equations:
            rival = self._limit(name, form[name] > 0, label)
            if rival and self._is_tighter(rival, label, name):
                return None
        parts = [(_quotient(sign, weight), self._known_part(label))]
        parts += [(1, self._known_part(limit)) for limit in limits.values()]
        if label in self.equations:
            parts.append((_quotient(-sign, weight), {label: 1}))
        return limits, combine(parts)

    def _solved(self, name: str, label: str) -> Sparse | None:
        """Terms for the row's one unknown variable, unless they may make a marked one fractional."""
        factor = _quotient(1, self.forms[label][name])
        terms: Sparse = combine([(factor, {label: 1}), (-factor, self._known_part(label))])
        return terms if name not in self._marked or all_integer(self._on_arcs(terms)) else None

    def as_node(self, label: str, plain: bool) -> _Node | None:
        """The row as a node, if it is one. With `plain`, its inflow may have no negative weight on an arc."""
        for sign in (1, -1) if label in self.equations else (1,):
            if (balance := self._conservation(label, sign)) is None:
                continue
            limits, inflow = balance
            negative = {k for k, weight in inflow.items() if weight < 0 and k not in self.equations}
            if (plain and not negative <= self._unreachable) or not all_integer(self._on_arcs(inflow)):
                continue
            terms = self._nonnegative_terms(inflow) if negative else inflow
            variables = {name: value for name, k in limits.items() if (value := self._solved(name, k))}
            if terms is not None and len(variables) == len(limits):
                tails = [*limits.values()] if label in self.equations else [*limits.values(), label]
                return _Node(tails, scaled(-1, terms) | dict.fromkeys(tails, 1), variables)
        return None

    def place(self, label: str, plain: bool) -> list[str] | None:
        """Makes the row a node or a definition if it can, and returns the open rows that this touches."""
        check_deadline()
        spend(20 + 3 * len(self.forms[label]))
        before = self._work_left
        touched = self._placed(label, plain) if self.unknown.get(label) else None
        if touched is not None:
            self._work_left = before
        self.failed = self.failed or self._work_left < 0
        return touched

    def _placed(self, label: str, plain: bool) -> list[str] | None:
        if node := self.as_node(label, plain):
            if all(k in self._unreachable or k in self.equations for k in node.terms.keys() - node.tails):
                self._unreachable.update(node.tails)
            self._feeders.append(self._nodes_of(node.terms))
            self._node_of |= dict.fromkeys(node.tails, len(self._nodes))
            self._nodes.append(node)
            return self._learn(node.variables, {label, *node.tails})
        if not plain and label in self.equations and len(self.unknown[label]) == 1:
            [name] = self.unknown[label]
            if value := self._solved(name, label):
                return self._learn({name: value}, {label})
        return None

    def _learn(self, values: dict[str, Sparse], used: set[str]) -> list[str]:
        self._values |= values
        for label in used:
            del self.unknown[label]
        touched: dict[str, None] = {}
        for name in values:
            for label in self._holders.pop(name):
                if label not in used:
                    del self.unknown[label][name]
                    touched[label] = None
        for label in list(touched):
            if not self.unknown[label]:
                self.failed = self.failed or not self._account_for(label)
            elif len(self.unknown[label]) == 1 and label not in self.equations:  # It has become a limit.
                touched |= dict.fromkeys(self._holders[next(iter(self.unknown[label]))])
        return list(touched)

    def _account_for(self, label: str) -> bool:
        check_deadline()
        del self.unknown[label]
        terms = self._known_part(label)
        above = self._nonnegative_terms(terms)
        below = (
            self._nonnegative_terms(scaled(-1, terms)) if above is None or label in self.equations else None
        )
        if above is not None and label not in self.equations:
            self._implied[label] = [_without_constant(above)]
        elif above is not None and below is not None:
            self._implied[label] = [_without_constant(above), _without_constant(below)]
        elif above is not None:
            self._faces[label] = 1, _without_constant(above)
        elif below is not None:
            self._faces[label] = 0, _without_constant(below)
        return above is not None or below is not None

    def result(self) -> Hyperflow:
        nodes = [_without_constant(node.terms) for node in self._nodes]
        variables = {name: _without_constant(terms) for name, terms in self._values.items()}
        return Hyperflow(self._implied, self._faces, nodes, variables)
