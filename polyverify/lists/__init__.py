"""Lists of vertices and facets: their tables, and the certificates that they are exact."""
