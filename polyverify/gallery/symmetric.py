"""Models with interchangeable colours, parts, bins or machines. In each, x_i_j puts item i in place j."""

from collections.abc import Iterable, Mapping, Sequence

from polyverify import Model, Polyhedron, total

__all__ = ["bin_packing", "colouring", "graph_partitioning", "identical_machines"]


def colouring(nodes: int, edges: Iterable[tuple[int, int]], colours: int) -> Polyhedron:
    """Colour a graph with the fewest colours, so that the ends of each edge differ.

    Args:
        nodes: How many there are. They are numbered from 1.
        edges: Pairs of nodes.
        colours: How many may be used.

    Returns:
        The model, in which `used_j` says that colour j is used.

    Example:
        >>> colouring(3, [(1, 2), (2, 3)], 2).objective
        minimize used_1 + used_2
    """
    model, items, places = Model("colouring"), range(1, nodes + 1), range(1, colours + 1)
    x, used = model.variables("x", items, places, binary=True), model.variables("used", places, binary=True)
    for u in items:
        model.add(total(x[u, j] for j in places) == 1, "assign", u)
    isolated = set(items)
    for u, v in edges:
        isolated -= {u, v}
        for j in places:
            model.add(x[u, j] + x[v, j] <= used[j], "edge", u, v, j)
    for u in sorted(isolated):
        for j in places:
            model.add(x[u, j] <= used[j], "isolated", u, j)
    model.minimize(used(places))
    return model.polyhedron()


def graph_partitioning(nodes: int, weights: Mapping[tuple[int, int], object], parts: int) -> Polyhedron:
    """Split a graph's nodes into parts, so that the edges inside the parts weigh the least.

    Args:
        nodes: How many there are. They are numbered from 1.
        weights: A non-negative weight for each edge, a pair of nodes.
        parts: How many there may be.

    Returns:
        The model, in which `inside_u_v` says that the edge lies inside a part.

    Example:
        >>> graph_partitioning(3, {(1, 2): 5, (2, 3): 1}, 2).objective
        minimize 5 inside_1_2 + inside_2_3
    """
    model, items, places = Model("graph partitioning"), range(1, nodes + 1), range(1, parts + 1)
    x, inside = (
        model.variables("x", items, places, binary=True),
        model.variables("inside", weights, binary=True),
    )
    for u in items:
        model.add(total(x[u, j] for j in places) == 1, "assign", u)
    for u, v in weights:
        for j in places:
            model.add(x[u, j] + x[v, j] <= 1 + inside[u, v], "edge", u, v, j)
    model.minimize(total(inside[edge] * weight for edge, weight in weights.items()))
    return model.polyhedron()


def bin_packing(sizes: Sequence[object], capacity: object, bins: int) -> Polyhedron:
    """Pack items into the fewest bins.

    Args:
        sizes: One for each item.
        capacity: That of each bin.
        bins: How many may be used.

    Returns:
        The model, in which `used_j` says that bin j is used.

    Example:
        >>> bin_packing([3, 4], 5, 2).rows[-1]
        capacity_2: 3 x_1_2 + 4 x_2_2 <= 5 used_2
    """
    model, items, places = Model("bin packing"), range(1, len(sizes) + 1), range(1, bins + 1)
    x, used = model.variables("x", items, places, binary=True), model.variables("used", places, binary=True)
    for i in items:
        model.add(total(x[i, j] for j in places) == 1, "assign", i)
    for j in places:
        model.add(total(x[i, j] * size for i, size in zip(items, sizes)) <= used[j] * capacity, "capacity", j)
    model.minimize(used(places))
    return model.polyhedron()


def identical_machines(times: Sequence[object], machines: int) -> Polyhedron:
    """Share jobs out among identical machines, so that the last one finishes as early as it can.

    Args:
        times: How long each job takes.
        machines: How many there are.

    Returns:
        The model, which minimises the continuous variable `makespan`.

    Example:
        >>> identical_machines([3, 4], 2).rows[-1]
        load_2: 3 x_1_2 + 4 x_2_2 <= makespan
    """
    model, items, places = Model("identical machines"), range(1, len(times) + 1), range(1, machines + 1)
    x, makespan = model.variables("x", items, places, binary=True), model.variable("makespan", lower=0)
    for i in items:
        model.add(total(x[i, j] for j in places) == 1, "assign", i)
    for j in places:
        model.add(total(x[i, j] * time for i, time in zip(items, times)) <= makespan, "load", j)
    model.minimize(makespan)
    return model.polyhedron()
