"""Verifying many sizes: in parallel, within limits, and resumably."""
