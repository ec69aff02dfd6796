"""The facets of a cone up to symmetry, by adjacency decomposition."""
