"""The steps behind `facet_classes` and `vertex_classes`."""
