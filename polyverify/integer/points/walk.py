"""The walk through the integer points, depth first and in batches, in lexicographic order.

A variable takes only the values that each row allows, given the earlier values and the box of the later
ones. Rows may also exclude a node jointly. So an exact LP probes a crowded level, and its Farkas
multipliers give a cut in the earlier variables: a row of the projection, found only when it is needed.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Literal

import numpy as np

from polyverify.arithmetic.integer_arrays import Array, type_for
from polyverify.arithmetic.sparse import ONE, Sparse, combine, dot
from polyverify.display.typeset import counted
from polyverify.integer.points.box import Box, volume
from polyverify.integer.points.levels import IntegerRow, Limits, integer_row, levels, strides, working_type
from polyverify.integer.points.nodes import Branching, Nodes
from polyverify.lp.program import Infeasible, LinearProgram
from polyverify.runtime.limits import check_deadline, spend
from polyverify.runtime.progress import doing

COUNTING_BYTES = 160_000_000  # for all waiting nodes. Larger batches merge more.
LISTING_BYTES = 16_000_000
LEAST_BYTES = 32_000  # for one batch, however many wait
CROWD = 200  # A level is probed by LP once so many nodes have reached it.
_LONGEST_PAUSE = 300_000  # nodes between the probes of a level at which they find nothing
_CUTS_KEPT = 60  # at each level
_CHUNK = 4096  # points that become tuples at once


class Walk:
    """The integer points of the box, in the order of its variables, at which all forms are >= 0.

    Other variables of the forms are continuous, and cost an LP for each point. A walk is used once.
    For the goal "ends", the last variable takes only its least and its greatest value.
    """

    def __init__(self, forms: Sequence[Sparse], box: Box, goal: Literal["list", "count", "ends"]) -> None:
        self._forms, self._box = forms, box
        self._names, self._ranges = list(box), list(box.values())
        self._position = {name: k for k, name in enumerate(box)}
        known = {ONE, *box}
        pure = [form for form in forms if form.keys() <= known]
        self._mixed = len(pure) < len(forms)
        self._merging, self._only_ends = goal == "count" and not self._mixed, goal == "ends"
        self._bytes = COUNTING_BYTES if self._merging else LISTING_BYTES
        rows = list(dict.fromkeys(integer_row(form, box, self._position) for form in pure))
        lattice = strides(rows)
        self._is_empty = lattice is None or any(not row.terms and row.constant < 0 for row in rows)
        self._strides = lattice or {}
        widest = max((abs(bound) for bounds in self._ranges for bound in bounds), default=0)
        magnitudes = [widest, *(row.magnitude(self._ranges) for row in rows)]
        largest = max(magnitudes + [stride.step for stride in self._strides.values()])
        self._dtype = working_type(largest)
        self._slack_type = type_for(8 * largest)  # Narrow ones let more nodes wait, and merge.
        self._value_type = type_for(widest)
        self._levels = levels([row for row in rows if row.terms], self._ranges, self._slack_type)
        self._cuts: list[deque[IntegerRow]] = [deque(maxlen=_CUTS_KEPT) for _ in box]
        self._pause, self._unprobed = [CROWD] * len(box), [0] * len(box)
        self._random = Random(0)

    def leaves(self) -> Iterator[Nodes]:
        """Batches of points. If it is counting, their weights alone mean something."""
        weight = np.ones(1, working_type(volume(self._box)) if self._merging else np.int8)
        nodes = Nodes(np.zeros((1, 0), self._value_type), np.zeros((1, 0), self._slack_type), weight)
        waiting: list[Branching] = []
        held: list[int] = []  # the bytes of each
        while not self._is_empty:
            check_deadline()
            spend(100 + nodes.slacks.size // 50)
            if nodes.values.shape[1] == len(self._box):
                yield self._feasible(nodes) if self._mixed else nodes
            elif nodes.size:
                waiting.append(self._branching(self._probed(nodes.merged() if self._merging else nodes)))
                held.append(waiting[-1].nodes.size * waiting[-1].nodes.bytes_each())
            if not waiting:
                return
            # The nodes that wait at deeper levels need room too.
            nodes, rest = self._advance(self._narrowed(waiting.pop()), (self._bytes - sum(held[:-1])) // 4)
            held.pop()
            if rest.nodes.size:
                waiting.append(rest)
                held.append(rest.nodes.size * rest.nodes.bytes_each())

    def _branching(self, nodes: Nodes) -> Branching:
        def most(limits: Limits, bound: int) -> Array:
            allowed = (slacks.take(limits.columns, axis=1) + limits.residuals) // limits.magnitudes
            return np.asarray(allowed.min(axis=1, initial=bound), self._dtype)

        k = nodes.values.shape[1]
        level, (low, high) = self._levels[k], self._ranges[k]
        slacks = np.hstack([nodes.slacks, np.broadcast_to(level.opening, (nodes.size, len(level.opening)))])
        return Branching(nodes._replace(slacks=slacks), -most(level.below, -low), most(level.above, high))

    def _narrowed(self, branching: Branching) -> Branching:
        """By the cuts, which may have come since these nodes began to wait, and by the lattice."""
        nodes, first, last = branching
        k = nodes.values.shape[1]
        low, high = self._ranges[k]
        for cut in self._cuts[k]:
            a = dict(cut.terms).get(k, 0)
            slack = self._evaluated(cut, nodes.values)
            if a > 0:
                first = np.minimum(np.maximum(first, -(slack // a)), high + 1).astype(self._dtype)
            elif a < 0:
                last = np.maximum(np.minimum(last, slack // -a), low - 1).astype(self._dtype)
            else:
                last = np.where(slack < 0, first - 1, last)
        if stride := self._strides.get(k):
            offset = self._evaluated(stride.offset, nodes.values, stride.divisor) // stride.divisor
            first = first + ((offset - first) % stride.step).astype(self._dtype)
        narrowed, alive = Branching(nodes, first, last), first <= last
        return narrowed if alive.all() else narrowed.at(alive)

    def _evaluated(self, row: IntegerRow, values: Array, divisor: int = 1) -> Array:
        """The row's constant and its terms in these first variables, in a type that holds the divisor too."""
        dtype = object if self._dtype is object else working_type(max(row.magnitude(self._ranges), divisor))
        total = np.full(len(values), row.constant, dtype)
        for k, a in row.terms:
            if k < values.shape[1]:
                total += values[:, k].astype(dtype) * a
        return total

    def _advance(self, branching: Branching, room: int) -> tuple[Nodes, Branching]:
        """The children that fit in so many bytes, and what is left to do."""
        k = branching.nodes.values.shape[1]
        level, step = self._levels[k], self._strides[k].step if k in self._strides else 1
        if self._merging and not level.coefficients.any():  # All children of a node would merge.
            parents, values, rest = branching.nodes, branching.first, branching.at(np.arange(0))
            parents = parents._replace(weights=parents.weights * branching.counts(step))
        elif self._only_ends and k == len(self._box) - 1:
            (parents, values), rest = branching.ends(step), branching.at(np.arange(0))
        else:
            head, rest = branching.split(step, 2 + max(LEAST_BYTES, room) // branching.nodes.bytes_each())
            parents, values = head.children(step)
        slacks = parents.slacks.take(level.kept, axis=1)  # An index would scatter each node's slacks.
        slacks += values[:, None].astype(self._slack_type) * level.coefficients
        np.minimum(slacks, level.enough, out=slacks)
        extended = np.hstack([parents.values, values[:, None].astype(self._value_type)])
        return Nodes(extended, slacks, parents.weights), rest

    def _probed(self, nodes: Nodes) -> Nodes:
        """Without those that new cuts exclude. A level at which probes gain little is probed ever less."""
        k = nodes.values.shape[1]
        self._unprobed[k] += nodes.size
        if not k or self._unprobed[k] < self._pause[k]:
            return nodes
        self._unprobed[k], self._pause[k] = 0, min(8 * self._pause[k], _LONGEST_PAUSE)
        weak_cuts = 0
        while nodes.size and weak_cuts < 2:
            before = nodes.size
            if cut := self._cut_off(nodes.values[self._random.randrange(before)]):
                nodes = nodes.at(self._evaluated(cut, nodes.values) >= 0)
            if nodes.size < 0.97 * before:
                self._pause[k] = CROWD
            else:
                weak_cuts += 1
        return nodes

    def _feasible(self, nodes: Nodes) -> Nodes:
        """The points for which the continuous variables have values."""
        alive = np.ones(nodes.size, dtype=bool)
        for i, values in enumerate(nodes.values):
            if alive[i] and (cut := self._cut_off(values)):
                alive &= self._evaluated(cut, nodes.values) >= 0
        return nodes.at(alive)

    def _cut_off(self, values: Array) -> IntegerRow | None:
        """If no real point starts with these values: a valid row that they violate, which is kept."""
        fixed = {ONE: 1, **dict(zip(self._names, values.tolist()))}
        forms = list(self._forms)
        for name, (low, high) in self._box.items():
            if name not in fixed:
                forms += [{name: 1, ONE: -low}, {name: -1, ONE: high}]
        remainders = {
            i: {name: a for name, a in form.items() if name not in fixed} | {ONE: dot(form, fixed)}
            for i, form in enumerate(forms)
        }
        rows = {i: form for i, form in remainders.items() if len(form) > 1 or form[ONE] < 0}
        free = dict.fromkeys(name for form in rows.values() for name in form if name != ONE)
        answer = LinearProgram(free, rows).minimize({})
        if not isinstance(answer, Infeasible):
            return None
        valid = combine((weight, forms[i]) for i, weight in answer.multipliers.items())
        cut = integer_row(valid, self._box, self._position)
        if len(values):
            self._cuts[len(values) - 1].append(cut)
        return cut


@dataclass(frozen=True)
class Points:
    """What a `Walk` finds. Each iteration walks anew.

    >>> triangle = Points([{"x": -1, "y": -2, ONE: 2}], {"x": (0, 9), "y": (0, 9)})
    >>> triangle.count(), list(triangle)
    (4, [(0, 0), (0, 1), (1, 0), (2, 0)])
    """

    forms: Sequence[Sparse]
    box: Box

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        for nodes in Walk(self.forms, self.box, "list").leaves():
            for start in range(0, nodes.size, _CHUNK):
                check_deadline()
                yield from map(tuple, nodes.values[start : start + _CHUNK].tolist())

    def count(self) -> int:
        # The last variable's values are counted by a subtraction, so it should be the one with the most.
        box = self.box
        widest = sorted(box, key=lambda name: box[name][1] - box[name][0])[-1:]
        order = [*(name for name in box if name not in widest), *widest]
        total = 0
        for nodes in Walk(self.forms, {name: box[name] for name in order}, "count").leaves():
            total += int(nodes.weights.sum())
            doing(f"{counted(total, 'point')} so far")
        return total
