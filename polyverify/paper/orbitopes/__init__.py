"""The objects and algorithms of Faenza and Kaibel's paper on packing and partitioning orbitopes.

Y. Faenza and V. Kaibel, Extended Formulations for Packing and Partitioning Orbitopes (2008).

paper                      here
I_{p,q}, bar, col          Grid.cells, Grid.bar, Grid.column
D_{p,q}, Γ, S(Γ), T(Γ)     Digraph, Path, Path.s_nodes, Path.t_nodes
F, P, P=                   flow_polytope, flow_formulation(partitioning=...)
Pcomp, the transform       compact_formulation, to_compact, from_compact
Q, shifted columns         sci_polytope, shifted_columns
O≤, O=                     orbitope(partitioning=...), sorted_matrices
"""
