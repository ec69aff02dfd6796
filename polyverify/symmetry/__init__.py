"""Symmetry groups, facet classes and interchangeable columns, on plain vectors and forms."""
