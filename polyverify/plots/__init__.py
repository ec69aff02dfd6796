"""Figures, in the paper's orientation: rows run downward, and columns to the right.

Each function returns a matplotlib figure that shows itself in a notebook. `save` writes one.
"""

from polyverify.plots.flows import flow, rerouting, trace
from polyverify.plots.paper import coefficients, cuts, digraph, path_sets, sci
from polyverify.plots.polytopes import polytope
from polyverify.plots.rounds import bounds
from polyverify.plots.sizes import growth
from polyverify.plots.style import save

__all__ = [
    "bounds",
    "coefficients",
    "cuts",
    "digraph",
    "flow",
    "growth",
    "path_sets",
    "polytope",
    "rerouting",
    "save",
    "sci",
    "trace",
]
