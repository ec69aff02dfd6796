"""Exact polyhedra with named variables and rows, and the questions asked of them."""
