"""Graph realisation: arranges edges into a tree in which given sets of them are paths.

The method is Tutte's (An algorithm for determining whether a given binary matroid is graphic, 1960).
Take away an edge and the paths through it. The edges that the other paths still hold together are its
*bridges*, and each lies on one side of the edge. Decide the sides, and go on with each bridge and a
copy of the edge. When no path has more than two edges, what is left are stars, which are glued back.
Edges are taken in a seeded random order, so a long path is cut up as quicksort would cut it.
"""

import random
from collections import defaultdict, deque
from collections.abc import Iterable
from typing import NamedTuple

from polyverify.checker.enumeration import members
from polyverify.runtime.limits import check_deadline, spend

Path = frozenset[int]
Pieces = dict[Path, Path]  # of one bridge: for each path that meets it, the part that lies in it


class _Attachment(NamedTuple):
    """Where the bridge with this copy of the edge hangs: on a side, at the far end of another's piece."""

    copy: int
    side: int
    below: tuple[int, Path] | None


class _NoTree(Exception):
    pass


class _UnionFind:
    def __init__(self) -> None:
        self._parent: dict[int, int] = {}

    def find(self, item: int) -> int:
        root = item
        while root in self._parent:
            root = self._parent[root]
        while item != root:
            self._parent[item], item = root, self._parent[item]
        return root

    def join(self, first: int, second: int) -> None:
        if (first := self.find(first)) != (second := self.find(second)):
            self._parent[first] = second


def _bridges(seeds: set[int], through: list[set[Path]]) -> dict[int, int]:
    """The bridge of each seed. All grow at once, and the last one growing need not be explored."""
    bridge = {edge: edge for edge in seeds}
    members = {edge: [edge] for edge in seeds}
    waiting = dict.fromkeys(seeds, 1)  # how many edges each growing bridge has in the queue
    queue, seen = deque(seeds), set[Path]()
    while len(waiting) > 1:
        edge = queue.popleft()
        own = bridge[edge]
        for path in through[edge] - seen:
            seen.add(path)
            for other in set(map(bridge.get, path)) - {own}:
                if other is None:
                    for new in path.difference(bridge):
                        bridge[new] = own
                        members[own].append(new)
                        queue.append(new)
                        waiting[own] += 1
                    continue
                if len(members[other]) > len(members[own]):
                    own, other = other, own
                bridge.update(dict.fromkeys(members[other], own))
                members[own] += members.pop(other)
                waiting[own] += waiting.pop(other)
            if len(waiting) == 1:
                return bridge
        waiting[own] -= 1
        if not waiting[own]:
            del waiting[own]
    return bridge


def _sides(bridges: list[Pieces]) -> list[int]:
    """Two bridges that share a path lie on opposite sides, unless all paths of the later one leave the
    earlier one by the same piece."""
    owners: list[int] = []  # the bridge of each distinct piece, which has a bit in the masks
    masks: dict[Path, int] = defaultdict(int)
    sides = _UnionFind()  # of 2k, for "bridge k is on the left", and 2k + 1, for the opposite
    for k, pieces in enumerate(bridges):
        on_some, on_all = 0, -1
        for path in pieces:
            on_some, on_all = on_some | masks[path], on_all & masks[path]
        for rival in {owners[bit] for bit in members(on_some ^ on_all)}:
            sides.join(2 * k, 2 * rival + 1)
            sides.join(2 * k + 1, 2 * rival)
        if sides.find(2 * k) == sides.find(2 * k + 1):
            raise _NoTree
        bit_of = {piece: bit for bit, piece in enumerate(set(pieces.values()), start=len(owners))}
        owners += [k] * len(bit_of)
        for path, piece in pieces.items():
            masks[path] |= 1 << bit_of[piece]
    return [int(sides.find(2 * k) < sides.find(2 * k + 1)) for k in range(len(bridges))]


