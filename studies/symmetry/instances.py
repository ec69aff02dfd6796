"""Random instances. Each family has one measure of size, and a ladder of sizes to choose from."""

import random
from itertools import combinations

import polyverify as pv
from polyverify import gallery


def _random_graph(nodes: int, rng: random.Random) -> list[tuple[int, int]]:
    return [edge for edge in combinations(range(1, nodes + 1), 2) if rng.random() < 0.5]


def colouring(nodes: int, rng: random.Random) -> pv.Polyhedron:
    """G(n, 1/2), with as many colours as first fit needs."""
    edges = _random_graph(nodes, rng)
    colour: dict[int, int] = {}
    for v in range(1, nodes + 1):
        blocked = {colour[u] for u, end in edges if end == v}
        colour[v] = min(set(range(nodes)) - blocked)
    return gallery.colouring(nodes, edges, len(set(colour.values())))


def partitioning(nodes: int, rng: random.Random) -> pv.Polyhedron:
    """G(n, 1/2) with weights from 1 to 100, into 5 parts."""
    weights = {edge: rng.randint(1, 100) for edge in _random_graph(nodes, rng)}
    return gallery.graph_partitioning(nodes, weights, 5)


def bin_packing(items: int, rng: random.Random) -> pv.Polyhedron:
    """Sizes from 20 to 60 and bins of 100, as many as first fit needs."""
    sizes = [rng.randint(20, 60) for _ in range(items)]
    room = [100] * items
    for size in sizes:
        room[next(k for k in range(items) if room[k] >= size)] -= size
    return gallery.bin_packing(sizes, 100, sum(left < 100 for left in room))


def scheduling(jobs: int, rng: random.Random) -> pv.Polyhedron:
    """Lengths from 100 to 999, on 6 machines."""
    return gallery.identical_machines([rng.randint(100, 999) for _ in range(jobs)], 6)


FAMILIES = {
    "colouring": (colouring, range(20, 62, 2)),
    "partitioning": (partitioning, range(16, 42, 2)),
    "bin packing": (bin_packing, range(16, 68, 4)),
    "scheduling": (scheduling, range(10, 32, 2)),
}


def instance(family: str, size: int, seed: int) -> pv.Polyhedron:
    return FAMILIES[family][0](size, random.Random(f"{family} {size} {seed}"))
