"""Exact integer programming: branch and bound, cuts, and the search for integer points."""
