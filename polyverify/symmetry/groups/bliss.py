"""Automorphisms and canonical labels of a coloured graph, by BLISS (Junttila and Kaski, 2007) from igraph."""

import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from typing import Any

from polyverify.runtime.processes import call_in_worker, keep_worker, take_worker


@cache
def _graph_type() -> Any:
    """Loads igraph's compiled core alone. The rest draws, and takes many times as long to import."""
    if "igraph" not in sys.modules and (package := find_spec("igraph")):
        sys.modules["igraph"] = module_from_spec(package)
        try:
            return import_module("igraph._igraph").GraphBase
        except ImportError:  # Some builds need the package to find their libraries.
            pass
        finally:
            del sys.modules["igraph"]
    return import_module("igraph").GraphBase


def _generators(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    graph = _graph_type()(len(colours), list(zip(tails, heads)))
    generators: list[list[int]] = graph.automorphism_group("fsm", colours)
    return generators


def _labels(colours: list[int], tails: list[int], heads: list[int]) -> list[int]:
    graph = _graph_type()(len(colours), list(zip(tails, heads)))
    labels: list[int] = graph.canonical_permutation("fsm", colours)
    # From version 1.0 on, igraph returns the inverse permutation.
    if _graph_type()(3).canonical_permutation("fsm", [1, 2, 0]) != [1, 2, 0]:
        return sorted(range(len(labels)), key=labels.__getitem__)
    return labels


def warm_up() -> None:
    """Starts the worker, to be ready by the time that a graph is."""
    (worker := take_worker()).preload(__name__)
    keep_worker(worker)


def graph_automorphisms(colours: list[int], tails: list[int], heads: list[int]) -> list[list[int]]:
    """Generators of the permutations that keep the nodes' colours and the edges, none of them repeated."""
    generators: list[list[int]] = call_in_worker("BLISS", _generators, colours, tails, heads)
    return generators


def canonical_labels(colours: list[int], tails: list[int], heads: list[int]) -> list[int]:
    """A new number for each node, such that isomorphic graphs become equal."""
    labels: list[int] = call_in_worker("BLISS", _labels, colours, tails, heads)
    return labels
