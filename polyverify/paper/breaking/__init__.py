"""The parts of `break_symmetry`: a matrix that the user names, and the result with its certificate."""
