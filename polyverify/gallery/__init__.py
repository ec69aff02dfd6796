"""Formulations to try the questions on and to copy from, written with the public interface alone."""

from polyverify.gallery.classics import bell_polytope, cut_polytope, linear_ordering_polytope, tsp_polytope
from polyverify.gallery.extended import (
    birkhoff_permutahedron,
    cycle_stable_sets,
    martin_spanning_trees,
    parity_flow,
)
from polyverify.gallery.mixed_integer import lifted_cover, lot_sizing, mixed_integer_rounding
from polyverify.gallery.symmetric import bin_packing, colouring, graph_partitioning, identical_machines
from polyverify.gallery.theorems import (
    edmonds_matching,
    lot_sizing_l_s,
    mixing_set,
    orbisack,
    relu,
    shifted_columns,
    up_and_down_times,
)

__all__ = [
    "bell_polytope",
    "bin_packing",
    "birkhoff_permutahedron",
    "colouring",
    "cut_polytope",
    "cycle_stable_sets",
    "edmonds_matching",
    "graph_partitioning",
    "identical_machines",
    "lifted_cover",
    "linear_ordering_polytope",
    "lot_sizing",
    "lot_sizing_l_s",
    "martin_spanning_trees",
    "mixed_integer_rounding",
    "mixing_set",
    "orbisack",
    "parity_flow",
    "relu",
    "shifted_columns",
    "tsp_polytope",
    "up_and_down_times",
]
