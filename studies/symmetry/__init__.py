"""Do the paper's formulations help a solver more than cuts do? `python -m studies.symmetry` measures it."""
