"""Permutation groups, their orbits, and the symmetries of a cone."""
