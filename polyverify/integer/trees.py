"""Branching trees: as they grow in a search, and flat, as docs/solving.md specifies them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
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
    """The weight of the claim, and multipliers by row label or lemma, and by the depth of a split above."""

    claim: Rational
    rows: dict[Any, Rational]
    splits: dict[int, Rational]


_serial = count()


@dataclass(frozen=True, eq=False, repr=False)
class Lemma:
    """A form that is >= 0 at every integer point, with its proof. It is also the label of that row."""

    form: Sparse
    tree: "Tree"
    age: int = field(default_factory=_serial.__next__)  # A lemma can use only older ones.


# First the lemmas whose bounds the leaves may use without citing them. Then the nodes in preorder:
# a side, the subtree on it, the subtree opposite.
Tree = list[Lemma | Side | Leaf]


def lemmas_of(tree: Tree) -> list[Lemma]:
    """All that the tree rests on, each after those that it uses."""
    found: set[Lemma] = set()
    waiting = [tree]
    while waiting:
        for node in waiting.pop():
            for label in node.rows if isinstance(node, Leaf) else [node]:
                if isinstance(label, Lemma) and label not in found:
                    found.add(label)
                    waiting.append(label.tree)
    return sorted(found, key=lambda lemma: lemma.age)


def cited_rows(tree: Tree) -> set[Any]:
    """The labels that the tree or one of its lemmas cites."""
    trees = [tree, *(lemma.tree for lemma in lemmas_of(tree))]
    return {label for nodes in trees for node in nodes if isinstance(node, Leaf) for label in node.rows}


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


def flattened(root: Node, bounds: Iterable[Lemma], claim: Form, cutoff: Rational) -> Tree:
    """The proof that `claim` >= 0, where the leaves bound the objective claim + cutoff.

    `bounds` are the lemmas in one variable that the search took for granted.
    A leaf may fall short of the cutoff by less than the objective's step. Then the claim is rounded:
    a first split has the claim on one side, and on the other makes every such leaf a contradiction.
    """
    proofs = [node.proof for node in root.preorder() if node.proof]
    tree: Tree = list(bounds) if root.children else []  # A lone root cites the bounds that it uses.
    depths: dict[Side, int] = {}

    def leaf(weight: Rational, multipliers: Mapping[Any, Rational]) -> Leaf:
        rows = {label: y for label, y in multipliers.items() if not isinstance(label, Side)}
        return Leaf(weight, rows, {depths[side]: y for side, y in multipliers.items() if side not in rows})

    above = 0
    if any(proof.value < cutoff for proof in proofs):
        enough, step = rounded(claim)
        tree += [enough, Leaf(1, {}, {above: step})]
        above += 1
    for node in root.preorder():
        if node.parent:
            depths[node.side] = above + node.depth - 1
        if not node.proof:
            tree.append(node.children[0].side)
        elif node.proof.value >= cutoff:
            tree.append(leaf(node.proof.weight, node.proof.multipliers))
        else:
            tree.append(short := leaf(0, node.proof.multipliers))
            short.splits[above - 1] = node.proof.weight * step
    return tree
