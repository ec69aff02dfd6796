"""Models with interchangeable colours, parts, bins or machines."""

__all__: list[str] = []
