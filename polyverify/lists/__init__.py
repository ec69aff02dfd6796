"""Certificates that a list of vertices or facets is exact: of a polyhedron, an image or an integer hull."""
