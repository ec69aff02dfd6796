"""A theorem by families of rows: which are valid, which are facets, and whether they describe the hull."""
