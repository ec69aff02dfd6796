"""The LP format of CPLEX, in the dialects that solvers and modelling tools write."""
