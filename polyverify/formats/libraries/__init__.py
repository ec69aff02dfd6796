"""Models of other libraries, one module each. A module is loaded only for its library's own object.

Each has `convert(model, builder)`, which returns the polyhedron, and `add_constraint(row, model, builder)`,
which reads one constraint that was written in that model's variables.
"""
