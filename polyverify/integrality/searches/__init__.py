"""Searches for a structure or a point that settles a question. Finding nothing proves nothing."""