class _Splitter:
    def __init__(self, count: int, paths: Iterable[Path]) -> None:
        self.through: list[set[Path]] = [set() for _ in range(count)]
        self.splits: list[tuple[int, list[_Attachment]]] = []
        self._leaves: set[int] = set()
        self._add(paths)

    def _add(self, paths: Iterable[Path]) -> None:
        for path in paths:
            if len(path & self._leaves) > 2:
                raise _NoTree
            for edge in path:
                self.through[edge].add(path)

    def split(self, edge: int) -> None:
        paths = list(self.through[edge])
        spend(50 + 3 * sum(map(len, paths)))
        for path in paths:
            for other in path:
                self.through[other].remove(path)
        bridge = _bridges(set().union(*paths) - {edge}, self.through)
        found: dict[int, Pieces] = defaultdict(dict)
        for path in paths:
            parts = defaultdict(list)
            for other in path - {edge}:
                parts[bridge[other]].append(other)
            for key, part in parts.items():
                found[key][path] = frozenset(part)
        # A bridge can hang below an earlier one only.
        bridges = sorted(found.values(), key=lambda pieces: (-len(pieces), len(set(pieces.values()))))
        ends: list[dict[Path, tuple[int, Path]]] = [{}, {}]
        attachments = []
        for pieces, side in zip(bridges, _sides(bridges)):
            copy = len(self.through)
            self.through.append(set())
            self._leaves.add(copy)
            self._add(piece | {copy} for piece in set(pieces.values()))
            attachments.append(_Attachment(copy, side, ends[side].get(next(iter(pieces)))))
            ends[side].update((path, (copy, piece)) for path, piece in pieces.items())
        self.splits.append((edge, attachments))


def _glued(splitter: _Splitter) -> _UnionFind:
    """The nodes, as classes of ends. Edge e has the ends 2e and 2e + 1, and 2e is at a star's centre."""
    nodes = _UnionFind()
    for first, second in set().union(*splitter.through):
        nodes.join(2 * first, 2 * second)
    for edge, attachments in reversed(splitter.splits):
        far_ends = {}
        for copy, piece in {attachment.below for attachment in attachments if attachment.below}:
            odd = {nodes.find(2 * copy)}
            for other in piece:
                odd ^= {nodes.find(2 * other), nodes.find(2 * other + 1)}
            if len(odd) != 1:
                raise _NoTree
            far_ends[copy, piece] = odd.pop()
        for copy, side, below in attachments:
            nodes.join(2 * copy, far_ends[below] if below else 2 * edge + side)
    return nodes


def realize(count: int, paths: Iterable[Iterable[int]]) -> list[tuple[int, int]] | None:
    """A tree on the edges 0, ..., count - 1 in which each set is a path, if there is one.

    The k-th pair, counted from 1, has the edge that leads to node k, and the earlier node that it comes
    from. If there is no such tree, the result is None or a tree that fails for some set.

    >>> realize(4, [{0, 1, 2}, {0, 1, 3}, {0, 2, 3}]) is None
    True
    """
    try:
        splitter = _Splitter(count, {path for path in map(frozenset, paths) if len(path) > 1})
        for edge in random.Random(0).sample(range(count), count):
            if any(len(path) > 2 for path in splitter.through[edge]):
                check_deadline()
                splitter.split(edge)
        nodes = _glued(splitter)
    except _NoTree:
        return None
    incident = defaultdict(list)
    for end in range(2 * count):
        incident[nodes.find(end)].append(end)
    tree: list[tuple[int, int]] = []
    numbers: dict[int, int] = {}
    for root in incident:
        numbers.setdefault(root, 0)  # The parts of a forest share the root.
        pending = [root]
        for node in pending:
            for end in incident[node]:
                if (other := nodes.find(end ^ 1)) not in numbers:
                    tree.append((end // 2, numbers[node]))
                    numbers[other] = len(tree)
                    pending.append(other)
    return tree if len(tree) == count else None
