"""The automorphisms of a coloured graph, by BLISS (Junttila and Kaski, 2007) as igraph ships it."""

import sys

from polyverify.runtime.processes import call_in_worker


def _generators(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    # igraph imports these if it can, for plots and tables, and that takes ten times as long as the rest.
    # A worker shows nothing, and None in `sys.modules` is Python's way to make an import fail.
    for optional in ("matplotlib", "plotly", "wcwidth"):
        sys.modules.setdefault(optional, None)  # type: ignore[arg-type]
    from igraph import GraphBase

    generators: list[list[int]] = GraphBase(len(colours), list(zip(tails, heads))).automorphism_group(
        "fsm", colours
    )
    return generators


def graph_automorphisms(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    """Generators of the permutations that keep the nodes' colours and the edges, none of them repeated."""
    generators: list[list[int]] = call_in_worker("BLISS", _generators, colours, tails, heads)
    return generators
