"""Exact numbers, sparse vectors and dense linear algebra."""
