"""Many nodes of the search tree at once, as arrays of exact integers."""

from typing import Any, NamedTuple

import numpy as np

from polyverify.arithmetic.integer_arrays import Array

_HASH_PRIME = 2**61 - 1
_OBJECT_BYTES = 48  # a Python integer and the pointer to it


class Nodes(NamedTuple):
    """Each has the first variables' values, the open rows' slacks, and how many it stands for."""

    values: Array
    slacks: Array
    weights: Array

    @property
    def size(self) -> int:
        return len(self.weights)

    def at(self, selection: Any) -> "Nodes":
        return Nodes(self.values[selection], self.slacks[selection], self.weights[selection])

    def bytes_each(self) -> int:
        """With room for the few numbers that the walk keeps for each."""
        value, slack, weight = (_OBJECT_BYTES if array.dtype == object else array.itemsize for array in self)
        own: int = value * self.values.shape[1] + slack * self.slacks.shape[1] + weight
        return own + 4 * max(8, slack)

    def merged(self) -> "Nodes":
        """Nodes with the same slacks have the same completions, so one can stand for them all.

        A hash only brings them together. They are compared in full.
        """
        if self.size < 2:
            return self
        factors = np.random.default_rng(0).integers(1, _HASH_PRIME, self.slacks.shape[1])
        if self.slacks.dtype == object:
            hashes = (self.slacks @ factors.astype(object) % _HASH_PRIME).astype(np.int64)
        else:
            hashes = np.einsum("ij,j->i", self.slacks, factors)  # Unlike @, it makes no wide copy.
        order = np.argsort(hashes)
        hashes = hashes[order]
        suspects = np.flatnonzero(hashes[1:] == hashes[:-1])
        if not len(suspects):
            return self
        is_first = np.ones(self.size, dtype=bool)
        is_first[suspects + 1] = (self.slacks[order[suspects]] != self.slacks[order[suspects + 1]]).any(
            axis=1
        )
        starts = np.flatnonzero(is_first)
        return self.at(order[starts])._replace(weights=np.add.reduceat(self.weights[order], starts))


class Branching(NamedTuple):
    """Nodes, each with the first and the last value that its next variable has still to take."""

    nodes: Nodes
    first: Array
    last: Array

    def at(self, selection: Any) -> "Branching":
        return Branching(self.nodes.at(selection), self.first[selection], self.last[selection])

    def counts(self, step: int) -> Array:
        counts: Array = (self.last - self.first) // step + 1
        return counts

    def split(self, step: int, most: int) -> tuple["Branching", "Branching"]:
        """The part with the first `most` children, and the rest."""
        totals = np.cumsum(np.minimum(self.counts(step), most + 1).astype(np.int64))
        whole = int(np.searchsorted(totals, most, side="right"))
        if whole or not self.nodes.size:
            rest = np.arange(whole, self.nodes.size)  # An index copies, so the first part can be freed.
            return self.at(slice(whole)), self.at(rest)
        first = self.first.copy()
        first[0] += most * step
        head = self.at(slice(1))
        return head._replace(last=first[:1] - step), self._replace(first=first)

    def ends(self, step: int) -> tuple[Nodes, Array]:
        """As `children`, but only the first and the last of each node."""
        counts = self.counts(step)
        several = np.flatnonzero(counts > 1)
        parents = np.concatenate([np.arange(self.nodes.size), several])
        values = np.concatenate([self.first, (self.first + (counts - 1) * step)[several]])
        order = np.argsort(parents, kind="stable")
        return self.nodes.at(parents[order]), values[order]

    def children(self, step: int) -> tuple[Nodes, Array]:
        """A copy of its parent for each child, and the child's value."""
        counts = self.counts(step).astype(np.int64)
        parents = np.repeat(np.arange(self.nodes.size), counts)
        ranks = np.arange(len(parents)) - (np.cumsum(counts) - counts)[parents]
        return self.nodes.at(parents), self.first[parents] + ranks.astype(self.first.dtype) * step
