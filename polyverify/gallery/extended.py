"""Extended formulations. Each comes with the polytope that it should project onto, from its definition."""

from collections.abc import Iterable
from itertools import combinations, permutations, product

from polyverify import Model, Polyhedron, total

__all__ = ["birkhoff_permutahedron", "cycle_stable_sets", "martin_spanning_trees", "parity_flow"]


def birkhoff_permutahedron(n: int) -> tuple[Polyhedron, Polyhedron]:
    """Doubly stochastic matrices y, with x = y (1, ..., n); and the hull of the permutations.

    Args:
        n: The number of items.

    Returns:
        The formulation and its target.

    Example:
        >>> import polyverify as pv
        >>> pv.projects_onto(*birkhoff_permutahedron(3)).verdict
        'holds'
    """
    model, items = Model("the Birkhoff formulation"), range(1, n + 1)
    x, y = model.variables("x", items), model.variables("y", items, items, lower=0)
    for i in items:
        model.add(total(y[i, j] for j in items) == 1, "row", i)
        model.add(total(y[j, i] for j in items) == 1, "column", i)
        model.add(x[i] == total(j * y[i, j] for j in items), "position", i)
    return model.polyhedron(), Polyhedron.from_points(
        permutations(items), variables=x.names, name="the permutahedron"
    )


def parity_flow(n: int) -> tuple[Polyhedron, Polyhedron]:
    """A path through the states (bits read, parity); and the hull of the even 0/1 vectors.

    Args:
        n: The number of bits.

    Returns:
        The formulation and its target.

    Example:
        >>> import polyverify as pv
        >>> pv.projects_onto(*parity_flow(3)).verdict
        'holds'
    """
    model, bits = Model("the parity flow"), range(1, n + 1)
    # The arc (i, parity, bit) reads bit i in a state of that parity. All paths start and end even.
    arcs = [(i, s, b) for i, s, b in product(bits, (0, 1), (0, 1)) if (i > 1 or s == 0) and (i < n or s == b)]
    x, y = model.variables("x", bits), model.variables("y", arcs, lower=0)
    model.add(y(arc for arc in arcs if arc[0] == 1) == 1, "start")
    for i, parity in product(bits[1:], (0, 1)):
        entering = y((k, s, b) for k, s, b in arcs if (k + 1, s ^ b) == (i, parity))
        model.add(y(arc for arc in arcs if arc[:2] == (i, parity)) == entering, "state", i, parity)
    for i in bits:
        model.add(x[i] == y((k, s, b) for k, s, b in arcs if k == i and b), "bit", i)
    even = [vector for vector in product((0, 1), repeat=n) if sum(vector) % 2 == 0]
    return model.polyhedron(), Polyhedron.from_points(even, variables=x.names, name="the parity polytope")


def _spans(n: int, edges: Iterable[tuple[int, int]]) -> bool:
    component = list(range(n + 1))
    for u, v in edges:
        component = [component[u] if label == component[v] else label for label in component]
    return len(set(component[1:])) == 1


def martin_spanning_trees(n: int) -> tuple[Polyhedron, Polyhedron]:
    """Martin's formulation on the complete graph: for each root k, z orients the tree towards k.

    Args:
        n: The number of nodes.

    Returns:
        The formulation and its target.

    Example:
        >>> import polyverify as pv
        >>> pv.projects_onto(*martin_spanning_trees(3)).verdict
        'holds'
    """
    model, nodes = Model("Martin's formulation"), range(1, n + 1)
    edges = list(combinations(nodes, 2))
    x, z = model.variables("x", edges), model.variables("z", nodes, permutations(nodes, 2), lower=0)
    for k in nodes:
        for u, v in edges:
            model.add(z[k, u, v] + z[k, v, u] == x[u, v], "orient", k, u, v)
        for u in nodes:
            model.add(total(z[k, u, v] for v in nodes if v != u) == int(u != k), "parent", k, u)
    trees = [[edge in tree for edge in edges] for tree in combinations(edges, n - 1) if _spans(n, tree)]
    return model.polyhedron(), Polyhedron.from_points(
        trees, variables=x.names, name="the spanning tree polytope"
    )


def cycle_stable_sets(n: int) -> tuple[Polyhedron, Polyhedron]:
    """The edge relaxation on a cycle, and the stable sets. For odd n it is wrong: x = 1/2 is a vertex.

    Args:
        n: The number of nodes.

    Returns:
        The formulation and its target.

    Example:
        >>> import polyverify as pv
        >>> pv.is_integral(cycle_stable_sets(5)[0]).verdict
        'refuted'
    """
    model, nodes = Model("the edge relaxation"), range(1, n + 1)
    x = model.variables("x", nodes, lower=0)
    for u in nodes:
        model.add(x[u] + x[u % n + 1] <= 1, "edge", u, u % n + 1)
    stable = [v for v in product((0, 1), repeat=n) if not any(v[k] and v[k - 1] for k in range(n))]
    return model.polyhedron(), Polyhedron.from_points(
        stable, variables=x.names, name="the stable set polytope"
    )
