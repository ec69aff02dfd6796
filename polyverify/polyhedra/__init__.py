"""The objects: expressions, rows, models, polyhedra and affine maps."""
