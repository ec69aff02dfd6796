"""Branching trees: as they grow in a search, and flat, as docs/certificates-programs.md specifies them."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from polyverify.arithmetic.rationals import Rational, primitive, ratio
from polyverify.arithmetic.sparse import ONE, Form, Sparse
from polyverify.lp.program import Bound

Terms = tuple[tuple[str, int], ...]  # a linear form with integer coefficients, on integer variables


class Side(NamedTuple):
    """The row terms + constant >= 0. Every integer point is on this side or on the opposite one."""

    terms: Terms
    constant: int

    def opposite(self) -> "Side":
        return Side(tuple((name, -entry) for name, entry in self.terms), -self.constant - 1)

    def form(self) -> Sparse:
        return {**dict(self.terms), ONE: self.constant} if self.constant else dict(self.terms)


def rounded(form: Form) -> tuple[Side, Rational]:
    """What form >= 0 says of integer points, and the form's multiple of that side's terms."""
    linear = {name: entry for name, entry in form.items() if entry and name != ONE}
    terms = tuple(zip(linear, primitive(linear.values())))
    step = ratio(linear[terms[0][0]], terms[0][1])
    return Side(terms, math.floor(ratio(form.get(ONE, 0), step))), step


class Leaf(NamedTuple):
    """The weight of the claim, and multipliers by row label and by the depth of a split above."""

    claim: Rational
    rows: dict[Any, Rational]
    splits: dict[int, Rational]


Tree = list[Side | Leaf]  # in preorder: a side, the subtree on it, the subtree opposite


def cited_rows(tree: Tree) -> set[Any]:
    return {label for node in tree if isinstance(node, Leaf) for label in node.rows}


@dataclass(slots=True, eq=False)
class Node:
    proof: Bound | None  # its own or its parent's, and None once it has children
    parent: "Node | None" = None
    side: Side = Side((), 0)  # noqa: RUF009
    depth: int = 0
    children: tuple["Node", ...] = ()

    def preorder(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)


def flattened(root: Node, cuts: Mapping[Side, Bound], claim: Form, cutoff: Rational) -> Tree:
    """The proof that `claim` >= 0, where the leaves bound the objective claim + cutoff.

    `cuts` are the sides that the search took for granted, each with the contradiction opposite it.
    A leaf may fall short of the cutoff by less than the objective's step. Then the claim is rounded:
    a first split has the claim on one side, and on the other makes every such leaf a contradiction.
    """
    proofs = [node.proof for node in root.preorder() if node.proof]
    cited = {label for proof in proofs for label in proof.multipliers}
    needed: list[Side] = []
    for side in reversed(list(cuts)):  # Bounds serve uncited, in any leaf but that of a lone root.
        if side in cited or (len(side.terms) == 1 and (root.children or needed)):
            needed.insert(0, side)
            cited.update(cuts[side].multipliers)
    tree: Tree = []
    depths: dict[Side, int] = {}

    def leaf(weight: Rational, multipliers: Mapping[Any, Rational], at: Mapping[Side, int] = depths) -> Leaf:
        rows = {label: y for label, y in multipliers.items() if not isinstance(label, Side)}
        return Leaf(weight, rows, {at[side]: y for side, y in multipliers.items() if side not in rows})

    for depth, side in enumerate(needed):
        opposite = side.opposite()
        tree += [opposite, leaf(0, cuts[side].multipliers, ChainMap({opposite: depth}, depths))]
        depths[side] = depth
    above = len(needed)
    if any(proof.value < cutoff for proof in proofs):
        enough, step = rounded(claim)
        tree += [enough, Leaf(1, {}, {above: step})]
        above += 1
    for node in root.preorder():
        if node.parent and node.side not in cuts:
            depths[node.side] = above + node.depth - 1
        if not node.proof:
            tree.append(node.children[0].side)
        elif node.proof.value >= cutoff:
            tree.append(leaf(node.proof.weight, node.proof.multipliers))
        else:
            tree.append(short := leaf(0, node.proof.multipliers))
            short.splits[above - 1] = node.proof.weight * step
    return tree
