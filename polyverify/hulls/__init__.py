"""The routes from a model to its integer hull."""
