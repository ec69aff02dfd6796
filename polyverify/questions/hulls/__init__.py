"""The steps from a model to its integer hull."""
