"""The public functions, by topic. They check their arguments and hand over; the algorithms are elsewhere."""
