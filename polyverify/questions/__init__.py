"""What a user asks of a polyhedron, one file each, with the search for its proof."""
