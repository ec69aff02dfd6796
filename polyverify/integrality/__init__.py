"""The routes to "ideal" or "not ideal". Integral is ideal with every variable marked."""
