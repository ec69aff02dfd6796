"""Finds the linear maps that permute a cone's generators.

With Q the sum of v v^T over the generators, they are the permutations that keep every u^T Q^-1 v
(Bremner, Dutour Sikirić, Pasechnik, Rehn and Schürmann, Computing symmetry groups of polyhedra).
Those numbers are taken modulo a prime, and only the rarer ones become nodes and edges of a graph. That can
only enlarge the group. So once each of its generators is confirmed exactly, it is the right one.
"""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from polyverify.arithmetic import integer_arrays as exact
from polyverify.arithmetic.integer_arrays import Array, batches
from polyverify.errors import EngineError, LimitReached
from polyverify.symmetry.groups.bliss import canonical_labels, graph_automorphisms
from polyverify.symmetry.groups.chains import MAX_POINTS, Group
from polyverify.symmetry.groups.cones import Cone

PRIMES = (1_048_573, 1_048_571, 1_048_559, 1_048_549)
MAX_EDGES = 2_000_000
_FIRST_DEGREE, _SAMPLED_ROWS = 8, 16


def _ranks(values: Array) -> Array:
    """Replaces the values by 0, 1, 2, ..., in their order."""
    return np.unique(values, return_inverse=True)[1].reshape(values.shape)


def _for_bliss(colours: Array, ends: Array, kinds: Array) -> tuple[list[int], list[int], list[int]]:
    """BLISS colours only nodes. So each edge, unless of the commonest kind, is split by a coloured node."""
    colours, kinds = _ranks(colours), _ranks(kinds)
    plain = kinds == np.bincount(kinds, minlength=1).argmax()
    middles = len(colours) + np.arange(np.count_nonzero(~plain))
    halves = [np.column_stack([ends[~plain, side], middles]) for side in (0, 1)]
    nodes = np.concatenate([colours, len(colours) + kinds[~plain]])
    tails, heads = np.concatenate([ends[plain], *halves]).T.tolist()
    return nodes.tolist(), tails, heads


def _coloured_graph_automorphisms(colours: Array, ends: Array, kinds: Array) -> list[Array]:
    generators = graph_automorphisms(*_for_bliss(colours, ends, kinds))
    return [np.array(generator[: len(colours)]) for generator in generators]


def _in_canonical_order(nodes: Array, graph: tuple[Array, Array, Array]) -> Array:
    return nodes[np.argsort(canonical_labels(*_for_bliss(*graph))[: len(nodes)])]


class _Symmetries(NamedTuple):
    generators: list[Array]
    # Some of the cone's generators that span it, in an order that does not depend on how it is written.
    spanning: Callable[[], Array]


