"""Classic 0/1 polytopes, whose facets fall into few classes."""

from itertools import combinations, permutations, product

from polyverify import InputError, LimitReached, Polyhedron

__all__ = ["bell_polytope", "cut_polytope", "linear_ordering_polytope", "tsp_polytope"]


def _one_to(size: int, least: int, most: int, what: str) -> range:
    if not isinstance(size, int) or size < least:
        raise InputError(f"the number of {what} must be an integer of at least {least}, not {size!r}")
    if size > most:
        raise LimitReached(f"the vertices are listed one by one, so this is limited to {most} {what}")
    return range(1, size + 1)


def _pair_names(items: range) -> list[str]:
    return [f"x_{i}_{j}" for i, j in combinations(items, 2)]


def cut_polytope(n: int) -> Polyhedron:
    """The hull of the cuts of the complete graph.

    Args:
        n: The number of nodes, from 2 to 16.

    Returns:
        The polytope in which `x_i_j` is 1 if the cut separates i from j.

    Example:
        >>> cut_polytope(4).describe().facets
        16
    """
    nodes = _one_to(n, 2, 16, "nodes")
    shores = ((0, *sides) for sides in product((0, 1), repeat=n - 1))
    cuts = [[u ^ v for u, v in combinations(shore, 2)] for shore in shores]
    return Polyhedron.from_points(cuts, variables=_pair_names(nodes), name=f"the cut polytope of K{n}")


def tsp_polytope(n: int) -> Polyhedron:
    """The symmetric travelling salesman polytope: the hull of the tours of the complete graph.

    Args:
        n: The number of cities, from 3 to 9.

    Returns:
        The polytope in which `x_i_j` is 1 if the tour goes straight between i and j.

    Example:
        >>> tsp_polytope(5).describe().vertices
        12
    """
    cities = _one_to(n, 3, 9, "cities")
    tours = []
    for others in permutations(cities[1:]):
        if others[0] < others[-1]:  # A tour and its reverse are one.
            legs = {(min(leg), max(leg)) for leg in zip((1, *others), (*others, 1))}
            tours.append([int(edge in legs) for edge in combinations(cities, 2)])
    return Polyhedron.from_points(
        tours, variables=_pair_names(cities), name=f"the TSP polytope on {n} cities"
    )


def linear_ordering_polytope(n: int) -> Polyhedron:
    """The hull of the linear orders of some items.

    Args:
        n: The number of items, from 2 to 8.

    Returns:
        The polytope in which `x_i_j`, for i < j, is 1 if i comes before j.

    Example:
        >>> linear_ordering_polytope(3).describe().facets
        8
    """
    items = _one_to(n, 2, 8, "items")
    orders = [[int(u < v) for u, v in combinations(places, 2)] for places in permutations(items)]
    name = f"the linear ordering polytope on {n} items"
    return Polyhedron.from_points(orders, variables=_pair_names(items), name=name)


def bell_polytope(alice: int, bob: int) -> Polyhedron:
    """The local polytope of two parties, whose measurements have two outcomes each.

    Args:
        alice: The first party's number of settings, from 1 to 8.
        bob: The second party's.

    Returns:
        The polytope in Collins and Gisin's coordinates: `a_i` and `b_j` are the probabilities of the
        first outcome under settings i and j, and `p_i_j` is that of both.

    Example:
        >>> bell_polytope(2, 2).describe().facets
        24
    """
    left, right = _one_to(alice, 1, 8, "settings"), _one_to(bob, 1, 8, "settings")
    names = [f"a_{i}" for i in left] + [f"b_{j}" for j in right]
    names += [f"p_{i}_{j}" for i, j in product(left, right)]
    strategies = product(product((0, 1), repeat=alice), product((0, 1), repeat=bob))
    points = [[*a, *b, *(u * v for u, v in product(a, b))] for a, b in strategies]
    return Polyhedron.from_points(points, variables=names, name=f"the Bell polytope ({alice},{bob})")
