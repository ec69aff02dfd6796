"""What the questions return: verdicts, counterexamples, and tables of facets or vertices."""
