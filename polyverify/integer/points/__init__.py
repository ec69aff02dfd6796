"""Listing and counting the integer points of a system, a variable at a time."""