class _Products:
    """The numbers u^T Q^-1 v modulo a prime. Raises ZeroDivisionError if Q is singular there."""

    def __init__(self, matrix: Array, prime: int) -> None:
        from flint import nmod_mat

        wide = matrix if matrix.dtype == object else matrix.astype(np.int64)
        self._prime, self._right = prime, (wide % prime).astype(np.int64)
        inverse = nmod_mat(exact.product(self._right.T, self._right).tolist(), prime).inv()
        entries = np.array(list(map(int, inverse.entries()))).reshape(matrix.shape[1], -1)
        self._left = exact.product(self._right, entries).astype(np.int64) % prime
        # Small entries keep the products small.
        self._right = matrix if exact.magnitude(matrix) < prime else self._right
        self.diagonal = (self._left * self._right).sum(axis=1) % prime

    def among(self, rows: Array, columns: Array) -> Array:
        products = exact.product(self._left[rows], self._right[columns].T)
        products = products.astype(np.promote_types(products.dtype, np.int32), copy=False)
        rests: Array = products - products // self._prime * self._prime  # NumPy's % is several times slower.
        return rests

    def graphs(self, nodes: Array, colours: Array) -> Iterator[tuple[Array, Array, Array]]:
        """Ever denser graphs, as colours of nodes, ends of edges and their kinds. The last is complete."""
        by_colour = nodes[np.argsort(colours, kind="stable")]  # so that isomorphic cones get one graph
        sample = self.among(by_colour[:: len(nodes) // _SAMPLED_ROWS + 1], nodes)
        tallies = [np.unique(row, return_counts=True) for row in sample]
        wanted, degree, chosen = np.zeros(self._prime, bool), _FIRST_DEGREE, 0
        while chosen < self._prime:
            for values, counts in tallies:
                rarest = np.argsort(counts, kind="stable")
                wanted[values[rarest[: np.searchsorted(np.cumsum(counts[rarest]), degree) + 1]]] = True
            if degree >= len(nodes):
                wanted[:] = True
            before, chosen = chosen, int(np.count_nonzero(wanted))
            if chosen > before:
                if wanted[sample].mean() * len(nodes) ** 2 > 2 * MAX_EDGES:
                    raise LimitReached(
                        f"finding the symmetries would take a graph of over {MAX_EDGES:,} edges"
                    )
                yield self._graph(nodes, colours, wanted)
            degree *= 2

    def _graph(self, nodes: Array, colours: Array, wanted: Array) -> tuple[Array, Array, Array]:
        ends, kinds, digests = [], [], []
        for indices in batches(np.arange(len(nodes)), len(nodes)):
            block = self.among(nodes[indices], nodes)
            digests.append((block ^ (block >> 7)).sum(axis=1))
            first, second = np.divmod(np.flatnonzero(wanted.take(block)), len(nodes))
            upper = indices[first] < second
            ends.append(np.column_stack([indices[first[upper]], second[upper]]))
            kinds.append(block[first[upper], second[upper]])
        refined = _ranks(np.concatenate(digests)) * len(nodes) + _ranks(colours)
        return refined, np.concatenate(ends), np.concatenate(kinds)


def _spanning_parts(cone: Cone, colours: Array) -> Iterator[Array]:
    """Growing unions of the rarest colours that span the space. Every symmetry maps each onto itself."""
    _, places, counts = np.unique(colours, return_inverse=True, return_counts=True)
    least = cone.rank
    for count in sorted(set(counts.tolist())):  # A bare np.unique would import the slow numpy.ma.
        part = np.flatnonzero(counts[places] <= count)
        if len(part) == cone.size or (len(part) >= least and not len(exact.kernel(cone.matrix[part]))):
            yield part
            least = 2 * len(part)


def _extended(cone: Cone, part: Cone, permutation: Array) -> Array | None:
    """How a symmetry of a spanning part moves all generators, if it permutes them."""
    numerators, denominator = part.inverse
    linear_map = exact.product(numerators, part.matrix[permutation[part.basis]])
    images = exact.product(cone.matrix, linear_map)
    originals = exact.multiplied(cone.matrix, denominator)
    keys = exact.row_keys(np.concatenate([originals, images]))
    place = {key: index for index, key in enumerate(keys[: cone.size])}
    places = [place.get(key) for key in keys[cone.size :]]
    return None if None in places else np.array(places)


def _symmetries_by(products: _Products, cone: Cone, colours: Array) -> _Symmetries | None:
    for nodes in _spanning_parts(cone, colours):
        if len(set(colours[nodes].tolist())) == len(nodes):
            return _Symmetries([], partial(nodes.take, np.argsort(colours[nodes])))
        require_few_points(cone.size)
        part = cone if len(nodes) == cone.size else Cone(cone.matrix[nodes])
        for graph in products.graphs(nodes, colours[nodes]):
            generators = _coloured_graph_automorphisms(*graph)
            if all(map(part.is_symmetry, generators)):
                moves = (g if part is cone else _extended(cone, part, g) for g in generators)
                if len(whole := [move for move in moves if move is not None]) == len(generators):
                    return _Symmetries(whole, partial(_in_canonical_order, nodes, graph))
                break
    return None


def _symmetries(cone: Cone, fixed: int | None = None) -> _Symmetries:
    for prime in PRIMES:
        try:
            products = _Products(cone.matrix, prime)
        except ZeroDivisionError:
            continue
        colours = products.diagonal
        if fixed is not None:
            colours[fixed] = -1
        if (symmetries := _symmetries_by(products, cone, colours)) is not None:
            return symmetries
    raise EngineError("the symmetries that BLISS proposed fail their exact check")


def linear_symmetries(cone: Cone, fixed: int | None = None) -> list[Array]:
    """Generators of the group of all of them, or of all that keep the generator `fixed` in place."""
    return _symmetries(cone, fixed).generators


def canonical_form(cone: Cone) -> tuple[Hashable, Array, list[Array]]:
    """A key, the order of the cone's generators in it, and the linear symmetries.

    The key lists the generators in terms of a basis among them. So if two cones have one key, a linear map
    takes the generators of one to those of the other, in that order, whatever BLISS has said.
    """
    generators, spanning = _symmetries(cone)
    candidates = cone.matrix[spanning()]
    basis = candidates[exact.independent_columns(candidates.T)]
    scaled = exact.product(cone.matrix, exact.inverse(basis)[0])
    rows = exact.vectors_of(exact.coprime_rows(scaled.ravel()).reshape(scaled.shape))
    ranking = sorted(range(cone.size), key=rows.__getitem__)
    return tuple(rows[k] for k in ranking), np.array(ranking), generators


def column_symmetries(matrix: Array) -> list[Array]:
    """How the rows move under the permutations of columns that keep column 0 and the set of rows."""
    height, width = matrix.shape
    rows, columns = np.nonzero(matrix)
    colours = np.array([0] * height + [1] + [2] * (width - 1))
    ends = np.column_stack([rows, height + columns])
    generators = []
    for generator in _coloured_graph_automorphisms(colours, ends, matrix[rows, columns]):
        if not np.array_equal(matrix[generator[:height]][:, generator[height:] - height], matrix):
            raise EngineError("a symmetry that BLISS proposed fails its exact check")
        generators.append(generator[:height])
    return generators


def require_few_points(count: int) -> None:
    if count > MAX_POINTS:
        raise LimitReached(f"symmetries are handled for up to {MAX_POINTS:,} points or rows, not {count:,}")


def group_of(cone: Cone, symmetries: list[Array]) -> Group:
    if symmetries:
        require_few_points(cone.size)
    return Group(cone.size, symmetries, known_base=cone.basis, sets=cone.level_sets())
