"""Classic 0/1 polytopes, whose facets fall into few classes."""

__all__: list[str] = []
