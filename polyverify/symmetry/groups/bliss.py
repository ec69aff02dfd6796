"""The automorphisms of a coloured graph, by BLISS as igraph ships it."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

_CORE = "igraph._igraph"


@cache
def _graph_class() -> Any:
    """Importing igraph imports matplotlib, which takes a second. Its compiled core alone takes none."""
    if _CORE not in sys.modules and (package := find_spec("igraph")):
        core = PathFinder.find_spec(_CORE, package.submodule_search_locations)
        if core and core.loader:
            with suppress(ImportError):
                core.loader.exec_module(module := module_from_spec(core))
                # The core can be initialised only once, so a later `import igraph` must find this one.
                sys.modules[_CORE] = module
    return (sys.modules.get(_CORE) or import_module("igraph")).GraphBase


def graph_automorphisms(colours: Sequence[int], edges: Sequence[Sequence[int]]) -> list[list[int]]:
    """Generators of the permutations that keep the nodes' colours and the edges, none of them repeated."""
    generators: list[list[int]] = _graph_class()(len(colours), edges).automorphism_group("fsm", colours)
    return generators
