"""The automorphisms of a coloured graph, by BLISS (Junttila and Kaski, 2007) as igraph ships it."""

import sys

from polyverify.runtime.processes import call_in_worker


def _generators(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    # igraph imports matplotlib if it can, which takes ten times as long as the rest. A worker draws
    # nothing, and None in `sys.modules` is Python's way to make an import fail.
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]
    from igraph import Graph

    generators: list[list[int]] = Graph(len(colours), list(zip(tails, heads))).automorphism_group(
        "fsm", colours
    )
    return generators


def graph_automorphisms(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    """Generators of the permutations that keep the nodes' colours and the edges, none of them repeated."""
    generators: list[list[int]] = call_in_worker("BLISS", _generators, colours, tails, heads)
    return generators
